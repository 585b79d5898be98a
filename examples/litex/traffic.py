"""Makes the frames that the firmware sends, and asks polargen's model what their results are."""

import json
import random
import subprocess
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

RNTI = 0x4601
EBN0_DB = 3.5
# The model decodes so many noisy frames of each code, and the firmware sends six of them.
TRIALS = 200


@dataclass(frozen=True)
class Code:
    """A code, and the entry that the firmware puts it into. A plain code has no `link`."""

    entry: int
    link: str | None
    payload_bits: int
    sent_bits: int
    length: int

    def options(self) -> list[str]:
        """The options that describe this code to polargen."""
        if self.link is None:
            return [f"--n={self.length}", f"--k={self.payload_bits}"]
        rnti = [f"--rnti={RNTI}"] if self.link == "downlink" else []
        return [f"--nr={self.link}", f"--a={self.payload_bits}", f"--e={self.sent_bits}", *rnti]


PLAIN = Code(entry=0, link=None, payload_bits=24, sent_bits=64, length=64)
# Before each batch of frames, the firmware loads two 5G formats. The formats are shortened,
# punctured or repeated, and the payload of 16 bits has parity-check bits.
BATCHES = (
    (Code(1, "downlink", 39, 108, length=128), Code(2, "uplink", 16, 58, length=64)),
    (Code(1, "uplink", 40, 139, length=128), Code(2, "downlink", 20, 108, length=128)),
)


@dataclass(frozen=True)
class Frame:
    code: Code
    llrs: list[int]
    # What `polargen decode --json` prints for the frame.
    result: dict[str, Any]


class Traffic:
    """The frames for the generated core in `folder`, in batches in which the entries take turns."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.settings = tomllib.loads((folder / "polargen.toml").read_text())
        self.random = random.Random(1)
        self.batches = [
            [frame for turn in zip(*map(self.frames, (PLAIN, *formats))) for frame in turn]
            for formats in BATCHES
        ]

    def polargen(self, arguments: list[str], lines: list[str]) -> str:
        """Runs polargen in the core's folder, with these lines as its input."""
        command = ["polargen", *arguments]
        text = "".join(line + "\n" for line in lines)
        done = subprocess.run(
            command, cwd=self.folder, input=text, capture_output=True, text=True, check=False
        )
        if done.returncode != 0:
            raise SystemExit(f"error: `{' '.join(command)}` failed:\n{done.stderr}")
        return done.stdout

    def frames(self, code: Code) -> list[Frame]:
        """Six noisy frames of a code, and two frames of pure noise."""
        options = ["--config=polargen.toml", *code.options()]
        # The C driver has one list of graphs for each length. An SCL core has no graphs.
        if code.link is not None and "graphs" in self.settings:
            options.append(f"--graphs=driver/graphs_{code.length}.txt")
        size = code.payload_bits
        payloads = [f"{self.random.getrandbits(size):0{size}b}" for _ in range(TRIALS)]
        words = self.polargen(["encode", *options], payloads).split()
        signals = [[1 - 2 * int(bit) for bit in word] for word in words]
        silence = [[0] * code.sent_bits] * 2
        llrs = [self.receive(code, signal) for signal in silence + signals]
        rows = [" ".join(map(str, frame)) for frame in llrs]
        results = self.polargen(["decode", *options, "--llr-unit=steps", "--json"], rows)
        pairs = zip(llrs, results.splitlines(), strict=True)
        frames = [Frame(code, frame, json.loads(result)) for frame, result in pairs]
        noise, usual, others = frames[:2], frames[2:6], frames[6:]
        # Few frames need a later graph or path of the list, but only those show that it is right.
        hardest = sorted(others, key=lambda frame: frame.result["graph"])[-2:]
        return usual + noise + hardest

    def receive(self, code: Code, signal: list[int]) -> list[int]:
        """The bytes that a demapper gives for BPSK symbols with Gaussian noise."""
        variance = code.sent_bits / (2 * code.payload_bits * 10 ** (EBN0_DB / 10))
        factor = self.settings["llr-scale"] * 2 ** int(self.settings["quant"].split(".")[1])
        samples = (self.random.gauss(symbol, variance**0.5) for symbol in signal)
        return [max(-127, min(127, round(factor * 2 * sample / variance))) for sample in samples]

    def c_source(self) -> str:
        """The text of traffic.inc, which has the codes and the LLRs, but none of the results."""
        codes = [frame.code for frames in self.batches for frame in frames]
        lines = [
            f"#define MOST_LLRS {max(code.sent_bits for code in codes)}u",
            f"#define MOST_PAYLOAD_BITS {max(code.payload_bits for code in codes)}u",
            f"#define RNTI {RNTI}u",
            f"#define PLAIN_ENTRY {PLAIN.entry}u",
            self.polargen(["registers", ".", *PLAIN.options(), "--c=plain_code"], []),
            "static const struct batch batches[] = {",
        ]
        for formats, frames in zip(BATCHES, self.batches, strict=True):
            lines.append(f"  {{{len(formats)}, (const struct format[]){{")
            for code in formats:
                link = f"POLAR_BPL_{code.link}".upper()
                lines.append(
                    f"    {{{code.entry}, {link}, {code.payload_bits}, {code.sent_bits}}},"
                )
            lines.append(f"  }}, {len(frames)}, (const struct frame[]){{")
            for frame in frames:
                sizes = f"{frame.code.entry}, {frame.code.payload_bits}, {len(frame.llrs)}"
                llrs = ", ".join(map(str, frame.llrs))
                lines.append(f"    {{{sizes}, (const int8_t[]){{{llrs}}}}},")
            lines.append("  }},")
        return "\n".join([*lines, "};\n"])

    def report(self) -> list[str]:
        """The lines that the firmware prints if the core equals the model."""
        lines = []
        for frames in self.batches:
            for index, frame in enumerate(frames):
                result, tag = frame.result, index % 2 ** self.settings["tag-bits"]
                lines.append(
                    f"result: tag={tag} entry={frame.code.entry} good={result['ok']:d} error=0"
                    f" graph={result['graph']} iterations={result['iterations']}"
                    f" payload={result['payload']}"
                )
        results = [frame.result for frames in self.batches for frame in frames]
        failures = sum(not result["ok"] for result in results)
        iterations = sum(result["iterations"] for result in results)
        counters = f"frames={len(results)} failures={failures} errors=0 iterations={iterations}"
        return [*lines, f"counters: {counters}"]
