"""Runs the rows of the paper's three tables on one thread, the easiest first, and prints our times beside the paper's.
Each result is added to a file at once, so a run can be stopped, and continued with the same or with larger limits."""

from __future__ import annotations

import argparse
import json
import re
import resource
import sys
from dataclasses import asdict, dataclass
from pathlib import Path

import programs
from problems import problem_named

OTHER_PRIME = 32003


@dataclass(frozen=True)
class Row:
    table: int
    name: str
    algorithm: float
    elimination: float


@dataclass
class Result:
    """`check` names the check that passed, or says what went wrong."""

    name: str
    seconds: float = 0
    megabytes: float = 0
    degree: str = ""
    check: str = ""
    is_right: bool = False


def read_rows() -> list[Row]:
    lines = Path(__file__).with_suffix(".tsv").read_text().splitlines()
    cells = [line.split("\t") for line in lines if not line.startswith("#")]
    return [Row(int(table), name, float(first), float(second)) for table, name, first, second in cells]


def measure(name: str, limit: float, route_limit: float) -> Result:
    result = Result(name)
    try:
        run = programs.ours(problem_named(name), "auto", 1, limit)
        if not run.finished:
            return Result(name, check=f"over {limit:.0f} s")
        result = Result(name, run.seconds, run.megabytes, run.facts["degree"])
        # The second route takes several times as long as the first.
        if run.seconds < route_limit / 10:
            other = programs.ours(problem_named(name), "elimination", 1, route_limit)
            if other.finished:
                result.is_right = other.facts == run.facts
                result.check = "elimination" if result.is_right else "ANSWERS DIFFER"
                return result
        other = programs.ours(problem_named(f"{name}@{OTHER_PRIME}", seed=2), "auto", 1, 2 * limit)
        result.is_right = other.finished and other.facts["degree"] == result.degree
        result.check = "degree" if result.is_right else "DEGREES DIFFER" if other.finished else "not checked"
    except RuntimeError as error:
        result.check = "out of memory" if "memory" in str(error) else f"FAILED: {error}"
    return result


def print_tables(rows: list[Row], results: dict[str, Result]) -> None:
    print("| Table | Problem | Degree | s | MB | Check | Paper's algorithm, s | Paper's elimination, s |")
    print("|---" * 8 + "|")
    for row in rows:
        result = results.get(row.name, Result(row.name, check="not run"))
        figures = f"{result.seconds:.3g} | {result.megabytes:.0f}" if result.seconds else "|"
        print(f"| {row.table} | {row.name} | {result.degree} | {figures} | {result.check} | {row.algorithm:g} "
              f"| {row.elimination:g} |")


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/paper", description=__doc__)
    parser.add_argument("results", type=Path, help="the file of results; rows that it has as right are not run again")
    parser.add_argument("--only", default="", help="a regular expression for the problems to run")
    parser.add_argument("--seconds", type=float, default=1800, help="the limit for one row")
    parser.add_argument("--route-seconds", type=float, default=300,
                        help="the limit for checking a row by elimination; otherwise its degree is checked")
    parser.add_argument("--gigabytes", type=float, default=20, help="the limit on the address space of one run")
    arguments = parser.parse_args()
    rows = read_rows()
    lines = arguments.results.read_text().splitlines() if arguments.results.exists() else []
    results = {result.name: result for result in (Result(**json.loads(line)) for line in lines)}
    programs.singular("", 3600)  # The first start may build.
    resource.setrlimit(resource.RLIMIT_AS, (int(arguments.gigabytes * 2**30),) * 2)
    try:
        for row in sorted(rows, key=lambda row: min(row.algorithm, row.elimination)):
            if not re.search(arguments.only, row.name) or results.get(row.name, Result("")).is_right:
                continue
            result = results[row.name] = measure(row.name, arguments.seconds, arguments.route_seconds)
            with arguments.results.open("a") as file:
                print(json.dumps(asdict(result)), file=file)
            print(f"{row.name}: {result.seconds:.2f} s, {result.check}", file=sys.stderr, flush=True)
    except KeyboardInterrupt:
        print("Stopped; the same command continues.", file=sys.stderr)
    print_tables(rows, results)
    return int(any(re.search("DIFFER|FAILED", result.check) for result in results.values()))


if __name__ == "__main__":
    sys.exit(main())
