"""What positions tell of a grid: whether it closes, repeats columns, or has been thinned."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.kernels.constants import EARTH_RADIUS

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
    position: tuple[xr.Variable, ...],
    plane: tuple[Hashable, ...],
    gives: tuple[Hashable, ...],
    **options: Any,
) -> xr.Variable:
    sizes = dict(position[0].sizes) | dict(position[1].sizes)
    first = (one.isel({d: 0 for d in one.dims if d not in plane}) for one in position)
    whole = [one.set_dims({dim: sizes[dim] for dim in plane}) for one in first]
    whole = [one if one.chunks is None else one.chunk(-1) for one in whole]
    made: xr.Variable = xr.apply_ufunc(
        function, *whole, input_core_dims=[plane] * len(whole), output_core_dims=[gives],
        kwargs=options, dask="parallelized", output_dtypes=[float], keep_attrs=False,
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


def _thinning(lon: Array, lat: Array, area: Array) -> float:
    if min(lon.shape) < 3:
        return 1.0
    y, x = np.meshgrid(*(np.arange(1, n - 1, 1 + n // 24) for n in lon.shape))
    (ex, nx), (ey, ny) = (
        ((lon[after] - lon[before] + 180) % 360 - 180, lat[after] - lat[before])
        for before, after in (((y, x - 1), (y, x + 1)), ((y - 1, x), (y + 1, x)))
    )
    ground = abs(ex * ny - ey * nx) * np.cos(np.radians(lat[y, x]))
    ratios = ground * np.radians(EARTH_RADIUS / 2) ** 2 / area[y, x]
    ratios = np.sort(ratios[np.isfinite(ratios)])
    middle = ratios[ratios.size // 3 : ratios.size - ratios.size // 3]
    whole = np.round(middle[middle.size // 2]) if middle.size else 1.0
    return float(whole) if whole <= 400 and (abs(middle - whole) < 0.04 * whole**0.5).all() else 1.0


def thinning(*fields: xr.Variable, plane: tuple[Hashable, ...]) -> xr.Variable:
    """From longitude, latitude and area: how many cells each stands for, if a whole number."""
    return _of_plane(_thinning, fields, plane, ())
