"""Checks the user's arguments, and brings them into the forms that the compiled module takes."""

import numbers
import os
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

StrPath: TypeAlias = str | os.PathLike[str]

_MOST_CRC_BITS = 32
_MOST_THREADS = 1024


def whole(name: str, value: Any, least: int, most: int) -> int:
    is_whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if is_whole and least <= value <= most:
        return int(value)
    raise ValueError(f"{name}={value!r}: use a whole number from {least} to {most}")


def threads(count: int | None) -> int | None:
    return None if count is None else whole("threads", count, 1, _MOST_THREADS)


def path(name: str, value: StrPath) -> str:
    if not isinstance(value, str | bytes | os.PathLike):
        raise TypeError(f"{name}={value!r}: give the name of a file or a folder")
    if not (text := os.fsdecode(value)):
        raise ValueError(f"`{name}` is empty; give the name of a file or a folder")
    return text


def frames(name: str, values: ArrayLike, length: int | None, unit: str) -> NDArray[Any]:
    """An array of real numbers whose last axis, if a `length` is given, holds so many `unit`."""
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"`{name}` is no array; give frames of one length ({error})") from None
    if array.dtype.kind not in "biuf":
        raise ValueError(f"`{name}`: {unit} must be real numbers, not {array.dtype}")
    if length is not None and array.shape[-1:] != (length,):
        raise ValueError(
            f"`{name}`: the last axis must hold {length} {unit}, but the shape is {array.shape}"
        )
    return array


def flat(array: NDArray[Any], dtype: type[np.generic]) -> NDArray[Any]:
    """The values in one aligned row. They are copied only if they are not stored so already."""
    return np.require(array, dtype, ["C_CONTIGUOUS", "ALIGNED"]).reshape(-1)


def _plain(value: object) -> object:
    """The value in Python's built-in types."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return settings(value)
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value if isinstance(value, str) else np.asarray(value).tolist()


def settings(keywords: Mapping[str, object]) -> dict[str, object]:
    """The keys of a polargen.toml for these keywords. None leaves a key at its default."""
    keys = {str(key).replace("_", "-"): _plain(v) for key, v in keywords.items() if v is not None}
    if isinstance(crc := keys.get("crc"), int):
        if crc <= _MOST_CRC_BITS:
            raise ValueError(
                f'crc={crc} could be a width or a polynomial; give text, such as "crc11" or "0xB"'
            )
        keys["crc"] = hex(crc)
    return keys


def core(source: StrPath | None, keywords: Mapping[str, object]) -> _native.Core:
    """The core of a polargen.toml, of the folder that holds one, or else of the keywords."""
    if source is None:
        return _native.Core.from_settings(settings(keywords))
    if keywords:
        raise ValueError(f"give a path or settings, not both; leave out {', '.join(keywords)}")
    file = path("path", source)
    is_folder = os.path.isdir(file)
    return _native.Core.from_file(os.path.join(file, "polargen.toml") if is_folder else file)


def entry(core: _native.Core, index: int | None) -> _native.Core:
    """The core for frames that name entry `index` of its table."""
    return core if index is None else core.with_entry(whole("index", index, 0, 255))


def options(keywords: Mapping[str, object], separator: str = ",") -> list[tuple[str, str]]:
    """Options as the command line takes them. `separator` joins the items of a list."""

    def text(value: object) -> str:
        if isinstance(value, list):
            return separator.join(map(text, value))
        if isinstance(value, float) and value.is_integer():
            return str(int(value))
        return str(value).lower() if isinstance(value, bool) else str(value)

    return [(name, text(value)) for name, value in settings(keywords).items()]
