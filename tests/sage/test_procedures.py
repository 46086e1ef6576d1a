"""The procedures against Sage's own, in the rings that users have."""

import random
import unittest
from unittest import mock

from sage.all import (AA, GF, QQ, RR, ZZ, BooleanPolynomialRing, Integer, PolynomialRing, QQbar, QuadraticField,
                      TermOrder, Zmod, dumps, loads, matrix, vector)
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal

from problems import MULTIPLIER, SEED, planted
from sage_saturation import (colon_fglm, eliminate_f4, intersect_f4, quotient_f4, sat_f4, sat_f4_with_exp, sat_fglm,
                             std_f4)

ORDERS = ["degrevlex", "lex", "deglex", "invlex", TermOrder("wdegrevlex", (1, 2, 3)), TermOrder("wdeglex", (2, 1, 1)),
          TermOrder("lex", 1) + TermOrder("degrevlex", 2), TermOrder(matrix([[1, 2, 1], [0, 0, -1], [1, 0, 0]]))]


class Procedures(unittest.TestCase):
    def check(self, ideal, by, **options):
        wanted, exponent = ideal.saturation(by)
        found, found_exponent = sat_f4_with_exp(ideal, by, **options)
        self.assertIs(found.ring(), ideal.ring())
        self.assertIsInstance(found_exponent, Integer)
        self.assertEqual((found, found_exponent), (wanted, exponent))
        self.assertEqual(quotient_f4(ideal, by), ideal.quotient(by))
        return wanted

    def test_random_problems(self):
        source = random.Random(SEED)
        for _ in range(250 * MULTIPLIER):
            field = source.choice([QQ, GF(2), GF(101), GF(2**31 - 1)])
            ideal, by = planted(PolynomialRing(field, 3, "x", order=source.choice(ORDERS)), source)
            with self.subTest(ideal=ideal, by=by):
                wanted = self.check(ideal, by, method=source.choice(["auto", "f4sat", "elimination", "bayer"]))
                found = sat_f4(ideal, by.gens(), threads=2)
                self.assertTrue(found.groebner_basis.is_in_cache())
                self.assertEqual(list(found.groebner_basis()), list(wanted.groebner_basis()))
                self.assertEqual(list(std_f4(ideal).groebner_basis()), list(ideal.groebner_basis()))

    def test_the_basis_is_not_computed_again(self):
        class Recomputed(BaseException):
            """Sage answers an ordinary exception by trying another algorithm."""

        for field in (QQ, GF(101)):
            x, y = PolynomialRing(field, 2, "x").gens()
            found = sat_f4(x.parent().ideal(x * (2 * y**2 - 1), x * (3 * x - y)), x)
            stored = dumps(sat_f4(found, y))
            with mock.patch.object(MPolynomialIdeal, "_groebner_basis_libsingular", side_effect=Recomputed):
                self.assertRaises(Recomputed, x.parent().ideal(found.gens()).dimension)
                self.assertEqual((found.dimension(), 18 * x**2 - 1 in found), (0, True))
                self.assertEqual(list(found.groebner_basis()), [y**2 - field(1) / 2, x - y / 3])
            self.assertEqual(loads(stored), found)

    def test_algebraic_numbers(self):
        for field, root in ((QQbar, QQbar(-2).sqrt()), (AA, AA(2).sqrt()), (AA, AA(3))):
            x, y = PolynomialRing(field, 2, "x").gens()
            ideal = x.parent().ideal((x - root)**2 * (x - y), (x - root) * (y**2 - field(3).sqrt()))
            wanted = [y**2 - field(3).sqrt(), x - y]
            found, exponent = sat_f4_with_exp(ideal, x - root)
            self.assertEqual((found.ring(), list(found.groebner_basis()), exponent), (x.parent(), wanted, 2))
            found = sat_fglm(ideal, x - root)
            self.assertEqual(list(found.gens()), [found.ring()(element) for element in wanted[::-1]])

    def test_large_primes(self):
        x, y = PolynomialRing(GF(2**61 - 1), 2, "x").gens()
        ideal = x.parent().ideal(x * (x - y**2), x * (2 * y**3 - 1))
        wanted = [x**2 - y / 2, x * y - x.parent()(1) / 2, y**2 - x]
        for found in (sat_f4(ideal, x), sat_f4_with_exp(ideal, x)[0], quotient_f4(ideal, x),
                      std_f4(x.parent() * wanted)):
            self.assertEqual((found.ring(), list(found.groebner_basis())), (x.parent(), wanted))
        for found in (sat_fglm(ideal, x), colon_fglm(ideal, x)):
            self.assertEqual(list(found.groebner_basis()), [found.ring()(x - y**2), found.ring()((2 * y**3 - 1) / 2)])

    def test_fglm_refuses_a_local_order(self):
        x, y = PolynomialRing(QQ, 2, "x", order="negdegrevlex").gens()
        for call in (sat_fglm, colon_fglm):
            self.assertRaisesRegex(ValueError, "global ordering", call, x.parent().ideal(x**2 * (x - 1), y), x)

    def test_other_fields_and_orders(self):
        source = random.Random(SEED)
        for field, order in ((QuadraticField(-1), "lex"), (GF(9), "degrevlex"), (QQ, "negdegrevlex")):
            for _ in range(10):
                self.check(*planted(PolynomialRing(field, 2, "x", order=order), source))
        x, y = PolynomialRing(ZZ, 2, "x").gens()
        self.assertEqual(sat_f4(x.parent().ideal(4 * x, y), 2), x.parent().ideal(x, y))

    def test_parameters(self):
        field = PolynomialRing(QQ, "t").fraction_field()
        t = field.gen()
        x, y = PolynomialRing(field, 2, "x").gens()
        ideal = x.parent().ideal(x * (t * y - 1), x**2 * (x - y / (t + 1)))
        found, exponent = sat_f4_with_exp(ideal, x, method="f4sat")
        self.assertEqual((list(found.groebner_basis()), exponent), ([x - 1 / (t**2 + t), y - 1 / t], 2))

    def test_modules(self):
        x, y = PolynomialRing(QQ, 2, "x").gens()
        module = [vector([x**2, x * y, 0]), vector([0, y**2, 0])]
        wanted = [vector([y, 0, 0]), vector([x, y, 0]), vector([0, y**2, 0])]
        self.assertEqual(sat_f4_with_exp(module, x, method="bayer"), (wanted, 2))
        self.assertEqual(quotient_f4(module, [vector([x, y, 0])]), x.parent().ideal(x))
        self.assertEqual(intersect_f4(module, [vector([0, x, 0])]), [vector([0, x * y**2, 0])])
        self.assertEqual(eliminate_f4(module, x), [vector([0, y**2, 0])])

    def test_vectors_of_unequal_length(self):
        x, y = PolynomialRing(QQ, 2, "x").gens()
        self.assertRaisesRegex(ValueError, "lengths", std_f4, [vector([x]), vector([x, y])])
        self.assertRaisesRegex(ValueError, "lengths", intersect_f4, [vector([x, y])], [vector([x, y, x])])

    def test_ways_to_name_variables(self):
        for field in (QQ, ZZ):
            ring = PolynomialRing(field, ["s", "t", "x", "y"])
            s, t, x, y = ring.gens()
            ideal = ring.ideal(x - s * t, y - s**2 * t**2)
            for variables in (s * t, [s, t], (t, s), ["s", t], {"s", "t"}, [s * t, s]):
                self.assertEqual(eliminate_f4(ideal, variables), ring.ideal(x**2 - y))
            self.assertEqual(eliminate_f4(ideal, []), ideal)
            for numbers in (1, [0, 1], [s, QQ(2)], None):
                self.assertRaisesRegex(TypeError, "no variable", eliminate_f4, ideal, numbers)
            for others in (s + t, ring(2), [ring(0)], "u"):
                self.assertRaisesRegex(ValueError, "no (product of )?variable", eliminate_f4, ideal, others)
        quotient = PolynomialRing(QQ, ["s", "t", "x", "y"]).quotient([s * t - x * y])
        s, t, x, y = quotient.gens()
        self.assertRaisesRegex(ValueError, "rewritten", eliminate_f4, quotient.ideal(s - 1, t - x), s * t)
        self.assertEqual(list(eliminate_f4(quotient.ideal(s - 1, t - x), [s, t]).gens()), [x * y - x])

    def test_boolean_polynomials(self):
        ring = BooleanPolynomialRing(4, "x")
        a, b, c, d = ring.gens()
        ideal = ring.ideal(a * b + c, b * d + a + 1)
        self.assertEqual(std_f4(ideal), ideal)
        self.assertEqual(sat_f4(ideal, b), ideal + ring.ideal(b + 1))
        self.assertEqual(eliminate_f4(ideal, a), ring.ideal(b * d + b + c))

    def test_residue_ring_of_a_prime(self):
        x, y = PolynomialRing(Zmod(101), 2, "x").gens()
        self.assertEqual(list(sat_f4((x * (2 * y - 1), x**2 * y - x**3) * x.parent(), x, method="f4sat").gens()),
                         [x + 50, y + 50])

    def test_univariate_and_quotient_rings(self):
        t = PolynomialRing(QQ, "t").gen()
        self.assertEqual(sat_f4_with_exp(t.parent().ideal(t**3 * (2 * t - 1)), t), (t.parent().ideal(2 * t - 1), 3))
        self.assertEqual(sat_f4(t.parent().ideal(t), t), t.parent().ideal(1))
        residues = t.parent().quotient(t**2 * (t - 1))
        self.assertEqual(sat_f4(residues.ideal(0), t).gens(), (residues(t - 1),))
        ring = PolynomialRing(GF(7), 2, "x")
        quotient = ring.quotient(ring.gen(0)**2 * ring.gen(1))
        found, exponent = sat_f4_with_exp(quotient.ideal(0), quotient.gen(0))
        self.assertEqual((found.ring(), list(found.gens()), exponent), (quotient, [quotient.gen(1)], 2))

    def test_a_local_quotient_ring_in_which_sage_cannot_reduce(self):
        cover = PolynomialRing(QQbar, "x,y", order="negdegrevlex")
        x, y = cover.gens()
        ring = cover.quotient(cover.ideal(x**2 + x**3 + 4 * x * y), "u,v")
        wanted = {x, y**2}
        self.assertEqual({each.lift().lm() for each in quotient_f4(ring.ideal([y**2]), ring(x)).gens()}, wanted)
        self.assertEqual({each[0].lift().lm() for each in quotient_f4([vector(ring, [y**2])], ring(x))}, wanted)

    def test_lexicographic_results(self):
        for field in (QQ, GF(101), QuadraticField(2)):
            ring = PolynomialRing(field, 2, "x")
            x, y = ring.gens()
            ideal = (x - y) * ring.ideal(x**2 + y**2 - 5, x * y - 2)
            first = sat_fglm(ideal, x - y)
            ideal.groebner_basis()
            for found in (first, colon_fglm(ideal, [x - y])):
                self.assertEqual(found.ring().term_order(), TermOrder("lex", 2))
                self.assertEqual({(point[found.ring()(x)], point[found.ring()(y)]) for point in found.variety()},
                                 {(field(a), field(b)) for a, b in ((1, 2), (2, 1), (-1, -2), (-2, -1))})
            self.assertRaisesRegex(ValueError, "not zero-dimensional", colon_fglm, ideal, x)

    def test_refusals(self):
        def ideal_over(field):
            return PolynomialRing(field, 2, "x").ideal(0)

        self.assertRaisesRegex(TypeError, "inexact", sat_f4, ideal_over(RR), 1)
        self.assertRaisesRegex(TypeError, "give an ideal", sat_f4, [1], 1)
        self.assertRaisesRegex(TypeError, "polynomial ring", sat_f4, ZZ.ideal(2), 1)
        self.assertRaisesRegex(TypeError, "coercion", sat_f4, ideal_over(QQ), ideal_over(GF(3)))
        for options in ({"method": "magic"}, {"threads": 0}, {"threads": "2"}, {"proof": 2}, {"speed": 1},
                        {"radical": True}, {"checkpoint": 1}, {"executor": 1}, {"seed": 0.5}):
            self.assertRaisesRegex(ValueError, next(iter(options)), sat_f4, ideal_over(QQ), 1, **options)
        self.assertRaisesRegex(ValueError, "does not apply", sat_f4, ideal_over(ZZ), 1, method="bayer")
