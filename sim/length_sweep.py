#!/usr/bin/env python3
"""Finds the Eb/N0 at which a decoder loses 1% of its frames, for frame lengths from 520 to 1024.

It prints a line for each rate and length, and then the largest step between neighbouring lengths. It exits with
status 1 if a step exceeds 0.2 dB. Its arguments go to `polargen simulate`, as in

    sim/length_sweep.py --engine scl --crc crc16

It needs polargen on the path or in $POLARGEN.
"""

import functools
import json
import math
import os
import subprocess
import sys

POLARGEN = os.environ.get("POLARGEN", "polargen")
LENGTHS = range(520, 1025, 12)
RATES = (0.25, 0.5, 0.75)
TARGET = 1e-2
ERRORS = 200
GRID_DB = 0.25
LARGEST_STEP_DB = 0.2


@functools.cache
def error_rate(payload, length, point):
    """The block error rate at an Eb/N0 of `point` times the grid."""
    options = f"--k {payload} --e {length} --ebn0 {point * GRID_DB} --errors {ERRORS} --seed {length} --json"
    command = [POLARGEN, "simulate", *options.split(), *sys.argv[1:]]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)["bler"]


def needed_ebn0(payload, length, guess):
    """Interpolates the logarithm of the error rate between the two points that enclose the target."""
    point = math.floor(guess / GRID_DB)
    while error_rate(payload, length, point) < TARGET:
        point -= 1
    while error_rate(payload, length, point + 1) >= TARGET:
        point += 1
    above, below = (error_rate(payload, length, at) for at in (point, point + 1))
    return GRID_DB * (point + math.log(above / TARGET) / math.log(above / below))


def main():
    steps = []
    for rate in RATES:
        needed = []
        for length in LENGTHS:
            payload = round(rate * length)
            needed.append(needed_ebn0(payload, length, needed[-1] if needed else 1.0))
            print(f"E = {length:4}  K = {payload:3}  {needed[-1]:.2f} dB", flush=True)
        step, length = max(
            (abs(b - a), length) for a, b, length in zip(needed, needed[1:], LENGTHS[1:])
        )
        print(
            f"rate {rate}: the largest step is {step:.2f} dB, on the way to E = {length}",
            flush=True,
        )
        steps.append(step)
    sys.exit(max(steps) > LARGEST_STEP_DB)


if __name__ == "__main__":
    main()
