"""Where a table's names, units and rows stand in its file, and what parts its cells."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from xteos.files.text.lines import LONGEST_LINE, Fault, Line
from xteos.inputs import units
from xteos.producers.record import Dialect

MOST_COLUMNS = 2000
JOINT = "\x1f"  # parts the cells of a row, once the file's own separator is gone
_ERRORS = ("#n/a", "#div/0!", "#value!", "#num!", "#ref!", "#name?")  # of spreadsheets
MISSING = frozenset(
    {"", "na", "nan", "n/a", "null", "none", "nd", "n.d.", "-", "--", "?", "missing", *_ERRORS}
)
NUMBER = re.compile(r"[?/*#<>]?[+-]?(\d[\d.,' ]*|[.,]\d+)([ed][+-]?\d+)?", re.IGNORECASE)
_SEPARATORS = "\t;,| "
_COMMENT = re.compile(r'\s*"?(#(?!N/A|[A-Z/0]+[!?])|%|//|\*|!)+')
_SAMPLE = 100  # rows under a header that speak for it


class Layout(NamedTuple):
    separator: str
    names: list[str]
    units: list[str]
    header: int  # the names' place among the lines
    start: int  # the first row's


@cache
def _cell(separator: str) -> re.Pattern[str]:
    if separator == " ":
        return re.compile(r'\s*+(?:"((?:[^"]|"")*+)"(?!\S)|(\S+))')
    end = re.escape(separator)
    return re.compile(rf'(?:^|{end})(?: *+"((?:[^"]|"")*+)" *(?={end}|\Z)|([^{end}]*))')


def cells_of(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return line.split(separator.strip(" ") or None)
    line = " " * line.startswith(separator) + line.rstrip(" ")
    return [bare or one.replace('""', '"') for one, bare in _cell(separator).findall(line)]


def _filled(cells: Iterable[str]) -> list[str]:
    kept = [cell.strip() for cell in cells]
    while kept and not kept[-1]:
        kept.pop()
    return kept


def is_unit(text: str) -> bool:
    has_sign = re.search(r"[/%^‰]|[a-z]-\d|^utc$|^yyyy|^hh:?mm| since |^[(\[].*[)\]]$", text, re.I)
    return bool(has_sign) or units.is_spelling(text)


def _are_names(cells: Sequence[str]) -> bool:
    words = [cell for cell in cells if cell.lower() not in MISSING]
    return len(words) > 1 and not any(
        NUMBER.fullmatch(w) or re.match(r"\d\d+\W\d", w) for w in words
    )


def _are_units(cells: Sequence[str], names: Sequence[str]) -> bool:
    words = [cell for cell in cells if cell.lower() not in {*MISSING, "1", "1e-3", "0.001"}]
    if not words or len(_filled(cells)) > len(names) or any(map(NUMBER.fullmatch, words)):
        return False
    known = [word for word in words[:50] if is_unit(word) and not word[0].isdigit()]
    unknown = len(words[:50]) - len(known)
    return (unknown <= len(known) or 3 * unknown < len(cells)) and {*map(str.lower, known)} != {
        "psal"
    }


def _names_in(line: str, separator: str, width: int) -> list[str]:
    """Where spaces part the cells, a name may hold some too."""
    line = line[mark.end() :] if (mark := _COMMENT.match(line)) else line
    ways = [cells_of(line, separator)]
    if separator == " ":
        ways.append(re.findall(r"[^\s(\[]++(?:\s*+(?:\[[^\[\]]*+\]|\([^()]*+\)))?", line))
        ways.append(re.split(r"\s\s+|\t", line.strip()))
    names = next((way for way in ways if len(way) == width), ways[0])
    return [name.strip() for name in names[: max(len(_filled(names)), width)]]


def _tables(lines: Sequence[Line], separator: str) -> Iterator[tuple[int, Layout]]:
    """Each that the lines could hold, with the count of its numbers."""
    above: list[int] = []
    table, count, rows = None, 0, 0
    for place, (_, line) in enumerate(lines):
        if _COMMENT.match(line) or not (cells := _filled(cells_of(line, separator))):
            above += [place] * bool(line.strip(' "' + _SEPARATORS))
            continue
        numbers = sum(bool(NUMBER.fullmatch(cell)) for cell in cells)
        may_be_units = (
            above
            and numbers <= sum(map(cells.count, ("1", "1e-3", "0.001")))
            and (_are_units(cells, _names_in(lines[above[-1]][1], separator, len(cells))))
        )
        if may_be_units or _are_names(cells):
            above.append(place)
            continue
        if not numbers:
            continue
        plain = [n for n in above if not _COMMENT.match(lines[n][1])]
        if plain and above[-2:-1] == plain[-1:]:  # the units may be a comment under the names
            names, last = (_names_in(lines[n][1], separator, len(cells)) for n in above[-2:])
            plain += above[-1:] * (len(last) == len(names) and _are_units(last, names))
        if found := _under(lines, plain or above * (table is None), separator, len(cells)):
            yield from [(count, table)] if table else ()
            table, count, rows = found, 0, 0
        above, rows = [], rows + 1
        spare = len(table.names) - len(cells) if table else -1
        count += numbers * (spare == 0 or (spare > 0 and separator != " "))
        if table and rows > _SAMPLE and count > 2 * _SAMPLE:
            break
    yield from [(count, table)] if table else ()


def _under(lines: Sequence[Line], above: list[int], separator: str, width: int) -> Layout | None:
    found = [_names_in(lines[place][1], separator, width) for place in above[-2:]]
    if len(found) == 2 and _are_names(found[0]) and _are_units(found[1], found[0]):
        if separator == " " and len(found[1]) != len(found[0]):
            raise Fault(f"the units on line {lines[above[-1]][0]} are fewer than the names")
        return Layout(separator, found[0], found[1], above[-2], above[-1] + 1)
    if found and _are_names(found[-1]):
        return Layout(separator, found[-1], [], above[-1], above[-1] + 1)
    return None


def layout_of(lines: Sequence[Line]) -> Layout:
    """The reading of a file's first lines that finds the most numbers under names."""
    best: tuple[int, list[tuple[int, Layout]]] = (-1, [])
    for separator in _SEPARATORS:  # a later one must do far better: spaces also cut dates in two
        try:
            tables = list(_tables(lines, separator))
        except Fault:
            if best[0] <= 0:
                raise
            continue
        if (most := max((count for count, _ in tables), default=-1)) > 1.5 * max(best[0], 0):
            best = most, tables
    if not best[1]:
        raise Fault("it is not a NetCDF file, nor a table with a line of names above its numbers")
    chosen = max(best[1], key=lambda pair: pair[0])[1]
    for count, table in best[1]:
        if table.names == chosen.names:
            return table
        if len(table.names) > 2 and count > 2 * len(table.names):
            first, second = (lines[one.header][0] for one in (table, chosen))
            raise Fault(f"lines {first} and {second} begin two tables. Keep one in each file")
    return chosen


def rows_of(
    lines: Iterator[Line], layout: Layout, dialect: Dialect
) -> Iterator[tuple[int, list[str]]]:
    """With as many cells as there are names."""
    separator, width, remark = layout.separator, len(layout.names), None
    if width > MOST_COLUMNS:
        raise Fault(f"it has {width:,} columns, and the limit is {MOST_COLUMNS:,}")
    repeats = [_filled(layout.names), _filled(layout.units)]
    opens = re.compile(rf'(?:^|{re.escape(separator)}) *"(?:[^"]|"")*+\Z')
    for number, line in lines:
        while line.count('"') % 2 and opens.search(line) and not _COMMENT.match(line):
            if (more := next(lines, None)) is None or len(line) > LONGEST_LINE:
                raise Fault(f"a quotation mark on line {number} is never closed")
            line += " " + more[1]
        cells = cells_of(line, separator)
        if len(cells) != width or not cells[0][-1:].isdigit() or line[0] in "#%/*!":
            filled = _filled(cells)
            if dialect.last_line and dialect.last_line in map(str.upper, filled):
                return
            is_comment = _COMMENT.match(line) and not (
                len(filled) == width and NUMBER.fullmatch(filled[0])
            )
            if is_comment or not filled or filled in repeats:
                continue
            if len(filled) == 1 < width and not re.match(r"[\d+.-]", filled[0]):
                remark = remark or number  # such as a source or a page number, at the end
                continue
            if dialect.width and len(line.rstrip()) == dialect.width * width:
                cells = [
                    line[n : n + dialect.width] for n in range(0, len(line.rstrip()), dialect.width)
                ]
            elif len(filled) > width or (len(cells) < width and not dialect.omits_blanks):
                raise Fault(_miscount(number, max(len(filled), min(len(cells), width)), layout))
            cells = [*cells, *[""] * (width - len(cells))][:width]
        if remark:
            raise Fault(f"line {remark} is text between rows. Delete it, or begin it with #")
        yield number, cells


def _miscount(number: int, count: int, layout: Layout) -> str:
    fault = f"line {number} has {count} values, and there are {len(layout.names)} names"
    if count > len(layout.names) and layout.separator == ",":
        return f"{fault}. If commas are decimal marks too, save it with semicolons or tabs"
    return fault
