"""Where a grid meets itself: whether it closes round the globe, and which columns it repeats."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array

_SAME = 2e-4  # degrees, which allows for single precision
_DEPTH = 4  # how many rows or columns a seam may repeat


def _apart(lon: Array, lat: Array, one: Any, other: Any) -> Array:
    east = (lon[one] - lon[other] + 180) % 360 - 180
    return np.asarray(abs(east) + abs(lat[one] - lat[other]))


def _repeats(lon: Array, lat: Array) -> int:
    """How many columns at the end of the last axis are those at its start."""
    for count in range(min(_DEPTH, lon.shape[1] // 3), 0, -1):
        is_same = _apart(lon, lat, np.s_[:, :count], np.s_[:, -count:]) < _SAME
        is_spread = _apart(lon, lat, np.s_[:, :count], np.s_[:, count : 2 * count]) > _SAME
        if (is_same & is_spread).mean() > 0.5:
            return count
    return 0


def _unfold(lon: Array, lat: Array, once: Array) -> None:
    """Strike out the points of the last rows that mirror earlier ones."""
    rows, columns = lon.shape
    x, few = np.arange(columns), np.s_[:: 1 + columns // 32]
    mirrors = (columns + 1 - np.arange(5)[:, None] - x) % columns
    for row in range(rows - 1, max(rows - _DEPTH, 0), -1):
        others = np.arange(row, max(row - _DEPTH, -1), -1)
        apart = _apart(lon, lat, (row, few), (others[:, None, None], mirrors[:, few]))
        for other, shift in np.argwhere((apart < _SAME).mean(axis=-1) > 0.6)[:1]:
            if (_apart(lon, lat, (row, x), (row, x - 1)) > _SAME).mean() > 0.6:
                twin = (others[other], mirrors[shift])
                is_same, is_later = (
                    _apart(lon, lat, (row, x), twin) < _SAME,
                    other > 0 or twin[1] < x,
                )
                once[row, is_same & is_later & (once[twin] > 0)] = np.nan


def _counted(lon: Array, lat: Array, folds: bool) -> Array:
    once = np.ones(lon.shape)
    views = [(lon, lat, once), (lon.T, lat.T, once.T)]
    for *position, marks in views:
        if count := _repeats(*position):
            marks[:, : count // 2] = marks[:, count // 2 - count :] = np.nan
    for view in views * folds:
        _unfold(*view)
        _unfold(*(one[::-1] for one in view))
    return once


def _closes(lon: Array, lat: Array) -> float:
    if lon.shape[1] < 3 or _repeats(lon, lat):
        return 0.0
    step = np.fmax(*(_apart(lon, lat, np.s_[:, i], np.s_[:, i + 1]) for i in (0, -2)))
    return float((_apart(lon, lat, np.s_[:, 0], np.s_[:, -1]) < 1.5 * step).mean() > 0.5)


def _of_plane(
    function: Callable[..., Any],
    position: tuple[xr.Variable, xr.Variable],
    plane: tuple[Hashable, ...],
    gives: tuple[Hashable, ...],
    **options: Any,
) -> xr.Variable:
    sizes = dict(position[0].sizes) | dict(position[1].sizes)
    first = (one.isel({d: 0 for d in one.dims if d not in plane}) for one in position)
    whole = [one.set_dims({dim: sizes[dim] for dim in plane}) for one in first]
    whole = [one if one.chunks is None else one.chunk(-1) for one in whole]
    made: xr.Variable = xr.apply_ufunc(
        function, *whole, input_core_dims=[plane] * 2, output_core_dims=[gives], kwargs=options,
        dask="parallelized", output_dtypes=[float], keep_attrs=False,
    )  # fmt: skip
    return made


def counted_once(
    lon: xr.Variable, lat: xr.Variable, *, plane: tuple[Hashable, ...], folds: bool
) -> xr.Variable:
    """1, or NaN for a column that repeats another."""
    return _of_plane(_counted, (lon, lat), plane, plane, folds=folds)


def closes(lon: xr.Variable, lat: xr.Variable, *, plane: tuple[Hashable, ...]) -> xr.Variable:
    """1 if the two ends of the plane's second axis are neighbours, and else 0."""
    return _of_plane(_closes, (lon, lat), plane, ())
