"""Runs scripts in a real Singular process. CTest puts the library on SINGULARPATH."""

import os
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SATURATION_BUILD", ROOT / "build"))
MULTIPLIER = int(os.environ.get("SATURATION_TEST_MULTIPLIER", 1))
SEED = int(os.environ.get("SATURATION_TEST_SEED", 1))


def sum_of_squares(characteristic, variables, squares, degree=2):
    """A ring with a curve of critical points I and a divisor J, the same in every run."""
    return f"""
        system("random", 7);
        ring r = {characteristic},(x(1..{variables})),dp;
        ideal monomials = maxideal(1), 1; monomials = monomials^{degree};
        poly f, g; int i, j; ideal I;
        for (i = 1; i <= {squares}; i++) {{
          g = 0;
          for (j = 1; j <= ncols(monomials); j++) {{ g = g + random(-99, 99) * monomials[j]; }}
          f = f + g^2;
        }}
        for (i = 1; i < {variables}; i++) {{ I[i] = diff(f, x(i)); }}
        ideal J = diff(f, x({variables}));
    """


def start(script, has_startup_file=False, **options):
    """The script comes on standard input, so that the session goes on after an error."""
    with tempfile.TemporaryFile("w+") as file:
        file.write('LIB "saturation.lib";\n' + script + "\nquit;\n")
        file.seek(0)
        return subprocess.Popen(["Singular", "-q", *["--no-rc"] * (not has_startup_file)], stdin=file,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, **options)


def run(script, **options):
    with start(script, **options) as process:
        try:
            output = process.communicate(timeout=600)[0]
        finally:
            process.kill()
    if process.returncode != 0:
        raise AssertionError(f"Singular ended with status {process.returncode}:\n{output}")
    return output
