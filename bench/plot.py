"""Draws the ratios to msolve. As a program: plot.py PICTURE < a table that bench/run has printed."""

from __future__ import annotations

import sys
from pathlib import Path

from matplotlib.figure import Figure


def draw(ratios: dict[str, float], path: Path) -> None:
    figure = Figure(figsize=(7, 1 + 0.25 * len(ratios)), layout="constrained")
    axes = figure.subplots()
    axes.bar_label(axes.barh(list(ratios), list(ratios.values()), color="#3b6ea5"), fmt="%.1f", padding=3)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.invert_yaxis()
    axes.margins(x=0.1, y=0.01)
    axes.set_xlabel("msolve's time divided by ours")
    figure.savefig(path, dpi=100)


def read_ratios(table: str) -> dict[str, float]:
    ratios, column = {}, None
    for line in table.splitlines():
        cells = [cell.strip() for cell in line.strip("|").split("|")]
        if cells[0] == "Problem" or not line.startswith("|"):
            column = cells.index("msolve s") + 2 if "msolve s" in cells else None
        elif column is not None and cells[0] != "---":
            ratios[cells[0]] = float(cells[column].removeprefix("over "))
    return ratios


if __name__ == "__main__":
    draw(read_ratios(sys.stdin.read()), Path(sys.argv[1]))
