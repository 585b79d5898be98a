"""The bit-true model of a decoder, on NumPy arrays."""

from __future__ import annotations

import json
import threading
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native
from ._arguments import StrPath
from ._progress import Progress, reporting
from ._records import Decoded

_MIB_BITS = 24
_MOST_BUDGET = 65535
_MOST_RNTI = 0xFFFF


class Model:
    """Model("generated/polargen.toml"), or Model(n=64, k=24, crc="crc6", list=4).

    The path may also be the generated folder. The keywords are the keys of polargen.toml, with
    underscores for hyphens. `crc` may also be a polynomial as a number, such as 0x104C11DB7.
    `index` chooses an entry of a programmable core's table, in place of the first that has a code.

    The last axis of an array is the frame, and any axes before it are a batch. A positive LLR
    means 0. Bad settings and bad arrays raise ValueError.

    A batch runs on all cores, or on `threads` threads, with the same results. A long one shows a
    progress bar on a terminal; `simulate` describes the other values of `progress`.

    A model can be pickled and copied. The copy needs no file, and begins with an idle core.
    """

    payload_bits: int
    """K, or A for a 5G NR format."""
    code_bits: int
    """The code bits of a frame: E, which is N without rate matching."""

    def __init__(
        self, path: StrPath | None = None, *, index: int | None = None, **settings: object
    ) -> None:
        self._start(_arguments.entry(_arguments.core(path, settings), index))

    @classmethod
    def _of(cls, core: _native.Core) -> Model:
        model = cls.__new__(cls)
        model._start(core)
        return model

    def _start(self, core: _native.Core) -> None:
        self._core, self._model = core, _native.Model(core)
        # Decoding releases the interpreter's lock, and a model serves one batch at a time.
        self._lock = threading.RLock()
        self.payload_bits, self.code_bits = core.payload_bits(), core.code_bits()

    def __getstate__(self) -> dict[str, Any]:
        others = {k: v for k, v in vars(self).items() if k not in ("_core", "_model", "_lock")}
        core = self._core
        return {**others, "_core": (core.to_toml(), core.code_json(), core.rntis())}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        settings, code, rntis = state["_core"]
        core = _native.Core.from_toml(settings)
        if code is not None:
            core = core.with_code(json.loads(code))
        self._start(core if core.rntis() == rntis else core.with_rntis(rntis))

    def __repr__(self) -> str:
        sizes = f"{self.payload_bits} payload bits in {self.code_bits} code bits"
        return f"<polargen.Model of {self._core.name()}: {sizes}>"

    @property
    def rntis(self) -> list[int]:
        """The RNTIs that a 5G downlink frame may have. Other codes have none."""
        return self._core.rntis()

    def with_rntis(self, rntis: Iterable[int]) -> Model:
        """A model for downlink frames that bring these RNTIs. It encodes for the first."""
        if not isinstance(rntis, Iterable):
            raise TypeError(f"rntis={rntis!r}: give a list, such as [0x4601]")
        numbers = [_arguments.whole("rntis", rnti, 0, _MOST_RNTI) for rnti in rntis]
        return Model._of(self._core.with_rntis(numbers))

    def encode(
        self, payload: ArrayLike, *, threads: int | None = None, progress: Progress = None
    ) -> NDArray[np.uint8]:
        """The code bits for payload bits."""
        bits = _arguments.frames("payload", payload, self.payload_bits, "payload bits")
        if not ((bits == 0) | (bits == 1)).all():
            raise ValueError("`payload`: payload bits must be 0 or 1")
        with reporting("encode", progress) as report:
            row = _arguments.flat(bits, np.uint8)
            code = self._core.encode(row, _arguments.threads(threads), report)
        return code.reshape(*bits.shape[:-1], self.code_bits)

    def quantise(self, llrs: ArrayLike) -> NDArray[np.int16]:
        """The integers that the core's input takes for real LLRs."""
        reals = np.atleast_1d(_arguments.frames("llrs", llrs, None, "LLRs"))
        return self._core.quantise(_arguments.flat(reals, np.float32)).reshape(reals.shape)

    def decode(
        self,
        llrs: ArrayLike,
        *,
        budget: int | None = None,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Decoded:
        """Decodes real LLRs.

        `budget` is the limit on iterations that each frame brings to a core with `frame_budget`.
        """
        reals = _arguments.frames("llrs", llrs, self.code_bits, "LLRs")
        row = _arguments.flat(reals, np.float64 if reals.dtype == np.float64 else np.float32)
        return self._decode(row, reals.shape[:-1], budget, threads, progress)

    def decode_quantised(
        self,
        llrs: ArrayLike,
        *,
        budget: int | None = None,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Decoded:
        """Decodes the integers at the core's input. Those beyond its range saturate."""
        steps = _arguments.frames("llrs", llrs, self.code_bits, "LLRs")
        if steps.dtype.kind != "i":
            raise ValueError(
                "`llrs`: quantised LLRs must be signed integers; use decode for real ones"
            )
        row = _arguments.flat(steps.clip(-32767, 32767) if steps.itemsize > 2 else steps, np.int16)
        return self._decode(row, steps.shape[:-1], budget, threads, progress)

    def _decode(
        self,
        llrs: NDArray[Any],
        batch: tuple[int, ...],
        budget: int | None,
        threads: int | None,
        progress: Progress,
    ) -> Decoded:
        if budget is not None:
            budget = _arguments.whole("budget", budget, 1, _MOST_BUDGET)
        with self._lock, reporting("decode", progress) as report:
            columns = self._model.decode(llrs, budget, _arguments.threads(threads), report)
        columns["engine"] = np.array(columns.pop("engine_names"), np.str_)[columns["engine"]]
        frame_shapes = {"payload": (self.payload_bits,), "mib": (_MIB_BITS,)}
        shaped = {k: v.reshape(batch + frame_shapes.get(k, ())) for k, v in columns.items()}
        # For a single frame, indexing with () makes scalars of the five fields of the tuple.
        result = Decoded(*(shaped.pop(name)[()] for name in Decoded._fields))
        vars(result).update(shaped)
        return result
