"""solve_f4 against Sage's variety."""

import random
import unittest

from sage.all import AA, CBF, CC, CDF, CIF, GF, QQ, RBF, RDF, RIF, RR, ZZ, PolynomialRing, QQbar, RealField
from sage.misc.persist import dumps, loads

from crossing import MULTIPLIER, SEED
from sage_saturation import rur_f4, solve_f4


def system(ring, source):
    x, y = ring.gens()

    def number():
        return source.randint(-3, 3)

    return ring.ideal((x**2 + number() * x + number()) * (x + number()), y**2 + number() * x * y + number() * x)


def as_tuples(points, ring):
    return sorted(tuple(point[str(x)] for x in ring.gens()) for point in points)


class Solutions(unittest.TestCase):
    def test_exact_fields(self):
        source = random.Random(SEED)
        for _ in range(2 * MULTIPLIER):
            for base, field in ((QQ, None), (QQ, AA), (GF(7), None), (GF(7), GF(49, "a")), (GF(8, "a"), None)):
                ring = PolynomialRing(base, "x,y", order=source.choice(["lex", "degrevlex"]))
                ideal = system(ring, source)
                self.assertEqual(as_tuples(solve_f4(ideal, ring=field), ring), as_tuples(ideal.variety(field), ring))

    def test_algebraic_numbers_are_exact_and_refine(self):
        ring = PolynomialRing(QQ, "x,y")
        x, y = ring.gens()
        points = loads(dumps([*map(dict, solve_f4(ring.ideal(x**2 - 2, y**3 - x * y), ring=QQbar))]))
        self.assertEqual(len(points), 6)
        for point in points:
            self.assertIs(point[x].parent(), QQbar)
            self.assertEqual(point[x].minpoly().list(), [-2, 0, 1])
            self.assertEqual(point[y]**3, point[x] * point[y])
        [point] = solve_f4(ring.ideal(x**2 - 2, y**3 - x * y), ring=AA, positive=True)
        self.assertLess(abs(point[y].n(3000) - RealField(3000)(2).nth_root(4)), 2**-RealField(3000)(2990))

    def test_approximate_fields(self):
        ring = PolynomialRing(QQ, "x,y")
        x, y = ring.gens()
        ideal = (y - 7) * ring.ideal(x**2 - 2, 10**60 * y**2 - x)
        for field in (RR, RDF, RIF, RBF, RealField(300), CC, CDF, CIF, CBF):
            points = solve_f4(ideal, y - 7, ring=field)
            self.assertEqual(len(points), 4 if field in (CC, CDF, CIF, CBF) else 2)
            for point in points:
                self.assertIs(point[y].parent(), field)
                self.assertTrue(abs(point[y]**4 * 10**120 - 2) < QQ(10)**-13)

    def test_other_rings(self):
        line = PolynomialRing(QQ, "t")
        t = line.gen()
        self.assertEqual(solve_f4(line.ideal((2 * t - 1) * (t + 3)), ring=ZZ), [{t: -3}])
        self.assertEqual(len(solve_f4(line.quotient(t**3 - t).ideal(0), t)), 2)
        x, y = PolynomialRing(QQbar, "x,y").gens()
        self.assertEqual({point[y] for point in solve_f4(x.parent().ideal(x + 1, y**2 - x))},
                         {QQbar.gen(), -QQbar.gen()})
        self.assertRaisesRegex(ValueError, "dimension 1", solve_f4, line.ideal(0))
        self.assertRaisesRegex(ValueError, "no positive", solve_f4, line.ideal(t), ring=CC, positive=True)

    def test_representation(self):
        ring = PolynomialRing(QQ, "x,y")
        ideal = system(ring, random.Random(SEED)).radical()
        form, eliminant, denominator, numerators = rur_f4(ideal)
        self.assertEqual(eliminant.degree(), ideal.vector_space_dimension())
        for variable, numerator in zip(ring.gens(), numerators):
            self.assertIn(variable * denominator(form) - numerator(form), ideal)
        self.assertEqual(rur_f4(ideal, 0), [])
