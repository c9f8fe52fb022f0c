"""The links between neighbouring columns of a section or a grid, with their lengths and widths."""

from typing import NamedTuple

import numpy as np

from xteos.engine.layout import Array
from xteos.kernels.constants import EARTH_RADIUS

_SHORTEST = 1.0  # m: for columns that a seam or a pole repeats
_SHORTEST_FOLD = 16  # columns


class Links(NamedTuple):
    first: Array  # positions in the flattened grid
    second: Array
    length: Array
    width: Array

    def among(self, is_kept: Array) -> "Links":
        both = is_kept[self.first] & is_kept[self.second]
        return Links(*(values[both] for values in self))


def distance(lon0: Array | float, lat0: Array | float, lon1: Array, lat1: Array) -> Array:
    east, north = (np.sin(np.radians(d) / 2) ** 2 for d in (lon1 - lon0, lat1 - lat0))
    haversine = north + np.cos(np.radians(lat0)) * np.cos(np.radians(lat1)) * east
    return np.asarray(2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.clip(haversine, 0, 1))))


def links_of(lon: Array, lat: Array) -> Links:
    """A grid's axis wraps where its ends are no further apart than their own neighbours."""
    number, steps, spacing = np.arange(lon.size).reshape(lon.shape), [], []
    for axis in range(lon.ndim):
        step = distance(lon, lat, np.roll(lon, -1, axis), np.roll(lat, -1, axis))
        along = np.moveaxis(step, axis, 0)
        may_wrap = lon.ndim == 2 and len(along) > 3
        wraps = may_wrap and along[-1] <= 1.5 * np.fmax(along[0], along[-2])
        along[-1] = np.where(wraps, along[-1], np.nan)
        before = np.roll(step, 1, axis)
        steps.append(np.maximum(step, _SHORTEST))
        spacing.append((np.fmin(step, before) + np.fmax(step, before)) / 2)
    parts = []
    for axis, step in enumerate(steps):
        across = spacing[1 - axis] if lon.ndim == 2 else np.ones(lon.shape)
        width = np.fmax((across + np.roll(across, -1, axis)) / 2, _SHORTEST)
        is_link = np.isfinite(step)
        parts.append([v[is_link] for v in (number, np.roll(number, -1, axis), step, width)])
        if lon.ndim == 2:
            for end in (0, -1):
                edge = (np.take(v, end, axis) for v in (number, lon, lat, spacing[axis], across))
                parts += _across_fold(*edge)
    return Links(*map(np.concatenate, zip(*parts, strict=True)))


def _across_fold(
    number: Array, lon: Array, lat: Array, inward: Array, along: Array
) -> list[list[Array]]:
    """Links from a grid's edge to its mirror image, if that lies beside it, as on a tripolar grid.

    Models pivot on a cell or on a corner, and some repeat a row, so the image may be two steps off.
    """
    if number.size < _SHORTEST_FOLD:
        return []
    own = np.arange(number.size)
    images = [np.roll(own[::-1], shift) for shift in (-1, 0, 1)]
    lengths = [distance(lon, lat, lon[image], lat[image]) for image in images]
    best = int(np.argmin([np.nansum(length) for length in lengths]))
    image, length = images[best], lengths[best]
    is_near = length <= 2.5 * inward
    # On a straight edge, an image is on average half the edge's length away.
    is_folded = np.nansum(length) < 0.25 * number.size * np.nansum(along)
    if not is_folded or is_near.mean() <= 0.5:
        return []
    is_link = is_near & (own < image) & np.isfinite(along)
    values = (number, number[image], np.maximum(length, _SHORTEST), along)
    return [[v[is_link] for v in values]]


def nearest(lon: Array, lat: Array, links: Links, place: tuple[float, float]) -> int | None:
    """The column nearest to (lon, lat), unless that place lies outside the grid."""
    distances = np.nan_to_num(distance(*place, lon, lat), nan=np.inf).ravel()
    column = int(distances.argmin())
    own = links.length[(links.first == column) | (links.second == column)]
    return column if distances[column] <= 0.75 * own.max(initial=0) + _SHORTEST else None
