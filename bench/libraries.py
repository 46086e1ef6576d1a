"""Times procedures of Singular's libraries without and with saturation_install, on one thread."""

from __future__ import annotations

import argparse
import re

import programs
from problems import problem_named

CALLS = [("sat(I, J)", "link-6-3@32003"), ("sat(I, J)", "dim0-d2-n6-p4@32003"), ("primdecGTZ(I)", "katsura-9@32003"),
         ("equidimMax(I)", "katsura-9@0"), ("rad_con(J[1], I)", "dim0-d2-n6-p4@32003"),
         ("elim(I, 1..4)", "katsura-8@32003"), ("radical(I)", "katsura-8@32003"), ("minAssGTZ(I)", "cyclic-6@32003"),
         ("primdecSY(I)", "minors-3x4@32003"), ("normal(I)", "minors-3x3@32003")]


def seconds_of(call: str, name: str, setup: str, limit: float) -> float | None:
    run = programs.singular(f"""LIB "saturation.lib"; LIB "normal.lib"; {problem_named(name).code} {setup}
        system("--cpus", 1); system("--ticks-per-sec", 1000); int milliseconds = rtimer; list found = {call};
        print("time " + string(rtimer - milliseconds));""", limit)
    if "   ? " in run.output:
        raise RuntimeError(run.output)
    found = re.search(r"^time (\d+)", run.output, re.M)
    return max(int(found[1]), 1) / 1000 if found else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30, help="limit for one call")
    limit = parser.parse_args().seconds
    programs.singular("", 3600)  # The first start may build.
    print("| Call | Problem | Without, s | With, s | Gain |\n|---|---|---|---|---|")
    for call, name in CALLS:
        before, after = (seconds_of(call, name, setup, limit) for setup in ("", "saturation_install();"))
        cells = [f"{time:.2f}" if time else f"over {limit:g}" for time in (before, after)]
        gain = f"{'' if before else 'over '}{(before or limit) / after:.1f}" if after else ""
        print(f"| `{call}` | {name} | {' | '.join(cells)} | {gain} |", flush=True)


if __name__ == "__main__":
    main()
