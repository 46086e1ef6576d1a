"""The multiply-adds of each phase of a run, and their rate beside the most that the kernel reaches on this machine."""

from __future__ import annotations

import os
import re
import subprocess
import tempfile
from pathlib import Path

from problems import PRIME, Problem
from programs import Run

ROOT = Path(__file__).resolve().parents[1]


def ceilings(primes: set[int]) -> dict[int, tuple[str, float]]:
    """The kernel's name and its multiply-adds in a second."""
    with tempfile.TemporaryDirectory() as folder:
        program = f"{folder}/ceiling"
        subprocess.run([os.environ.get("CXX", "c++"), "-O3", "-std=c++20", "-Icore", "-Icore/include", "-o", program,
                        "bench/ceiling.cpp", *ROOT.glob("core/numeric/field/*.cpp")], cwd=ROOT, check=True)
        outputs = {prime: subprocess.check_output([program, str(prime)], text=True).split() for prime in primes}
    return {prime: (name, float(rate)) for prime, (name, rate) in outputs.items()}


def print_phases(runs: dict[Problem, Run]) -> None:
    best = ceilings({problem.characteristic or PRIME for problem in runs})
    print("\n| Problem | Phase | s | 10^9 multiply-adds | 10^9 a second | Of one thread's ceiling |")
    print("|---" * 6 + "|")
    for problem, run in runs.items():
        for phase, seconds, count in re.findall(r"\] in ([a-z ]+): ([\d.]+) s, (\d+) multiply-adds", run.output):
            rate = int(count) / max(float(seconds), 0.001)
            print(f"| {problem.name} | {phase} | {seconds} | {int(count) / 1e9:.3g} | {rate / 1e9:.1f} "
                  f"| {rate / best[problem.characteristic or PRIME][1]:.0%} |")
    for prime, (name, rate) in sorted(best.items()):
        print(f"\nThe ceiling of the kernel {name} modulo {prime}: {rate / 1e9:.1f} * 10^9 multiply-adds a second")
