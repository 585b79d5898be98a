"""Runs a cell search and a PDCCH search on a generated 5G control receiver.

    python examples/cocotb/test_receiver.py rx/ [icarus|verilator]

The folder comes from `polargen --nr-receiver --out rx/`. The package polargen plays the base
station, and cocotb and cocotbext-axi drive the Verilog.
"""

import logging
import struct
import sys
from dataclasses import dataclass
from typing import Any

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSink, AxiStreamSource
from numpy.typing import NDArray
from polargen import Model
from test_decoder import run_tests

CCE = 108
PDCCH, PBCH = 0, 1
# channel, first_cce, level, size; scrambling_id, scrambling_rnti, rntis; rnti_count, l_max,
# ssb_index, reserved; threshold
COMMAND = struct.Struct("<4B6H3BxH")
DATA_BYTES = 18
CELL_ID, OUR_RNTI, SI_RNTI = 500, 0x4601, 0xFFFF


def pbch_command(cell_id: int, l_max: int, index: int) -> bytes:
    return COMMAND.pack(PBCH, 0, 0, 0, cell_id, 0, 0, 0, 0, 0, 0, l_max, index, 0)


def pdcch_command(first_cce: int, level: int, size: int, rntis: list[int]) -> bytes:
    """A candidate in a common search space, which is scrambled with the cell identity alone."""
    four = [*rntis, 0, 0, 0][:4]
    return COMMAND.pack(PDCCH, first_cce, level, size, CELL_ID, 0, *four, len(rntis), 0, 0, 0)


@dataclass
class Result:
    data: bytes
    status: int

    @property
    def good(self) -> bool:
        return self.status & 1 == 1

    @property
    def which_rnti(self) -> int:
        return self.status >> 4 & 0xF

    @property
    def confidence(self) -> int:
        return self.status >> 16 & 0xFFFF

    def bits(self, count: int) -> list[int]:
        bits = np.unpackbits(np.frombuffer(self.data, np.uint8), bitorder="little")
        return [int(bit) for bit in bits[:count]]


class Receiver:
    def __init__(self, dut: Any) -> None:
        self.dut, self.random = dut, np.random.default_rng(1)
        clocking = {"clock": dut.aclk, "reset": dut.aresetn, "reset_active_level": False}
        self.llrs = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), **clocking)
        self.commands = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis_command"), **clocking)
        self.results = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), **clocking)
        for end in (self.llrs, self.commands, self.results):
            end.log.setLevel(logging.WARNING)

    async def reset(self) -> None:
        self.dut.aresetn.value = 0
        Clock(self.dut.aclk, 10, "ns").start(start_high=False)
        await ClockCycles(self.dut.aclk, 2)
        self.dut.aresetn.value = 1

    async def search(self, symbols: NDArray[Any], commands: list[bytes]) -> list[Result]:
        """Sends a slot of symbols, +1 for a 0 and -1 for a 1, through noise, and searches it."""
        variance = 0.5
        llrs = 2 * self.random.normal(symbols, variance**0.5) / variance
        self.llrs.send_nowait(np.round(8 * llrs).clip(-127, 127).astype(np.int8).tobytes())
        # The commands of a slot are one packet, and so are their results.
        self.commands.send_nowait(AxiStreamFrame(b"".join(commands)))
        packet = await self.results.recv(compact=False)
        starts = range(0, len(packet.tdata), DATA_BYTES)
        return [
            Result(bytes(packet.tdata[at : at + DATA_BYTES]), packet.tuser[at]) for at in starts
        ]


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def a_cell_search_finds_the_mib(dut: Any) -> None:
    receiver = Receiver(dut)
    await receiver.reset()
    # Frame 0b100101_0011 = 595, in its second half. Bits 1 to 6 of the MIB are the frame's top.
    mib = [0, 1, 0, 0, 1, 0, 1, *receiver.random.integers(0, 2, 17)]
    payload = [*mib, 0, 0, 1, 1, 1, 0, 0, 0]
    sent = Model(nr="bch", cell_id=CELL_ID, l_max=4, ssb_index=2).encode(payload)

    commands = [pbch_command(CELL_ID, 4, index) for index in range(4)]
    results = await receiver.search(1.0 - 2.0 * sent, commands)
    assert [result.good for result in results] == [False, False, True, False]
    assert results[2].bits(24) == mib
    sfn, half_frame, k_ssb_msb, index = struct.unpack_from("<H3B", results[2].data, 3)
    assert (sfn, half_frame, k_ssb_msb, index) == (595, 1, 0, 2)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def a_pdcch_search_finds_our_dcis(dut: Any) -> None:
    receiver, size = Receiver(dut), 39
    await receiver.reset()
    symbols, payloads = np.zeros(24 * CCE), {}
    for first, level, rnti in [(0, 8, SI_RNTI), (16, 4, OUR_RNTI ^ 1), (20, 4, OUR_RNTI)]:
        payloads[first] = receiver.random.integers(0, 2, size).tolist()
        cell = Model(nr="downlink", a=size, e=level * CCE, rnti=rnti, scrambling_id=CELL_ID)
        symbols[first * CCE : (first + level) * CCE] = 1.0 - 2.0 * cell.encode(payloads[first])

    places = [(0, 16), (0, 8), (8, 8), (12, 4), (16, 4), (20, 4)]
    commands = [pdcch_command(*place, size, [OUR_RNTI, SI_RNTI]) for place in places]
    results = zip(places, await receiver.search(symbols, commands), strict=True)
    good = {place: result for place, result in results if result.good}
    # The DCI of level 8 also decodes at level 16, but fits it worse.
    assert good.pop((0, 16)).confidence < good[0, 8].confidence
    assert {place: (dci.which_rnti, dci.bits(size)) for place, dci in good.items()} == {
        (0, 8): (1, payloads[0]),
        (20, 4): (0, payloads[20]),
    }


if __name__ == "__main__":
    sys.exit(run_tests(*sys.argv[1:]))
