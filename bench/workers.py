"""Times a run over the rationals on one and on two Dask workers: scripts/sage -python bench/workers.py [PROBLEM]"""

from __future__ import annotations

import re
import sys
import time

import programs
from problems import problem_named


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
    start = time.perf_counter()
    wanted = sat_f4(*arguments, threads=1).gens()
    print(f"no executor, one thread: {time.perf_counter() - start:.2f} s", flush=True)
    times = []
    for workers in (1, 2):
        with LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
                          worker_dashboard_address=None) as cluster, Client(cluster, direct_to_workers=True) as client:
            start = time.perf_counter()
            found = sat_f4(*arguments, threads=workers, executor=client).gens()
            times.append(time.perf_counter() - start)
        print(f"{workers} of one thread: {times[-1]:.2f} s, {'same basis' if found == wanted else 'ANSWERS DIFFER'}")
    print(f"ratio {times[0] / times[1]:.2f}")


if __name__ == "__main__":
    main()
