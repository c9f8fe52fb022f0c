"""Curves through the samples of packed columns: monotone cubics (PCHIP) or straight lines."""

import math
from typing import NamedTuple

from xteos.engine.expression import Expr, at_least, multiply_add, where
from xteos.engine.layout import Array
from xteos.engine.loop import Workspace, evaluate
from xteos.engine.program import array_kernel
from xteos.kernels.packing import (
    PACKING_BUFFERS,
    Packed,
    compiled,
    interval_at,
    pack,
    shape_at_last,
)

CURVE_BUFFERS = PACKING_BUFFERS + 2


class Curves(NamedTuple):
    """Along the packed row: the samples, and the slopes of SA and CT at them."""

    p: Array
    SA: Array
    CT: Array
    SA_slope: Array
    CT_slope: Array

    def intervals(self) -> list[Array]:
        """The ten values that define each interval of the row, as `Interval` takes them."""
        return [end for row in self for end in (row[:-1], row[1:])]

    def intervals_at(self, index: Array) -> list[Array]:
        return [row[index] for row in self.intervals()]


class Interval:
    """SA and CT between two samples. Above the upper sample they keep its values."""

    def __init__(self, *ends: Expr, interp: str) -> None:
        self.top, self.bottom, *rest = ends
        self.thickness = self.bottom - self.top
        self._polynomials = []
        for (y0, y1), (m0, m1) in ((rest[0:2], rest[4:6]), (rest[2:4], rest[6:8])):
            rise, m0, m1 = y1 - y0, m0 * self.thickness, m1 * self.thickness
            cubic = m0 + m1 - 2 * rise
            linear = interp == "linear"
            self._polynomials.append([rise, y0] if linear else [cubic, rise - m0 - cubic, m0, y0])

    def fraction_at(self, p: Expr) -> Expr:
        return at_least((p - self.top) / self.thickness, 0)

    def water_at(self, fraction: Expr | float) -> list[Expr]:
        values = []
        for total, *coefficients in self._polynomials:
            for coefficient in coefficients:
                total = multiply_add(total, fraction, coefficient)
            values.append(total)
        return values


def _inner_slopes(*windows: Expr) -> tuple[Expr, ...]:
    """From p, SA and CT at three samples: the weighted harmonic mean of the two secants.

    This is the slope of Fritsch and Butland (1984), which is zero at an extremum.
    """
    (h0, h1), *rises = ((b - a, c - b) for a, b, c in (windows[:3], windows[3:6], windows[6:]))
    w0, w1 = 2 * h1 + h0, h1 + 2 * h0
    return tuple(
        where(r0 * r1 > 0, (w0 + w1) * (r0 * r1) / multiply_add(w0 * h0, r1, w1 * h1 * r0), 0)
        for r0, r1 in rises
    )


def _end_slopes(P: Array, Y: Array, start: Array, count: Array, slopes: Array) -> None:
    """The three-point estimate at both ends of each column, limited to keep the curve monotone."""
    for column in range(start.size):
        for step in (1, -1):
            if count[column] < 2:
                continue
            end = start[column] + (0 if step == 1 else count[column] - 1)
            near_h, far_h = P[end + step] - P[end], P[end + 2 * step] - P[end + step]
            slope = near = (Y[end + step] - Y[end]) / near_h
            if count[column] > 2:
                far = (Y[end + 2 * step] - Y[end + step]) / far_h
                slope = ((2 * near_h + far_h) * near - near_h * far) / (near_h + far_h)
                if slope * near <= 0:
                    slope = 0.0
                elif abs(slope) > 3 * abs(near):
                    slope = 3 * near
            slopes[end] = slope


def fit(workspace: Workspace, packed: Packed, interp: str) -> Curves:
    rows = (packed.p, packed.SA, packed.CT)
    if interp == "linear":
        return Curves(*rows, packed.p, packed.p)  # straight lines never read the slopes
    slopes = workspace.empty("slopes", (2, packed.p.size))
    slopes[:, 0] = slopes[:, -1] = math.nan
    windows = [part for row in rows for part in (row[:-2], row[1:-1], row[2:])]
    evaluate(_inner_slopes, windows, *slopes[:, 1:-1])
    at_ends = compiled(_end_slopes, "void(f8[::1], f8[::1], i4[::1], i4[::1], f8[::1])")
    for row, of_row in zip(rows[1:], slopes, strict=True):
        at_ends(packed.p, row, packed.start.ravel(), packed.sizes.ravel(), of_row)
    return Curves(*rows, *slopes)


def _water_at(p: Expr, *ends: Expr, interp: str) -> tuple[Expr, ...]:
    interval = Interval(*ends, interp=interp)
    return tuple(interval.water_at(interval.fraction_at(p)))


@array_kernel(buffers=CURVE_BUFFERS + 14, shape=shape_at_last)
def water_on_levels(
    workspace: Workspace,
    SA: Array,
    CT: Array,
    p: Array,
    reach: float,
    levels: Array,
    *,
    interp: str,
) -> tuple[Array, Array]:
    """SA and CT at the pressures `levels`."""
    shape = shape_at_last([levels.shape, SA.shape, CT.shape, p.shape], workspace.vertical)
    packed = pack(workspace, SA, CT, p, shape)
    wanted = packed.by_column(levels)
    ends = fit(workspace, packed, interp).intervals_at(interval_at(packed, wanted, reach))
    water = workspace.empty("water", (2, *wanted.shape))
    evaluate(_water_at, [wanted, *ends], *water, interp=interp)
    return packed.restored(water[0]), packed.restored(water[1])
