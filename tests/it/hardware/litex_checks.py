"""The checks that litex.rs runs, as `litex_checks.py FUNCTION ARGUMENTS`, beside its folders."""

import random
import sys

from litex.build.generic_platform import Pins
from litex.build.io import CRG
from litex.build.lattice import LatticeECP5Platform
from litex.soc.integration.builder import Builder
from litex.soc.integration.soc import SoCRegion
from litex.soc.integration.soc_core import SoCMini
from litex.soc.interconnect import wishbone
from litex_bench import polargen, polargen_json, simulate, wrapper

CONFIG = "--config core/polargen.toml"
OKAY, SLVERR = 0, 2
ID = 0x504F4C01


def number(bits):
    """The value of a string of bits that has the lowest first."""
    return int(bits[::-1], 2)


def packet(bits, width, **fields):
    """The beats that carry a string of bits, each with these fields."""
    words = [number(bits[low : low + width]) for low in range(0, len(bits), width)]
    return [
        {"first": int(index == 0), "last": int(index == len(words) - 1), "data": word, **fields}
        for index, word in enumerate(words)
    ]


def bits_of(values):
    """The bits of signed or unsigned bytes."""
    return "".join(f"{value % 256:08b}"[::-1] for value in values)


def frame(code, size, amplitude):
    """A random frame's LLRs, and the model's result. An amplitude of 0 gives pure noise."""
    word = polargen(f"encode {CONFIG} {code}", [f"{random.getrandbits(size):0{size}b}"]).strip()
    llrs = [round(random.gauss(amplitude * (1 - 2 * int(bit)), 8)) for bit in word]
    (result,) = polargen_json(
        f"decode {CONFIG} {code} --llr-unit steps", [" ".join(map(str, llrs))]
    )
    return llrs, result


def assert_equal(seen, expected):
    for index, (beat, due) in enumerate(zip(seen, expected)):
        assert beat == due, f"beat {index} differs from the model's:\n{beat}\n{due}"
    assert len(seen) == len(expected), f"{len(seen)} beats came, and {len(expected)} were due"


def programmable_decoder():
    """Entry 0 is preloaded with 9 payload bits, the bus writes entry 1, and entry 2 is empty."""
    writes = polargen_json("registers core --index 1 --k 14")
    # The core refuses the last write, because the entry is enabled by then.
    writes.append(writes[1])
    frames, results = [], []
    for tag, (entry, amplitude) in enumerate(
        [(0, 12), (1, 0), (1, 14), (0, 0), (1, 10)], start=200
    ):
        size = (9, 14)[entry]
        llrs, result = frame(f"--k {size}", size, amplitude)
        frames += packet(bits_of(llrs), 64, tag=tag, entry=entry)
        status = {
            "good": result["ok"],
            "graph": result["graph"],
            "iterations": result["iterations"],
        }
        flags = {"framing_error": 0, "empty_entry": 0, "reserved": 0}
        results += packet(result["payload"], 8, tag=tag, **status, **flags)
    assert {beat["good"] for beat in results} == {False, True}
    frames += packet("0" * 256, 64, tag=7, entry=2)
    flags["empty_entry"] = 1
    results += packet("0", 8, tag=7, good=0, graph=0, iterations=0, **flags)

    base = 0x8004_0000
    sends = {
        "bus.aw": (0, [{"addr": base + write["address"]} for write in writes]),
        "bus.w": (0, [{"data": write["value"], "strb": 0xF} for write in writes]),
        "bus.ar": (0, [{"addr": base}]),
        "sink": (150, frames),
    }
    beats = simulate(wrapper("core").Decoder, sends, ["source", "bus.b", "bus.r"], 500)
    assert [beat["resp"] for beat in beats["bus.b"]] == [OKAY] * (len(writes) - 1) + [SLVERR]
    assert [(beat["resp"], beat["data"]) for beat in beats["bus.r"]] == [(OKAY, ID)]
    assert_equal(beats["source"], results)


def programmable_encoder():
    payload = "110100101"
    word = polargen(f"encode {CONFIG}", [payload]).strip()
    sends = {"sink": (0, packet(payload, 8, tag=77, entry=0))}
    beats = simulate(wrapper("core").Encoder, sends, ["source"], 100)
    flags = {"good": 1, "framing_error": 0, "empty_entry": 0, "reserved": 0}
    assert_equal(beats["source"], packet(word, 16, tag=77, **flags))


def in_band_decoder():
    """The bench does not drive `keep`, as LiteX's DMA reader does not."""
    llrs, result = frame("", 4, 14)
    assert result["ok"]
    sends = {"sink": (0, packet(bits_of([99, 0, 0, 0, *llrs]), 32))}
    beats = simulate(wrapper("core").Decoder, sends, ["source"], 100)
    trailer = bits_of([1, result["graph"], result["iterations"], 0, 0, 99, 0, 0])
    assert_equal(beats["source"], packet(result["payload"].ljust(32, "0") + trailer, 32, keep=0xF))


def receiver():
    """A slot has noise in its first CCE, and a DCI for the command's second RNTI in the next."""
    code = "--nr downlink --a 20 --e 108 --rnti 0x4601 --scrambling-id 500 --scrambling-rnti 9"
    (noise, _), (llrs, result) = frame(code, 20, 0), frame(code, 20, 10)
    assert result["ok"] and result["confidence"] < 1
    command = {"level": 1, "size": 20, "scrambling_id": 500, "scrambling_rnti": 9}
    command |= {"rntis": 0x4601_1234, "rnti_count": 2}
    commands = [{**command, "first_cce": cce, "tag": 40 + cce, "last": cce} for cce in (0, 1)]
    sends = {"sink": (0, packet(bits_of(noise + llrs), 32)), "command": (0, commands)}
    beats = simulate(wrapper("core").Receiver, sends, ["source"], 2000)
    failure = {"data": 0, "good": 0, "error": 0, "which_rnti": 0, "path": 0, "confidence": 0}
    found = {"data": number(result["payload"]), "good": 1, "error": 0, "which_rnti": 1}
    found |= {"path": result["graph"], "confidence": round(4096 * result["confidence"])}
    assert_equal(
        beats["source"],
        [
            {"first": 1, "last": 0, "tag": 40, **failure},
            {"first": 0, "last": 1, "tag": 41, **found},
        ],
    )


def shared_soc(*folders):
    """Has LiteX write a SoC with every module of every folder into build/, and lists the modules."""
    platform = LatticeECP5Platform(
        "LFE5U-85F-6BG381C", [("clk", 0, Pins("G2"))], toolchain="trellis"
    )
    soc = SoCMini(platform, 25_000_000)
    soc.crg = CRG(platform.request("clk"))
    soc.bus.add_master("host", wishbone.Interface())
    wrappers = [vars(wrapper(folder)) for folder in folders]
    kinds = ("Decoder", "Encoder", "Receiver")
    cores = [names[kind](platform) for names in wrappers for kind in kinds if kind in names]
    for index, core in enumerate(cores, start=1):
        soc.add_module(f"core{index}", core)
        print("module:", type(core).__name__, *(["bus"] if hasattr(core, "bus") else []))
        if hasattr(core, "bus"):
            region = SoCRegion(origin=index << 20, size=core.bus_size, cached=False)
            soc.bus.add_slave(f"core{index}", core.bus, region)
    Builder(soc, output_dir="build").build(build_name="soc", run=False)


if __name__ == "__main__":
    random.seed(1)
    globals()[sys.argv[1]](*sys.argv[2:])
