"""Measures the prices of core/call/costs.hpp: for each kind of work, the time that it takes over what the meter
charges. Then the same for each whole problem. Reading the clock at each charge slows the sparse kinds a little."""

from __future__ import annotations

import argparse
import collections
import os
import re
import subprocess

from problems import SUITES, Problem, problem_named
from programs import LAUNCHER


def protocol_of(problem: Problem, has_costs: bool) -> str:
    arguments = "I" if problem.procedure == "std_f4" else "I, J"
    script = (f'LIB "saturation.lib"; {problem.code} option(prot); '
              f'def K = {problem.procedure}({arguments}, "threads", 1, "seed", 1); quit;')
    return subprocess.run([LAUNCHER, "-q", "--no-rc"], input=script, text=True, stdout=subprocess.PIPE, check=True,
                          env={**os.environ, **({"SATURATION_COSTS": "1"} if has_costs else {})}).stdout


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/costs", description=__doc__)
    parser.add_argument("problems", nargs="+", help="as for bench/run")
    names = [name for given in parser.parse_args().problems for name in SUITES.get(given, given).split()]
    charged: dict[str, float] = collections.defaultdict(float)
    taken: dict[str, float] = collections.defaultdict(float)
    print("| Problem | s | Time over counted work |\n|---|---|---|")
    for problem in map(problem_named, names):
        [(seconds, work)] = re.findall(r"\[([\d.]+) s] done.* counted work ([\d.]+)", protocol_of(problem, False))
        print(f"| {problem.name} | {seconds} | {float(seconds) / max(float(work), 1e-3):.2f} |", flush=True)
        for kind, work, time in re.findall(r"cost of (\w+): (\S+) ms charged, (\S+)", protocol_of(problem, True)):
            charged[kind] += float(work)
            taken[kind] += float(time)
    print("\n| Kind | ms | Time over its price |\n|---|---|---|")
    for kind in filter(charged.get, charged):
        print(f"| {kind} | {taken[kind]:.0f} | {taken[kind] / charged[kind]:.2f} |")


if __name__ == "__main__":
    main()
