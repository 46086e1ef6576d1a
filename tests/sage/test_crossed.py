"""Every procedure with every kind of ring, against Sage's own methods in a polynomial ring above.

There a vector is a linear form in further variables whose products are zero, so the reference knows ideals alone.
"""

import itertools
import multiprocessing
import signal
import unittest

from sage.all import (GF, QQ, ZZ, BooleanPolynomialRing, NumberField, PolynomialRing, QQbar, QuadraticField, TermOrder,
                      Zmod, matrix, polygen, prod, sage_eval, set_verbose, vector)
from sage.libs.singular.function import singular_function
from sage.rings.quotient_ring import QuotientRing_nc
from sage.version import version

import sage_saturation
from crossing import POINTS, PROCEDURES, Field, cases, inputs

# Beyond the first, another input of the same case is drawn.
SECONDS_FOR_SAGE = 1
SECONDS_FOR_US = 60
eliminate, reduce, std = map(singular_function, ("eliminate", "reduce", "std"))


def plain(field, *parameters):
    return field, parameters, field, field


def functions(prime_field, names):
    field = PolynomialRing(prime_field, len(names), names).fraction_field()
    return plain(field, *field.gens())


def relative():
    field = NumberField([polygen(QQ)**2 - 2, polygen(QQ)**2 + 3], "a,b")
    absolute = field.absolute_field("c")
    return field, field.gens(), absolute, absolute.structure()[1]


ROOT = QuadraticField(-2, "a")
# The user's field and its parameters; the reference's field and the map into it.
FIELDS = {
    Field("QQ"): plain(QQ), Field("GF(2)"): plain(GF(2)), Field("GF(2^31 - 1)"): plain(GF(2**31 - 1)),
    Field("Zmod(101)"): (Zmod(101), (), GF(101), GF(101)), Field("Boolean"): plain(GF(2)),
    Field("GF(9)", ("a",)): plain(GF(9, "a"), GF(9, "a").gen()),
    Field("quadratic", ("a",), is_number_field=True): plain(ROOT, ROOT.gen()),
    Field("relative", ("a", "b"), is_number_field=True): relative(),
    Field("QQbar", ("a",), is_number_field=True): (QQbar, (QQbar(ROOT.gen()),), ROOT, ROOT),
    Field("QQ(a)", ("a",), is_transcendental=True): functions(QQ, ["a"]),
    Field("GF(3)(a)", ("a",), is_transcendental=True): functions(GF(3), ["a"]),
    Field("GF(101)(a, b)", ("a", "b"), 101, is_transcendental=True): functions(GF(101), ["a", "b"]),
    Field("ZZ", is_field=False, is_passed_on=True): plain(ZZ),
    Field("GF(2^61 - 1)"): plain(GF(2**61 - 1)),
}


def order_of(data):
    rest = len(data.variables) - 1
    weights = tuple(data.between(1, 3) for _ in data.variables)
    return data.source.choice({
        "degree": [TermOrder("degrevlex", rest + 1), TermOrder("deglex", rest + 1)],
        "weighted": [TermOrder("wdegrevlex", weights), TermOrder("wdeglex", weights)],
        "lexicographic": [TermOrder("lex", rest + 1), TermOrder("invlex", rest + 1)],
        "blocks": [TermOrder("lex", 1) + TermOrder("degrevlex", rest)],
        "matrix": [TermOrder(matrix([[1, 2, 1], [0, 0, -1], [1, 0, 0]] if rest == 2 else [[1, 2], [0, -1]]))],
        "local": [TermOrder("negdegrevlex", rest + 1), TermOrder("neglex", rest + 1)],
        "mixed": [TermOrder("lex", 1) + TermOrder("neglex", rest)]}[data.case.ordering])


def contains(larger, smaller):
    basis = larger.ring().ideal(std(larger))
    return not any(reduce(smaller, basis, 1, attributes={basis: {"isSB": 1}}))


def are_equal(left, right):
    return contains(left, right) and contains(right, left)


def points_of(ideal, variables):
    """Those on the grid of the eliminants' roots."""
    def roots(variable):
        others = prod(each for each in variables if each != variable)
        line = ideal.base_ring()["t"]
        eliminant = line({sum(key): value for key, value in eliminate(ideal, others)[0].dict().items()})
        return eliminant.roots(multiplicities=False)

    return [list(point) for point in itertools.product(*map(roots, variables))
            if not any(each(*point, 0) for each in ideal.gens())]


def allow(seconds):
    """The process ends after that, since an interrupt would leave Sage's Singular in disorder."""
    signal.setitimer(signal.ITIMER_REAL, seconds)


class Problem:
    def __init__(self, data):
        self.data, case = data, data.case
        base, parameters, self.field, self.to_field = FIELDS[case.field]
        names, self.order = data.variables, order_of(data)
        self.cover = PolynomialRing(base, len(names), names, order=self.order)
        scope = {**self.cover.gens_dict(), **dict(zip(case.field.parameters, parameters))}
        self.read = lambda text: self.cover(sage_eval(text, scope))
        relations = list(map(self.read, data.relations))
        # Boolean polynomials are a quotient ring with a class of its own, which has few orderings.
        if case.field.text == "Boolean" and case.is_quotient and case.ordering == "degree":
            self.order = TermOrder("deglex", len(names))
            self.ring = BooleanPolynomialRing(len(names), names, order="deglex")
            relations = [each**2 + each for each in self.cover.gens()]
        else:
            self.ring = self.cover.quotient(relations, names) if relations else self.cover
        units = [f"e{i}" for i in range(data.rank)]
        self.above = PolynomialRing(self.field, names + units, implementation="singular", order=(
            "degrevlex" if case.is_global else self.order + TermOrder("degrevlex", data.rank)))
        self.units = self.above.ideal(self.above.gens()[len(names):])
        self.relations = self.above.ideal(list(map(self.lifted, relations)) or 0)

        def read(texts):
            return [self.ring(self.read(text)) for text in texts]

        self.by = read(data.by)
        self.first = [vector(self.ring, read(each)) for each in data.vectors] if case.is_module else read(data.ideal)
        self.other = [vector(self.ring, read(each)) for each in data.other_vectors] if case.is_module else self.by

    def lifted(self, element, ring=None):
        ring = self.above if ring is None else ring
        if isinstance(element.parent(), type(BooleanPolynomialRing(1, "x"))):
            element = self.read(str(element))
        elif isinstance(element.parent(), QuotientRing_nc):
            element = element.lift()
        return ring({(*key, *[0] * (ring.ngens() - len(key))): self.to_field(value)
                     for key, value in element.dict().items()})

    def preimage(self, elements, is_module):
        if not is_module:
            return self.above.ideal([*map(self.lifted, elements), *self.relations.gens()])
        forms = [sum(self.lifted(entry) * unit for entry, unit in zip(each, self.units.gens())) for each in elements]
        return self.above.ideal(forms or 0) + self.units * (self.units + self.relations)

    def colon(self, ideal, is_by_product=False):
        by = list(map(self.lifted, self.by))
        result = ideal.quotient(self.above.ideal(by[0] * by[-1] if is_by_product else by))
        return result.intersection(self.units) if self.data.case.is_module else result

    def wanted(self, name):
        """The preimage of the answer, and the exponent."""
        is_module = self.data.case.is_module
        ideal, other = self.preimage(self.first, is_module), self.preimage(self.other, is_module)
        if name in ("std_f4", "intersect_f4"):
            return ideal if name == "std_f4" else ideal.intersection(other), None
        if name == "eliminate_f4":
            return self.above.ideal(eliminate(ideal, self.above("*".join(self.data.eliminated)))), None
        if name == "quotient by a module":
            return ideal.quotient(other).subs(dict.fromkeys(self.units.gens(), self.above(0))), None
        if name in ("quotient_f4", "colon_fglm"):
            return self.colon(ideal), None
        exponent = 0
        while not contains(ideal, colon := self.colon(ideal, name == "sat_product_f4")):
            ideal, exponent = colon, exponent + 1
        return ideal, exponent

    def call(self, name):
        case, first = self.data.case, self.first
        if not case.is_module:
            first = self.ring.ideal(first)
            if case.flag != "none" and self.ring is self.cover:
                basis = first.gens() if case.flag == "false" else sage_saturation.std_f4(first).gens()
                first.groebner_basis.set_cache(self.ring.ideal(basis).gens())
        eliminated = self.data.eliminated
        second = {"std_f4": [], "intersect_f4": [self.other], "quotient by a module": [self.other],
                  "sat_product_f4": [self.data.source.choice([self.by, [self.ring.ideal(self.by), *self.by]])],
                  "eliminate_f4": [self.data.source.choice([eliminated, list(map(self.cover, eliminated))])]}
        if case.field.is_number_field:
            # Over QQbar, input with rational coefficients alone has points.
            second |= dict.fromkeys(POINTS, [[*self.by, self.ring(self.read("a"))]])
        procedure = {"radical": "sat_fglm", "quotient by a module": "quotient_f4"}.get(name, name)
        return getattr(sage_saturation, procedure)(first, *second.get(name, [self.by]), **self.data.options(name))

    def is_finite(self, ideal):
        return (ideal + self.units).dimension() <= 0

    def is_smooth(self, ideal):
        count = len(self.data.variables)
        jacobian = matrix([each.gradient()[:count] for each in std(ideal)])
        return contains(ideal + self.above.ideal(jacobian.minors(count) or 0), self.above.ideal(1))


class Crossed(unittest.TestCase):
    def check_basis(self, problem, found, is_lexicographic):
        """The basis that the result knows is the one that Singular computes."""
        order = "lex" if is_lexicographic else problem.order
        self.assertEqual(found.ring().term_order(), TermOrder(order, len(problem.data.variables)))
        self.assertTrue(found.groebner_basis.is_in_cache())
        ring = PolynomialRing(problem.field, problem.data.variables, order=order, implementation="singular")
        basis = [problem.lifted(each, ring) for each in found.groebner_basis()]
        again = [each / each.lc() for each in std(ring.ideal([problem.lifted(each, ring) for each in found.gens()]))
                 if each]
        self.assertEqual([each for each in basis if each], again[::-1])

    def check_radical(self, problem, found, wanted):
        bound = (wanted + problem.units).vector_space_dimension()
        powers = [wanted.reduce(each) ** bound for each in found.gens()]
        self.assertTrue(contains(found, wanted) and contains(wanted, problem.above.ideal(powers)))
        self.assertTrue(problem.is_smooth(found))

    def check_points(self, problem, name, wanted):
        variables = problem.above.gens()[:problem.cover.ngens()]
        try:
            found = self.call(problem, name)
        except ValueError as error:
            return self.assertTrue(name == "rur_f4" and problem.field.order() < 10 and "too small" in str(error), error)
        if name == "solve_f4":
            # Sage's own variety needs a factorisation, which its Singular lacks for larger primes.
            generators = [each(*variables, 0) for each in wanted.gens()]
            return self.assertEqual(sorted([*map(problem.to_field, point.values())] for point in found),
                                    sorted(points_of(problem.above.ideal(generators), variables)))
        equations = [1]
        if found:
            form, eliminant, denominator, numerators = problem.lifted(found[0]), *found[1:]
            at_form = [each.map_coefficients(problem.to_field, problem.field)(form)
                       for each in (eliminant, denominator, *numerators)]
            equations = [at_form[0], *(x * at_form[1] - above for x, above in zip(variables, at_form[2:]))]
        self.check_radical(problem, problem.above.ideal(std(problem.above.ideal(equations))), wanted)

    def check_call(self, problem, name):
        case = problem.data.case
        if refusal := case.refusal(name):
            return self.assertRaisesRegex((TypeError, ValueError), refusal, problem.call, name)
        is_lexicographic = "fglm" in name or name == "radical"
        allow(SECONDS_FOR_SAGE)
        wanted, exponent = problem.wanted(name)
        if case.shape == "tall" and case.field.is_transcendental and not case.is_module:
            # A basis in the ring's own ordering can be a far larger job than the reference, and is then left out too.
            order = problem.order + TermOrder("lex", problem.data.rank)
            std(wanted.change_ring(problem.above.change_ring(order=order)))
        if (is_lexicographic or name in POINTS) and not problem.is_finite(wanted):
            return self.assertRaisesRegex(ValueError, "not zero-dimensional|infinitely many", self.call, problem, name)
        if name in POINTS:
            return self.check_points(problem, name, wanted)
        try:
            found = self.call(problem, name)
        except ValueError as error:
            self.assertIn("inseparable", str(error))
            return self.assertFalse(problem.is_smooth(wanted))
        if name == "sat_f4_with_exp":
            found, found_exponent = found
            self.assertEqual(found_exponent, exponent)
        is_module = case.is_module and name != "quotient by a module"
        if not is_lexicographic:
            # Sage may have put the vectors into a free module over an earlier, equal ring.
            home = problem.first[0].base_ring() if case.is_module else problem.ring
            self.assertTrue(all(each.base_ring() is home and len(each) == problem.data.rank for each in found)
                            if is_module else found.ring() is home)
        lifted = problem.preimage(found if is_module else found.gens(), is_module)
        if name == "radical":
            self.check_radical(problem, lifted, wanted)
        else:
            self.assertTrue(are_equal(lifted, wanted + problem.preimage([], is_module)), name)
        is_plain = is_lexicographic or problem.ring is problem.cover
        if case.is_on_engine and case.is_global and not is_module and is_plain:
            self.check_basis(problem, found, is_lexicographic)

    def call(self, problem, name):
        self.is_our_turn.value = problem.data.case.is_on_engine
        allow(SECONDS_FOR_US if self.is_our_turn.value else SECONDS_FOR_SAGE)
        try:
            return problem.call(name)
        finally:
            self.is_our_turn.value = False
            allow(SECONDS_FOR_SAGE)

    def check_case(self, data):
        case = data.case
        allow(SECONDS_FOR_SAGE)
        if case.field.text == "GF(2^61 - 1)" and version.startswith("9."):
            return  # There is no reference in this Sage; test_large_primes.py has one from the rationals.
        try:
            problem = Problem(data)
        except TypeError as error:
            # Sage itself has no such quotient ring.
            return self.assertIn("orderings not supported by 'toy_buchberger'", str(error))
        for name in PROCEDURES + ["quotient by a module"] * case.is_module:
            self.check_call(problem, name)

    def go_on(self, every):
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        while self.number.value < len(every):
            self.check_case(list(inputs(every[self.number.value]))[self.attempt.value])
            self.number.value += 1
            self.attempt.value = 0

    def test_every_procedure_with_every_ring(self):
        every, processes = list(cases(list(FIELDS), 20)), multiprocessing.get_context("fork")
        self.number, self.attempt, self.is_our_turn = (processes.RawValue("i") for _ in range(3))
        set_verbose(-1)
        if not version.startswith("9."):
            singular_function("option")("pure_gb", ring=QQ["x,y"])  # Otherwise std trusts a run modulo 32003.
        while self.number.value < len(every):
            child = processes.Process(target=self.go_on, args=[every])
            child.start()
            child.join()
            self.attempt.value += 1
            if child.exitcode and (child.exitcode != -signal.SIGALRM or self.is_our_turn.value):
                with self.subTest():
                    self.fail(f"status {child.exitcode} on attempt {self.attempt.value} of {every[self.number.value]}")
                self.number.value += 1
                self.attempt.value = self.is_our_turn.value = 0
