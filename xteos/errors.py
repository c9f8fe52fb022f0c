"""The errors and the warning that xteos raises."""

import difflib
import shlex
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

__all__ = ["AmbiguousInputError", "MissingInputError", "TeosError", "TeosWarning", "UnitError"]


@dataclass(frozen=True)
class Keyword:
    """A keyword in a message, with its value if there is one. Each interface spells it its way."""

    name: str
    value: Any = ...
    call: str = ""  # what Python has in the keyword's stead
    shell: str = ""  # and what the command has

    def __str__(self) -> str:
        if self.call:
            return self.call
        return f"{self.name}=" if self.value is ... else f"{self.name}={quoted(self.value)}"


Words = str | Keyword | Iterable["Words"]


def advice(python: str, shell: Words) -> Keyword:
    """Words that differ between the interfaces."""
    return Keyword("", call=python, shell=phrase(shell))


def setting(name: object, key: str, value: str, python: str = "") -> Keyword:
    """The advice to set an attribute of a variable; or with no name, of the dataset."""
    option = (
        ["--units", f"{name}={value}"] if key == "units" else ["--attr", f"{name}:{key}={value}"]
    )
    return advice(python or f"Set its attrs[{key!r}] to {value!r}", f"Pass {shlex.join(option)}")


def either(choices: Iterable[Words]) -> Words:
    *first, last = choices
    listed: list[Words] = [part for choice in first for part in (choice, ", ")]
    return [*listed[:-1], " or ", last] if first else last


def quoted(text: object) -> str:
    """The repr of a file's text, which may be of any length."""
    return _brief(repr(text), 80)


def _brief(text: str, longest: int = 700) -> str:
    return text if len(text) <= longest else f"{text[: longest // 2]}...{text[-longest // 2 :]}"


def _parts(words: Words) -> Iterator[str | Keyword]:
    if isinstance(words, Phrase):
        yield from words.words
    elif isinstance(words, str | Keyword):
        yield words
    else:
        yield from (part for more in words for part in _parts(more))


class Phrase(str):
    """A message in Python's spelling, which keeps its keywords for other interfaces to spell."""

    words: tuple[str | Keyword, ...]


def phrase(*words: Words) -> Phrase:
    parts = tuple(_brief(p) if isinstance(p, str) else p for p in _parts(words))
    made = Phrase("".join(map(str, parts)))
    made.words = parts
    return made


class TeosError(ValueError):
    """xteos cannot give a result that it knows to be right."""

    def __init__(self, *words: Words) -> None:
        super().__init__(phrase(words))


def worded(said: Exception | str, spell: Callable[[Keyword], str]) -> str:
    """An error, a warning or a note, as an interface spells it."""
    text = said.args[0] if isinstance(said, Exception) and said.args else said
    parts = text.words if isinstance(text, Phrase) else [str(said)]
    return "".join(part if isinstance(part, str) else spell(part) for part in parts)


def within(context: str, error: TeosError) -> TeosError:
    return type(error)(context, error.args)


class MissingInputError(TeosError):
    """The dataset lacks an input, or does not say which variable it is."""

    _absence: Any = None  # which input, so that one error can list them all


class AmbiguousInputError(TeosError):
    """Several variables have an equal claim to be an input."""


class UnitError(TeosError):
    """An input's units are unknown, or of the wrong kind."""


class TeosWarning(UserWarning):
    """xteos assumed something about an input, or set impossible values to NaN."""


class _Tally(threading.local):
    count = 0


WARNINGS = _Tally()  # how many this thread has given
_NOT_THE_CALLER = ("xteos", "xarray", "dask", "functools", "contextlib")


def warn(*words: Words) -> None:
    """Issue a TeosWarning that points at the caller's line, or from a worker, at its client."""
    message = phrase(words)
    WARNINGS.count += 1
    if distributed := sys.modules.get("distributed"):
        with suppress(ValueError):  # not on a worker
            distributed.get_worker()
            distributed.warn(str(message), TeosWarning)  # a worker's own stderr would go unread
            return
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").split(".")[0] in _NOT_THE_CALLER:
        frame, level = frame.f_back, level + 1
    warnings.warn(TeosWarning(message), stacklevel=level)


def suggestion(word: str, known: Iterable[object]) -> str:
    """A sentence to append to a message, for a near miss; otherwise nothing."""
    names = {str(name).lower(): str(name) for name in known}
    close = difflib.get_close_matches(word[:100].lower(), names, n=1)
    return f" Did you mean {quoted(names[close[0]])}?" if close else ""
