"""Times this library beside Singular's sat and msolve, checks that the answers agree, and prints a table."""

from __future__ import annotations

import argparse
import re
import statistics
import sys
from pathlib import Path

import programs
from phases import print_phases
from problems import SUITES, Problem, problem_named
from programs import Run


def describe(run: Run) -> str:
    return f"{'' if run.finished else 'over '}{run.seconds:.{2 if run.seconds < 100 else 0}f} | {run.megabytes:.0f}"


def tracer_times(run: Run) -> str:
    """Milliseconds for each of the two learning passes and for one replay, and the number of primes."""
    learning = [f"{1000 * float(seconds):.0f}" for seconds in re.findall(r"learnt .* in ([\d.]+) s", run.output)]
    replays = re.findall(r"replayed ([1-9]\d*) primes in ([\d.]+) s", run.output)
    if not replays:
        return " + ".join(learning) + " | | "
    return f"{' + '.join(learning)} | {1000 * float(replays[-1][1]) / int(replays[-1][0]):.2f} | {replays[-1][0]}"


def run_peer(peer: str, problem: Problem, arguments: argparse.Namespace) -> Run | None:
    if peer == "msolve":
        return programs.msolve(arguments.msolve, problem, arguments.threads, arguments.seconds)
    if peer in ("Singular", "modSat"):
        if problem.procedure == "solve_f4" or (
                peer == "modSat" and (problem.characteristic != 0 or problem.procedure == "std_f4")):
            return None
        return programs.builtin(problem, arguments.threads, arguments.singular_seconds, peer == "modSat")
    return programs.ours(problem, peer, arguments.threads, arguments.seconds)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench/run", description=__doc__)
    parser.add_argument("names", nargs="+", help=f"suites ({', '.join(SUITES)}) or problems: {problem_named.__doc__}")
    parser.add_argument("--msolve", help="the path of an msolve executable")
    parser.add_argument("--method", default="auto")
    parser.add_argument("--against", nargs="+", default=[], metavar="METHOD", help="methods to time as peers")
    parser.add_argument("--threads", type=int, default=1, help="for all programs")
    parser.add_argument("--seconds", type=float, default=600, help="the limit for one run")
    parser.add_argument("--singular-seconds", type=float, default=10, help="the limit for sat; 0 leaves it out")
    parser.add_argument("--phases", action="store_true", help="count the multiply-adds of each phase")
    parser.add_argument("--plot", type=Path, help="where to draw the ratios to msolve")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    try:
        problems = [problem_named(name) for word in arguments.names for name in SUITES.get(word, word).split()]
    except ValueError as error:
        sys.exit(str(error))
    has_rationals = any(problem.characteristic == 0 for problem in problems)
    peers = arguments.against + (["msolve"] if arguments.msolve else [])
    if arguments.singular_seconds > 0:
        peers += ["Singular", "modSat"] if has_rationals else ["Singular"]
    header = "| Problem | Degree | s | MB " + "".join(f"| {peer} s | MB | Ratio " for peer in peers)
    header += "| Learning ms | Replay ms | Primes |" if has_rationals else "|"
    print(header + "\n" + "|---" * (header.count("|") - 1) + "|", flush=True)

    programs.singular("", 3600)  # The first start may build.
    ratios: dict[str, dict[str, float]] = {peer: {} for peer in peers}
    runs: dict[Problem, Run] = {}
    failures = 0
    for problem in problems:
        own = runs[problem] = programs.ours(problem, arguments.method, arguments.threads, arguments.seconds)
        cells = [problem.name, own.facts.get("degree", ""), describe(own)]
        failures += not own.finished
        for peer in peers:
            run = run_peer(peer, problem, arguments)
            if run is None:
                cells.append(" | | ")
                continue
            ratio = ratios[peer][problem.name] = run.seconds / own.seconds
            agrees = all(own.facts[kind] == fact for kind, fact in run.facts.items() if kind in own.facts)
            failures += not agrees
            cells += [describe(run), f"{'' if run.finished else 'over '}{ratio:.1f}" if agrees else "ANSWERS DIFFER"]
        print("| " + " | ".join(cells + ([tracer_times(own)] if has_rationals else [])) + " |", flush=True)

    for peer, found in ratios.items():
        if found:
            print(f"\nAgainst {peer}: geometric mean {statistics.geometric_mean(found.values()):.1f}, "
                  f"least {min(found.values()):.1f}")
    if arguments.phases:
        print_phases(runs)
    if arguments.plot and arguments.msolve:
        from plot import draw
        draw(ratios["msolve"], arguments.plot)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
