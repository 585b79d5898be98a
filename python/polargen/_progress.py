"""Shows how far a long call has come."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

Report: TypeAlias = Callable[[float, str], object]
Progress: TypeAlias = bool | Report | None

# A call that ends sooner than this shows no bar.
_QUIET_SECONDS = 1.0
_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left{postfix}"


class _Bar:
    """A bar on standard error, or in a notebook, which appears once a call has lasted a while."""

    def __init__(self, title: str) -> None:
        self._title, self._start = title, time.monotonic()
        self._bar: Any = None

    def show(self, done: float, stage: str) -> None:
        if time.monotonic() - self._start < _QUIET_SECONDS:
            return
        if self._bar is None:
            # In a notebook, importing this can print advice, which a short call should not cause.
            from tqdm.auto import tqdm

            self._bar = tqdm(
                desc=self._title, total=1.0, initial=done, bar_format=_FORMAT, leave=False
            )
        self._bar.n = done
        self._bar.set_postfix_str(stage)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


@contextlib.contextmanager
def reporting(title: str, progress: Progress) -> Iterator[Report]:
    """The function that the compiled module calls, for a user's argument `progress`."""
    if callable(progress):
        yield progress
    elif progress is not None and not isinstance(progress, bool):
        raise TypeError(f"progress={progress!r}: give True, False or a function of (done, stage)")
    elif progress or (progress is None and sys.stderr is not None and sys.stderr.isatty()):
        with contextlib.closing(_Bar(title)) as bar:
            yield bar.show
    else:
        yield lambda done, stage: None
