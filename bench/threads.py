"""Predicts the gain of many threads on any machine. One thread rehearses their schedule, and takes the processor time
of each job. The critical path is the serial time plus that of the busiest thread in each round, with its waits for
other jobs. Memory bandwidth and locks are left out. Where the machine has the cores, the clock is shown beside it."""

from __future__ import annotations

import argparse
import os
import re

import programs
from problems import SUITES, Problem, problem_named


def predicted(problem: Problem, threads: int) -> float:
    os.environ["SATURATION_REHEARSAL"] = "1"
    run = programs.ours(problem, "auto", threads, 3600)
    del os.environ["SATURATION_REHEARSAL"]
    return run.seconds - sum(map(float, re.findall(r"threads would have spared ([-\d.]+)", run.output)))


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/threads", description=__doc__)
    parser.add_argument("problems", nargs="+", help="as for bench/run")
    parser.add_argument("--threads", type=int, nargs="+", default=[2, 4, 16, 64])
    parser.add_argument("--repeat", type=int, default=3, help="each time is the least of so many runs")
    arguments = parser.parse_args()
    clocked = [count for count in arguments.threads if count <= (os.cpu_count() or 1)]
    header = ["Problem", "One thread, s", *(f"{count}, by the clock" for count in clocked),
              *(f"{count}, predicted" for count in arguments.threads)]
    print(f"| {' | '.join(header)} |\n" + "|---" * len(header) + "|")
    for problem in (problem_named(name) for given in arguments.problems for name in SUITES.get(given, given).split()):
        runs = [[programs.ours(problem, "auto", count, 3600).seconds for count in (1, *clocked)]
                + [predicted(problem, count) for count in arguments.threads] for _ in range(arguments.repeat)]
        one, *times = (min(run[i] for run in runs) for i in range(len(runs[0])))
        print(f"| {problem.name} | {one:.2f} | " + " | ".join(f"{one / time:.2f}" for time in times) + " |", flush=True)


if __name__ == "__main__":
    main()
