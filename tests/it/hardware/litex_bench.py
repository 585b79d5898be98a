"""Runs a module of a generated LiteX wrapper under Icarus, through its endpoints alone."""

import importlib.util
import json
import subprocess
from collections import defaultdict
from operator import attrgetter
from pathlib import Path

from litex.build.generic_platform import GenericPlatform
from litex.gen import LiteXModule
from litex.gen.fhdl.verilog import convert
from migen import Case, ClockDomain, ClockDomainsRenamer, Display, Finish, If, Signal

CLOCK = """
module clock;
  reg clk = 0, rst = 1;
  always #5 clk = !clk;
  initial #12 rst = 0;
  bench bench (.core_clk(clk), .core_rst(rst));
endmodule
"""


def wrapper(folder):
    """Imports the wrapper of a generated folder."""
    (path,) = Path(folder).glob("*_litex.py")
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


class Bench(LiteXModule):
    def __init__(self, core, sends, watches, cycles):
        self.core = core
        self.cycle = Signal(32)
        self.sync += [self.cycle.eq(self.cycle + 1), If(self.cycle == cycles, Finish())]
        for name, (start, beats) in sends.items():
            self.send(attrgetter(name)(core), start, beats)
        for name in watches:
            self.watch(name, attrgetter(name)(core))

    def send(self, endpoint, start, beats):
        """Offers the beats from cycle `start` on, with a gap in every eighth cycle."""
        index = Signal(16)
        cases = {
            place: [getattr(endpoint, field).eq(value) for field, value in beat.items()]
            for place, beat in enumerate(beats)
        }
        is_due = (self.cycle >= start) & (self.cycle[:3] != 5) & (index < len(beats))
        self.sync += If(
            ~endpoint.valid | endpoint.ready,
            endpoint.valid.eq(is_due),
            If(is_due, Case(index, cases), index.eq(index + 1)),
        )

    def watch(self, name, endpoint):
        """Prints each beat, and stalls in every other cycle."""
        layout = endpoint.description.payload_layout + endpoint.description.param_layout
        fields = ["first", "last", *(field for field, _ in layout)]
        text = " ".join(["beat", name, *(f"{field}=%0d" for field in fields)])
        # LiteX declares no signal that only a Display uses, so each field is copied into a wire.
        shown = [Signal(len(getattr(endpoint, field))) for field in fields]
        self.comb += [wire.eq(getattr(endpoint, field)) for wire, field in zip(shown, fields)]
        self.sync += endpoint.ready.eq(self.cycle[0])
        self.sync += If(endpoint.valid & endpoint.ready, Display(text, *shown))


def simulate(module, sends, watches, cycles):
    """Gives the beats of each endpoint that `watches` names, as dictionaries of their fields.

    `sends` has a first cycle and a list of such beats for each endpoint that the bench drives.
    """
    platform = GenericPlatform("none", [])
    bench = ClockDomainsRenamer("core")(Bench(module(platform), sends, watches, cycles))
    top = LiteXModule()
    top.bench, top.cd_core = bench, ClockDomain("core")
    verilog = convert(top, {top.cd_core.clk, top.cd_core.rst}, "bench", platform=platform)
    Path("bench.v").write_text(verilog.main_source + CLOCK)
    sources = [name for name, *_ in platform.sources]
    subprocess.run(["iverilog", "-s", "clock", "-o", "bench", "bench.v", *sources], check=True)
    beats = defaultdict(list)
    for line in subprocess.check_output(["vvp", "-n", "bench"], text=True).splitlines():
        if "$finish" not in line:
            word, name, *fields = line.split()
            assert word == "beat", line
            pairs = (field.split("=") for field in fields)
            beats[name].append({field: int(value) for field, value in pairs})
    return beats


def polargen(arguments, lines=()):
    text = "".join(line + "\n" for line in lines)
    return subprocess.check_output(["polargen", *arguments.split()], input=text, text=True)


def polargen_json(arguments, lines=()):
    return [json.loads(line) for line in polargen(arguments + " --json", lines).splitlines()]
