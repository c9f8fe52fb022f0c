"""Curves through the samples of packed columns.

They are straight lines, monotone cubics (PCHIP), or the MRST-PCHIP of Barker and McDougall (2020).
That one takes SA and CT as functions of the samples' number, and averages their PCHIPs over
rotations of the SA–CT diagram. The number is in turn a PCHIP of pressure. An average of cubics is a
cubic, so only the slopes need averaging.
"""

import math

from xteos.engine.expression import Expr, at_least, multiply_add, where
from xteos.engine.layout import Array, View
from xteos.engine.program import array_kernel, helper
from xteos.engine.script import Operand, Workspace
from xteos.kernels.packing import PACKING_BUFFERS, Packed, intervals_at, pack, shape_at_last

# The rows that define a curve: p, SA and CT; their slopes; and the slope of the samples' number.
CURVE_ROWS = {"linear": 3, "pchip": 5, "mrst": 6}
_SA_SCALE = 9.0  # K for each g/kg: what makes the diagram's axes alike
_TURNS = 8  # over a right angle; with both axes, sixteen directions
_COSINES = tuple(math.cos(math.pi / 2 * n / _TURNS) for n in range(_TURNS))
_SINES = tuple(math.sin(math.pi / 2 * n / _TURNS) for n in range(_TURNS))
_FEWEST_FOR_MRST = 4  # shorter columns get PCHIP, and a number's slope of 0 to say so


def _cubic(y0: Expr | float, y1: Expr | float, m0: Expr, m1: Expr) -> list[Expr | float]:
    """Hermite's, from 0 to 1, highest power first."""
    rise = y1 - y0
    cubic = m0 + m1 - 2 * rise
    return [cubic, rise - m0 - cubic, m0, y0]


def _value(coefficients: list[Expr | float], x: Expr | float) -> Expr | float:
    total = coefficients[0]
    for coefficient in coefficients[1:]:
        total = multiply_add(total, x, coefficient)
    return total


class Interval:
    """SA and CT between two samples. Above the upper sample they keep its values."""

    def __init__(self, *ends: Expr, interp: str) -> None:
        self.top, self.bottom = ends[:2]
        self.thickness = unit = self.bottom - self.top
        self._number: list[Expr | float] = []
        if interp == "mrst":
            by_number = ends[10] + ends[11] > 0
            slopes = (where(by_number, slope * unit, 1) for slope in ends[10:12])
            self._number, unit = _cubic(0.0, 1.0, *slopes), where(by_number, 1, unit)
        self._curves: list[list[Expr | float]] = [
            [y1 - y0, y0]
            if interp == "linear"
            else _cubic(y0, y1, ends[i + 4] * unit, ends[i + 5] * unit)
            for i in (2, 4)
            for y0, y1 in [ends[i : i + 2]]
        ]

    def fraction_at(self, p: Expr) -> Expr:
        return at_least((p - self.top) / self.thickness, 0)

    def water_at(self, fraction: Expr | float) -> list[Expr | float]:
        x = _value(self._number, fraction) if self._number else fraction
        return [_value(curve, x) for curve in self._curves]


def _harmonic(h0: Expr | float, h1: Expr | float, r0: Expr, r1: Expr) -> Expr:
    """The slope of Fritsch and Butland (1984) between two rises, which is zero at an extremum."""
    w0, w1 = 2 * h1 + h0, h1 + 2 * h0
    return where(r0 * r1 > 0, (w0 + w1) * (r0 * r1) / multiply_add(w0 * h0, r1, w1 * h1 * r0), 0)


def _inner_slopes(*windows: Expr, interp: str) -> tuple[Expr | float, ...]:
    """From p, SA and CT at three samples."""
    (h0, h1), SA, CT = ((b - a, c - b) for a, b, c in (windows[:3], windows[3:6], windows[6:]))
    if interp == "pchip":
        return _harmonic(h0, h1, *SA), _harmonic(h0, h1, *CT)
    of_SA: Expr | float = 0.0
    of_CT: Expr | float = 0.0
    for cos, sin in zip(_COSINES, _SINES, strict=True):
        x, y = (
            _harmonic(
                1.0, 1.0, *(a * _SA_SCALE * dSA + b * dCT for dSA, dCT in zip(SA, CT, strict=True))
            )
            for a, b in ((cos, -sin), (sin, cos))
        )
        of_SA, of_CT = of_SA + (cos * x + sin * y), of_CT + (cos * y - sin * x)
    one = 0 * h0 + 1
    return of_SA / (_TURNS * _SA_SCALE), of_CT / _TURNS, _harmonic(h0, h1, one, one)


@helper
def _end_slope(near_h: float, far_h: float, near_rise: float, far_rise: float) -> float:
    """The three-point estimate, limited to keep the curve monotone. With two points, the secant."""
    near, far = near_rise / near_h, far_rise / far_h
    slope = ((2 * near_h + far_h) * near - near_h * far) / (near_h + far_h)
    if slope != slope or abs(slope) > 3 * abs(near):
        return near if slope != slope else 3 * near if slope * near > 0 else 0.0
    return slope if slope * near > 0 else 0.0


@helper
def _rotated_end_slopes(rows: Array, end: int, step: int) -> None:
    near, far = end + step, end + 2 * step
    x0, x1 = (rows[1, near] - rows[1, end]) * _SA_SCALE, (rows[1, far] - rows[1, near]) * _SA_SCALE
    y0, y1 = rows[2, near] - rows[2, end], rows[2, far] - rows[2, near]
    of_SA = of_CT = 0.0
    for turn in range(_TURNS):
        cos, sin = _COSINES[turn], _SINES[turn]
        x = _end_slope(step, step, cos * x0 - sin * y0, cos * x1 - sin * y1)
        y = _end_slope(step, step, sin * x0 + cos * y0, sin * x1 + cos * y1)
        of_SA, of_CT = of_SA + cos * x + sin * y, of_CT + cos * y - sin * x
    rows[3, end], rows[4, end] = of_SA / (_TURNS * _SA_SCALE), of_CT / _TURNS
    rows[5, end] = _end_slope(
        rows[0, near] - rows[0, end], rows[0, far] - rows[0, near], step, step
    )


def _end_slopes(rows: Array, start: Array, count: Array, is_mrst: int) -> None:
    for column in range(start.size):
        first, size = start[column], count[column]
        for step in range(-1, 2 if size > 1 else -1, 2):
            end = first + (0 if step == 1 else size - 1)
            if is_mrst and size >= _FEWEST_FOR_MRST:
                _rotated_end_slopes(rows, end, step)
                continue
            near, far = end + step, end + 2 * step
            h0, h1 = rows[0, near] - rows[0, end], rows[0, far] - rows[0, near]
            for row in range(1, 3):
                r0, r1 = rows[row, near] - rows[row, end], rows[row, far] - rows[row, near]
                rows[row + 2, end] = _end_slope(h0, h1, r0, r1)
                if is_mrst and size == 3:
                    w0, w1 = 2 * h1 + h0, h1 + 2 * h0
                    slope = (w0 + w1) * r0 * r1 / (w0 * h0 * r1 + w1 * h1 * r0)
                    rows[row + 2, near] = slope if r0 * r1 > 0 else 0.0
            if is_mrst:
                rows[5, end] = rows[5, near] = 0.0


def fit(packed: Packed, interp: str) -> None:
    """Fill the rows that follow p, SA and CT."""
    if interp == "linear":
        return
    rows = packed.rows.rows()[: CURVE_ROWS[interp]]
    windows = [row.cut(0, *span) for row in rows[:3] for span in ((0, -2), (1, -1), (2, None))]
    packed.along(_inner_slopes, windows, *(row.cut(0, 1, -1) for row in rows[3:]), interp=interp)
    columns = (one.reshape(one.size) for one in (packed.start, packed.sizes))
    packed.workspace.loop(_end_slopes, packed.rows, *columns, interp == "mrst")


def _water_at(p: Expr, *ends: Expr, interp: str) -> tuple[Expr | float, ...]:
    interval = Interval(*ends, interp=interp)
    return tuple(interval.water_at(interval.fraction_at(p)))


@array_kernel(buffers=PACKING_BUFFERS + 14, shape=shape_at_last)
def water_on_levels(
    workspace: Workspace,
    SA: View,
    CT: View,
    p: View,
    reach: Operand,
    levels: Operand,
    *,
    interp: str,
) -> list[View]:
    """SA and CT at the pressures `levels`."""
    packed = pack(workspace, p, SA, CT, [reach, levels], CURVE_ROWS[interp])
    fit(packed, interp)
    found = intervals_at(packed, levels, reach)
    water = [workspace.result(number, found[0].shape) for number in range(2)]
    workspace.evaluate(_water_at, found, *water, interp=interp)
    return water
