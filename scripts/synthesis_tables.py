#!/usr/bin/env python3
"""Prints the synthesis tables of the docs. Runs the polargen on the PATH, or $POLARGEN."""

import argparse
import json
import math
import os
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

Report = dict[str, Any]
Rows = Iterator[list[str]]

STAGES = 10
LENGTH = 1 << STAGES
XILINX_AREA = "--target xilinx --area-only"


def polargen(*args: str) -> Report:
    command = [os.environ.get("POLARGEN", "polargen"), *args, "--json"]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=True)
    report: Report = json.loads(done.stdout)
    return report


def synth(core: str, flow: str, unit_source: str | None = None) -> Report:
    """Generates a core and synthesizes it. `unit_source` is Verilog for the unit `extra`."""
    with tempfile.TemporaryDirectory() as name:
        polargen(*core.split(), "--out", name)
        if unit_source is not None:
            (Path(name) / "polar_bpl_extra.v").write_text(unit_source)
            (Path(name) / "files.f").write_text("polar_bpl_extra.v\n")
        return polargen("synth", name, *flow.split())


def sizes() -> Rows:
    yield ["N", "kGE", "Flip-flops", "Path, ns", "Path / PE", "Cycles at 4 dB", "Coded Mb/s",
           "Payload Mb/s", "Coded Mb/s per kGE", "Worst-case coded Mb/s", "Xilinx LUTs",
           "Block RAMs", "DSPs"]  # fmt: skip
    for length in (64, 128, 256, 512, 1024):
        core = f"--n {length} --list 32"
        asic, xilinx = synth(core, "--target asic"), synth(core, XILINX_AREA)
        path, average = asic["critical_path"]["ns"], asic["average"]
        yield [
            str(length),
            f"{asic['gate_equivalents'] / 1e3:,.1f}",
            f"{asic['flip_flops']:,}",
            f"{path:.2f}",
            f"{path / asic['pe']['ns']:.2f}",
            f"{average['cycles']:.1f}",
            f"{average['coded_mbps']:,.0f}",
            f"{average['payload_mbps']:,.0f}",
            f"{average['coded_efficiency']:.2f}",
            f"{asic['worst_case']['coded_mbps']:.1f}",
            f"{xilinx['luts']:,}",
            f"{xilinx['block_rams']:g}",
            str(xilinx["dsps"]),
        ]


def lists() -> Rows:
    yield ["Graphs", "GE", "Growth"]
    areas = {
        size: synth(f"--n {LENGTH} --list {size}", "--area-only")["gate_equivalents"]
        for size in (8, 128)
    }
    for size, area in areas.items():
        yield [str(size), f"{area:,}", f"{area / areas[8] - 1:.2%}"]


def programmable() -> Rows:
    yield ["Core", "kGE", "Growth", "Flip-flops", "Path, ns"]
    fixed = None
    for options in ("", "--rate-recovery"):
        report = synth(f"--n {LENGTH} --list 32 {options}", "--target asic")
        area = report["gate_equivalents"]
        fixed = fixed or area
        yield [
            f"`{options}`" if options else "Fixed",
            f"{area / 1e3:,.1f}",
            f"{area / fixed - 1:.1%}",
            f"{report['flip_flops']:,}",
            f"{report['critical_path']['ns']:.2f}",
        ]


def folded() -> Rows:
    """Routing takes up to a quarter of an hour for a row. The parallel core fits no ECP5."""
    yield ["PEs", "Xilinx LUTs", "Block RAMs", "Cycles at 4 dB", "ECP5 LUT4s", "Routed MHz",
           "Coded Mb/s", "Mb/s per 1,000 LUT4s", "Bits a cycle per 1,000 Xilinx LUTs"]  # fmt: skip
    for pes, period in ((4, 9), (16, 9), (64, 11.5), (None, None)):
        core = f"--n {LENGTH} --list 32 --budget 400"
        core += f" --pes {pes} --clock-period {period}" if pes else ""
        xilinx, routed = synth(core, XILINX_AREA), ["", "", "", ""]
        if pes:
            ecp5 = synth(core, "--target ecp5 --device 85f")
            routed = [
                f"{ecp5['luts']:,}",
                f"{1e3 / ecp5['critical_path']['ns']:.0f}",
                f"{ecp5['average']['coded_mbps']:.0f}",
                f"{ecp5['average']['coded_efficiency']:.1f}",
            ]
        average = xilinx["average"]
        sizes = [f"{xilinx['luts']:,}", f"{xilinx['block_rams']:g}", f"{average['cycles']:,.0f}"]
        each = f"{1e3 * average['coded_bits_per_cycle'] / xilinx['luts']:.3f}"
        yield [str(pes or "Parallel"), *sizes, *routed, each]


def memory_area(words: int, bits: int) -> float:
    columns = math.ceil(bits / 32)
    source = (Path(__file__).parent / "control_memory.v").read_text()
    source = source.replace("module control_memory", "module polar_bpl_extra")
    source = source.replace("WORDS = 8", f"WORDS = {words}")
    source = source.replace("COLUMNS = 1", f"COLUMNS = {columns}")
    area: int = synth("--n 32", "--unit extra --area-only", source)["gate_equivalents"]
    return area * bits / (32 * columns)


def shufflers() -> Rows:
    yield ["Graphs", "Control", "PGU, kGE", "Beneš, kGE", "PGU is smaller by"]
    control = {
        "pgu": ("rom", STAGES * (STAGES - 1).bit_length()),
        "benes": ("control", (2 * STAGES - 1) * LENGTH // 2),
    }
    for size in (8, 32):
        constant, writable = [], []
        for shuffler, (rom, bits) in control.items():
            core = f"--n {LENGTH} --list {size} --shuffler {shuffler}"
            report = synth(core, f"--unit {shuffler} --area-only")
            rom_area = next(u["gate_equivalents"] for u in report["units"] if u["name"] == rom)
            constant.append(report["gate_equivalents"])
            writable.append(report["gate_equivalents"] - rom_area + memory_area(size, bits))
        for kind, (pgu, benes) in (("constant", constant), ("writable", writable)):
            areas = [f"{area / 1e3:,.1f}" for area in (pgu, benes)]
            yield [str(size), kind, *areas, f"{1 - pgu / benes:.1%}"]


def latency() -> Rows:
    """Equation 24 over all orders: the sub-routings of an order are its inversions."""
    yield ["Fixed stages", "Passes", "Least", "Mean", "Deviation", "Most", "Under 80 cycles"]
    for fixed in (0, 4):
        counts = [1]
        for moved in range(2, STAGES - fixed + 1):
            spans = range(len(counts) + moved - 1)
            counts = [sum(counts[max(0, k - moved + 1) : k + 1]) for k in spans]
        for passes in (1, 2):
            shares = {STAGES + passes * k: count / sum(counts) for k, count in enumerate(counts)}
            mean = sum(cycles * share for cycles, share in shares.items())
            variance = sum((cycles - mean) ** 2 * share for cycles, share in shares.items())
            quick = sum(share for cycles, share in shares.items() if cycles < 80)
            spread = [str(min(shares)), f"{mean:.1f}", f"{variance**0.5:.1f}", str(max(shares))]
            yield [str(fixed), str(passes), *spread, f"{quick:.1%}"]


def main() -> None:
    tables: dict[str, Callable[[], Rows]] = {
        table.__name__: table for table in (sizes, lists, programmable, folded, shufflers, latency)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    for index, row in enumerate(tables[parser.parse_args().table]()):
        print(f"| {' | '.join(row)} |", flush=True)
        if index == 0:
            print("|---" * len(row) + "|")


if __name__ == "__main__":
    main()
