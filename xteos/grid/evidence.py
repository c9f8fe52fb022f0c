"""Tests of what a dataset says of its cells and its floor. xarray's operations leave both stale.

A verdict is a Variable with no dimensions: 1 if the evidence is possible, else 0. It is lazy if the
evidence is, and reads only a bounded part of a large field.
"""

from collections.abc import Callable, Hashable, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import Words, phrase
from xteos.grid.dimensions import Dimensions
from xteos.inputs.sources import Derived, Field, Term
from xteos.inputs.variables import is_lazy, is_time
from xteos.kernels import cells

_SAMPLED = 24  # columns along each dimension


def _verdict(test: Callable[..., Any], *inputs: xr.Variable) -> xr.Variable:
    if not any(map(is_lazy, inputs)):
        return xr.Variable((), float(test(*(one.values for one in inputs))))
    verdict: xr.Variable = xr.apply_ufunc(
        _as_number,
        *inputs,
        kwargs={"test": test},
        input_core_dims=[one.dims for one in inputs],
        dask="parallelized",
        output_dtypes=[float],
        dask_gufunc_kwargs={"allow_rechunk": True},
        keep_attrs=False,
    )
    return verdict


def _as_number(*arrays: Array, test: Callable[..., Any]) -> Array:
    return np.array(test(*arrays), float)


def fails(verdict: xr.Variable | None) -> bool:
    """Whether that is known without computing."""
    return verdict is not None and not is_lazy(verdict) and not verdict.values


def set_aside(dimensions: Dimensions, verdict: xr.Variable | None, fault: Words) -> bool:
    if fails(verdict):
        dimensions.finder.warnings.append(phrase(fault, ", and is set aside."))
    return fails(verdict)


def as_term(verdict: xr.Variable) -> Term:
    return Field(f"[~verdict {verdict.data.name}]", verdict) if is_lazy(verdict) else float(verdict)


def guarded(term: Term, verdict: xr.Variable | None, fault: Words, cure: Words) -> Term:
    """The term; or if lazy evidence turns out to fail, NaN with a warning."""
    if verdict is None or not is_lazy(verdict):
        return term
    doubt = phrase(fault, ", so the result is NaN. Pass ", cure, " to do without.")
    return Derived(cells.if_sound, (term, as_term(verdict)), doubt, checks=True)


def at_first_time(ds: xr.Dataset, values: xr.Variable) -> xr.Variable:
    return values.isel({d: 0 for d, size in values.sizes.items() if size and is_time(ds, d)})


def profile(ds: xr.Dataset, values: xr.Variable, dim: Hashable) -> xr.Variable:
    """One value a level, from those that `where` or `concat` has spread over other dimensions."""
    values = at_first_time(ds, values)
    across = [d for d in values.dims if d != dim]
    return values.reduce(nanmax, across) if across else values


def nanmax(values: Any, axis: Any) -> Any:
    """Without the warning about a level that is all land."""
    highest = np.max(np.where(np.isnan(values), -np.inf, values), axis=axis)
    return np.where(np.isinf(highest), np.nan, highest)


def of_bounds(level: xr.Variable, one: xr.Variable, other: xr.Variable) -> xr.Variable:
    return _verdict(_are_bounds_possible, level, one, other)


def _are_bounds_possible(level: Array, one: Array, other: Array) -> bool:
    level, one, other = np.atleast_1d(level, one, other)
    is_stated = np.isfinite(level + one + other)
    is_open = is_stated & (one != other)
    order = np.flatnonzero(is_open)[np.argsort(level[is_open])]
    level, (top, bottom) = level[order], np.sort([one[order], other[order]], axis=0)
    slack = cells.GAP + 1e-4 * abs(bottom)
    contains = (top - slack <= level) & (level <= bottom + slack)
    overlaps = top[1:] < bottom[:-1] - slack[:-1]
    return bool(is_open.any() >= is_stated.any() and contains.all() and not overlaps.any())


def floor_sign(ds: xr.Dataset, floor: xr.Variable) -> xr.Variable:
    """1 for depths and −1 for heights, by the majority: a tidal flat lies above the datum.

    As a verdict it fails for a floor that is 0 everywhere, as in the difference of two runs.
    """
    return _verdict(_majority, _sparse(at_first_time(ds, floor)))


def _sparse(values: xr.Variable) -> xr.Variable:
    return values[tuple(slice(None, None, size // 300 + 1) for size in values.shape)]


def _majority(floor: Array) -> float:
    stated = floor[(abs(floor) < 12000) & ~np.isin(floor, (-99, -999, -9999))]
    return 0 if stated.size and not stated.any() else -1 if np.sign(stated).sum() < 0 else 1


def of_thickness(
    dimensions: Dimensions,
    dim: Hashable,
    thickness: xr.Variable,
    nominal: xr.Variable | None,
    is_whole: xr.Variable,
) -> xr.Variable:
    """`thickness` and the `nominal` depth are both in m, or in dbar."""
    stored = (dimensions.finder.as_stored(group) for group in ("temperature", "salinity"))
    water = next((one.stored.values for one in stored if one and dim in one.dims), thickness)
    levels = xr.Variable([dim], np.full(thickness.sizes[dim], np.nan))
    sample = _sample(dimensions, dim, [thickness, water])
    return _verdict(
        _is_thickness_possible, *sample, levels if nominal is None else nominal, is_whole
    )


def _sample(
    dimensions: Dimensions, dim: Hashable, fields: Sequence[xr.Variable]
) -> list[xr.Variable]:
    """Some columns of each field, with the levels last. Of lazy fields, those near the middle."""
    sizes = {d: size for field in fields for d, size in field.sizes.items() if d != dim}
    across = list(filter(dimensions.is_horizontal, sizes)) or [
        d for d in sizes if not is_time(dimensions.ds, d)
    ]
    chosen: dict[Hashable, slice] = dict.fromkeys(sizes, slice(1))
    for d in across:
        cuts = next((f.chunksizes[d] for f in fields if is_lazy(f) and d in f.dims), (sizes[d],))
        end = list(accumulate(cuts))[len(cuts) // 2]
        start = max(end - max(cuts[len(cuts) // 2], _SAMPLED), 0)
        chosen[d] = slice(start, max(end, _SAMPLED), max((end - start) // _SAMPLED, 1))
    parts = [field.isel(chosen, missing_dims="ignore") for field in fields]
    shape = {d: size for part in parts for d, size in part.sizes.items() if d != dim}
    return [part.set_dims(shape | {dim: part.sizes[dim]}) for part in parts]


def _is_thickness_possible(thickness: Array, water: Array, nominal: Array, is_whole: Array) -> bool:
    if not thickness.size:
        return True
    order = np.argsort(nominal, kind="stable")
    h, water = (values.reshape(-1, nominal.size)[:, order] for values in (thickness, water))
    z = nominal[order]
    # Fill values are no evidence either way.
    has_water = (abs(water) < 1e3) & (water != 0) & (h > -900) & (h < 12000)
    if not has_water.any():
        return True
    is_wet = has_water & (h > cells.EMPTY)
    if not is_wet.any() or np.mean(h[has_water] < -cells.GAP) > 0.1:
        return False
    h, is_wet = np.where(is_wet, h, 0)[is_wet.any(axis=1)], is_wet[is_wet.any(axis=1)]
    if np.isnan(z).any():
        return True
    last, total = z.size - 1 - is_wet[:, ::-1].argmax(axis=1), h.sum(axis=1)
    # Where the cells follow the terrain, the nominal depth is only that of a typical column.
    top = h[last > 0, 0]
    leeway = 4 if top.size and np.ptp(top) > 0.2 * top.max() else 1.5
    if np.median((total - h[np.arange(len(h)), last]) / (z[last] + 10)) > leeway:
        return False
    if is_whole and total.max() < 1e-3 * z[-1]:
        return False
    return _keeps_step(h, is_wet, z, bool(is_whole))


def _keeps_step(h: Array, is_wet: Array, z: Array, is_whole: bool) -> bool:
    """Cells that are alike in every column are fixed ones, and so span their nominal levels."""
    spanned = apart = 0.0
    if len(np.unique(h, axis=0)) == 1 and (wet := np.flatnonzero(is_wet[0])).size > 2:
        # One column may follow the terrain; but means over n levels span just 1/n of their depth.
        ratio = z[wet[1:-1]] / (h[0].cumsum() - h[0] / 2)[wet[1:-1]]
        if is_whole and 1 < (n := round(ratio[0])) < 6 and (abs(ratio / n - 1) < 0.03).all():
            return False
    for k in range(z.size - 2):
        above_floor = is_wet[:, k : k + 3].all(axis=1)
        steps = (h[above_floor, k] + h[above_floor, k + 1]) / 2
        if steps.size < 2:
            continue
        if np.quantile(abs(steps / np.median(steps) - 1), 0.75) > 0.002:
            return True
        spanned, apart = spanned + np.median(steps), apart + z[k + 1] - z[k]
        slack = 5 + np.median(steps) / 2  # a level need not lie in the middle of its cell
        if spanned > 1.1 * apart + slack or (is_whole and spanned < 0.9 * apart - slack):
            return False
    return True
