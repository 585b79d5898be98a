"""The bit-true model of a polargen decoder, on NumPy arrays.

The last axis of an array is the frame, and any axes before it are a batch. A positive LLR
means 0. POLARGEN_LIBRARY names the C library, unless it lies on the system's search path.
"""

from __future__ import annotations

import contextlib
import ctypes
import ctypes.util
import functools
import json
import os
import sys
import threading
import weakref
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

_MOST_CRC_BITS = 32
_TIMING = ("sfn", "half_frame", "k_ssb_msb", "ssb_index")
_BROADCAST = np.dtype([*((name, np.int32) for name in _TIMING), ("mib", np.uint8, 24)])


class _Fields(NamedTuple):
    payload: NDArray[np.uint8]
    ok: NDArray[np.bool_]
    graph: NDArray[np.int32]
    iterations: NDArray[np.int32]
    cycles: NDArray[np.int32]


class Decoded(_Fields):
    """The results for a batch. All but the payload have the batch's shape.

    It unpacks as (payload, ok, graph, iterations, cycles). As in os.stat_result, the other results
    are only attributes: `engine` names the engine that answered, "bpl", "scl" or "sc", and `rnti` is the
    RNTI that fits a good 5G NR downlink frame, or -1 for any other frame. `confidence` is from
    0 to 1, or -1 if the model has neither of the settings `confidence` and `min_confidence`.

    With the setting `cell_id`, a good frame of the broadcast channel gives the 24 bits of `mib`, and
    `sfn`, `half_frame`, `k_ssb_msb` and `ssb_index`. For any other frame these four are -1.
    """

    engine: NDArray[np.str_]
    rnti: NDArray[np.int32]
    confidence: NDArray[np.float64]
    mib: NDArray[np.uint8]
    sfn: NDArray[np.int32]
    half_frame: NDArray[np.int32]
    k_ssb_msb: NDArray[np.int32]
    ssb_index: NDArray[np.int32]


def _load() -> ctypes.CDLL:
    if path := os.environ.get("POLARGEN_LIBRARY"):
        return ctypes.CDLL(path)
    # The loader searches LD_LIBRARY_PATH, where find_library can miss a library.
    names = {"win32": "polargen.dll", "darwin": "libpolargen.dylib"}
    with contextlib.suppress(OSError):
        return ctypes.CDLL(names.get(sys.platform, "libpolargen.so"))
    if path := ctypes.util.find_library("polargen"):
        return ctypes.CDLL(path)
    raise OSError(
        "libpolargen was not found; run `cargo build --release -p polargen-c` "
        "and set POLARGEN_LIBRARY to the library in target/release"
    )


@functools.cache
def _library() -> ctypes.CDLL:
    library = _load()
    pointer, text, integer = ctypes.c_void_p, ctypes.c_char_p, ctypes.c_int32
    arrays = [pointer, pointer, integer, pointer, integer]
    signatures: dict[str, tuple[Any, list[Any]]] = {
        "last_error": (text, []),
        "open": (pointer, [text]),
        "parse": (pointer, [text]),
        "close": (None, [pointer]),
        "payload_bits": (integer, [pointer]),
        "code_bits": (integer, [pointer]),
        "encode": (integer, arrays),
        "quantise": (integer, [pointer, pointer, pointer, integer]),
        "decode": (integer, [*arrays, pointer]),
        "decode_quantised": (integer, [*arrays, pointer]),
        "last_engine": (pointer, [pointer]),
        "last_rnti": (integer, [pointer, pointer, pointer]),
        "last_confidence": (integer, [pointer, pointer]),
        "last_broadcast": (integer, [pointer, pointer]),
    }
    for name, (result, arguments) in signatures.items():
        function = getattr(library, f"polargen_{name}")
        function.restype, function.argtypes = result, arguments
    return library


def _call(name: str, *arguments: object) -> int:
    """Calls the library. The arrays stay referenced here while it uses their memory."""
    values = [a.ctypes.data if isinstance(a, np.ndarray) else a for a in arguments]
    result: int | None = getattr(_library(), f"polargen_{name}")(*values)
    if result is None or result == -1:
        raise ValueError(_library().polargen_last_error().decode())
    return result


def _toml(key: str, value: object) -> str:
    plain = np.asarray(os.fspath(value) if isinstance(value, os.PathLike) else value).tolist()
    if key == "crc" and isinstance(plain, int):
        if plain <= _MOST_CRC_BITS:
            raise ValueError(
                f'crc={plain} could be a width or a polynomial; give text, such as "crc11" or "0xB"'
            )
        plain = hex(plain)
    return json.dumps(plain, ensure_ascii=False)


def _frames(values: ArrayLike, length: int | None, what: str) -> NDArray[Any]:
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{what} must be real numbers, not {array.dtype}")
    if length is not None and array.shape[-1:] != (length,):
        raise ValueError(f"the last axis must hold {length} {what}, but the shape is {array.shape}")
    return array


class Model:
    """Model("generated/polargen.toml"), or Model(n=64, k=24, crc="crc6", list=4).

    The path may also be the generated folder. The keywords are the keys of polargen.toml, with
    underscores for hyphens. `crc` may also be a polynomial as a number, such as 0x104C11DB7.
    Bad settings and bad arrays raise ValueError.
    """

    def __init__(self, path: str | os.PathLike[str] | None = None, **settings: object) -> None:
        if path is None:
            lines = (f"{key.replace('_', '-')} = {_toml(key, v)}" for key, v in settings.items())
            self._model = _call("parse", "\n".join(lines).encode())
        elif settings:
            raise ValueError("give a path or settings, not both")
        else:
            file = Path(path, "polargen.toml") if Path(path).is_dir() else path
            self._model = _call("open", os.fsencode(file))
        weakref.finalize(self, _library().polargen_close, self._model)
        # ctypes releases the interpreter's lock, and a model serves one thread at a time.
        self._lock = threading.Lock()
        self.payload_bits = _call("payload_bits", self._model)
        self.code_bits = _call("code_bits", self._model)

    def __reduce__(self) -> str:
        raise TypeError("a Model cannot be copied or pickled; make another from the same settings")

    def encode(self, payload: ArrayLike) -> NDArray[np.uint8]:
        """The code bits for payload bits."""
        given = _frames(payload, self.payload_bits, "payload bits")
        if not np.isin(given, (0, 1)).all():
            raise ValueError("payload bits must be 0 or 1")
        bits = np.ascontiguousarray(given, np.uint8)
        code = np.empty((*bits.shape[:-1], self.code_bits), np.uint8)
        with self._lock:
            for i in np.ndindex(bits.shape[:-1]):
                _call("encode", self._model, bits[i], self.payload_bits, code[i], self.code_bits)
        return code

    def quantise(self, llrs: ArrayLike) -> NDArray[np.int16]:
        """The integers that the core's input takes for real LLRs."""
        reals = np.ascontiguousarray(_frames(llrs, None, "LLRs"), np.float32)
        steps = np.empty(reals.shape, np.int16)
        with self._lock:
            for i in np.ndindex(reals.shape[:-1]):
                _call("quantise", self._model, reals[i], steps[i], reals.shape[-1])
        return steps

    def decode(self, llrs: ArrayLike) -> Decoded:
        """Decodes real LLRs."""
        reals = _frames(llrs, self.code_bits, "LLRs")
        return self._decode("decode", np.ascontiguousarray(reals, np.float32))

    def decode_quantised(self, llrs: ArrayLike) -> Decoded:
        """Decodes the integers at the core's input. Those beyond its range saturate."""
        steps = _frames(llrs, self.code_bits, "LLRs")
        if steps.dtype.kind != "i":
            raise ValueError("quantised LLRs must be signed integers; use decode for real ones")
        saturated = steps.astype(np.int64).clip(-32767, 32767)
        return self._decode("decode_quantised", np.ascontiguousarray(saturated, np.int16))

    def _decode(self, function: str, llrs: NDArray[Any]) -> Decoded:
        batch = llrs.shape[:-1]
        payload = np.empty((*batch, self.payload_bits), np.uint8)
        status = np.empty((*batch, 4), np.int32)
        rnti = np.empty((*batch, 1), np.int32)
        confidence = np.empty((*batch, 1), np.float64)
        broadcast = np.empty((*batch, 1), _BROADCAST)
        engines = []
        with self._lock:
            for i in np.ndindex(batch):
                arrays = llrs[i], self.code_bits, payload[i], self.payload_bits
                _call(function, self._model, *arrays, status[i])
                _call("last_rnti", self._model, rnti[i], None)
                _call("last_confidence", self._model, confidence[i])
                _call("last_broadcast", self._model, broadcast[i])
                engines.append(ctypes.string_at(_call("last_engine", self._model)).decode())
        ok, graph, iterations, cycles = np.moveaxis(status, -1, 0)
        result = Decoded(payload, ok != 0, graph, iterations, cycles)
        result.engine, result.rnti = np.array(engines, np.str_).reshape(batch), rnti[..., 0]
        result.confidence = confidence[..., 0]
        for name in (*_TIMING, "mib"):
            setattr(result, name, broadcast[..., 0][name])
        return result
