"""Times decoding from Python and on the command line, for tests/it/simulate/benchmark.rs.

All take turns on the default code at 2.5 dB, and `polargen decode` gets the same frames as Python.
Speeds are frames in a second of CPU time, so that other work on the machine matters little. A
command's time to start is left out. The result is one JSON object for each engine.
"""

import argparse
import json
import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from polargen import Model

EBN0_DB = 2.5
ENGINES = ("bpl", "scl", "sc,scl")


def cpu_seconds(call: Callable[[], object]) -> float:
    def now() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    start = now()
    call()
    return now() - start


def speeds(program: str, engine: str, frames: int, runs: int, folder: Path) -> dict[str, float]:
    model, random = Model(engine=engine), np.random.default_rng(1)
    code = model.encode(random.integers(0, 2, (frames, model.payload_bits), np.uint8))
    variance = model.code_bits / (2 * model.payload_bits * 10 ** (EBN0_DB / 10))
    llrs = 2 * random.normal(1.0 - 2.0 * code, variance**0.5) / variance
    for count in (1, frames):
        np.save(folder / f"{count}.npy", llrs[:count].astype(np.float32))

    def command(options: str) -> float:
        def seconds(count: int) -> float:
            words = [program, *options.format(count).split(), "--engine", engine]
            with open(os.devnull, "w") as sink:
                return cpu_seconds(
                    lambda: subprocess.run(words, cwd=folder, stdout=sink, stderr=sink, check=True)
                )

        return seconds(frames) - seconds(1)

    cases: dict[str, Callable[[], float]] = {
        "decode": lambda: command("decode {}.npy"),
        "simulate": lambda: command(f"simulate --ebn0 {EBN0_DB} --threads 1 --frames {{}}"),
        "python": lambda: cpu_seconds(lambda: model.decode(llrs, threads=1)),
        "python_two_threads": lambda: cpu_seconds(lambda: model.decode(llrs, threads=2)),
    }
    turns = [{name: case() for name, case in cases.items()} for _ in range(runs)]
    return {name: frames / min(turn[name] for turn in turns) for name in cases}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=os.path.abspath, help="the polargen binary")
    parser.add_argument("--frames", type=int, default=50_000, help="frames in each run")
    parser.add_argument("--runs", type=int, default=3, help="turns, of which the fastest counts")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for engine in ENGINES:
            measured = speeds(args.program, engine, args.frames, args.runs, Path(folder))
            print(json.dumps({"engine": engine, **measured}))


if __name__ == "__main__":
    main()
