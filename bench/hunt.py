"""Runs seeded random problems beside Singular. "cliffs" times "auto" against Singular and each named method, and
prints the worst ratios with their inputs. "answers" compares many small answers; a reference that stalls is skipped."""

from __future__ import annotations

import argparse
import collections
import re
import resource
import sys
import time

from applications import TOOLS
from programs import LAUNCHER
from session import Session
from shapes import Maker, Problem

SLACK = 0.05
MOST_BYTES = 4 << 30

PRELUDE = TOOLS + """LIB "elim.lib"; LIB "saturation.lib"; option(noredefine); system("--threads", 1);
if (system("version") >= 44100) { option(pure_gb); }  // Otherwise std trusts a run modulo 32003, and can be wrong.
proc with_exponent(def I, def J) { if (defined(sat_with_exp)) { return(sat_with_exp(I, J)); } return(sat(I, J)); }
proc first(def a) { list all = a; return(all[1]); }
proc lexicographic(ideal I, ideal J, string operation)
{
  def home = basering; list description = ringlist(home);
  description[3] = list(list("dp", 1:nvars(home)), list("C", 0)); def graded = ring(description);
  description[3][1][1] = "lp"; def target = ring(description);
  setring graded; ideal I = fetch(home, I); ideal J = fetch(home, J);
  execute("ideal K = first(" + operation + "(I, J));"); option(redSB); K = std(K); option(noredSB);
  if (dim(K) > 0) { setring home; return(ideal(0)); }
  setring target; ideal K = simplify(fglm(graded, K), 1); setring home; return(fetch(target, K));
}
proc agrees(list ours, list theirs, int is_lexicographic)
{
  def K = ours[1]; def W = theirs[1];
  if (is_lexicographic) { return(string(simplify(K, 1)) == string(simplify(W, 1))); }
  if (size(ours) == 2) { if (ours[2] != theirs[2]) { return(0); } }
  if (!attrib(W, "isSB")) { W = std(W); }
  def leads = lead(K); attrib(leads, "isSB", 1);
  return(size(reduce(K, W, 1)) + size(reduce(lead(W), leads, 1)) == 0);
}"""
# Singular's answers are made standard bases, as ours are.
BUILT_IN = {"sat_f4": "first(sat(I, J))", "sat_f4_with_exp": "with_exponent(I, J)", "std_f4": "std(I)",
            "quotient_f4": "std(quotient(I, J))", "sat_fglm": 'lexicographic(I, J, "sat")',
            "colon_fglm": 'lexicographic(I, J, "quotient")', "eliminate_f4": "std(eliminate(I, J))",
            "intersect_f4": "std(intersect(I, J))"}
METHODS = {"sat_f4": ["f4sat", "elimination", "bayer"], "sat_f4_with_exp": ["f4sat", "elimination", "bayer"],
           "sat_fglm": ["f4sat", "elimination", "bayer", "colon"]}


class Hunter(Session):
    """Holds one problem at a time."""

    def __init__(self) -> None:
        super().__init__(LAUNCHER, PRELUDE)
        self.loaded: Problem | None = None

    def close(self) -> None:
        super().close()
        self.loaded = None

    def run(self, problem: Problem, statement: str, limit: float) -> tuple[float, str]:
        """The seconds, infinite for a stall, and the output."""
        if self.loaded is not problem:
            forget = "if (defined(q)) { kill q; }; if (defined(r)) { kill r; };\n"
            if self.send(forget + problem.code, 2) != "":
                self.close()
                return float("inf"), "not loaded"
            self.loaded = problem
        start = time.perf_counter()
        output = self.send(statement, limit)
        return (float("inf"), "") if output is None else (time.perf_counter() - start, output)


def call(problem: Problem, *options: object) -> str:
    arguments = ["I"] if problem.operation == "std_f4" else ["I", "J"]
    return f"list ours = {problem.operation}({', '.join(arguments + [*map(str, options)])}, \"seed\", {problem.seed});"


def best_peer(session: Hunter, problem: Problem, limit: float) -> tuple[float, str]:
    routes = {"Singular": f"list theirs = {BUILT_IN[problem.operation]};",
              **{method: call(problem, '"method"', f'"{method}"') for method in METHODS.get(problem.operation, [])}}
    if problem.shape == "resultant":  # It may be a multiple of the answer, and takes no longer then.
        routes["resultant"] = "list theirs = resultant(I[1], I[2], x1);"
    best = float("inf"), ""
    for name, statement in routes.items():
        seconds, output = session.run(problem, statement, min(limit, best[0]))
        if "? " not in output or "not zero-dim" in output:
            best = min(best, (seconds, name))
    return best


def hunt_cliffs(session: Hunter, problems: list[Problem], limit: float) -> bool:
    rows = []
    undecided, total = 0, 0.0
    for problem in problems:
        seconds, output = session.run(problem, call(problem), limit)
        total += seconds if seconds <= limit else 0
        if seconds <= SLACK or output == "not loaded":
            undecided += output == "not loaded"
            continue
        # A peer matters only if it takes less than a third of our time.
        peer, name = best_peer(session, problem, (min(seconds, limit) - SLACK) / 3)
        undecided += seconds == peer == float("inf")
        if peer == float("inf"):
            continue
        seconds = min(seconds, session.run(problem, call(problem), max(limit, 20 * peer))[0])
        rows.append(((seconds - SLACK) / peer, seconds, peer, name, problem))
    rows.sort(key=lambda row: -row[0])
    for ratio, seconds, peer, name, problem in rows[:20]:
        print(f"{ratio:.1f}: seed {problem.seed}, {problem.shape}, {problem.operation} {seconds:.3f} s, "
              f"{name} {peer:.3f} s\n  {problem.code}")
    above = [sum(row[0] > bound for row in rows) for bound in (3, 10)]
    print(f"{len(problems)} problems; beyond {SLACK} s, {above[0]} take over three times the best route and {above[1]} "
          f"over ten times; on {undecided}, every route met its time limit; "
          f"the calls that ended took {total:.0f} s")
    return above[0] <= 0.005 * len(problems) and above[1] == 0


def verdict(session: Hunter, problem: Problem, limit: float) -> str:
    seconds, output = session.run(problem, f"list theirs = {BUILT_IN[problem.operation]};", limit / 10)
    if seconds == float("inf") or "? " in output:
        return "skipped"
    is_lexicographic = "fglm" in problem.operation
    is_refused = is_lexicographic and session.send("size(theirs[1]);", limit) == "0\n"
    methods = ["auto", "auto", *METHODS.get(problem.operation, [])]
    options = ['"method"', f'"{methods[problem.seed % len(methods)]}"', '"threads"', 1 + problem.seed // 7 % 2]
    seconds, output = session.run(problem, call(problem, *options), 10 * limit)
    if seconds == float("inf"):
        return f"stalled with {options[1]}"
    if is_refused or "? " in output:
        return "right" if is_refused and "not zero-dim" in output else f"failed: {output[:200]}"
    reply = session.send(f"agrees(ours, theirs, {int(is_lexicographic)});", limit / 5)
    if reply is None:
        return "skipped"
    return "right" if reply == "1\n" else f"wrong with {options[1]}: {reply[:200]}"


def hunt_answers(session: Hunter, problems: list[Problem], limit: float) -> bool:
    counts: collections.Counter[str] = collections.Counter()
    for problem in problems:
        found = verdict(session, problem, limit)
        counts[re.split("[ :]", found)[0]] += 1
        if found not in ("right", "skipped"):
            print(f"seed {problem.seed}, {problem.operation}: {found}\n  {problem.code}", flush=True)
    print(f"{len(problems)} problems: " + ", ".join(f"{count} {name}" for name, count in counts.most_common()))
    return counts["right"] > 0 and counts["right"] + counts["skipped"] == len(problems)


def main() -> int:
    parser = argparse.ArgumentParser(prog="bench/hunt", description=__doc__)
    parser.add_argument("goal", choices=["cliffs", "answers"])
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=1, help="of the first problem; the others follow")
    parser.add_argument("--seconds", type=float, default=1, help="the scale of the time limits")
    arguments = parser.parse_args()
    size = 2 if arguments.goal == "cliffs" else 1
    problems = [Maker(arguments.seed + i, size).problem() for i in range(arguments.count)]
    session = Hunter()
    try:
        session.send("", 1)  # The first start may build.
        session.close()
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
        return 0 if (hunt_cliffs if size == 2 else hunt_answers)(session, problems, arguments.seconds) else 1
    finally:
        session.close()


if __name__ == "__main__":
    sys.exit(main())
