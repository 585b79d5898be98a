"""Measures block error rates on a self-test, and writes them as CSV for `polargen plot`.

    python3 host.py --port /dev/ttyUSB0 --ebn0 2 2.5 3 --out board.csv
    python3 host.py --program build/board --ebn0 2 --frames 1000 --out simulated.csv

--port needs pyserial: pip install pyserial
"""

import argparse
import csv
import json
import math
import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

RUN = 0x10
READ = 0x20
COUNT_BYTES = 6
LEVEL_BITS = 16
PATIENCE_SECONDS = 30
POLL_SECONDS = 0.05
COLUMNS = ["ebn0_db", "frames", "block_errors", "undetected_errors", "mean_cycles", "label"]


class Counts(NamedTuple):
    identity: int
    frames: int
    block_errors: int
    undetected_errors: int
    cycles: int


class Chip(NamedTuple):
    """The two directions of the serial port. `read` gives fewer bytes if the chip falls silent."""

    write: Callable[[bytes], object]
    read: Callable[[int], bytes]

    def start(self, seed: int, frames: int, mean: int, deviation: int) -> None:
        nibbles = f"{seed:08x}{frames:012x}{mean:04x}{deviation:04x}"
        self.write(bytes([*(int(digit, 16) for digit in nibbles), RUN]))

    def counts(self) -> Counts:
        self.write(bytes([READ]))
        size = COUNT_BYTES * len(Counts._fields)
        reply = self.read(size)
        if len(reply) < size:
            sys.exit("error: the self-test does not answer; check its reset, pins and --baud")
        words = (reply[at : at + COUNT_BYTES] for at in range(0, size, COUNT_BYTES))
        return Counts(*(int.from_bytes(word, "little") for word in words))


def levels(ebn0_db: float, link: dict[str, float]) -> tuple[int, int]:
    """The mean and the deviation of a zero's LLR, in the chip's units."""
    mean = 4 * link["rate"] * 10 ** (min(ebn0_db, 100) / 10)
    pair = (
        round(mean * link["units_in_an_llr"]),
        round(math.sqrt(2 * mean) * link["units_in_an_llr"]),
    )
    if not all(16 <= level < 1 << LEVEL_BITS for level in pair):
        sys.exit(
            f"error: --ebn0 {ebn0_db} is beyond the noise generator's range; change --llr-scale"
        )
    return pair


def measure(chip: Chip, args: argparse.Namespace, level: tuple[int, int]) -> Counts:
    chip.start(args.seed, args.frames, *level)
    while (counts := chip.counts()).frames < args.frames and counts.block_errors < args.errors:
        time.sleep(POLL_SECONDS)
    return counts


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    chip = parser.add_mutually_exclusive_group(required=True)
    chip.add_argument("--port", help="the board's serial port")
    chip.add_argument("--program", help="the program that `make board` built")
    parser.add_argument("--baud", type=int, default=115200)
    parser.add_argument("--ebn0", type=float, nargs="+", required=True, metavar="DB")
    parser.add_argument("--frames", type=int, default=10**9, help="the most for a point")
    parser.add_argument("--errors", type=int, default=100, help="a point ends soon after so many")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--out", type=Path, required=True, help="a new CSV file")
    args = parser.parse_args()
    if not (0 < args.frames < 1 << 48 and args.errors > 0 and 0 <= args.seed < 1 << 32):
        parser.error("use --frames 1 to 2^48 - 1, --errors from 1, and --seed 0 to 2^32 - 1")
    if args.baud <= 0:
        parser.error("--baud must be positive; try 115200")
    if not all(map(math.isfinite, args.ebn0)):
        parser.error("--ebn0 takes numbers")
    if args.out.exists():
        parser.error(f"--out {args.out} exists; name a new file")
    return args


def run(chip: Chip, args: argparse.Namespace) -> None:
    link = json.loads((Path(__file__).parent / "link.json").read_text())
    points = [(ebn0_db, levels(ebn0_db, link)) for ebn0_db in args.ebn0]
    if chip.counts().identity != link["id"]:
        sys.exit("error: the chip holds another decoder than this folder; build and load it again")
    with args.out.open("x", newline="", buffering=1) as file:
        table = csv.writer(file)
        table.writerow(COLUMNS)
        for ebn0_db, level in points:
            _, frames, errors, undetected, cycles = measure(chip, args, level)
            table.writerow([ebn0_db, frames, errors, undetected, cycles / frames, link["label"]])
            print(f"{ebn0_db} dB: {errors} errors in {frames} frames", file=sys.stderr)


def run_board(args: argparse.Namespace) -> None:
    try:
        import serial
    except ImportError:
        sys.exit("error: --port needs pyserial; run: pip install pyserial")
    # pyserial sets 8 data bits, no parity, no flow control and no translation of any byte.
    with serial.Serial(args.port, args.baud, timeout=PATIENCE_SECONDS) as port:
        run(Chip(port.write, port.read), args)


def run_program(args: argparse.Namespace) -> None:
    ours, theirs = socket.socketpair()
    ours.settimeout(PATIENCE_SECONDS)
    with theirs:
        end = theirs.fileno()
        program = subprocess.Popen([os.path.abspath(args.program)], stdin=end, stdout=end)
    with program, ours, ours.makefile("rb") as replies:
        run(Chip(ours.sendall, replies.read), args)


def main() -> None:
    args = arguments()
    try:
        (run_board if args.port else run_program)(args)
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
