"""Where in a column a field has a given value, and what other fields are there."""

import math

import numpy as np

from xteos.engine.expression import Expr, equal, where
from xteos.engine.layout import Array, View, resized
from xteos.engine.program import array_kernel, helper
from xteos.engine.script import Operand, Workspace
from xteos.kernels.interpolation import CURVE_ROWS, fit
from xteos.kernels.packing import PACKING_BUFFERS, intervals_at, pack, shape_at_last


@helper
def _cubic_root(y0: float, y1: float, m0: float, m1: float) -> float:
    """Where Hermite's cubic from 0 to 1 is zero, given that its ends differ in sign."""
    cubic = m0 + m1 - 2 * (y1 - y0)
    square = y1 - y0 - m0 - cubic
    x, step = 0.5, 0.25
    for _ in range(52):
        x += step if (((cubic * x + square) * x + m0) * x + y0 < 0) == (y0 < 0) else -step
        step /= 2
    return x


def _cross(
    rows: Array, row: int, start: Array, count: Array, targets: Array, last: int, out: Array
) -> None:
    for o in range(out.shape[0]):
        for i in range(out.shape[2]):
            first, size = start[o, i], count[o, i]
            for k in range(out.shape[1]):
                out[o, k, i] = np.nan
                for n in range(size - 1):
                    j = first + size - 2 - n if last else first + n
                    y0, y1 = rows[row, j] - targets[o, k, i], rows[row, j + 1] - targets[o, k, i]
                    if not ((y0 <= 0 <= y1) or (y1 <= 0 <= y0)):
                        continue
                    top, h = rows[0, j], rows[0, j + 1] - rows[0, j]
                    if y1 == 0 and (last or y0 != 0):
                        out[o, k, i] = rows[0, j + 1]
                        break
                    if y0 == 0:
                        x = 0.0
                    elif rows.shape[0] == 3:
                        x = y0 / (y0 - y1)
                    elif rows.shape[0] == 6 and rows[5, j] + rows[5, j + 1] > 0:
                        number = _cubic_root(y0, y1, rows[row + 2, j], rows[row + 2, j + 1])
                        x = _cubic_root(-number, 1 - number, rows[5, j] * h, rows[5, j + 1] * h)
                    else:
                        x = _cubic_root(y0, y1, rows[row + 2, j] * h, rows[row + 2, j + 1] * h)
                    out[o, k, i] = min(top + x * h, rows[0, j + 1])
                    break


@array_kernel(buffers=PACKING_BUFFERS + 4, shape=shape_at_last)
def crossing(
    workspace: Workspace,
    first: View,
    second: View,
    position: View,
    targets: Operand,
    *,
    which: int,
    interp: str,
    last: bool,
) -> tuple[View]:
    """The position at which one of a pair of fields, interpolated together, has each value."""
    packed = pack(workspace, position, first, second, [targets], CURVE_ROWS[interp])
    fit(packed, interp)
    wanted = packed.by_column(targets)
    out = workspace.empty(wanted.shape)
    workspace.loop(_cross, packed.rows, which + 1, packed.start, packed.sizes, wanted, last, out)
    return (out.reshape(*resized(packed.shape, workspace.vertical, wanted.shape[1])),)


def _unless_wide(at: Expr, top: Expr, bottom: Expr, p0: Expr, p1: Expr, widest: Expr) -> Expr:
    return where((p1 - p0 <= widest) | equal(at, top) | equal(at, bottom), at, math.nan)


@array_kernel(buffers=PACKING_BUFFERS + 8, shape=shape_at_last)
def unless_in_gap(
    workspace: Workspace, field: View, p: View, position: View, widest: float, at: Operand
) -> tuple[View]:
    """`at`, with NaN where the field's samples on either side are more than `widest` dbar apart."""
    found = intervals_at(pack(workspace, position, field, p, [at]), at, 0.0)
    result = workspace.result(0, found[0].shape)
    workspace.evaluate(_unless_wide, [*found[:3], *found[5:], widest], result)
    return (result,)


def end_of_excess(at_top: Expr, crossing: Expr, upper: Expr, deepest: Expr) -> Expr:
    """How far down from `upper` a field stays positive: nowhere, to its zero, or throughout."""
    below = where(crossing > upper, crossing, where(crossing <= upper, upper, deepest))
    return where(at_top > 0, below, upper + 0 * at_top)
