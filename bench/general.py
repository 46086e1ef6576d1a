"""Times one saturation of each class beyond ideals over the prime fields, beside Singular's sat, on one thread."""

from __future__ import annotations

import argparse

from hunt import Hunter
from problems import names
from shapes import Problem

DENSE = """proc dense(int top, ideal units)
{ ideal terms = maxideal(1), 1; terms = terms^top; poly f; int k, l;
  for (k = 1; k <= ncols(terms); k++)
  { for (l = 1; l <= ncols(units); l++) { f = f + random(-9, 9) * terms[k] * units[l]; } }
  return(f); };
system("random", 1); int i;
"""


def squares(field: str, minimal: str, variables: int, count: int) -> str:
    """The paper's curve of critical points, with coefficients that involve the generator a."""
    return (f"ring r = {field},({names('x', variables)}),dp; {minimal and f'minpoly = {minimal};'} poly f; ideal I;"
            f"for (i = 1; i <= {count}; i++) {{ f = f + dense(2, ideal(1, a))^2; }}\n"
            f"for (i = 1; i < {variables}; i++) {{ I[i] = diff(f, var(i)); }}\n ideal J = diff(f, x{variables});")


PROBLEMS = {
    "GF(32003^2): 4 squares, 7 variables": squares("(32003,a)", "a^2+1", 7, 4),
    "Q(sqrt 5): 3 squares, 5 variables": squares("(0,a)", "a^2-5", 5, 3),
    "Q(a): distance to a singular quartic surface":
        "ring r = (0,a),(x,y,z),dp; poly f = dense(2, ideal(x2 + y2 - z2)) + dense(2, ideal(x*y)); ideal J = jacob(f);"
        "matrix M[2][3] = x - a, y - 2, z - 3*a - 1, J; ideal I = f, minor(M, 2);",
    "F_32003(a): 6 dense quadrics, times a linear factor":
        f"ring r = (32003,a),({names('x', 6)}),dp; ideal J = x1 + a; ideal I;"
        "for (i = 1; i <= 6; i++) { I[i] = dense(2, ideal(1, a)) * J[1]; }\n",
    "Module of rank 5 over F_32003":
        "ring r = 32003,(w,x,y,z),dp; matrix A[5][5]; matrix B[5][6];"
        "for (i = 0; i < 25; i++) { A[i div 5 + 1, i mod 5 + 1] = dense(1, 1); }\n"
        "for (i = 0; i < 30; i++) { B[i div 6 + 1, i mod 6 + 1] = dense(3, 1); }\n module I = A * B; ideal J = det(A);",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="the limit for one run")
    limit = parser.parse_args().seconds
    print("| Problem | s | `sat` s |\n|---|---|---|")
    for name, code in PROBLEMS.items():
        session, problem = Hunter(), Problem(1, name, "sat_f4", DENSE + code)
        try:
            runs = [session.run(problem, f"list result = {call}(I, J);", limit) for call in ("sat_f4", "sat")]
        finally:
            session.close()
        if any(output not in ("", "@done\n") for _, output in runs):
            raise RuntimeError(f"{name}: {runs}")
        print(f"| {name} |", *(f"{seconds:.2f} |" if seconds < limit else f"over {limit:.0f} |" for seconds, _ in runs),
              flush=True)


if __name__ == "__main__":
    main()
