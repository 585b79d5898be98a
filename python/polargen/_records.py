"""What the package's calls return. All but `Decoded` are plain dictionaries."""

from typing import Any, NamedTuple, TypedDict

import numpy as np
from numpy.typing import NDArray


class _Fields(NamedTuple):
    payload: NDArray[np.uint8]
    ok: NDArray[np.bool_]
    graph: NDArray[np.int32]
    iterations: NDArray[np.int32]
    cycles: NDArray[np.int32]


class Decoded(_Fields):
    """The results for a batch. All but the payload and the MIB have the batch's shape.

    It unpacks as (payload, ok, graph, iterations, cycles). As in os.stat_result, the other results
    are only attributes: `engine` names the engine that answered, "bpl", "scl" or "sc", and `rnti`
    is the RNTI that fits a good 5G NR downlink frame, or -1 for any other frame. `confidence` is
    from 0 to 1, or -1 if the model has neither of the settings `confidence` and `min_confidence`.

    With the setting `cell_id`, a good frame of the broadcast channel gives the 24 bits of `mib`,
    and `sfn`, `half_frame`, `k_ssb_msb` and `ssb_index`. For any other frame these four are -1.
    """

    engine: NDArray[np.str_]
    rnti: NDArray[np.int32]
    confidence: NDArray[np.float64]
    mib: NDArray[np.uint8]
    sfn: NDArray[np.int32]
    half_frame: NDArray[np.int32]
    k_ssb_msb: NDArray[np.int32]
    ssb_index: NDArray[np.int32]

    def records(self) -> list[dict[str, Any]]:
        """A dictionary of plain values for each frame, as `pandas.DataFrame` takes them."""
        axes = self.ok.ndim
        columns = {
            name: np.reshape(values, (self.ok.size, *values.shape[axes:])).tolist()
            for name, values in {**self._asdict(), **vars(self)}.items()
        }
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


class Port(TypedDict):
    """A port of a core's top module."""

    name: str
    is_input: bool
    bits: int


class Field(TypedDict):
    """A field of a frame's settings or of a result's status. `low` is its lowest bit."""

    name: str
    low: int
    bits: int


class Estimate(TypedDict):
    """A core's size on Xilinx 7-series and ECP5 devices, and its worst latency when it is idle."""

    luts: int
    block_rams: float
    ecp5_luts: int
    ecp5_block_rams: int
    worst_cycles: int | None


class _OptionalFigures(TypedDict, total=False):
    esn0_db: float
    symbol_db: float
    interval: int
    buffer_frames: int | None
    noise_buffer_frames: int | None


class Point(_OptionalFigures):
    """A point of an error-rate curve. It is a line of `polargen simulate --json`."""

    ebn0_db: float
    frames: int
    block_errors: int
    undetected_errors: int
    bler: float
    bler_low: float
    bler_high: float
    payload_bits: int
    bit_errors: int
    squared_bit_errors: int
    ber: float
    ber_low: float
    ber_high: float
    total_iterations: int
    mean_iterations: float | None
    total_cycles: int
    mean_cycles: float | None
    p999_cycles: int | None
    worst_cycles: int | None
    cycle_histogram: list[list[int]]
    noise_frames: int
    false_alarms: int
    false_alarm_rate: float | None
    false_alarm_low: float | None
    false_alarm_high: float | None
    total_noise_cycles: int
    mean_noise_cycles: float | None
    worst_noise_cycles: int | None
    noise_cycle_histogram: list[list[int]]
    complete: bool
    format: int
    seed: int
    shards: list[int]
    shard_count: int
    label: str | None
    decoder: str
    settings: dict[str, Any]


class Design(TypedDict):
    """A core with what was measured of it. It is a line of `polargen explore --json`."""

    ebn0_db: float
    esn0_db: float
    luts: int
    block_rams: float
    target: str
    mbps: float
    guaranteed_mbps: float
    guaranteed: bool
    buffer_frames: int | None
    mean_cycles: float
    latency_us: float
    clock_mhz: float
    frames: int
    block_errors: int
    undetected_errors: int
    bler: float
    bler_low: float
    bler_high: float
    false_alarm_bound: float
    seed: int
    fits: bool
    options: str
    settings: str
    config: str | None
