"""Generates Verilog decoders for polar codes, and models them bit for bit on NumPy arrays.

A `Core` describes a decoder and writes its Verilog. A `Model` encodes and decodes as that core
does. `simulate` measures error rates, and `explore` finds the best cores for a link.

    >>> import polargen
    >>> model = polargen.Model(n=64, k=24, crc="crc6", list=4)
    >>> bool(model.decode(4.0 - 8.0 * model.encode([1, 0, 1] * 8)).ok)
    True
"""

import importlib
from typing import TYPE_CHECKING

from ._native import __version__ as __version__

__all__ = [
    "Core",
    "Decoded",
    "Design",
    "Estimate",
    "Field",
    "Model",
    "Point",
    "Port",
    "explore",
    "generate",
    "simulate",
]

if TYPE_CHECKING:
    from ._core import Core, generate
    from ._jobs import explore, simulate
    from ._model import Model
    from ._records import Decoded, Design, Estimate, Field, Point, Port
else:
    # The `polargen` command imports this package too. The modules are loaded on first use, so
    # that the command starts without NumPy.
    def __getattr__(name):
        for module in ("._records", "._model", "._core", "._jobs") if name in __all__ else ():
            if value := getattr(importlib.import_module(module, __name__), name, None):
                globals()[name] = value
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
