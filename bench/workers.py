"""Times a run over the rationals on one and on two Dask workers: scripts/sage -python bench/workers.py [PROBLEM]"""

from __future__ import annotations

import os
import re
import statistics
import sys
import time

import programs
from problems import Problem, problem_named
from table import tracer_times

BYTES_PER_RESIDUE = 4
REPEATS = 3


def print_costs(problem: Problem, coefficients: int) -> None:
    """The parts of a local run on one thread."""
    run = programs.ours(problem, "auto", 1, 3600)
    lifting = float(re.findall(r"lifted in ([\d.]+) s", run.output)[-1])
    kilobytes = coefficients * BYTES_PER_RESIDUE / 1000
    print("| Problem | s | Learning ms | Replay ms | Primes | kB a prime | Lifting s |\n" + "|---" * 7 + "|")
    print(f"| {problem.name} | {run.seconds:.1f} | {tracer_times(run)} | {kilobytes:.0f} | {lifting:.1f} |")


def main() -> None:
    # Dask starts its workers by importing this file, and they must not import Sage.
    from distributed import Client, LocalCluster
    from sage.all import QQ, PolynomialRing
    from sage_saturation import sat_f4

    problem = problem_named((sys.argv[1] if len(sys.argv) > 1 else "dim1-d3-n6-p2") + "@0")
    text = programs.singular(problem.code + "short = 0; varstr(r); string(I); string(J);", 600).output
    names, ideal, by = re.findall(r".+", text)
    ring = PolynomialRing(QQ, names)

    def parse(polynomial: str) -> object:
        return sum(ring(term) for term in re.findall(r"[-+]?[^-+]+", polynomial))

    arguments = ring.ideal([parse(part) for part in ideal.split(",")]), [parse(part) for part in by.split(",")]
    wanted = sat_f4(*arguments).gens()
    print_costs(problem, sum(generator.number_of_terms() - 1 for generator in wanted))

    def seconds_on(client: Client) -> float:
        start = time.perf_counter()
        found = sat_f4(*arguments, threads=1, executor=client)
        seconds = time.perf_counter() - start
        if found.gens() != wanted:
            sys.exit("the answer of the workers differs from the local one")
        return seconds

    def seconds_with(workers: int, cores: list[int]) -> float:
        os.sched_setaffinity(0, cores)  # The scheduler and the workers inherit it.
        with LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
                          worker_dashboard_address=None) as cluster, Client(cluster, direct_to_workers=True) as client:
            return statistics.median(seconds_on(client) for _ in range(REPEATS))

    cores = sorted(os.sched_getaffinity(0))
    one, two, confined = seconds_with(1, cores), seconds_with(2, cores), seconds_with(1, cores[:1])
    print("\n| Problem | One worker s | Two workers s | Ratio | One worker, all on one core s | Ratio |")
    print("|---" * 6 + "|")
    print(f"| {problem.name} | {one:.1f} | {two:.1f} | {one / two:.2f} | {confined:.1f} | {confined / two:.2f} |")


if __name__ == "__main__":
    main()
