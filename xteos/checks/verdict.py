"""Hears the witnesses, and reports."""

import html
import math
import textwrap
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from xteos import calls
from xteos.checks import witnesses
from xteos.checks.missing import missing, own_keywords
from xteos.checks.readings import Reading
from xteos.checks.sample import Sample, evenly, sample_of, thinned
from xteos.checks.witnesses import Case, Excuse, Witness
from xteos.engine.layout import SMALL
from xteos.errors import Keyword, TeosError, TeosWarning, phrase, worded
from xteos.plan.request import COMMON

_FAR_BETTER = 3


@dataclass(frozen=True)
class Finding:
    """A contradiction within a dataset.

    Attributes
    ----------
    variables
        The names of the variables that disagree.
    size, unit
        By how much they do.
    disagreement
        The same in words.
    cause
        The likeliest cause; empty if no other reading fits.
    mend
        An expression of ``ds`` that gives the quantity as it should be; empty if none is known.
    node
        In a DataTree, the path of the node.
    """

    variables: tuple[Hashable, ...]
    size: float
    unit: str
    disagreement: str
    cause: str = ""
    mend: str = ""
    node: str = ""

    def __str__(self) -> str:
        return str(_in_words(self))


def _in_words(finding: Finding) -> str:
    cause = f" Most likely {finding.cause}." if finding.cause else " No other reading fits."
    lead = f"In node {finding.node!r}: " * bool(finding.node) + finding.disagreement
    return phrase(lead, cause, [" Use ", finding.mend] if finding.mend else "")


@dataclass(repr=False)
class CheckReport:
    """What `xteos.TeosAccessor.check` found. It prints as text, and as a table in a notebook.

    Attributes
    ----------
    ok
        False if there is a contradiction, or if no value is left.
    findings
        The contradictions, each a `xteos.Finding`.
    missing
        For each cause, the number of samples or columns of the sample that are lost to it.
    notes
        What was read, what agrees and how well, and what was assumed.
    """

    ok: bool = True
    findings: list[Finding] = field(default_factory=list)
    missing: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        cells = (
            "".join(f'<td style="text-align:left">{html.escape(text)}</td>' for text in row)
            for row in _rows(self, str)
        )
        rows = "".join(f"<tr>{row}</tr>" for row in cells)
        return f"<div><strong>{html.escape(_title(self))}</strong><table>{rows}</table></div>"


def _title(report: CheckReport) -> str:
    count = len(report.findings)
    found = f"{count} contradiction{'s' * (count > 1)}" if count else "no value is left"
    return f"<xteos check: {'ok' if report.ok else found}>"


def _rows(report: CheckReport, spell: Callable[[Keyword], str]) -> list[tuple[str, str]]:
    lost = "; ".join(f"{cause}: {count:,}" for cause, count in report.missing.items())
    return [
        *(("Finding", worded(_in_words(one), spell)) for one in report.findings),
        *(("Note", worded(one, spell)) for one in report.notes),
        *([("Missing", lost)] if lost else []),
    ]


def as_text(report: CheckReport, spell: Callable[[Keyword], str] = str) -> str:
    lines = [_title(report)]
    for heading, text in _rows(report, spell):
        said, has_mend, mend = text.partition(" Use ") if heading == "Finding" else (text, "", "")
        lines.append(textwrap.fill(f"{heading}: {said}", 100, subsequent_indent="  "))
        lines += [f"  Use {mend}"] if has_mend else []
    return "\n".join(lines)


class _Trial(NamedTuple):
    size: float
    points: int
    reading: Reading
    excuse: Excuse


def _best(witness: Witness, sample: Sample, reading: Reading, excuses: Iterable[Excuse]) -> _Trial:
    """An excuse counts only if it does far better than those before it."""
    read, best = reading.applied(sample), _Trial(math.inf, 0, reading, Excuse())
    for excuse in excuses:
        found = abs(witness.differences(read, **excuse.keywords))
        found = found[np.isfinite(found)]
        size = float(np.quantile(found, witness.share)) if found.size else math.inf
        if size < best.size / 2 and found.size >= best.points / 2:
            best = _Trial(size, found.size, reading, excuse)
        if best.size <= witness.tolerance / 10 or not found.size + best.points:
            break
    return best


class _Hearing:
    def __init__(self, witness: Witness, sample: Sample) -> None:
        self.witness, self.sample, self.tolerance = witness, sample, witness.tolerance
        self.own = _best(witness, sample, Reading(), witness.excuses)
        is_close = self.own.size <= self.tolerance
        self.others = []
        if not is_close or self.own.points < witness.differences(sample).size / 2:
            excuses = witness.excuses[: 1 if is_close else None]
            self.others = [_best(witness, sample, one, excuses) for one in witness.readings]
        self.most = max(one.points for one in (self.own, *self.others))
        self.size = self._size(self.own)
        self.agrees = self.size <= self.tolerance

    def _size(self, trial: _Trial) -> float:
        """Impossible values are NaN, so a reading that loses most of the points fits nothing."""
        return trial.size if trial.points >= self.most / 2 else math.inf

    def _fits(self, trial: _Trial) -> bool:
        leeway = 1 if self.witness.unit == "%" else 5
        return self._size(trial) < min(self.size / _FAR_BETTER, leeway * self.tolerance)

    def objects_to(self, reading: Reading) -> bool:
        if not self.agrees or reading not in self.witness.readings:
            return False
        trial = _best(self.witness, self.sample, reading, [self.own.excuse])
        return trial.size > max(self.tolerance, _FAR_BETTER * self.size)

    def likeliest(self, others: Sequence["_Hearing"]) -> Reading | None:
        """Of the readings that fit far better, and that no witness who agrees objects to."""
        fitting = [
            one
            for one in self.others
            if self._fits(one) and not any(other.objects_to(one.reading) for other in others)
        ]
        least = min((one.size for one in fitting), default=0) * 1.5 + self.tolerance / 100
        fitting.sort(key=lambda one: (one.size > least, one.reading.is_unlikely, -one.points))
        return fitting[0].reading if fitting else None

    def outcome(
        self, others: Sequence["_Hearing"], mend: Callable[[Reading], str]
    ) -> Finding | str:
        """A finding, or a note, which may be empty."""
        witness, own, size = self.witness, self.own, self.size
        reading = None if self.agrees else self.likeliest(others)
        if not (self.agrees or reading) and witness.last_excuses:
            last = _best(witness, self.sample, Reading(), witness.last_excuses)
            own, size = (last, last.size) if self._fits(last) else (own, size)
        amount = f"{float(f'{own.size:.2g}'):g} {witness.unit}".strip()
        if self.most and (reading or size > witness.gross):
            verb = f"disagree by {amount}" if size < math.inf else "cannot both be right"
            cure = (reading.cause, mend(reading)) if reading else ()
            return Finding(
                witness.variables, own.size, witness.unit, f"{witness.subject} {verb}.", *cure
            )
        if not self.most or not witness.is_always_told:
            return ""
        verb = "agree to" if size <= self.tolerance else "differ, and no other reading fits, by"
        return f"{witness.subject} {verb} {amount} {own.excuse.words}".strip() + "."


def _few_columns(case: Case) -> Sample:
    """Small data needs no loop compiled for each reading."""
    sample, water = case.sample, case.salinity or case.temperature
    if water is None or water.stored.values.size <= SMALL:
        return sample
    values = abs(water.stored.values)
    is_wet = (values > 0) & (values < 1e3)
    wet = {
        dim: np.flatnonzero(is_wet.any([d for d in is_wet.dims if d != dim]).values)
        for dim in is_wet.dims
        if dim != sample.dim
    }
    if not all(one.size for one in wet.values()):
        return sample
    room = max(SMALL / is_wet.sizes.get(sample.dim, 1), 8)
    counts = thinned({dim: one.size for dim, one in wet.items()}, room)
    return sample.selected({dim: evenly(wet[dim], counts[dim]) for dim in wet})


def _usable(sample: Sample) -> Sample:
    """With only what places the water, and stand-ins for a position that is lacking."""
    common = {k: v for k, v in sample.keywords.items() if k in COMMON and k not in ("eos", "dtype")}
    finder = Case(sample._replace(keywords=common)).finder
    if not (finder.has("lat") and finder.has("lon")):
        common |= {"anomaly": False} | ({} if finder.has("lat") else {"lat": 45.0})
    return sample._replace(keywords=common)


def check(ds: xr.Dataset, names: Sequence[str], keywords: Mapping[str, Any]) -> CheckReport:
    calls.checked(names, keywords)
    sample, report = sample_of(ds, keywords), CheckReport()
    report.notes.append(f"Read {sample.points:,} of {sample.of:,} samples.")
    first = own_keywords(names[0], keywords, names)
    given = {key: value for key, value in keywords.items() if key in first}
    with warnings.catch_warnings(action="ignore"):
        whole = Case(_usable(sample))
        cases = (
            (whole, witnesses.OF_THE_WHOLE),
            (Case(_few_columns(whole)), witnesses.OF_THE_WATER),
        )
        hearings: list[_Hearing] = []
        for case, find in ((case, find) for case, finders in cases for find in finders):
            with suppress(TeosError):
                hearings += (_Hearing(witness, case.sample) for witness in find(case))
        for hearing in hearings:
            _add(report, hearing.outcome(hearings, lambda one: phrase(one.call(names[0], given))))
    for name in dict.fromkeys(names):
        _count(report, sample._replace(keywords=own_keywords(name, sample.keywords, names)), name)
    return report


def _is_covered(finding: Finding, earlier: Finding) -> bool:
    is_about_the_same = earlier.mend and {*finding.variables} <= {*earlier.variables}
    return bool(not finding.mend or finding.mend == earlier.mend or is_about_the_same)


def _add(report: CheckReport, heard: Finding | str) -> None:
    if isinstance(heard, str):
        report.notes += [heard] if heard else []
    elif not any(_is_covered(heard, one) for one in report.findings):
        # One wrong label upsets several witnesses; those that name its cure are enough.
        report.findings[:] = [*(one for one in report.findings if one.mend), heard]
        report.ok = False


def _count(report: CheckReport, sample: Sample, name: str) -> None:
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            calls.compute(sample.ds, name, sample.keywords).compute(scheduler="sync")
        except TeosError as error:
            report.notes.append(phrase(f"Cannot compute {name}: ", error.args))
            report.ok = False
            return
    assumed = (one.message.args[0] for one in said if isinstance(one.message, TeosWarning))
    # A warning only guesses at what a finding has settled.
    settled = [repr(name) for one in report.findings if one.mend for name in one.variables]
    report.notes += [
        text
        for text in dict.fromkeys(assumed)
        if text not in report.notes and not any(name in text for name in settled)
    ]
    counts, kept, of = missing(sample, name)
    report.notes.append(f"{name} has a value in {kept:,} {of}.")
    report.ok &= kept > 0
    for cause, count in counts.items():
        report.missing[cause] = max(report.missing.get(cause, 0), count)


def joined(reports: Mapping[str, CheckReport]) -> CheckReport:
    """One for all the nodes of a tree, by their paths."""
    whole = CheckReport(ok=bool(reports) and all(one.ok for one in reports.values()))
    for path, one in reports.items():
        whole.findings += [replace(finding, node=path) for finding in one.findings]
        whole.notes += [phrase(f"In node {path!r}: ", note) for note in one.notes]
        for cause, count in one.missing.items():
            whole.missing[cause] = whole.missing.get(cause, 0) + count
    return whole
