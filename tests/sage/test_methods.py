"""Sage's own methods, and its features that call them, with the library installed."""

import unittest
from unittest import mock

from sage.all import (GF, QQ, ZZ, ClusterSeed, DynamicalSystem_projective, LaurentPolynomialRing, PolynomialRing,
                      ProjectiveSpace, dumps, loads)
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal

import sage_saturation
from problems import sum_of_squares
from sage_saturation import kernel


def results(ideal, by, **algorithms):
    others = {"algorithm": "f4"} if algorithms else {}
    return (ideal.saturation(by, **algorithms), ideal.quotient(by, **others), ideal.intersection(by, by**2, **others),
            ideal.elimination_ideal([ideal.ring().gen(0)], **others))


class Methods(unittest.TestCase):
    def setUp(self):
        self.addCleanup(sage_saturation.uninstall)
        self.ideal, by = sum_of_squares(GF(101), 3, 2, 2)
        self.by = self.ideal.ring().ideal(by)

    def procedures_used_by(self, job):
        with mock.patch.object(kernel, "answer", wraps=kernel.answer) as spy:
            return job(), {call.args[0] for call in spy.call_args_list} - {"std_f4"}

    def test_named_algorithms(self):
        ideal, by = self.ideal, self.by
        wanted = results(ideal, by)
        sage_saturation.install()
        sage_saturation.install()
        self.assertEqual(results(ideal, by, algorithm="f4sat"), wanted)
        self.assertEqual(self.procedures_used_by(lambda: results(ideal, by)), (wanted, set()))
        self.assertEqual(ideal.saturation(other=by), wanted[0])
        self.assertEqual(list(ideal.ring().ideal(ideal.gens()).groebner_basis("f4")), list(ideal.groebner_basis()))
        self.assertTrue(sage_saturation.sat_f4(ideal, by).groebner_basis.is_in_cache())
        self.assertRaisesRegex(ValueError, "f4sat", ideal.saturation, by, algorithm="other")

    def test_points_list_their_variables_as_sage_does(self):
        ring = PolynomialRing(GF(101), "x,y,z")
        x, y, z = ring.gens()
        sage_saturation.uninstall()
        wanted = [list(point.items()) for point in ring.ideal(x - 1, y - 2 * x, z - x - y).variety()]
        sage_saturation.install(default=True)
        self.assertEqual([list(point.items()) for point in ring.ideal(x - 1, y - 2 * x, z - x - y).variety()], wanted)

    def test_a_field_that_the_engine_does_not_know_stays_with_sage(self):
        s, t = PolynomialRing(QQ, "s,t").gens()
        x, y = PolynomialRing(s.parent().quotient(s**2 + t**2 - 1).fraction_field(), "x,y").gens()
        self.assertFalse(kernel.takes(x.parent().ideal(x**2 - y, x)))

    def test_default_and_uninstall(self):
        sage_saturation.uninstall()
        before, wanted = dict(vars(MPolynomialIdeal)), results(self.ideal, self.by)
        sage_saturation.install(default=True)
        self.assertEqual(self.procedures_used_by(lambda: results(self.ideal, self.by)),
                         (wanted, {"sat_f4_with_exp", "quotient_f4", "intersect_f4", "eliminate_f4"}))
        for ring, used in ((PolynomialRing(ZZ, 2, "x"), set()),
                           (PolynomialRing(QQ, 2, "x", order="negdegrevlex"), {"intersect_f4"})):
            x, y = ring.gens()
            self.assertEqual(self.procedures_used_by(lambda: ring.ideal(x * y).intersection(ring.ideal(x**2))),
                             (ring.ideal(x**2 * y), used))
        sage_saturation.uninstall()
        self.assertEqual(dict(vars(MPolynomialIdeal)), before)

    def test_generators_come_in_sages_order(self):
        for order in ("degrevlex", "lex"):
            x, y, z = PolynomialRing(QQ, 3, "x", order=order).gens()
            ideal, by = x.parent().ideal(x * (2 * y - z**2), x * (z**3 - 3), x**2 - x * y), x.parent().ideal(x)
            sage_saturation.install(default=True)
            (saturated, _), *others = results(ideal, by)
            sage_saturation.uninstall()
            self.assertEqual(saturated.gens(), x.parent().ideal(ideal.gens()).saturation(by)[0].gens())
            for found in (saturated, *others):
                leads = [generator.lm() for generator in found.gens()]
                self.assertEqual(leads, sorted(leads))
                self.assertTrue(found.groebner_basis.is_in_cache())

    def test_bases_stay_in_caches_and_pickles(self):
        sage_saturation.install(default=True)
        ring = PolynomialRing(QQ, 2, "x")
        x, y = ring.gens()
        ideal = ring.ideal(x**3 - y, 3 * x * y - 2)
        self.assertFalse(loads(dumps(ideal)).groebner_basis.is_in_cache())
        ideal.groebner_basis()
        eliminated = ring.ideal(ideal.gens())
        eliminated.elimination_ideal([x])
        for known in (ideal, eliminated, ideal.quotient(ring.ideal(x))):
            again = loads(dumps(known)).groebner_basis
            self.assertTrue(again.is_in_cache())
            self.assertEqual(list(again()), list(ideal.groebner_basis()))

    def test_features_of_sage(self):
        def chow_form():
            space = ProjectiveSpace(QQ, 3, "x")
            x, y, z, w = space.gens()
            form = space.subscheme([x * z - y**2, y * w - z**2, x * w - y * z]).Chow_form()
            return form / form.lc()

        def periodic_points():
            line = ProjectiveSpace(GF(31), 1, "x")
            x, y = line.gens()
            system = DynamicalSystem_projective([x**2 - y**2, y**2])
            return system.periodic_points(2, return_scheme=True).defining_ideal()

        def laurent_ideal():
            ring = LaurentPolynomialRing(QQ, 2, "x")
            x, y = ring.gens()
            return ring.ideal([x**2 * y - x, x**2 - x * y**2]).polynomial_ideal()

        sage_saturation.install(default=True)
        bound = ClusterSeed(["A", 2]).find_upper_bound().defining_ideal()
        sage_saturation.uninstall()
        self.assertEqual(bound, ClusterSeed(["A", 2]).find_upper_bound().defining_ideal())

        for feature in (chow_form, periodic_points, laurent_ideal):
            sage_saturation.uninstall()
            wanted = feature()
            sage_saturation.install(default=True)
            found, used = self.procedures_used_by(feature)
            self.assertEqual(found, wanted)
            self.assertIn("sat_f4_with_exp", used, feature.__name__)
