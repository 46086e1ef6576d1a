"""Modulo large primes, in every Sage, an answer is the image of the one over the rationals."""

import random
import unittest

from sage.all import GF, QQ, PolynomialRing, vector

import sage_saturation
from crossing import SEED
from sage_saturation import eliminate_f4, sat_f4, sat_fglm, sat_product_f4, solve_f4, std_f4

PRIMES = (2**31 + 11, 2**64 - 2**32 + 1, 2**64 - 59, 2**127 - 1, 2**255 - 19, 2**521 - 1)


def dense(ring, source, degree):
    return sum(source.randint(-99, 99) * monomial for monomial in ((1 + sum(ring.gens()))**degree).monomials())


class LargePrimes(unittest.TestCase):
    def test_images(self):
        source, ring = random.Random(SEED), PolynomialRing(QQ, "x,y,z,w")
        by = dense(ring, source, 1)
        generators = [by * dense(ring, source, 2), *(dense(ring, source, degree) for degree in (2, 3, 3))]
        calls = (lambda ideal, by: std_f4(ideal), sat_f4, sat_fglm, lambda ideal, by: sat_product_f4(ideal, [by, 2]),
                 lambda ideal, by: eliminate_f4(ideal, "x"))
        for call in calls:
            wanted = call(ring.ideal(generators), by).groebner_basis()
            for prime in PRIMES:
                home = ring.change_ring(GF(prime))
                found = call(home.ideal([*map(home, generators)]), home(by)).groebner_basis()
                self.assertEqual([each.dict() for each in found],
                                 [each.change_ring(GF(prime)).dict() for each in wanted], prime)

    def test_points_and_modules(self):
        for prime in PRIMES:
            ring = PolynomialRing(GF(prime), "x,y")
            x, y = ring.gens()
            secret = GF(prime)(3)**1000
            points = solve_f4(ring.ideal(x * (x - secret), y - x**3), x)
            self.assertEqual([(point[x], point[y]) for point in points], [(secret, secret**3)])
            self.assertEqual(sat_f4([vector([x * secret, x * y])], x), [vector([secret, y])])

    def test_sages_own_methods(self):
        sage_saturation.install(default=True)
        self.addCleanup(sage_saturation.uninstall)
        x, y = PolynomialRing(GF(2**255 - 19), "x,y").gens()
        self.assertEqual(list(x.parent().ideal(2 * x - y, y**2 - x).groebner_basis()), [y**2 - y / 2, x - y / 2])
