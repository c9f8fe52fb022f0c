"""The cells of a table as arrays of numbers, dates or text."""

import csv
import io
import re
import warnings
from array import array
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from xteos.engine.layout import Array
from xteos.errors import quoted
from xteos.files.text.layout import JOINT, MISSING, NUMBER
from xteos.files.text.lines import Fault
from xteos.inputs.labels import degrees

_FILLS = (-999.0, -999.9, -999.99, -999.999, -9999.0, -9999.9, -9999.99, -99999.0, -1e10)
_GROUPED = r"[+-]?[1-9]\d{{0,2}}(?:[{}' ]\d{{3}})+(?:\{}\d*)?"
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1,234 and 1.234
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_OTHER = {".": ",", ",": "."}


class Column(NamedTuple):
    values: Array
    marks: Array | None = None  # what stood before each number
    fault: str = ""  # why it is not numbers


def _decimal_marks(cells: Collection[str]) -> set[str]:
    """Those that the cells show beyond doubt."""
    numbers = (c for c in cells if NUMBER.fullmatch(c) and not _EITHER.fullmatch(c))
    last = (re.search(r"[.,](?=[^.,]*$)", cell) for cell in numbers)
    return {mark[0] for mark in last if mark and mark.string.count(mark[0]) == 1}


def parsed(
    rows: Iterator[tuple[int, list[str]]],
    labels: Collection[int],
    angles: Collection[int],
    marks: Mapping[str, str],
) -> list[Column]:
    """The columns at `labels` name things, and those at `angles` may be in degrees and minutes."""
    first = list(islice(rows, 200))
    if not first:
        raise Fault("it has no rows")
    places = range(len(first[0][1]))
    sample = {row[n].strip() for _, row in first for n in places if n not in labels}
    doubtful = {"," if "," in cell else "." for cell in sample if _EITHER.fullmatch(cell)}
    shown = _decimal_marks(sample) or doubtful
    decimal = "".join(shown or ".") if len(shown) < 2 else ""
    text, numbers = io.BytesIO(), array("q")
    for number, cells in chain(first, rows):
        numbers.append(number)
        text.write(f"{JOINT.join(cells)}\n".encode())
    text.seek(0)
    blanks = [spelt for word in MISSING for spelt in (word, word.upper())] + ["NaN"]
    try:
        table = pd.read_csv(
            text, sep=JOINT, names=places, header=None, index_col=False,
            dtype=dict.fromkeys(labels if decimal else places, object), decimal=decimal or ".",
            na_values={n: [""] if n in labels else blanks for n in places}, keep_default_na=False,
            quoting=csv.QUOTE_NONE, skipinitialspace=True, skip_blank_lines=False,
            low_memory=False,
        )  # fmt: skip
    except (ValueError, OverflowError) as error:
        raise Fault(f"its rows cannot be parsed ({str(error).strip()[:100]})") from None
    text.close()
    columns = []
    for n in places:
        if (cells := table.pop(n)).dtype.kind in "iuf":
            columns.append(Column(_without_fills(cells.to_numpy(copy=True))))
            continue
        codes, distinct = pd.factorize(cells)
        words = [*(str(word).strip() for word in distinct.tolist()), ""]
        try:
            if n in labels:
                raise _NotANumber(-1, "")
            values, before = _numbers(words, decimal, n in angles, marks)
            columns.append(
                Column(_without_fills(values[codes]), before[codes] if before.any() else None)
            )
        except _NotANumber as error:
            place, cause = error.args
            line = numbers[int(np.argmax(codes == place))]
            fault = cause and f"on line {line} is {quoted(words[place])}, {cause}"
            columns.append(Column(_text(words)[codes], fault=fault))
    return columns


class _NotANumber(Exception):
    pass


def _numbers(
    words: list[str], decimal: str, is_angle: bool, marks: Mapping[str, str]
) -> tuple[Array, Array]:
    """And for each, which of the marks stood before it, from 1."""
    values, before = np.full(len(words), np.nan), np.zeros(len(words), np.int8)
    own: set[str] | None = None
    for place, word in enumerate(words):
        if word[:1] in marks and word[1:]:
            before[place], word = 1 + list(marks).index(word[0]), word[1:]
        if word.lower() in MISSING:
            continue
        if is_angle and not re.fullmatch(r"[+-]?[\d.,]+[+-]?", word) and abs(degrees(word)) <= 360:
            values[place] = degrees(word)
            continue
        if not NUMBER.fullmatch(word):
            raise _NotANumber(place, "which is not a number")
        if own is None:
            own = _decimal_marks(words)
            has_whole = any(re.fullmatch(r"[+-]?\d{1,3}", one) for one in words)
        mark = "".join(_decimal_marks([word]) or own) or decimal
        if _EITHER.fullmatch(word) and (
            len(mark) != 1 or (mark not in word and not own and not has_whole)
        ):
            raise _NotANumber(place, "whose mark could part thousands or decimals")
        mark = mark[:1] or "."
        if re.fullmatch(_GROUPED.format(_OTHER[mark], mark), word):
            word = re.sub(f"[{_OTHER[mark]}' ]", "", word)
        try:
            values[place] = float(word.replace(mark, ".").lower().replace("d", "e"))
        except ValueError:
            raise _NotANumber(place, "which is not a number") from None
    return values, before


def _without_fills(values: Array) -> Array:
    """A height may pass through −999, and then has neighbours."""
    is_fill = np.isin(values, _FILLS)
    if is_fill.any() and ((values < -900) & (values > -1100) & ~is_fill).any():
        is_fill &= values < -1100
    return np.where(is_fill, np.nan, values) if is_fill.any() else values


def _text(words: list[str]) -> Array:
    """Dates where all are ISO's, and whole numbers where they would be written back the same."""
    known = [word for word in words if word.lower() not in MISSING]
    if known and all(map(_ISO_DATE.match, known)):
        with suppress(ValueError, OverflowError), warnings.catch_warnings(action="ignore"):
            stamps = [None if word.lower() in MISSING else word for word in words]
            dates = pd.to_datetime(stamps, format="ISO8601", utc=True).tz_localize(None)
            return np.asarray(dates.as_unit("ns"))
    if words.count("") == 1 and all(re.fullmatch(r"0|[1-9]\d{0,14}|", word) for word in words):
        return np.array([word or "nan" for word in words], float)
    # The command writes an apostrophe before what a spreadsheet would run.
    return np.array([re.sub(r"^'(?=[=+@-])", "", word) for word in words], object)


def whole_if_possible(values: Any) -> Any:
    is_whole = values.dtype.kind == "f" and (values % 1 == 0).all()
    return values.astype(np.int64) if is_whole else values
