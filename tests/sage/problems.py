"""Seeded problems for the tests in Sage."""

import os
import random

from sage.all import PolynomialRing

MULTIPLIER = int(os.environ.get("SATURATION_TEST_MULTIPLIER", 1))
SEED = int(os.environ.get("SATURATION_TEST_SEED", 1))


def random_polynomial(ring, source, degree, terms):
    def term():
        monomial = ring.one()
        for _ in range(source.randint(0, degree)):
            monomial *= source.choice(ring.gens())
        return source.randint(-9, 9) * monomial
    return sum(term() for _ in range(terms))


def planted(ring, source):
    by = [random_polynomial(ring, source, 2, source.randint(1, 3)) for _ in range(source.randint(1, 2))]
    generators = [random_polynomial(ring, source, 2, 3) * source.choice(by) ** source.randint(0, 2)
                  for _ in range(source.randint(1, 2))]
    return ring.ideal(generators), ring.ideal(by)


def sum_of_squares(field, variables, squares, degree):
    source = random.Random(7)
    ring = PolynomialRing(field, variables, "x")
    monomials = ((1 + sum(ring.gens())) ** degree).monomials()
    total = sum(sum(source.randint(-99, 99) * monomial for monomial in monomials) ** 2 for _ in range(squares))
    *partials, last = total.gradient()
    return ring.ideal(partials), last
