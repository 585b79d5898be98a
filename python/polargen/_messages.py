"""Puts the library's messages, which are written for the command line, into Python's terms."""

import re
import warnings
from collections.abc import Iterable

# An option, with the placeholder that the parser prints behind it or with a number as its value.
# Two hyphens inside a word or a path belong to the user's own text.
_OPTION = re.compile(
    r"""(?<![^\s('])'?--(?P<name>[a-z][a-z\d-]*)(?![\w/]|\.\w)"""
    r"""(?: <[A-Z_/:]+>)?'?(?: (?P<number>-?\d[^\s:;,]*|NaN|-?inf)(?![\w/]))?"""
)
_KEY = re.compile(r"`([a-z]+(?:-[a-z\d]+)+)`(?=: |; did you mean|\?$)")


def with_keywords(message: str) -> str:
    """Writes `--llr-scale 0` as `llr_scale=0`, and so on."""

    def keyword(option: re.Match[str]) -> str:
        name = option["name"].replace("-", "_")
        return f"{name}={option['number']}" if option["number"] else f"`{name}`"

    if message.startswith("cannot read "):
        return message
    return _OPTION.sub(keyword, _KEY.sub(lambda key: key[0].replace("-", "_"), message))


def warn(messages: Iterable[str]) -> None:
    """Issues warnings, which point to the line of the user that called the caller."""
    for message in messages:
        warnings.warn(with_keywords(message), stacklevel=3)
