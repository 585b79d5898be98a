"""`simulate` and `explore`, which run the code of the commands of those names."""

import json
from collections.abc import Sequence

from numpy.typing import ArrayLike

from . import _arguments, _messages, _native
from ._arguments import StrPath
from ._core import Core
from ._model import Model
from ._progress import Progress, reporting
from ._records import Design, Point


def simulate(
    core: Core | Model | StrPath | None = None,
    *,
    ebn0: ArrayLike | None = None,
    esn0: ArrayLike | None = None,
    target_bler: float | None = None,
    frames: float | None = None,
    errors: float | None = None,
    noise_frames: float | None = None,
    interval: int | None = None,
    modulation: str | None = None,
    fading: str | None = None,
    seed: int | None = None,
    threads: int | None = None,
    shard: str | None = None,
    out: StrPath | None = None,
    label: str | None = None,
    decoder: str | None = None,
    order: int | None = None,
    terminate: str | None = None,
    permute: str | None = None,
    crc_decoder: str | None = None,
    aid_after: int | None = None,
    index: int | None = None,
    progress: Progress = True,
    **settings: object,
) -> list[Point]:
    """Measures error rates and cycles, and returns a dictionary for each point.

    `core` is a Core, a Model, or the path of a polargen.toml or its folder. Without it, the other
    keywords are the settings of a core. The named keywords are the options of `polargen simulate`,
    with the same defaults, and the same seed gives the same counts.

    Give one of `ebn0`, `esn0` and `target_bler`. The first two take values in dB, or a text such
    as "2:0.25:3". With `target_bler`, the last point is the one that has this block error rate.
    A point ends after `frames` frames or `errors` block errors, by default 1e6 and 100.

    The file `out` keeps the counts, also after Ctrl-C, and the same call continues from it.

    `progress` is True for a bar once the call has lasted a second, None for such a bar only on a
    terminal, or False. It may also be a function, which is called about ten times a second with
    the part of the work that is done and a line of text. An exception from it ends the call.
    """
    if not isinstance(core, Core | Model):
        native = _arguments.core(None if core is None else _arguments.path("core", core), settings)
    elif settings:
        raise ValueError(f"give `core` or settings, not both; leave out {', '.join(settings)}")
    else:
        native = core._core
    if ebn0 is None and esn0 is None and target_bler is None:
        raise ValueError("give the points as `ebn0` or `esn0`, or give `target_bler`")
    options = {
        "ebn0": ebn0,
        "esn0": esn0,
        "target_bler": target_bler,
        "frames": frames,
        "errors": errors,
        "noise_frames": noise_frames,
        "interval": interval,
        "modulation": modulation,
        "fading": fading,
        "seed": seed,
        "threads": threads,
        "shard": shard,
        "out": None if out is None else _arguments.path("out", out),
        "label": label,
        "decoder": decoder,
        "order": order,
        "terminate": terminate,
        "permute": permute,
        "crc_decoder": crc_decoder,
        "aid_after": aid_after,
    }
    native = _arguments.entry(native, index)
    with reporting("simulate", progress) as report:
        points, warnings = _native.simulate(native, _arguments.options(options), report)
    _messages.warn(warnings)
    return [json.loads(point) for point in points]


def explore(
    *,
    k: int,
    bler: float,
    e: int | None = None,
    rate: tuple[float, float] | float | str | None = None,
    crc: str | int | None = None,
    construction: str | None = None,
    modulation: str | None = None,
    fading: str | None = None,
    mbps: float | None = None,
    guaranteed: bool = False,
    latency_us: float | None = None,
    clock_mhz: float | None = None,
    luts: int | None = None,
    block_rams: float | None = None,
    target: str | None = None,
    engine: str | Sequence[str] = (),
    designs: int | None = None,
    errors: int | None = None,
    hours: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    out: StrPath | None = None,
    progress: Progress = True,
) -> list[Design]:
    """Finds the best cores for a link, and returns a dictionary for each, by rising Eb/N0.

    The keywords are the options of `polargen explore`, with the same defaults. A frame has `k`
    payload bits, and `e` code bits or a code rate within `rate`. `Core.from_toml` makes a core of
    a design's `settings`.

    If no core keeps the limits, the result is the nearest design, whose `fits` is False, and a
    warning says which limits bind.

    The folder `out` keeps the designs and the measurements, also after Ctrl-C, and the same call
    continues from it. `progress` is as for `simulate`.
    """
    if e is None and rate is None:
        raise ValueError("give `e`, the code bits of a frame, or `rate`, a range of code rates")
    link = {
        "k": k,
        "bler": bler,
        "e": e,
        "rate": rate,
        "crc": crc,
        "construction": construction,
        "modulation": modulation,
        "fading": fading,
        "mbps": mbps,
        "guaranteed": guaranteed,
        "latency_us": latency_us,
        "clock_mhz": clock_mhz,
        "luts": luts,
        "block_rams": block_rams,
        "target": target,
        "designs": designs,
        "errors": errors,
        "hours": hours,
        "seed": seed,
        "threads": threads,
    }
    options = _arguments.options(link, separator=":")
    for name in engine if isinstance(engine, list | tuple) else [engine]:
        options += _arguments.options({"engine": name})
    folder = None if out is None else _arguments.path("out", out)
    with reporting("explore", progress) as report:
        found, warnings = _native.explore(options, folder, report)
    _messages.warn(warnings)
    return [json.loads(design) for design in found]
