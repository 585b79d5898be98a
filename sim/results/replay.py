#!/usr/bin/env python3
"""Runs the commands behind the stored results again and compares, or makes a missing file.

Each line of a group's commands.txt is a file and the polargen command that writes it.
POLARGEN names the program if it is not on the path.
"""

import argparse
import json
import math
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

Point = dict[str, Any]
Command = list[str]

ROOT = Path(__file__).resolve().parent
LIMITS = ("--ebn0", "--frames", "--errors", "--noise-frames")
# Names for plots, which no count depends on.
NAMES = ("decoder", "label")
# Events, and the trials that they are counted in.
RATES = {"block_errors": "frames", "undetected_errors": "frames", "false_alarms": "noise_frames"}
# A right result fails the test of a rate with less than this probability.
CHANCE = 1e-6


def recorded(group: Path) -> dict[str, list[Command]]:
    """The commands of each file, in their order."""
    files: dict[str, list[Command]] = {}
    for line in (group / "commands.txt").read_text().splitlines():
        if words := shlex.split(line, comments=True):
            files.setdefault(words[0], []).append(words[1:])
    return files


def run(group: Path, commands: list[Command], out: Path) -> None:
    program = os.environ.get("POLARGEN", "polargen")
    found = shutil.which(program) or sys.exit(f"error: no {program}; set POLARGEN to the program")
    for command in commands:
        words = [os.path.abspath(found), *map(os.path.expandvars, command), "--out", str(out)]
        done = subprocess.run(words, cwd=group, capture_output=True, text=True, check=False)
        if done.returncode:
            sys.exit(f"error: polargen {shlex.join(command)}\n{done.stderr}")


def points(path: Path) -> dict[float, Point]:
    return {point["ebn0_db"]: point for point in map(json.loads, path.read_text().splitlines())}


def shortened(command: Command, point: Point, most: int) -> Command:
    """The command for the first frames of a stored point."""
    words = [w for before, w in zip(["", *command], command) if {before, w}.isdisjoint(LIMITS)]
    words += ["--ebn0", str(point["ebn0_db"]), "--frames", str(min(most, point["frames"]))]
    noise = min(most, point["noise_frames"])
    return [*words, "--noise-frames", str(noise)] if noise else words


def is_plausible(events: int, trials: int, rate: float) -> bool:
    """By Chernoff's bound, which also holds for a draw from the stored frames."""
    shares = ((events, trials * rate), (trials - events, trials * (1 - rate)))
    surprise = sum(seen * math.log(seen / due) if due else math.inf for seen, due in shares if seen)
    return surprise < math.log(2 / CHANCE)


def differences(stored: Point, again: Point) -> list[str]:
    """The fields of `again` that contradict the stored point, of which it may be only the start."""
    # Settings that lack the key had no gain control.
    old, new = ({"gain": "off", **point["settings"]} for point in (stored, again))
    wrong = [key for key in old if new.get(key) != old[key]]
    if all(again[trials] == stored[trials] for trials in RATES.values()):
        fields = [key for key in stored if key not in (*NAMES, "settings")]
        return wrong + [key for key in fields if again.get(key) != stored[key]]
    for events, trials in RATES.items():
        if not is_plausible(again[events], again[trials], stored[events] / max(stored[trials], 1)):
            wrong.append(events)
    frames_by_cycles = dict(stored["cycle_histogram"])
    if any(frames > frames_by_cycles.get(cycles, 0) for cycles, frames in again["cycle_histogram"]):
        wrong.append("cycle_histogram")
    return wrong


def compare(group: Path, file: Path, commands: list[Command], most: int | None) -> list[str]:
    """What differs between a stored file and a new run of its commands."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / file.name
        if commands[0][0] != "simulate":
            run(group, commands, out)
            old, new = (re.sub(r"(?m)^#.*\n", "", path.read_text()) for path in (file, out))
            return [] if old == new else ["its text"]
        stored = points(file)
        if most:
            commands = [shortened(commands[0], point, most) for point in stored.values()]
        run(group, commands, out)
        again = points(out)
    if not stored or stored.keys() != again.keys():
        return ["its points"]
    if not most and any(stored[db][n] != again[db][n] for db in stored for n in RATES.values()):
        return ["its number of frames"]
    return [f"{key} at {db} dB" for db in stored for key in differences(stored[db], again[db])]


def replay(group: Path, name: str, commands: list[Command], most: int | None) -> str:
    file = group / name
    variables = re.findall(r"\$(\w+)", shlex.join(commands[0]))
    if unset := [variable for variable in variables if variable not in os.environ]:
        return f"skipped: it needs outside data, in the folder ${unset[0]}"
    if not file.exists():
        if most:
            return "FAILED: it is missing; make it without --frames"
        # Under this name, an interrupted run continues and is never taken for a whole result.
        unfinished = file.with_name(f"unfinished-{file.name}")
        run(group, commands, unfinished)
        unfinished.rename(file)
        return "made"
    if most and commands[0][0] not in ("simulate", "plot"):
        return "skipped: a search runs only without --frames"
    wrong = compare(group, file, commands, most)
    return f"FAILED: it differs in {', '.join(wrong)}" if wrong else "ok"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("patterns", nargs="+", metavar="GROUP/FILE", help="with * as a wildcard")
    parser.add_argument("--frames", type=int, help="check only so many frames of each point")
    args = parser.parse_args()
    files = {
        f"{listing.parent.name}/{Path(name).name}": (listing.parent, name, commands)
        for listing in sorted(ROOT.glob("*/commands.txt"))
        for name, commands in recorded(listing.parent).items()
    }
    for pattern in args.patterns:
        if not any(fnmatch(title, pattern) for title in files):
            parser.error(f"no commands.txt has a line for {pattern}; write GROUP/FILE")
    failed = False
    for title, (group, name, commands) in files.items():
        if any(fnmatch(title, pattern) for pattern in args.patterns):
            verdict = replay(group, name, commands, args.frames)
            print(f"{title}: {verdict}", flush=True)
            failed |= verdict.startswith("FAILED")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
