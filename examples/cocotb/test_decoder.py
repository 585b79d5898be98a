"""Drives a generated core with cocotbext-axi, and checks each result against the model.

    python examples/cocotb/test_decoder.py generated/ [icarus|verilator]

It needs the packages polargen, cocotb and cocotbext-axi. The frames use all that the core has: each
preloaded entry of its table, an empty entry, RNTIs and budgets of their own, and an in-band
sideband. For the folder of a 5G control receiver, it runs the tests of test_receiver.py.
"""

import logging
import os
import random
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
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
from polargen import Core, Field, Model

FRAMES = 12
RNTI_BITS = 16
# A table has 64 entries at most, so this one is always empty.
EMPTY_ENTRY = 255
CONFIDENCE_ONE = 4096


def read_settings(folder: Path) -> dict[str, Any]:
    return tomllib.loads((folder / "polargen.toml").read_text())


def pauses(share: float, seed: int) -> Iterator[bool]:
    generator = random.Random(seed)
    while True:
        yield generator.random() < share


def whole_beats(bits: int, port: Any) -> int:
    """The bytes of the beats that hold so many bits."""
    return -(-bits // len(port)) * len(port) // 8


def pack(fields: list[Field], values: dict[str, int]) -> int:
    """The word with these values. It leaves out a value whose field the core does not have."""
    return sum(values.get(field["name"], 0) << field["low"] for field in fields)


def width(fields: list[Field], name: str | None = None) -> int:
    """The bits of one field, or else of the whole word."""
    if name is None:
        return fields[-1]["low"] + fields[-1]["bits"]
    return sum(field["bits"] for field in fields if field["name"] == name)


@dataclass
class Frame:
    """What goes into the core, and what must come out."""

    llrs: NDArray[np.int16]
    settings: dict[str, int]
    payload: NDArray[np.uint8]
    status: dict[str, int]


class Bench:
    def __init__(self, dut: Any) -> None:
        folder = Path(os.environ["CORE_FOLDER"])
        core, settings = Core(folder), read_settings(folder)
        self.dut, self.user, self.status = dut, core.user_fields, core.status_fields
        self.in_band = settings.get("sideband") == "in-band"
        self.lane_bytes = len(dut.s_axis_tdata) // settings["lanes"] // 8
        self.has_table = width(self.user, "entry") > 0
        self.models: dict[int, Model] = (
            {i: core.model(i) for i in core.entries} if self.has_table else {0: core.model()}
        )
        self.random = np.random.default_rng(1)
        # The table keeps its preloaded codes, so its AXI4-Lite port stays idle.
        for port in core.ports:
            if port["is_input"] and port["name"].startswith("s_axi_"):
                getattr(dut, port["name"]).value = 0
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

    def frame(self, entry: int, ebn0_db: float) -> Frame:
        """A random frame for an entry, with the model's result for it."""
        tag = int.from_bytes(self.random.bytes(8), "little") % 2 ** width(self.user, "tag")
        settings = {"tag": tag, "entry": entry}
        if entry not in self.models:
            status = {"tag": tag, "empty_entry": 1}
            return Frame(np.ones(1, np.int16), settings, np.zeros(1, np.uint8), status)

        sender = model = self.models[entry]
        if model.rntis:
            count = width(self.user, "rnti") // RNTI_BITS
            rntis = [int(r) for r in self.random.choice(2**RNTI_BITS, count, replace=False)]
            settings["rnti"] = sum(rnti << RNTI_BITS * i for i, rnti in enumerate(rntis))
            sender, model = model.with_rntis([self.random.choice(rntis)]), model.with_rntis(rntis)
        if width(self.user, "budget"):
            # A budget of 0 keeps the core's own.
            settings["budget"] = int(self.random.choice([0, 1, 5]))

        code = sender.encode(self.random.integers(0, 2, model.payload_bits))
        variance = model.code_bits / (2 * model.payload_bits * 10 ** (ebn0_db / 10))
        llrs = model.quantise(2 * self.random.normal(1.0 - 2.0 * code, variance**0.5) / variance)
        result = model.decode_quantised(llrs, budget=settings.get("budget") or None)
        status = {
            "tag": tag,
            "good": int(result.ok),
            "scl": int(result.engine == "scl"),
            "which_rnti": model.rntis.index(int(result.rnti)) if result.rnti >= 0 else 0,
            "graph": int(result.graph),
            "iterations": int(result.iterations),
            "confidence": round(float(result.confidence) * CONFIDENCE_ONE),
        }
        return Frame(llrs, settings, result.payload, status)

    def send(self, llrs: NDArray[np.int16], settings: dict[str, int]) -> None:
        data, user = llrs.astype(f"<i{self.lane_bytes}").tobytes(), pack(self.user, settings)
        if self.in_band:
            header = user.to_bytes(whole_beats(width(self.user), self.dut.s_axis_tdata), "little")
            self.source.send_nowait(AxiStreamFrame(header + data))
        else:
            self.source.send_nowait(AxiStreamFrame(data, tuser=user))

    async def receive(self) -> tuple[bytes, int]:
        """A result's beats of payload, and its status."""
        packet = await self.sink.recv()
        if not self.in_band:
            return bytes(packet.tdata), packet.tuser
        trailer = whole_beats(width(self.status), self.dut.m_axis_tdata)
        return bytes(packet.tdata[:-trailer]), int.from_bytes(packet.tdata[-trailer:], "little")

    async def expect(self, frame: Frame) -> None:
        data, status = await self.receive()
        size = whole_beats(len(frame.payload), self.dut.m_axis_tdata)
        assert data == np.packbits(frame.payload, bitorder="little").tobytes().ljust(size, b"\0")
        assert status == pack(self.status, frame.status), f"{status:#x} is not {frame.status}"


@cocotb.test(timeout_time=100, timeout_unit="ms")
@cocotb.parametrize(gaps=[0.0, 0.6], stalls=[0.0, 0.9])
async def results_equal_the_model(dut: Any, gaps: float, stalls: float) -> None:
    bench = Bench(dut)
    bench.source.set_pause_generator(pauses(gaps, seed=1))
    bench.sink.set_pause_generator(pauses(stalls, seed=2))
    await bench.reset()
    entries = [*bench.models, EMPTY_ENTRY] if bench.has_table else [0]
    levels = np.linspace(1, 6, max(FRAMES, len(entries)))
    frames = [bench.frame(entries[i % len(entries)], db) for i, db in enumerate(levels)]
    for frame in frames:
        bench.send(frame.llrs, frame.settings)
    for frame in frames:
        await bench.expect(frame)
    await ClockCycles(dut.aclk, 50)
    assert bench.sink.empty(), "a result came that no frame asked for"


@cocotb.test(timeout_time=100, timeout_unit="ms")
async def a_short_packet_spoils_only_itself(dut: Any) -> None:
    bench = Bench(dut)
    await bench.reset()
    for entry in bench.models:
        frame = bench.frame(entry, 6)
        if bench.in_band:
            # With tkeep, the core also sees a last beat that lacks an LLR, and a header alone.
            lengths = [1, len(frame.llrs) - 1, 0]
        else:
            # A frame of one beat cannot be short.
            lengths = [1] if len(frame.llrs) * bench.lane_bytes * 8 > len(dut.s_axis_tdata) else []
        for length in lengths:
            bench.send(frame.llrs[:length], {**frame.settings, "tag": 0})
        bench.send(frame.llrs, frame.settings)
        for _ in lengths:
            assert (await bench.receive())[1] == pack(bench.status, {"framing_error": 1})
        await bench.expect(frame)


def run_tests(core: str = "generated", simulator: str = "icarus") -> int:
    """Runs the tests that suit a generated folder, and gives the exit status."""
    folder = Path(core).resolve()
    settings = read_settings(folder)
    module, top = (
        "test_receiver" if settings.get("nr-receiver") else "test_decoder",
        settings["name"],
    )
    sources = [folder / name for name in (folder / "files.f").read_text().split()]
    runner = get_runner(simulator)
    with tempfile.TemporaryDirectory() as build:
        runner.build(sources=sources, hdl_toplevel=top, build_dir=build)
        results = runner.test(module, top, extra_env={"CORE_FOLDER": str(folder)})
        tests, failures = get_results(results)
    return int(tests == 0 or failures > 0)


if __name__ == "__main__":
    sys.exit(run_tests(*sys.argv[1:]))
