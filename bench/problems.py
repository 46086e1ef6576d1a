"""The benchmark problems, as Singular code that defines a ring and the ideals I and J."""

from __future__ import annotations

import inspect
import re
from dataclasses import dataclass
from typing import Callable

import applications

PRIME = 1073741827

SUITES = {
    "drl": "dim0-d2-n7-p6 dim0-d2-n8-p4 dim0-d2-n8-p5 dim0-d3-n6-p3 dim0-d3-n7-p2 dim1-d2-n7-p6 dim1-d2-n8-p5 "
           "dim1-d3-n6-p2 dim1-d3-n6-p3 dim1-d3-n7-p2 dim2-d2-n9-p4 dim3-d2-n9-p4",
    "lex": "lex:dim0-d2-n8-p5 lex:dim0-d3-n5-p3 lex:dim0-d3-n5-p4 lex:dim0-d3-n6-p3 lex:dim0-d5-n4-p3",
    "third-table": "lex:dim0-d2-n8-p6 lex:dim0-d2-n10-p4 lex:dim0-d4-n5-p3",
    "q": "dim0-d2-n6-p3@0 dim1-d2-n6-p3@0 dim1-d3-n5-p2@0",
    "dense": "distance-5-6 likelihood-12-5 rank-7-5-6 residual-7-3 link-7-4 views-7 fractions-6-3 distinct-5-7 "
             "generic-7-3",
    "untuned": "charges-5-2 bottleneck-3-4 double-3-5",
    "plain": "katsura-13 cyclic-8 noon-9 eco-13",
    "solve": "real:katsura-10 real:noon-6 real:eco-11 real:dim0-d2-n6-p3 real:distance-4-4 real:likelihood-8-3 "
             "real:views-3",
    "primes": " ".join(f"preimage-2-6@{prime}" for prime in (2**31 - 1, 2**64 - 2**32 + 1, 2**255 - 19)),
    "std": "cyclic-9 katsura-13 eco-14",
    "sparse": "minors-5x6@32003 steiner-4@32003",
    "scale": "steiner-5@32003 dim1-d3-n7-p3 dim0-d3-n6-p4 lex:dim0-d3-n6-p4 lex:dim0-d2-n9-p6",
    "quick": "dim0-d2-n5-p3 dim1-d2-n5-p3@0 lex:dim0-d2-n5-p3 steiner-2 minors-3x3 cyclic-5 katsura-5 eco-6",
}


@dataclass(frozen=True)
class Problem:
    name: str
    procedure: str
    characteristic: int
    code: str


def sum_of_squares(characteristic: int, dimension: int, degree: int, variables: int, squares: int) -> str:
    """The paper's family: f is a sum of squares of dense polynomials, and J its last partial derivative."""
    partials = variables - 1 if dimension == 1 else variables - 1 - dimension
    largest = min(characteristic, PRIME) - 1  # Singular's random draws no useful numbers from a range near 2^31.
    coefficient = f"random(1, {largest})" if characteristic else "(2 * random(0, 1) - 1) * random(1, 127)"
    return f"""
        ring r = {characteristic},({names("x", variables)}),dp;
        ideal monomials = maxideal(1), 1; monomials = monomials^{degree};
        poly f, g; ideal I;
        for (i = 1; i <= {squares}; i++) {{
          g = 0;
          for (j = 1; j <= ncols(monomials); j++) {{ g = g + {coefficient} * monomials[j]; }}
          f = f + g^2;
        }}
        for (i = 1; i <= {partials}; i++) {{ I[i] = diff(f, var(i)); }}
        if ({dimension} != 1) {{ I = f, I; }}
        ideal J = diff(f, var({variables}));"""


def steiner(characteristic: int, conics: int) -> str:
    """Conics tangent to some random ones and through 5 - conics points, without the double lines."""
    return f"""
        ring pencils = {characteristic},(s,{names("x", 5)}),dp;
        matrix A[3][3] = x1, x2, x4, x2, x3, x5, x4, x5, 1;
        ideal I; matrix B, c;
        for (i = 1; i <= 5; i++) {{
          B = random(10000, 3, 3);
          c = coeffs(det(A + s * (B + transpose(B))), s);
          I[i] = c[2,1]^2*c[3,1]^2 - 4*c[1,1]*c[3,1]^3 - 4*c[2,1]^3*c[4,1] - 27*c[1,1]^2*c[4,1]^2
                 + 18*c[1,1]*c[2,1]*c[3,1]*c[4,1];
          if (i > {conics}) {{ I[i] = (transpose(B) * A * B)[1,1]; }}
        }}
        ideal J = simplify(minor(A, 2), 10);
        ring r = {characteristic},({names("x", 5)}),dp;
        ideal I = imap(pencils, I); ideal J = imap(pencils, J);"""


def adjacent_minors(characteristic: int, rows: int, columns: int) -> str:
    return f"""
        ring r = {characteristic},({names("x", rows * columns)}),dp;
        matrix A[{rows}][{columns}] = maxideal(1); ideal I; ideal J = 1;
        for (i = 1; i < {rows}; i++) {{
          for (j = 1; j < {columns}; j++) {{ I = I + (A[i,j] * A[i+1,j+1] - A[i,j+1] * A[i+1,j]); }}
        }}
        for (i = 1; i <= nvars(r); i++) {{ J = J * var(i); }}"""


def system(characteristic: int, variables: int, equations: list[str]) -> str:
    return f"ring r = {characteristic},({names('x', variables)}),dp; ideal I = {','.join(equations)}; ideal J = 1;"


def cyclic(characteristic: int, n: int) -> str:
    def product(start: int, length: int) -> str:
        return "*".join(f"x{(start + i) % n + 1}" for i in range(length))
    sums = ["+".join(product(start, length) for start in range(n)) for length in range(1, n)]
    return system(characteristic, n, [*sums, product(0, n) + "-1"])


def katsura(characteristic: int, n: int) -> str:
    """In n variables, with 2^(n-1) solutions."""
    indices = range(1 - n, n)
    sums = ["+".join(f"x{abs(i) + 1}*x{abs(m - i) + 1}" for i in indices if abs(m - i) < n) + f"-x{m + 1}"
            for m in range(n - 1)]
    return system(characteristic, n, [*sums, "+".join(f"x{abs(i) + 1}" for i in indices) + "-1"])


def eco(characteristic: int, n: int) -> str:
    sums = [f"(x{k}" + "".join(f"+x{i}*x{i + k}" for i in range(1, n - k)) + f")*x{n}-{k}" for k in range(1, n)]
    return system(characteristic, n, [*sums, names("x", n - 1).replace(",", "+") + "+1"])


def noon(characteristic: int, n: int) -> str:
    def neighbours(i: int) -> str:
        return "+".join(f"x{j}^2" for j in range(1, n + 1) if j != i)
    return system(characteristic, n, [f"x{i}*(10*({neighbours(i)})-11)+10" for i in range(1, n + 1)])


def preimage(characteristic: int, words: int, rounds: int) -> str:
    """Rounds of a permutation that cubes all words and mixes them. The last input and the other outputs are 0."""
    state = [f"x{i}" for i in range(1, words)] + ["0"]
    equations = []
    for turn in range(rounds):
        cubes = [f"({word}+{turn * words + i + 1})^3" for i, word in enumerate(state)]
        mixed = ["+".join(f"{(i + 2) ** j}*{cube}" for j, cube in enumerate(cubes)) for i in range(words)]
        state = [f"x{words * (turn + 1) + i}" for i in range(words)]
        equations += mixed[:-1] if turn + 1 == rounds else [f"{new}-({old})" for new, old in zip(state, mixed)]
    return system(characteristic, words * rounds - 1, equations)


def names(letter: str, count: int) -> str:
    return ",".join(f"{letter}{i + 1}" for i in range(count))


def application(family: Callable[..., applications.Family], characteristic: int, sizes: list[int]) -> str:
    variables, code = family(*sizes)
    return f"{applications.TOOLS} ring r = {characteristic},({names('x', variables)}),dp; {code}"


PLAIN: dict[str, Callable[..., str]] = {"cyclic": cyclic, "katsura": katsura, "eco": eco, "noon": noon,
                                        "preimage": preimage}
OWN: dict[str, Callable[..., str]] = {"dim": sum_of_squares, "steiner": steiner, "minors": adjacent_minors, **PLAIN}
APPLIED = {family.__name__: family for family in applications.FAMILIES}


def problem_named(name: str, seed: int = 1) -> Problem:
    """[lex:|real:]FAMILY[@CHARACTERISTIC], where a family is dimK-dD-nN-pP, steiner-N, minors-RxC, cyclic-N,
    katsura-N, eco-N, noon-N, preimage-WORDS-ROUNDS, or one of bench/applications.py with its sizes."""
    match = re.fullmatch(r"(?:(lex|real):)?([a-z]+)([-\w]+?)(?:@(\d+))?", name)
    kind, family, text, field = match.groups("") if match else ("", "", "", "")
    sizes = [int(size) for size in re.findall(r"\d+", text)]
    maker = OWN.get(family) or APPLIED.get(family)
    if maker is None or len(sizes) != len(inspect.signature(maker).parameters) - (family in OWN):
        raise ValueError(f"unknown problem {name}; write {problem_named.__doc__} The suites are {', '.join(SUITES)}.")
    characteristic = 0 if kind == "real" else int(field or PRIME)
    procedure = {"lex": "sat_fglm", "real": "solve_f4"}.get(kind, "std_f4" if family in PLAIN else "sat_f4")
    code = OWN[family](characteristic, *sizes) if family in OWN else application(APPLIED[family], characteristic, sizes)
    if characteristic >= 2**31:
        code = code.replace(f"ring r = {characteristic},", f"ring r = (integer,{characteristic}),")
    return Problem(name, procedure, characteristic, f'system("random", {seed}); int i, j; {code}')
