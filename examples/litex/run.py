"""Builds the example SoC around a generated core, for Verilator or for an ECP5.

    polargen --config examples/litex/polargen.toml --out core/
    python examples/litex/run.py simulate core/
    python examples/litex/run.py bitstream core/

docs/guides/litex.md lists the tools that this needs.
"""

import argparse
import importlib
import os
import re
import shutil
import sys
import sysconfig
import tomllib
from pathlib import Path

from flows import EXPECTED, SOURCES, bitstream, simulate
from traffic import Traffic

HERE = Path(__file__).resolve().parent


def check_core(core: Path) -> str | None:
    """Says why the firmware cannot drive this core, if it cannot."""
    if not (core / "polargen.toml").is_file() or not any(core.glob("*_litex.py")):
        return f"{core} has no LiteX wrapper; generate it with --config {HERE / 'polargen.toml'}"
    settings = tomllib.loads((core / "polargen.toml").read_text())
    needs = {
        "--rate-recovery": settings.get("rate-recovery"),
        "--sideband in-band": settings.get("sideband") == "in-band",
        "--name polar_bpl": settings.get("name") == "polar_bpl",
        "--n 128 or more": settings.get("n", 0) >= 128,
        "--entries 3 or more": settings.get("entries", 0) >= 3,
        "a --quant of up to 8 bits": float(settings.get("quant", 0)) < 9,
    }
    missing = ", ".join(option for option, is_met in needs.items() if not is_met)
    return f"the firmware cannot drive {core}; generate it with {missing}" if missing else None


def check_out(out: Path) -> str | None:
    """Says why the SoC cannot be built in this folder, if it cannot."""
    if not re.fullmatch(r"[\w./+-]+", str(out)):
        return f"--out {out}: LiteX does not quote paths; choose one without spaces or symbols"
    # An earlier build is known by its file of expected output.
    if out.exists() and not (out / EXPECTED).exists() and (out.is_file() or any(out.iterdir())):
        return f"--out {out} holds other files, which LiteX could replace; choose a new folder"
    return None


def write_sources(core: Path, out: Path) -> None:
    """Gathers the firmware's sources in the build, whose path is safe in a Makefile."""
    traffic = Traffic(core)
    sources = out / SOURCES
    sources.mkdir(parents=True, exist_ok=True)
    (out / EXPECTED).write_text("\n".join([*traffic.report(), "done\n"]))
    (sources / "traffic.inc").write_text(traffic.c_source())
    copies = {HERE / "firmware": "", core / "driver": "driver", core / "include": "include"}
    for folder, name in copies.items():
        # Each copy gets a new time stamp, so make never keeps the objects of another core.
        shutil.copytree(folder, sources / name, copy_function=shutil.copyfile, dirs_exist_ok=True)


def main() -> None:
    targets = {"simulate": simulate, "bitstream": bitstream}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("target", choices=targets)
    parser.add_argument("core", type=Path, help="a folder that polargen generated")
    parser.add_argument(
        "--out", type=Path, default=HERE / "build", help="where to build (default: %(default)s)"
    )
    args = parser.parse_args()
    core, out = args.core.resolve(), args.out.resolve()
    if problem := check_core(core) or check_out(out):
        parser.error(problem)

    # LiteX's Makefiles call meson and ninja, which are beside this Python.
    os.environ["PATH"] += os.pathsep + sysconfig.get_path("scripts")
    write_sources(core, out)
    sys.path.append(str(core))
    targets[args.target](importlib.import_module("polar_bpl_litex").Decoder, out)


if __name__ == "__main__":
    main()
