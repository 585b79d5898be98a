"""LiteX's two flows for the example SoC: a simulation under Verilator, and an ECP5 bitstream."""

import difflib
import os
import subprocess
import sys
import sysconfig
from pathlib import Path

from litex.build.generic_platform import Pins, Subsignal
from litex.build.io import CRG
from litex.build.sim import SimPlatform
from litex.build.sim.config import SimConfig
from litex.gen.genlib.misc import WaitTimer
from litex.soc.integration.builder import Builder
from litex_boards.platforms import radiona_ulx3s
from migen import Finish, If
from soc import CLOCK_HZ, DecoderClass, DecoderSoC

# Within the build folder: the firmware's sources, and the lines that the firmware should print.
SOURCES = "firmware"
EXPECTED = "expected_output.txt"
# The simulation ends if the firmware prints nothing for so many cycles.
MOST_SILENT_CYCLES = 2_000_000


def firmware_builder(soc: DecoderSoC, out: Path) -> Builder:
    """A Builder that compiles the firmware, and of LiteX's libraries only those that it needs."""
    builder = Builder(soc, output_dir=str(out))
    builder.software_packages, builder.software_libraries = [], []
    for library in ("libc", "libcompiler_rt", "libbase"):
        builder.add_software_package(library)
        builder.add_software_library(library)
    builder.add_software_package("firmware", str(out / SOURCES))
    return builder


def simulate(decoder: DecoderClass, out: Path) -> None:
    """Runs the SoC under Verilator, and compares what the firmware prints with the model."""
    serial = [
        Subsignal(f"{direction}_{signal}", Pins(bits))
        for direction in ("source", "sink")
        for signal, bits in (("valid", 1), ("ready", 1), ("data", 8))
    ]
    platform = SimPlatform("SIM", [("sys_clk", 0, Pins(1)), ("serial", 0, *serial)])
    soc = DecoderSoC(platform, CRG(platform.request("sys_clk")), "sim", decoder)
    soc.silence = WaitTimer(MOST_SILENT_CYCLES)
    soc.comb += soc.silence.wait.eq(~soc.uart.source.valid)
    soc.sync += If(soc.silence.done, Finish())

    config = SimConfig(default_clk="sys_clk", default_clk_freq=CLOCK_HZ)
    config.add_module("serial2console", "serial")
    # LiteX would run the simulator on the terminal, so this script runs it to read its output.
    firmware_builder(soc, out).build(
        sim_config=config, opt_level="O1", jobs=os.cpu_count(), run=False
    )
    subprocess.run(["bash", "build_sim.sh"], cwd=out / "gateware", check=True)
    compare(read_serial_port(out / "gateware"), (out / EXPECTED).read_text().splitlines())


def read_serial_port(gateware: Path) -> list[str]:
    """Runs the simulator until the firmware is done, and gives the firmware's lines."""
    lines = []
    pipe = subprocess.PIPE
    with subprocess.Popen("obj_dir/Vsim", cwd=gateware, stdin=pipe, stdout=pipe, text=True) as sim:
        for line in filter(None, map(str.strip, sim.stdout or [])):
            print(line, flush=True)
            # The simulator's own lines begin with a bracket.
            if not line.startswith("["):
                lines.append(line)
            if line == "done":
                break
        sim.kill()
    return lines


def compare(printed: list[str], expected: list[str]) -> None:
    if printed != expected:
        changes = difflib.unified_diff(expected, printed, "model", "SoC", lineterm="", n=0)
        sys.exit("\n".join([*changes, "FAIL: the SoC's output differs from the model's"]))
    print(f"PASS: {sum(line.startswith('result:') for line in printed)} results equal the model's")


def bitstream(decoder: DecoderClass, out: Path) -> None:
    """Builds the SoC for the ULX3S board, and fails if it misses the board's clock."""
    # LiteX calls these tools by their usual names. Those of YoWASP come last on the path.
    (out / "tools").mkdir(exist_ok=True)
    for tool in ("nextpnr-ecp5", "ecppack"):
        (out / "tools" / tool).unlink(missing_ok=True)
        (out / "tools" / tool).symlink_to(Path(sysconfig.get_path("scripts"), f"yowasp-{tool}"))
    os.environ["PATH"] += os.pathsep + str(out / "tools")

    platform = radiona_ulx3s.Platform(device="LFE5U-45F")
    crg = CRG(platform.request("clk25"), platform.request("rst"))
    builder = firmware_builder(DecoderSoC(platform, crg, "serial", decoder), out)
    builder.build(nowidelut=True, abc9=True, timingstrict=True)
    print(f"wrote {builder.get_bitstream_filename()}; a board should print {out / EXPECTED}")
