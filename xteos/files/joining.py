"""Joins the files that hold the same variables, in time."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import TeosError, quoted
from xteos.files.integrity import reason
from xteos.inputs import units
from xteos.inputs.candidates import Candidate, survey
from xteos.inputs.recognition import corrected
from xteos.inputs.variables import attribute, holds_time, is_time, units_of
from xteos.inputs.vocabulary import among, tidy
from xteos.producers import names_for

_SAME_CALENDARS = {
    "": "standard",
    "gregorian": "standard",
    "365_day": "noleap",
    "366_day": "all_leap",
}
_PACKING = ("dtype", "scale_factor", "add_offset")
_COMPARED = 2**18  # values of a variable that two files should share


def name_of(ds: xr.Dataset) -> str:
    return str(ds.encoding["source"])


def misfit(ds: xr.Dataset, other: xr.Dataset, difference: str) -> TeosError:
    return TeosError(f"{name_of(ds)} does not fit with {name_of(other)}: {difference}.")


def record_dim(ds: xr.Dataset) -> Hashable | None:
    unlimited = [d for d in ds.encoding.get("unlimited_dims", ()) if among(d, "t record")]
    times = [dim for dim in ds.dims if is_time(ds, dim) or dim in unlimited]
    count = lambda dim: sum(v.size for v in ds.data_vars.variables.values() if dim in v.dims)  # noqa: E731
    return max(times, key=count, default=None)


def _clock(variable: xr.Variable) -> tuple[str, str] | None:
    unit, calendar = attribute(variable, "units"), tidy(attribute(variable, "calendar"))
    return (unit, _SAME_CALENDARS.get(calendar, calendar)) if " since " in unit else None


def times_of(ds: xr.Dataset, dim: Hashable) -> Array | None:
    """What puts the records in order: numbers on a clock, dates as text, or a bare coordinate."""
    along = [
        n for n in (dim, *ds.variables) if n in ds.variables and ds.variables[n].dims == (dim,)
    ]
    dated = [n for n in along if _clock(ds.variables[n])]
    dated += [n for n in along if among(n, names_for("date")) or holds_time(ds.variables[n])]
    return next((ds.variables[n].values for n in (*dated, *along) if n in (*dated, dim)), None)


def on_one_clock(parts: Sequence[xr.Dataset]) -> None:
    """Counts every file's times, and their bounds, as the first that has them does."""
    first: dict[Hashable, tuple[tuple[str, str], xr.Dataset]] = {}
    for part in parts:
        for name, variable in list(part.variables.items()):
            if not (own := _clock(variable)):
                continue
            wanted, other = first.setdefault(name, (own, part))
            if own[1] != wanted[1] and {own[1], wanted[1]} != {"standard", "proleptic_gregorian"}:
                raise misfit(part, other, f"its calendar is {own[1]!r}, not {wanted[1]!r}")
            for one in (name, attribute(variable, "bounds")) if own[0] != wanted[0] else ():
                if one == name or (one in part.variables and not _clock(part.variables[one])):
                    part[one] = _recounted(part.variables[one], own, wanted[0], part)


def _recounted(
    variable: xr.Variable, own: tuple[str, str], unit: str, part: xr.Dataset
) -> xr.Variable:
    import cftime

    try:
        zero, one = (float(cftime.date2num(d, unit, own[1])) for d in cftime.num2date([0, 1], *own))
    except (ValueError, OverflowError) as error:
        raise TeosError(
            f"The files count time from different dates, and that of {name_of(part)} cannot be "
            f"decoded: {reason(error)}."
        ) from error
    # One unit of time is a whole number of the other.
    step = round(one - zero) if one - zero > 0.9 else 1 / round(1 / (one - zero))
    values = np.round(zero + variable.values.astype(float) * step, 9)
    attrs = variable.attrs | ({"units": unit} if "units" in variable.attrs else {})
    return xr.Variable(variable.dims, values, attrs)


def inputs_of(ds: xr.Dataset) -> dict[Hashable, Candidate]:
    return {c.name: c for found in survey(corrected(ds)).found.values() for c in found}


def refuse_other_labels(ds: xr.Dataset, first: xr.Dataset, names: Any) -> None:
    """Two spellings of one unit are no difference."""
    for name in names:
        own, theirs = ds.variables[name], first.variables[name]
        keys = ("units", "standard_name", "long_name", "positive")
        if _clock(own) or all(attribute(own, key) == attribute(theirs, key) for key in keys):
            continue
        one, other = inputs_of(ds).get(name), inputs_of(first).get(name)
        kinds = [c.role.description if c else "no input" for c in (one, other)]
        if kinds[0] != kinds[1]:
            raise misfit(ds, first, f"its {name!r} is {kinds[0]}, not {kinds[1]}")
        texts = units_of(own), units_of(theirs)
        if texts[0] != texts[1] and not _is_one_unit(*texts, one):
            raise misfit(
                ds, first, f"its {name!r} is in {quoted(texts[0])}, not {quoted(texts[1])}"
            )
        if {tidy(attribute(v, "positive")) for v in (own, theirs)} == {"up", "down"}:
            raise misfit(ds, first, f"its {name!r} is positive the other way")


def _is_one_unit(text: str, other: str, candidate: Candidate | None) -> bool:
    try:
        if candidate is None:
            return not (text and other) or units.between(text, other) == units.Conversion()
        one, two = (
            units.conversion(t, candidate.role) if t else units.Conversion() for t in (text, other)
        )
    except (units.UnknownUnit, units.WrongUnit):
        return False
    return one == two and ("68" in text) == ("68" in other)


def share_alike(one: xr.Variable, other: xr.Variable) -> float:
    """The share of the values that are equal but for round-off, in a part of a large variable."""
    if one.shape != other.shape:
        return 0.0
    if one.size > _COMPARED:
        rows = max(_COMPARED // one.shape[-1], 1)
        middle = (*(n // 2 for n in one.shape[:-2]), slice(n := one.shape[-2:][0] // 2, n + rows))
        one, other = one[middle], other[middle]
    a, b = (v.to_base_variable().compute(scheduler="sync").values for v in (one, other))
    if a.dtype.kind not in "iuf" or b.dtype.kind not in "iuf":
        return float(np.mean(a == b)) if a.size else 1.0
    return (
        float(np.mean(np.isclose(a, b, 1e-6, 1e-5) | np.isnan(a) | np.isnan(b))) if a.size else 1.0
    )


def _is_about_time(ds: xr.Dataset, name: Hashable) -> bool:
    """Each variable's file has a copy of these."""
    bounds = {attribute(variable, "bounds") for variable in ds.variables.values()}
    return ds.variables[name].ndim < 2 or name in bounds


def in_time(
    parts: Sequence[xr.Dataset], dim: Hashable, name: Hashable, repeats: dict[str, None]
) -> tuple[xr.Variable, Array | None]:
    """One variable of several files, and its times. `repeats` collects what to warn of."""
    variables = [part.variables[name].to_base_variable() for part in parts]
    times: list[Any] = [times_of(part, dim) for part in parts]
    if len(parts) == 1:
        return variables[0], times[0]
    order = list(range(len(parts)))
    is_dated = all(one is not None and one.size for one in times)
    if is_dated:
        order.sort(key=lambda i: times[i].min() if times[i].dtype.kind in "iuf" else min(times[i]))
    whole = xr.Variable.concat([variables[i] for i in order], dim, combine_attrs="override")
    whole.encoding = dict(variables[order[0]].encoding)
    if any(
        one.encoding.get(key) != whole.encoding.get(key) for one in variables for key in _PACKING
    ):
        whole.encoding = {
            k: v for k, v in whole.encoding.items() if k not in (*_PACKING, "_FillValue")
        }
    if not is_dated:
        return whole, None
    joined = np.concatenate([times[i] for i in order])
    distinct, kept = np.unique(joined, return_index=True)
    if (
        distinct.size < joined.size
        and name in parts[0].data_vars
        and not _is_about_time(parts[0], name)
    ):
        holders: Array = np.repeat(order, [len(times[i]) for i in order])
        later = parts[holders[np.setdiff1d(np.arange(joined.size), kept)[0]]]
        repeats[f"{name_of(later)} repeats a time of an earlier file, whose values are taken."] = (
            None
        )
    is_in_order = kept.size == joined.size and (np.diff(kept) == 1).all()
    return whole if is_in_order else whole.isel({dim: kept}), distinct
