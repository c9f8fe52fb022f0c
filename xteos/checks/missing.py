"""Why samples or columns have no result."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from xteos import calls
from xteos.checks.readings import tried
from xteos.checks.sample import Sample, sample_of
from xteos.errors import WARNINGS, Phrase, TeosError, advice, phrase, warn
from xteos.execute.coincidence import is_all_nan
from xteos.execute.labels import values_of
from xteos.inputs.ranking import WATER
from xteos.inputs.remembered import DERIVED
from xteos.inputs.sources import Source
from xteos.inputs.variables import is_lazy
from xteos.kernels import screening
from xteos.plan.planner import Planner
from xteos.quantities import QUANTITIES

ABSENT, _UNDEFINED = "absent in the file", "undefined for that water"
# What a column is lost to, if these keywords would give it a value.
_REMEDIES: tuple[tuple[str, dict[str, Any]], ...] = (
    ("starts too deep", {"max_extension": 12000.0}),
    ("criterion never met", {"unstratified": "bottom"}),
    ("too shallow for p_ref", {"p_ref": "bottom"}),
    ("short of the limits", {"partial": True}),
)


def _stages(planner: Planner, source: Source) -> dict[str, str]:
    """By cause: a value that is NaN wherever that cause or an earlier one applies."""
    reader = planner.water.reader
    bare = replace(
        source,
        stored=replace(source.stored, flags=[]),
        adjusted=source.adjusted and replace(source.adjusted, flags=[]),
    )
    stored = (reader.stored(one, watched=False) for one in (bare, source))
    values = (next(stored), reader.wet(bare), next(stored), reader.read(source))
    causes = (ABSENT, "land", "a flag", "a range")
    return {
        c: planner.builder.apply(screening.magnitude, v)
        for c, v in zip(causes, values, strict=True)
    }


def _lost_samples(sample: Sample, name: str) -> list[tuple[str, xr.Variable]]:
    """In the order in which the causes get the blame."""
    planner = Planner(sample.ds, calls.checked([name], sample.keywords))
    found: list[tuple[str, str]] = []
    for group in WATER:
        with suppress(TeosError):
            found += _stages(planner, planner.finder.source(group)).items()
    order = [ABSENT, "land", "a flag", "a range"]
    found.sort(key=lambda pair: order.index(pair[0]))
    for cause, form in (("no position", "lat"), ("no position", "lon"), ("no pressure", "p")):
        with suppress(TeosError):
            found.append((cause, str(planner.water.get(form))))
    values = values_of(planner, {value: "float64" for _, value in found})
    lost = [(cause, values[value].compute(scheduler="sync").isnull()) for cause, value in found]
    for mask in planner.grid.masks:  # what a mask calls land is land, though it be absent too
        is_set = planner.builder.apply(screening.magnitude, planner.water.reader.term(mask.values))
        lost.insert(
            0,
            ("land", (values_of(planner, {is_set: "float64"})[is_set] > 1e-3) != mask.marks_water),
        )
    return lost


def missing(sample: Sample, name: str) -> tuple[dict[str, int], int, str]:
    """The number lost to each cause, the number with a value, and whether of samples or columns."""
    with warnings.catch_warnings(action="ignore"):
        lost, dim = _lost_samples(sample, name), sample.dim
    parameters = QUANTITIES[name].parameters
    result = tried(sample, name).astype(float).notnull()
    frame = {d: size for _, one in lost for d, size in one.sizes.items()}
    by_column = dim is not None and (dim not in result.dims or "max_extension" in parameters)
    by_column = by_column and (result.ndim > 0 or len(frame) == 1 or not result)

    def reduced(values: xr.Variable) -> xr.Variable:
        return values.any([d for d in values.dims if d not in frame or (by_column and d == dim)])

    left = ~reduced(result).set_dims({d: n for d, n in frame.items() if not by_column or d != dim})
    counts: dict[str, int] = {}

    def blame(cause: str, applies: xr.Variable) -> None:
        nonlocal left
        if count := int((left & applies).sum()):
            counts[cause], left = counts.get(cause, 0) + count, left & ~applies

    is_gone = xr.Variable((), False)
    for cause, is_lost in lost:
        is_gone = is_gone | is_lost
        blame(cause, is_gone.all([dim]) if by_column and dim in is_gone.dims else is_gone)
    remedies: dict[str, Any] = {}
    for cause, keywords in _REMEDIES:
        is_own = keywords.keys() <= parameters.keys() and (
            "p_ref" not in keywords or "surface" in parameters
        )
        if by_column and is_own and left.any():
            remedies |= keywords
            blame(cause, reduced(tried(sample, name, **remedies).notnull()))
    blame("too few samples, or a gap" if by_column else _UNDEFINED, xr.Variable((), True))
    return counts, int(reduced(result).sum()), "columns" if by_column else "samples"


def own_keywords(name: str, keywords: Mapping[str, Any], names: Sequence[str]) -> dict[str, Any]:
    """Those of a call with several quantities that reach this one."""
    request = calls.checked(names, keywords)
    own = request.quantities[QUANTITIES[name]]
    common = {k: v for k, v in keywords.items() if k in request.inputs or hasattr(request, k)}
    if QUANTITIES[name].eos != "any" and len(names) > 1:
        common.pop("eos", None)
    return common | {key: value for key, value in own.items() if value is not None}


def why_empty(ds: xr.Dataset, name: str, keywords: Mapping[str, Any]) -> Phrase | None:
    """The warning for a result with no value at all. None if the data has none either."""
    with suppress(TeosError):
        counts, kept, of = missing(sample_of(ds, keywords), name)
        is_masked = "land" in counts and _has_water(ds, name, keywords)
        causes = {c: n for c, n in counts.items() if c != ABSENT and (c != "land" or is_masked)}
        # Some of gsw's functions are undefined for most water, as the salinity at which it freezes.
        is_undefined = "function" in QUANTITIES[name].options and _UNDEFINED in causes
        if causes and not kept and not is_undefined:
            listed = ", ".join(f"{cause}: {count:,}" for cause, count in causes.items())
            return phrase(
                f"{name} has no value at all, though the data has some. Lost {of}, by cause: "
                f"{listed}. ",
                *(advice("ds.teos.check()", "`xteos check`"), " tells more."),
            )
    return None


def _has_water(ds: xr.Dataset, name: str, keywords: Mapping[str, Any]) -> bool:
    """Whether anything but NaN and zeros lies under the mask."""
    sample = sample_of(ds, keywords)
    finder = Planner(sample.ds, calls.checked([name], keywords)).finder
    stored = filter(None, map(finder.as_stored, WATER))
    return any((abs(one.stored.values) > 0).any() for one in stored)


def doubt_empty(
    ds: xr.Dataset,
    names: Sequence[str],
    keywords: Mapping[str, Any],
    made: Sequence[xr.Variable],
    said: int,
) -> None:
    """Warn of results in memory that are all NaN, unless a warning since `said` explains them."""
    if WARNINGS.count != said:
        return
    for name in dict.fromkeys(names):
        own = [v for v in made if v.attrs.get(DERIVED) == name]
        if own and all(not is_lazy(v) and is_all_nan(np.asarray(v.values)) for v in own):
            doubt = why_empty(ds, name, own_keywords(name, keywords, names))
            WARNINGS.count = said
            if doubt:
                warn(doubt)
