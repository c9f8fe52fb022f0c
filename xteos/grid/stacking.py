"""Whether a dataset's layers run from the surface down without a gap, and in which order.

Only one-dimensional coordinates are consulted, so the answer is the same in any chunks.
"""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from numpy.lib.stride_tricks import sliding_window_view

from xteos.engine.layout import Array
from xteos.inputs.variables import attribute, is_lazy, plain, units_of
from xteos.inputs.vocabulary import LAYER_COUNT_UNITS, among, tidy


class Stacking(NamedTuple):
    """Where the coordinates are lazy, so are these."""

    bottom_first: xr.Variable
    is_whole: xr.Variable
    fraction: xr.Variable  # of each cell that lies above its sample
    thickness: xr.Variable  # the nominal one
    slope: xr.Variable  # of a smooth curve through levels and bounds, in m a level; or NaN


def of_nominal(levels: xr.Variable, bounds: tuple[xr.Variable, xr.Variable] | None) -> Stacking:
    """From a nominal depth along one dimension, or along none, and perhaps its bounds."""
    found = Stacking(*_whole_columns(_judged, [levels, *(bounds or ())]))
    if bounds and not is_lazy(levels):  # what the levels alone show need not wait for the bounds
        bottom_first, starts_lower = _whole_columns(_at_a_glance, [levels], 2)
        found = found._replace(bottom_first=bottom_first)
        return found._replace(is_whole=xr.Variable((), 0.0)) if starts_lower else found
    return found


def _whole_columns(
    function: Callable[..., Any], inputs: list[xr.Variable], outputs: int = 5
) -> list[xr.Variable]:
    dims = list(inputs[0].dims)
    return list(
        xr.apply_ufunc(
            function,
            *inputs,
            input_core_dims=[dims] * len(inputs),
            output_core_dims=[[], [], dims, dims, dims][:outputs],
            dask="parallelized",
            output_dtypes=[float] * outputs,
            dask_gufunc_kwargs={"allow_rechunk": True},
            keep_attrs=False,
        )
    )


def _at_a_glance(levels: Array) -> tuple[Array, Array]:
    """Whether the bottom comes first, and whether the top level lies over a step down."""
    levels = np.atleast_1d(levels)
    return np.array(levels.size and levels[0] > levels[-1], float), np.array(
        is_detached(levels), float
    )


def is_detached(levels: Array) -> bool:
    top = np.sort(levels, axis=None)[:2]
    return bool(top.size == 2 and top[0] > 1.05 * (top[1] - top[0]))


def _judged(stored: Array, *bounds: Array) -> tuple[Array, ...]:
    bottom_first, starts_lower = _at_a_glance(stored)
    order = slice(None, None, -1 if bottom_first else 1)
    levels = np.atleast_1d(stored)[order]
    slope = np.full(levels.shape, np.nan)
    if bounds:
        top, bottom = np.maximum(np.sort(bounds, axis=0).reshape(2, -1)[:, order], 0)
        above = np.append(0, bottom[:-1])[: top.size]
        # Masking leaves no bounds at the levels that have no water anywhere.
        is_dry = np.logical_and.accumulate(~(bottom > top)[::-1])[::-1]
        is_whole = bool(((abs(top - above) <= 0.01 + 1e-5 * top) | is_dry).all())
        thickness = bottom - top
        with np.errstate(all="ignore"):
            fraction = (levels - top) / thickness
        fraction = np.where((fraction >= 0) & (fraction <= 1), fraction, 0.5)
        if is_whole and levels.size > 1 and (abs(fraction - 0.5) > 1e-4).any():
            slope = _slopes(np.append(np.c_[top, levels], bottom[-1]))
            slope[~(abs(slope - thickness) < 0.01 * thickness)] = np.nan
    else:
        thickness, fraction = _centred_thicknesses(levels), np.full(levels.shape, 0.5)
        is_whole = levels.size > 1 and _is_plausible(levels, thickness)
    on_levels = (values[order].reshape(np.shape(stored)) for values in (fraction, thickness, slope))
    return bottom_first, np.array(is_whole and not starts_lower, float), *on_levels


def _slopes(depths: Array) -> Array:
    """Five-point derivatives at the levels, from bounds and levels in turn."""
    windows, one_sided = sliding_window_view(depths, 5), np.array([-3, -10, 18, -6, 1]) / 6
    inner = windows[1:-1:2] @ (np.array([1, -8, 0, 8, -1]) / 6)
    return np.r_[windows[0] @ one_sided, inner, -windows[-1, ::-1] @ one_sided]


def _centred_thicknesses(levels: Array) -> Array:
    """Those of cells that start at the surface and have these centres."""
    signs = (-1.0) ** np.arange(levels.size)
    return np.asarray(2 * signs * np.cumsum(signs * np.diff(levels, prepend=0)))


def _is_plausible(levels: Array, thickness: Array) -> bool:
    """With levels missing from a smooth grid, the implied cells are thick and thin by turns."""
    steps, swings = np.diff(levels), np.diff(thickness[:4])
    zigzags = (
        swings.size > 1
        and (swings[1:] * swings[:-1] < 0).all()
        and (abs(swings) > 0.5 * steps[:3]).all()
        and (steps[1:3] > 0.98 * steps[:-1][:2]).all()
    )
    return bool((steps > 0).all() and (thickness >= -0.05 * levels).all() and not zigzags)


def of_index(ds: xr.Dataset, dim: Hashable) -> tuple[bool, bool]:
    """(bottom first, whole), from the densities or the numbers that label the layers, if any do."""
    if dim not in ds.xindexes or ds.variables[dim].dtype.kind not in "iuf" or not ds.sizes[dim]:
        return False, True
    variable = ds.variables[dim]
    labels, units = plain(variable).values, units_of(variable)
    counts_upwards = tidy(attribute(variable, "positive")) == "up" and "kg" not in units.lower()
    bottom_first = bool(labels[0] > labels[-1]) != (counts_upwards and labels.size > 1)
    are_numbers = (variable.dtype.kind in "iu" and not units) or among(units, LAYER_COUNT_UNITS)
    steps = np.diff(labels.astype(float))
    is_whole = (steps > 0).all() or (steps < 0).all()
    if are_numbers and not counts_upwards:
        is_whole &= labels.min() <= 1 and (abs(steps) == 1).all()
    return bottom_first, bool(is_whole)
