"""A core: its settings, its ports and size, and its Verilog."""

from __future__ import annotations

import json
from collections.abc import Callable

from . import _arguments, _messages, _native
from ._arguments import StrPath
from ._model import Model
from ._records import Estimate, Field, Port


class Core:
    """Core(n=1024, list=32), or Core("generated") for a folder or a polargen.toml.

    The keywords are the keys of polargen.toml, with underscores for hyphens. `entry` takes a
    dictionary of such keywords for each entry of a code table. Bad settings raise ValueError.
    """

    def __init__(self, path: StrPath | None = None, **settings: object) -> None:
        self._core = _arguments.core(path, settings)

    @classmethod
    def from_toml(cls, text: str) -> Core:
        """The core for the text of a polargen.toml, such as the `settings` of a `Design`."""
        core = cls.__new__(cls)
        core._core = _native.Core.from_toml(text)
        return core

    def to_toml(self) -> str:
        """The text of a polargen.toml that gives this core again, and names no other file."""
        return self._core.to_toml()

    def __reduce__(self) -> tuple[Callable[[str], Core], tuple[str]]:
        return type(self).from_toml, (self.to_toml(),)

    def __repr__(self) -> str:
        sizes = f"{self._core.payload_bits()} payload bits in {self._core.code_bits()} code bits"
        return f"<polargen.Core {self.name}: {sizes}>"

    @property
    def name(self) -> str:
        """The name of the top module."""
        return self._core.name()

    @property
    def entries(self) -> list[int]:
        """The entries of the code table that hold a code after a reset. A fixed core has none."""
        return self._core.entries()

    @property
    def warnings(self) -> list[str]:
        """What the settings allow but probably do not mean."""
        return [_messages.with_keywords(warning) for warning in self._core.warnings()]

    @property
    def ports(self) -> list[Port]:
        """The ports of the top module, in the order of their declaration."""
        ports = self._core.ports()
        return [Port(name=name, is_input=is_input, bits=bits) for name, is_input, bits in ports]

    @property
    def user_fields(self) -> list[Field]:
        """The fields of a frame's settings, in `s_axis_tuser` or in the in-band header."""
        return [Field(name=n, low=low, bits=bits) for n, low, bits in self._core.user_fields()]

    @property
    def status_fields(self) -> list[Field]:
        """The fields of a result's status, in `m_axis_tuser` or in the in-band trailer."""
        return [Field(name=n, low=low, bits=bits) for n, low, bits in self._core.status_fields()]

    @property
    def estimate(self) -> Estimate:
        """The size and the worst latency that `polargen --out` prints. It needs no synthesis."""
        estimate: Estimate = json.loads(self._core.estimate_json())
        return estimate

    def model(self, index: int | None = None, **code: object) -> Model:
        """The core's bit-true model.

        For a programmable core, `index` chooses a preloaded entry. The keywords of an entry give
        instead a code that software writes into the table, such as `n=64, k=20`.
        """
        if not code:
            return Model._of(_arguments.entry(self._core, index))
        if index is not None:
            raise ValueError("give `index` or the settings of a code, not both")
        return Model._of(self._core.with_code(_arguments.settings(code)))

    def write(self, out: StrPath) -> None:
        """Writes the folder that `polargen --out` writes, and issues the same warnings."""
        _messages.warn(self._core.generate(_arguments.path("out", out)))

    def verilog(self) -> str:
        """Every module of the core in one text."""
        return self._core.verilog()


def generate(out: StrPath, **settings: object) -> Core:
    """Writes the core with these settings into the folder `out`, and returns it."""
    core = Core(None, **settings)
    _messages.warn(core._core.generate(_arguments.path("out", out)))
    return core
