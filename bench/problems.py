"""The benchmark problems, as Singular code that defines a ring and the ideals I and J."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Callable

PRIME = 1073741827

SUITES = {
    "drl": "dim0-d2-n7-p6 dim0-d2-n8-p4 dim0-d2-n8-p5 dim0-d3-n6-p3 dim0-d3-n7-p2 dim1-d2-n7-p6 dim1-d2-n8-p5 "
           "dim1-d3-n6-p2 dim1-d3-n6-p3 dim1-d3-n7-p2 dim2-d2-n9-p4 dim3-d2-n9-p4",
    "lex": "lex:dim0-d2-n8-p5 lex:dim0-d3-n5-p3 lex:dim0-d3-n5-p4 lex:dim0-d3-n6-p3 lex:dim0-d5-n4-p3",
    "third-table": "lex:dim0-d2-n8-p6 lex:dim0-d2-n10-p4 lex:dim0-d4-n5-p3",
    "q": "dim0-d2-n6-p3@0 dim1-d2-n6-p3@0 dim1-d3-n5-p2@0",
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


def names(letter: str, count: int) -> str:
    return ",".join(f"{letter}{i + 1}" for i in range(count))


def problem_named(name: str, seed: int = 1) -> Problem:
    """[lex:]FAMILY[@CHARACTERISTIC], where a family is dimK-dD-nN-pP, steiner-N, minors-RxC, cyclic-N, katsura-N or
    eco-N."""
    match = re.fullmatch(r"(lex:)?([a-z]+)([-\w]+?)(?:@(\d+))?", name)
    families: dict[str, tuple[Callable[..., str], int]] = {
        "dim": (sum_of_squares, 4), "steiner": (steiner, 1), "minors": (adjacent_minors, 2),
        "cyclic": (cyclic, 1), "katsura": (katsura, 1), "eco": (eco, 1)}
    sizes = [int(size) for size in re.findall(r"\d+", match[3])] if match else []
    if not match or match[2] not in families or len(sizes) != families[match[2]][1]:
        raise ValueError(f"unknown problem {name}; write {problem_named.__doc__} The suites are {', '.join(SUITES)}.")
    characteristic = PRIME if match[4] is None else int(match[4])
    procedure = "sat_fglm" if match[1] else "std_f4" if match[2] in ("cyclic", "katsura", "eco") else "sat_f4"
    family = families[match[2]][0]
    code = f'system("random", {seed}); int i, j;' + family(characteristic, *sizes)
    return Problem(name, procedure, characteristic, code)
