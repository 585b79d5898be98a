"""Holds polargen's channel against Sionna's, on one coded curve.

The Python model encodes and decodes frames that pass through Sionna's 16QAM mapper, Rayleigh
channel and max-log demapper. `polargen simulate` runs the same points on its own channel. It
exits with status 1 if the block error rates differ by more than chance allows.

It needs the package sionna-no-rt, the Python model, and polargen on the path or in $POLARGEN.
"""

import json
import math
import os
import subprocess
import sys

import numpy as np
import torch
from polargen import Model
from sionna.phy.channel import FlatFadingChannel
from sionna.phy.mapping import Demapper, Mapper

LENGTH = 256
PAYLOAD = 128
GRAPHS = 8
SYMBOL_BITS = 4
FRAMES = 10_000
POINTS_DB = (6.0, 7.0, 8.0, 9.0)
MOST_DEVIATIONS = 3.5


def sionna_errors(model: Model, ebn0_db: float) -> int:
    payload = np.random.default_rng(1).integers(0, 2, (FRAMES, PAYLOAD))
    symbols = Mapper("qam", SYMBOL_BITS)(torch.from_numpy(model.encode(payload)).float())
    n0 = LENGTH / (PAYLOAD * SYMBOL_BITS * 10 ** (ebn0_db / 10))
    received, gain = FlatFadingChannel(1, 1, return_channel=True)(symbols.reshape(-1, 1), n0)
    gain = gain.reshape(-1, 1)
    llrs = Demapper("maxlog", "qam", SYMBOL_BITS)(received / gain, n0 / gain.abs() ** 2)
    # In Sionna a positive LLR means 1.
    decoded = model.decode(-llrs.reshape(FRAMES, LENGTH).numpy())
    return int((~decoded.ok | (decoded.payload != payload).any(axis=1)).sum())


def own_errors(ebn0_db: float) -> int:
    options = (
        f"simulate --n {LENGTH} --k {PAYLOAD} --list {GRAPHS} --modulation 16qam "
        f"--fading rayleigh --ebn0 {ebn0_db} --frames {FRAMES} --json"
    )
    command = [os.environ.get("POLARGEN", "polargen"), *options.split()]
    done = subprocess.run(command, stdout=subprocess.PIPE, check=True)
    return int(json.loads(done.stdout)["block_errors"])


def main() -> int:
    model = Model(n=LENGTH, k=PAYLOAD, list=GRAPHS)
    agree = True
    print(f"Eb/N0, and block errors in {FRAMES} frames on Sionna's channel and on polargen's")
    for ebn0_db in POINTS_DB:
        theirs, ours = sionna_errors(model, ebn0_db), own_errors(ebn0_db)
        print(ebn0_db, theirs, ours)
        agree &= abs(theirs - ours) <= MOST_DEVIATIONS * math.sqrt(theirs + ours)
    return int(not agree)


if __name__ == "__main__":
    sys.exit(main())
