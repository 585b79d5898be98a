"""Drives a generated core with cocotbext-axi, and checks each result against the model.

    python examples/cocotb/test_decoder.py generated/ [icarus|verilator]

It needs cocotb, cocotbext-axi and the polargen module of capi/python.
"""

import logging
import os
import random
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource
from numpy.typing import NDArray
from polargen import Model

FRAMES = 12
FRAMING_ERROR = 0b10
OTHER_FLAGS = 0xFC
TAG_SHIFT = 40


def read_settings(folder: Path) -> dict[str, Any]:
    return tomllib.loads((folder / "polargen.toml").read_text())


def pauses(share: float, seed: int) -> Iterator[bool]:
    generator = random.Random(seed)
    while True:
        yield generator.random() < share


def whole_beats(bits: int, port: Any) -> int:
    """The bytes of the beats that hold so many bits."""
    return -(-bits // len(port)) * len(port) // 8


class Bench:
    def __init__(self, dut: Any) -> None:
        folder = Path(os.environ["CORE_FOLDER"])
        self.dut, self.model = dut, Model(folder)
        settings = read_settings(folder)
        self.in_band, self.tag_bits = settings.get("sideband") == "in-band", settings["tag-bits"]
        assert self.in_band or len(dut.s_axis_tuser) == self.tag_bits, "this bench sends only a tag"
        self.lane_bytes = len(dut.s_axis_tdata) // settings["lanes"] // 8
        self.random = np.random.default_rng(1)
        clocking = {"clock": dut.aclk, "reset": dut.aresetn, "reset_active_level": False}
        self.source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), **clocking)
        self.sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), **clocking)
        for end in (self.source, self.sink):
            end.log.setLevel(logging.WARNING)

    async def reset(self) -> None:
        self.dut.aresetn.value = 0
        Clock(self.dut.aclk, 10, "ns").start(start_high=False)
        await ClockCycles(self.dut.aclk, 2)
        self.dut.aresetn.value = 1

    def noisy_frame(self, ebn0_db: float) -> NDArray[np.int16]:
        model = self.model
        code = model.encode(self.random.integers(0, 2, model.payload_bits))
        variance = model.code_bits / (2 * model.payload_bits * 10 ** (ebn0_db / 10))
        received = self.random.normal(1.0 - 2.0 * code, variance**0.5)
        return model.quantise(2 * received / variance)

    def send(self, llrs: NDArray[np.int16], tag: int) -> None:
        data = llrs.astype(f"<i{self.lane_bytes}").tobytes()
        if self.in_band:
            header = tag.to_bytes(whole_beats(self.tag_bits, self.dut.s_axis_tdata), "little")
            self.source.send_nowait(AxiStreamFrame(header + data))
        else:
            self.source.send_nowait(AxiStreamFrame(data, tuser=tag))

    async def receive(self) -> tuple[NDArray[np.uint8], int]:
        """A result's payload bits and its status."""
        frame, size = await self.sink.recv(), self.model.payload_bits
        bits = np.unpackbits(np.frombuffer(frame.tdata, np.uint8), bitorder="little")
        trailer = frame.tdata[whole_beats(size, self.dut.m_axis_tdata) :]
        return bits[:size], int.from_bytes(trailer, "little") if self.in_band else frame.tuser

    async def expect(self, llrs: NDArray[np.int16], tag: int) -> None:
        (payload, status), wanted = await self.receive(), self.model.decode_quantised(llrs)
        assert np.array_equal(payload, wanted.payload)
        fields = int(wanted.ok) | int(wanted.graph) << 8 | int(wanted.iterations) << 16
        assert status & ~OTHER_FLAGS == fields | tag << TAG_SHIFT


@cocotb.test(timeout_time=100, timeout_unit="ms")
@cocotb.parametrize(gaps=[0.0, 0.6], stalls=[0.0, 0.9])
async def results_equal_the_model(dut: Any, gaps: float, stalls: float) -> None:
    bench = Bench(dut)
    bench.source.set_pause_generator(pauses(gaps, seed=1))
    bench.sink.set_pause_generator(pauses(stalls, seed=2))
    await bench.reset()
    levels = np.linspace(1, 6, FRAMES)
    frames = [(bench.noisy_frame(db), i % 2**bench.tag_bits) for i, db in enumerate(levels)]
    for llrs, tag in frames:
        bench.send(llrs, tag)
    for llrs, tag in frames:
        await bench.expect(llrs, tag)
    await ClockCycles(dut.aclk, 50)
    assert bench.sink.empty(), "a result came that no frame asked for"


@cocotb.test(timeout_time=100, timeout_unit="ms")
async def a_short_packet_spoils_only_itself(dut: Any) -> None:
    bench = Bench(dut)
    if bench.model.code_bits * bench.lane_bytes * 8 <= len(dut.s_axis_tdata):
        return  # A frame of one beat cannot be short.
    await bench.reset()
    llrs = bench.noisy_frame(6)
    # With tkeep, the core also sees a last beat that lacks an LLR, and a header without any.
    short = [llrs[:1], llrs[:-1], llrs[:0]] if bench.in_band else [llrs[:1]]
    for part in short:
        bench.send(part, tag=0)
    bench.send(llrs, tag=1)
    for _ in short:
        assert (await bench.receive())[1] == FRAMING_ERROR
    await bench.expect(llrs, tag=1)


def run_tests(module: str, core: str = "generated", simulator: str = "icarus") -> int:
    """Runs the tests of a Python module on a generated folder, and gives the exit status."""
    folder = Path(core).resolve()
    top = read_settings(folder)["name"]
    sources = [folder / name for name in (folder / "files.f").read_text().split()]
    runner = get_runner(simulator)
    with tempfile.TemporaryDirectory() as build:
        runner.build(sources=sources, hdl_toplevel=top, build_dir=build)
        results = runner.test(module, top, extra_env={"CORE_FOLDER": str(folder)})
        tests, failures = get_results(results)
    return int(tests == 0 or failures > 0)


if __name__ == "__main__":
    sys.exit(run_tests(Path(__file__).stem, *sys.argv[1:]))
