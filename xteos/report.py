"""Shows what was found and what would be done, as text and as HTML. Computes nothing lazy."""

import html
import textwrap
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import xarray as xr

from xteos import calls
from xteos.errors import Keyword, MissingInputError, TeosError, worded
from xteos.grid.grid import Grid
from xteos.inputs.finder import Finder
from xteos.inputs.roles import GROUPS
from xteos.inputs.sources import Source
from xteos.inputs.units import Conversion, symbol_of
from xteos.inputs.variables import units_of
from xteos.plan.narration import narrated
from xteos.plan.planner import Planner, plan
from xteos.producers import PRODUCERS
from xteos.quantities import QUANTITIES

_HEADINGS = ("input", "variable", "units", "evidence")


class Row(NamedTuple):
    cells: tuple[str, str, str, str]
    notes: Sequence[str] = ()


class Report(str):
    """Text that a notebook shows as a table."""

    _html: str

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return self._html


def _report(title: str, rows: Sequence[Row], sections: Mapping[str, Sequence[str]]) -> Report:
    sections = {heading: lines for heading, lines in sections.items() if lines}
    table = [Row(_HEADINGS), *rows]
    widths = [max(len(row.cells[i]) for row in table) for i in range(len(_HEADINGS))]
    lines = [title]
    for row in table:
        lines.append("  " + "  ".join(map(str.ljust, row.cells, widths)).rstrip())
        lines += [
            textwrap.fill(
                note,
                100,
                initial_indent="    - ",
                subsequent_indent="      ",
                break_long_words=False,
                break_on_hyphens=False,
            )
            for note in row.notes
        ]
    for heading, items in sections.items():
        lines += [f"{heading}:", *(f"  {item}" for item in items)]
    report = Report("\n".join(lines))

    def tagged(tag: str, texts: Iterable[str]) -> str:
        return "".join(
            f'<{tag} style="text-align:left">{html.escape(text)}</{tag}>' for text in texts
        )

    body = "".join(f"<tr>{tagged('td', [*row.cells, '; '.join(row.notes)])}</tr>" for row in rows)
    report._html = (
        f"<div>{tagged('strong', [title])}<table>"
        f"<thead><tr>{tagged('th', [*_HEADINGS, 'notes'])}</tr></thead>"
        f"<tbody>{body}</tbody></table>"
        + "".join(
            f"{tagged('strong', [h])}<ul>{tagged('li', items)}</ul>"
            for h, items in sections.items()
        )
        + "</div>"
    )
    return report


def _row(source: Source, spell: Callable[[Keyword], str] = str) -> Row:
    role, (scale, offset) = source.role, source.conversion
    units = units_of(source.candidate.variable, role)[:40] or "none"
    if source.formula is not None and not source.candidate.variable.attrs.get("units"):
        units = symbol_of(role)
    if source.conversion != Conversion():
        units += f" -> {symbol_of(role) or 'practical'} (× {scale:g}" + (
            f" {offset:+g})" if offset else ")"
        )
    flags = [
        str(flags) for field in (source.stored, source.adjusted) if field for flags in field.flags
    ]
    name = source.origin if source.candidate.name is None else source.stored.name
    cells = (f"{role.name} ({role.description})", name, units, source.candidate.evidence)
    return Row(
        cells,
        [*source.rules, *source.notes, *flags, *(worded(one, spell) for one in source.warnings)],
    )


def _producers(finder: Finder) -> list[str]:
    return [f"{PRODUCERS[key].title}, by {sign}" for key, sign in finder.known.evidence.items()]


def found(
    ds: xr.Dataset, keywords: Mapping[str, Any], spell: Callable[[Keyword], str] = str
) -> Report:
    """Each input of the dataset, or why there is none."""
    title, rows = "<xteos accessor>", []
    try:
        finder = Finder(ds, keywords)
    except TeosError as error:
        return _report(title, [], {"Error": [worded(error, spell)]})
    grid = Grid(finder)
    for group in GROUPS:
        try:
            rows.append(
                _row(grid.column.samples() if group == "vertical" else finder.source(group), spell)
            )
        except TeosError as error:
            is_absent = isinstance(error, MissingInputError) and not finder.has(group)
            state = "not found" if is_absent else "unsettled"
            # Latitude and longitude lack for the same reason, which is given once.
            is_told = is_absent and group == "lon" and rows[-1].cells[1] == state
            rows.append(Row((group, state, "", ""), [] if is_told else [worded(error, spell)]))
    try:
        masks = [mask.name for mask in grid.masks]
    except TeosError as error:
        masks = [worded(error, spell)]
    sections = {"Producers": _producers(finder), "Land masks": masks}
    with suppress(TeosError):
        sections["Vertical dimension"] = [str(grid.column.dim)]
        sections["Integrals use"] = [str(grid.column)]
    sections["Warnings"] = [worded(one, spell) for one in dict.fromkeys(finder.warnings)]
    return _report(title, rows, sections)


def _planned(
    ds: xr.Dataset, names: Sequence[str], keywords: Mapping[str, Any]
) -> tuple[list[Planner], list[str]]:
    """One that has stages is represented by the plan of its first."""
    wanted = calls.checked(names, keywords)
    stages, notes = {}, []
    for quantity, own in wanted.quantities.items():
        if quantity.stages:
            first, then = quantity.stages
            notes.append(f"{quantity.name} then follows from {then}")
            quantity, own = first, {key: own[key] for key in first.keywords}
        stages[quantity] = own
    return [plan(ds, part) for part in calls.parts_of(replace(wanted, quantities=stages))], notes


def explain(ds: xr.Dataset, names: Sequence[str], keywords: Mapping[str, Any]) -> Report:
    planners, notes = _planned(ds, names, keywords)
    read = (s for p in planners for s in p.sources(r.value for r in p.results.values()))
    sources = {(source.role.name, source.origin): source for source in read}.values()
    lines = {
        "Vertical dimension": [str(dim) for p in planners for dim in p.builder.vertical_dims[:1]],
        "Producers": _producers(planners[0].finder),
        "Steps": [*(line for p in planners for line in narrated(p)), *notes],
        "Results": [
            f"{r.name}: {r.attrs['long_name']}, in {r.attrs.get('units', 'no units')}"
            for p in planners
            for r in p.results.values()
        ],
        "Warnings": [warning for p in planners for warning in p.water.warnings],
    }
    sections = {title: list(dict.fromkeys(said)) for title, said in lines.items()}
    return _report(
        f"<xteos plan for {', '.join(names)}>", [_row(source) for source in sources], sections
    )


def obstacle(ds: xr.Dataset, name: str, keywords: Mapping[str, Any]) -> TeosError | None:
    """Why a quantity cannot be computed, if it cannot."""
    try:
        with warnings.catch_warnings(action="ignore"):
            if QUANTITIES[name].stages:
                calls.results(ds.chunk(), calls.checked([name], keywords))
            else:
                _planned(ds, [name], keywords)
    except TeosError as error:
        return error
    return None
