"""The cases of the two tests that cross every procedure with every kind of ring, in Singular and in Sage."""

import itertools
import os
import random
from dataclasses import dataclass, replace

MULTIPLIER = int(os.environ.get("SATURATION_TEST_MULTIPLIER", 1))
SEED = int(os.environ.get("SATURATION_TEST_SEED", 1))

PROCEDURES = ["std_f4", "sat_f4", "sat_f4_with_exp", "quotient_f4", "intersect_f4", "eliminate_f4", "colon_fglm",
              "sat_fglm", "radical", "sat_product_f4", "solve_f4", "rur_f4"]
POINTS = ("solve_f4", "rur_f4")
AXES = {
    "ordering": ["degree", "weighted", "lexicographic", "blocks", "matrix", "local", "mixed"],
    "is_module": [False, True],
    "is_quotient": [False, True],
    "flag": ["none", "true", "false"],
    "shape": ["general", "points", "principal", "monomial", "triangular", "coprime leads", "tall", "resultant",
              "Frobenius"],
}


@dataclass(frozen=True)
class Field:
    """`text` is the host's. `power` is an exponent that cannot be told from 1 at the points of the prime field."""

    text: str
    parameters: tuple = ()
    power: int = 3
    is_transcendental: bool = False
    is_field: bool = True
    is_passed_on: bool = False
    is_number_field: bool = False


@dataclass(frozen=True)
class Case:
    field: Field
    ordering: str
    is_module: bool
    is_quotient: bool
    flag: str
    shape: str
    seed: int

    @property
    def is_global(self):
        return self.ordering not in ("local", "mixed")

    @property
    def is_on_engine(self):
        return not self.field.is_passed_on

    def refusal(self, procedure):
        """The pairs that are refused whatever the input, each with a part of its message."""
        if procedure in POINTS:
            has_points = not (self.field.is_passed_on or self.field.is_transcendental or self.field.is_number_field)
            is_taken = has_points and self.is_global and not self.is_module
            return None if is_taken else "give an ideal|global ordering|with parameters"
        if "fglm" not in procedure and procedure != "radical":
            return None
        if self.is_module:
            return "give an ideal"
        if procedure == "radical" and self.field.is_passed_on:
            return "do not apply|global ordering"
        if not self.is_global:
            return "global ordering"
        return None if self.field.is_field else "coefficients in a field"


def cases(fields, count):
    """So many random cases times the multiplier, and then more until any two values of two axes have met."""
    source = random.Random(SEED)
    axes = [fields, *AXES.values()]
    missing = {((i, left), (j, right)) for i, j in itertools.combinations(range(len(axes)), 2)
               for left in axes[i] for right in axes[j]}
    for number in itertools.count():
        values = [source.choice(axis) for axis in axes]
        pairs = set(itertools.combinations(enumerate(values), 2))
        if number < count * MULTIPLIER or pairs & missing:
            missing -= pairs
            yield Case(*values, source.getrandbits(30))
        elif not missing:
            return


def inputs(case):
    """The later ones serve where the host's own routines give no answer on the first."""
    return (Input(replace(case, seed=case.seed + attempt)) for attempt in range(20))


class Input:
    """The polynomials of a case, as text that both hosts read. A vector is a list of polynomials."""

    def __init__(self, case):
        self.case, self.source = case, random.Random(case.seed)
        # The hosts' own routines, which give the expected answers, stall on more.
        self.is_small = case.field.is_transcendental or not case.field.is_field or not case.is_global
        self.variables = ["x", "y", "z"][:2 if self.is_small or case.field.parameters else self.between(2, 3)]
        self.rank = self.between(1, 2 if self.is_small else 3) if case.is_module else 1
        self.relations = self.some_relations() if case.is_quotient else []
        self.by = [self.divisor() for _ in range(self.source.choice([1, 1, 2]))]
        self.eliminated = self.source.sample(self.variables, self.between(1, len(self.variables) - 1))
        self.ideal = self.generators()
        self.vectors = [self.vector(each, i) for i, each in enumerate(self.ideal)]
        self.other_vectors = [self.vector(each, self.between(0, 2)) for each in self.by]

    def between(self, least, most):
        return self.source.randint(least, most)

    def number(self):
        value = self.source.choice([1, -1, self.between(-5, 5) or 1])
        if self.case.field.parameters and self.between(0, 3) == 0:
            return f"({value}*{self.source.choice(self.case.field.parameters)}+{self.between(0, 1)})"
        return f"({value})"

    def monomial(self, degree, variables=None):
        variables = self.variables if variables is None else variables
        return "*".join(self.source.choices(variables, k=degree) if variables else []) or "1"

    def polynomial(self, degree, terms=2, variables=None):
        degrees = [degree, *(self.between(0, degree) for _ in range(terms - 1))]
        return "(" + "+".join(f"{self.number()}*{self.monomial(each, variables)}" for each in degrees) + ")"

    def some_relations(self):
        """They vanish at the origin, so they never give the zero ring."""
        first, last = self.variables[0], self.variables[-1]
        return self.source.choice([[f"{self.monomial(1)}*{self.polynomial(1)}+{first}^3"], [f"{first}^2-{last}"],
                                   [f"{first}*{last}", f"{last}^3"], [f"{first}^2+{self.number()}*{last}^3"]])

    def divisor(self):
        if self.case.shape == "monomial":
            return f"{self.number()}*{self.monomial(self.between(1, 2))}"
        return self.source.choice([self.monomial(self.between(0, 2)), self.polynomial(1), self.polynomial(1),
                                   f"{self.number()}*{self.polynomial(1)}*{self.monomial(1)}"])

    def planted(self, polynomial):
        return f"{polynomial}*({self.source.choice(self.by)})^{self.between(0, 1 if self.is_small else 2)}"

    def generators(self):
        names, shape = self.variables, self.case.shape
        powers = [f"({name}^2+{self.polynomial(1)})" for name in names]
        if shape == "principal":
            return [f"{self.number()}^2*{self.planted(self.planted(self.polynomial(2)))}"]
        if shape == "monomial":
            return [f"{self.number()}*{self.monomial(self.between(1, 4))}" for _ in range(self.between(1, 4))]
        if shape == "triangular":
            return [f"({name}^2+{self.polynomial(self.between(1, 3), 2, names[i + 1:])})"
                    for i, name in enumerate(names)]
        if shape == "coprime leads":
            return powers[:self.between(1, len(names))]
        if shape == "points":
            return [self.planted(powers[0]), f"{names[1]}*{powers[1]}", *powers[2:]][::self.source.choice([1, -1])]
        if shape == "tall":
            self.by = [f"({names[0]}^{self.between(128, 140)}-{self.source.choice(['1', *names])})"]
            return [f"({name}^2-1)*{name}^{self.between(0, 1)}" for name in names]
        if shape == "resultant":
            self.eliminated = names[:1]
            return [f"({self.monomial(self.between(0, 1), names[1:])}*{names[0]}^2+{self.polynomial(1)})",
                    f"({self.polynomial(self.between(0, 1), 2, names[1:])}*{names[0]}+{self.polynomial(2)})"]
        if shape == "Frobenius":
            value = (*self.case.field.parameters, "2")[0]
            # Modules never go by points, and are slow in a degree of thousands.
            power = min(self.case.field.power, 101) if self.case.is_module else self.case.field.power
            # With two parameters, the std of Singular 4.4.1 loses one of two such linear forms.
            degree = self.between(max(len(self.case.field.parameters), 1), 2)
            return [f"(x^{degree}-{value}*y)", f"(x-{value}^{power}*y)", *powers[2:]]
        return [self.planted(self.polynomial(self.between(1, 2))) for _ in range(self.between(1, len(names)))]

    def vector(self, polynomial, place):
        entries = ["0"] * self.rank
        if self.case.shape in ("general", "points", "resultant"):
            entries[self.between(0, self.rank - 1)] = self.polynomial(1, 1)
        entries[place % self.rank] = polynomial
        return entries

    def options(self, procedure):
        """Any that the case takes."""
        options = {"seed": self.between(0, 1000), "threads": self.between(1, 3), "proof": int(self.between(0, 3) == 0)}
        if self.case.is_on_engine and procedure in ("sat_f4", "sat_f4_with_exp", "sat_fglm", "radical",
                                                    "sat_product_f4", *POINTS):
            # In a degree of thousands, a method that has no rival can take minutes.
            is_tall = self.case.shape == "Frobenius" and self.case.field.power > 1000
            methods = ["auto"] if is_tall else ["auto", "auto", "f4sat", "elimination", "bayer"]
            options["method"] = self.source.choice(methods)
        return {**options, "radical": 1} if procedure == "radical" else options
