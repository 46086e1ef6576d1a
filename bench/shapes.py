"""Seeded random problems of many shapes, as Singular code that defines a ring and I and J."""

from __future__ import annotations

import itertools
import random
from dataclasses import dataclass

import applications

OPERATIONS = {"sat_f4": 6, "sat_f4_with_exp": 2, "quotient_f4": 3, "std_f4": 1, "sat_fglm": 1, "colon_fglm": 1,
              "eliminate_f4": 2, "intersect_f4": 2}
FIELDS = {"32003": 8, "2": 2, "3": 1, "2147483647": 1, "0": 5, "(9,a)": 1, "(101,a);a^2+2": 1, "(0,a);2*a^3-3": 1,
          "(32003,a)": 1, "(0,a)": 1, f"(integer,{2**61 - 1})": 1}
SHAPES = {"sparse": 3, "binomial": 2, "triangular": 1, "graph": 1, "basis": 1, "high": 1, "wide": 1, "dense": 1,
          "module": 2, "degree": 1, "height": 1, "resultant": 1, "application": 1}
# For each size, the families of applications.py with their least sizes; the first may be one larger.
APPLICATIONS = {
    1: {"distance": (2, 2), "likelihood": (3, 2), "rank": (2, 1, 3), "residual": (2, 1), "link": (2, 1),
        "fractions": (1, 2), "distinct": (2, 3), "generic": (2, 2), "charges": (2, 0), "double": (1, 2)},
    2: {"distance": (3, 4), "likelihood": (7, 4), "rank": (5, 4, 4), "residual": (4, 2), "link": (4, 3), "views": (3,),
        "fractions": (4, 2), "distinct": (3, 5), "generic": (4, 3), "charges": (3, 2), "double": (2, 3)}}


@dataclass(frozen=True)
class Problem:
    seed: int
    shape: str
    operation: str
    code: str


class Maker:
    """`size` is 1 for problems of milliseconds, and 2 for ones that can take seconds."""

    def __init__(self, seed: int, size: int) -> None:
        self.seed, self.size = seed, size
        self.source = random.Random(seed)
        self.operation, self.field, self.shape = map(self.pick, (OPERATIONS, FIELDS, SHAPES))
        if self.shape == "module" and "fglm" in self.operation:
            self.shape = "triangular"
        if self.shape == "height":
            self.field = "0"
        if self.shape == "degree":  # Over an infinite field a huge power is a huge number.
            self.field = self.pick({"32003": 3, "2": 1, "2147483647": 1, "(9,a)": 1})
        if self.shape == "resultant":
            self.operation = "eliminate_f4"
        count = self.between(8 * size, 30 * size) if self.shape == "wide" else self.between(size + 1, 2 * size + 1)
        self.variables = [f"x{i}" for i in range(1, count + 1)]

    def pick(self, weights: dict[str, int]) -> str:
        return self.source.choices(list(weights), list(weights.values()))[0]

    def between(self, least: int, most: int) -> int:
        return self.source.randint(least, most)

    def number(self) -> str:
        value = self.source.choice([1, -1, self.between(-9, 9) or 1])
        return f"({value}*a+{self.between(0, 2)})" if "a" in self.field and self.between(0, 3) == 0 else f"({value})"

    def monomial(self, degree: int, variables: list[str]) -> str:
        drawn = self.source.choices(variables, k=degree) if variables else []
        return "*".join(f"{name}^{drawn.count(name)}" for name in sorted(set(drawn))) or "1"

    def polynomial(self, degree: int, terms: int, variables: list[str] | None = None) -> str:
        variables = self.variables if variables is None else variables
        degrees = [degree, *(self.between(0, degree) for _ in range(terms - 1))]
        return "(" + "+".join(f"{self.number()}*{self.monomial(each, variables)}" for each in degrees) + ")"

    def ordering(self) -> str:
        count = len(self.variables)
        first = self.between(1, count - 1)
        weights = ",".join(str(self.between(1, 4)) for _ in self.variables)
        blocks = self.pick({"dp": 8, "lp": 3, "Dp": 1, f"wp({weights})": 1, f"dp({first}),dp({count - first})": 3})
        if "fglm" not in self.operation and self.shape in ("sparse", "binomial", "dense", "module"):
            blocks = self.pick({blocks: 24, "ds": 3, "Ds": 1, "ls": 1, f"ws({weights})": 1,
                                f"dp({first}),ds({count - first})": 1})
        return self.source.choice([f"({blocks},C)", f"(c,{blocks})", f"({blocks},c)"])

    def generators(self, shape: str) -> list[str]:
        names, size = self.variables, self.size
        count = len(names) if "fglm" in self.operation else self.between(2, min(len(names), 4))
        if shape == "binomial":
            return [self.polynomial(self.between(2, 4 * size), 2) for _ in range(count)]
        if shape == "triangular":
            return [f"({name}^{self.between(1, 2 * size + 1)}+"
                    f"{self.polynomial(self.between(1, 4 * size), 3, names[i + 1:])})"
                    for i, name in enumerate(names)]
        if shape == "degree":
            return [f"({name}^2+{self.polynomial(1, 3)})" for name in names]
        if shape == "height":
            return [f"({names[0]}-number({self.between(2, 99)})^{self.between(100, 1000 * size**5)})",
                    *(f"({name}^{self.between(1, 2)}-{self.polynomial(1, 2, names[:i + 1])})"
                      for i, name in enumerate(names[1:]))]
        if shape == "resultant":
            return [f"({names[0]}^{self.between(2, 4 * size)}+" + "+".join(
                f"{self.polynomial(1, 1, names[1:])}*{names[0]}^{power}" for power in range(self.between(2, 3))) + ")"
                for _ in range(2)]
        if shape == "graph":
            free = self.between(1, min(2, len(names) - 1))
            return [f"({name}-{self.polynomial(self.between(1, 3 * size), self.between(1, 3), names[:free])})"
                    for name in names[free:]]
        if shape == "high":
            return [self.polynomial(self.between(2, 20 * size * size), 2, self.source.sample(names, 2))
                    for _ in range(count)]
        if shape == "wide":
            return [self.polynomial(2, self.between(1, 2), names[i:i + 3])
                    for i in range(0, len(names), self.between(1, 3))]
        if shape == "dense":
            terms = ["*".join(each) for each in itertools.combinations_with_replacement([*names, "1"], 2)]
            return ["(" + "+".join(f"{self.number()}*{term}" for term in terms) + ")" for _ in range(count)]
        if shape == "module":
            rank = self.between(2, 2 * size + 1)
            return ["(" + "+".join(f"{self.polynomial(self.between(0, size), 2)}*gen({component})"
                                   for component in (i % rank + 1, self.between(1, rank))) + ")"
                    for i in range(rank + self.between(0, 1))]
        return [self.polynomial(self.between(2, size + 2), self.between(2, size + 1)) for _ in range(count)]

    def divisor(self) -> str:
        kind = self.between(0, 3)
        if kind == 0:
            return self.monomial(self.between(1, 3), self.variables)
        return "*".join(self.polynomial(self.between(1, 2), 2) for _ in range(2 if kind == 1 else 1))

    def application(self) -> Problem:
        name, (first, *sizes) = self.source.choice(list(APPLICATIONS[self.size].items()))
        count, code = getattr(applications, name)(first + self.between(0, 1), *sizes)
        variables = ",".join(f"x{i + 1}" for i in range(count))
        code = f'system("random", {self.seed}); ring r = 32003,({variables}),dp; {" ".join(code.split())}'
        return Problem(self.seed, name, "sat_f4", code)

    def problem(self) -> Problem:
        if self.shape == "application":
            return self.application()
        field, _, minimal = self.field.partition(";")
        code = f"ring r = {field},({','.join(self.variables)}),{self.ordering()};"
        code += f" minpoly = {minimal};" if minimal else ""
        is_module = self.shape == "module"
        if not is_module and self.operation in ("sat_f4", "sat_f4_with_exp", "quotient_f4", "std_f4", "intersect_f4"):
            if self.between(0, 7) == 0:
                code += f" qring q = std(x1*{self.polynomial(1, 2)});"
        by = [self.divisor() for _ in range(self.source.choice([1, 1, 1, 2, 3]))]
        generators = self.generators(self.shape)
        if self.between(0, 1) and self.operation not in ("std_f4", "eliminate_f4", "intersect_f4"):
            generators = [f"{each}*({self.source.choice(by)})^{self.between(0, 2)}" if i < 4 else each
                          for i, each in enumerate(generators)]
        kind = "module" if is_module else "ideal"
        code += f" {kind} I = {', '.join(generators)};" + (" I = std_f4(I);" if self.shape == "basis" else "")
        if is_module:  # Singular's own routines go wrong on a module of rank 0.
            code += " if (nrows(I) == 0) { I = gen(1); };"
        if self.shape == "degree":
            by = [f"x1^{self.between(128, 1000 * self.size**5)}+{self.polynomial(1, 1)}"]
        if self.shape == "resultant":
            code += " poly J = x1;"
        elif self.operation == "eliminate_f4":
            code += f" poly J = {'*'.join(self.source.sample(self.variables, self.between(1, 2)))};"
        elif self.operation == "intersect_f4" or (is_module and self.operation == "quotient_f4" and len(by) > 1):
            code += f" {kind} J = {', '.join(self.generators('module' if is_module else 'sparse')[:2])};"
        else:
            code += f" ideal J = {', '.join(by)};"
        return Problem(self.seed, self.shape, self.operation, code)
