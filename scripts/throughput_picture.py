#!/usr/bin/env python3
"""Prints docs/pictures/engines.svg, which draws a table of docs/benchmarks.md."""

import math
from pathlib import Path
from typing import NamedTuple

SECTION = "## All engines at one error rate"
LENGTH = 1024
WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 860, 520, 70, 20, 20, 55
LUTS, RATES = (4e3, 5e5), (0.05, 130.0)
COLOURS = {"BPL": "#1f6fb4", "SCL": "#c2410c", "SC": "#15803d", "Cascade": "#7e22ce"}


class Core(NamedTuple):
    family: str
    options: str
    ebn0: str
    bits_per_cycle: float
    luts: float


def cores() -> list[Core]:
    page = (Path(__file__).parent.parent / "docs/benchmarks.md").read_text()
    lines = page.split(SECTION)[1].split("\n## ")[0].splitlines()
    heads, _, *rows = (line.strip("| ").split(" | ") for line in lines if line.startswith("|"))

    def number(cell: str) -> float:
        return float(cell.removeprefix("about ").replace(",", ""))

    def core(row: dict[str, str]) -> Core:
        rate, luts = LENGTH / number(row["Cycles per frame"]), number(row["Xilinx LUTs"])
        return Core(row["Engine"], row["Options"].strip("`"), row["Eb/N0"], rate, luts)

    return [core(dict(zip(heads, row, strict=True))) for row in rows]


def share(value: float, ends: tuple[float, float]) -> float:
    return math.log(value / ends[0]) / math.log(ends[1] / ends[0])


def x_of(luts: float) -> int:
    return round(LEFT + (WIDTH - LEFT - RIGHT) * share(luts, LUTS))


def y_of(rate: float) -> int:
    return round(HEIGHT - BOTTOM - (HEIGHT - TOP - BOTTOM) * share(rate, RATES))


def text(x: int, y: int, words: str, anchor: str, more: str = "") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}"{more}>{words}</text>'


def axes() -> list[str]:
    floor, parts = HEIGHT - BOTTOM, []
    for luts in (5_000, 10_000, 20_000, 50_000, 100_000, 200_000, 500_000):
        parts.append(f'<path d="M{x_of(luts)} {TOP}V{floor}" stroke="#ddd"/>')
        parts.append(text(x_of(luts), floor + 18, f"{luts // 1000}k", "middle"))
    for rate in (0.1, 0.3, 1, 3, 10, 30, 100):
        parts.append(f'<path d="M{LEFT} {y_of(rate)}H{WIDTH - RIGHT}" stroke="#ddd"/>')
        parts.append(text(LEFT - 8, y_of(rate) + 4, f"{rate:g}", "end"))
    parts.append(text(WIDTH // 2, HEIGHT - 12, "Xilinx LUTs", "middle"))
    turned = ' transform="rotate(-90)"'
    return [*parts, text(-floor // 2, 22, "Coded bits per clock cycle", "middle", turned)]


def point(core: Core, others: list[Core]) -> list[str]:
    x, y, colour = x_of(core.luts), y_of(core.bits_per_cycle), f' fill="{COLOURS[core.family]}"'
    label = f"{core.options}: {core.ebn0} dB"
    # A label stands to the right of its point, unless the edge or another point is in its way.
    in_way = any(
        0 < x_of(o.luts) - x < 200 and abs(y_of(o.bits_per_cycle) - y) < 14 for o in others
    )
    beside, anchor = (x - 9, "end") if in_way or x > 0.7 * WIDTH else (x + 9, "start")
    return [
        f'<circle cx="{x}" cy="{y}" r="5"{colour}/>',
        text(beside, y + 4, label, anchor, colour),
    ]


def main() -> None:
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
        'font-family="sans-serif" font-size="12">'
    )
    ground = f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>'
    table = cores()
    points = [part for core in table for part in point(core, table)]
    print(opening, ground, *axes(), *points, "</svg>", sep="\n")


if __name__ == "__main__":
    main()
