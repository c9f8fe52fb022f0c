"""Integrals over depth: of uniform cells, and of values that are linear between samples."""

import math

import numpy as np

from xteos.engine.expression import Expr, at_least, at_most, is_number, report, where
from xteos.engine.layout import Array, View, resized
from xteos.engine.program import array_kernel
from xteos.engine.script import Operand, Workspace
from xteos.kernels.cells import GAP
from xteos.kernels.packing import PACKING_BUFFERS, as_cube, map_shape, pack


def in_cell(
    f: Expr, top: Expr, thickness: Expr, upper: Expr, lower: Expr, *, moment: bool
) -> tuple[Expr, Expr, Expr]:
    """A cell's share of ∫ f dd (or of ∫ f d dd), its length within the limits, and its bottom."""
    bottom = top + thickness
    start = at_least(top, upper)
    length = at_least(at_most(bottom, lower) - start, 0) + 0 * bottom
    share = f * length
    if moment:
        share = share * (start + length / 2)
    return share, length + 0 * f, where(thickness > 0, bottom + 0 * f, math.nan)


def room_below(bottom: Expr, thickness: Expr, floor: Expr, lower: Expr) -> Expr:
    """Negative if the floor and the limit lie further under a cell than a model rounds them."""
    return bottom + 0.6 * thickness + 3 - at_most(floor, lower)


def unless_short(total: Expr, room: Expr) -> tuple[Expr, Expr]:
    return total, report(is_number(total) & (room < 0))


def unless_gap(total: Expr, end: Expr, is_whole: Expr) -> tuple[Expr, Expr]:
    return total, report((where(is_number(total), 0, end) > 0) & (is_whole < 1))


def under_ice(highest: Expr, draft: Expr) -> Expr:
    """Where the water starts, given the height of the highest cell's top."""
    return where(draft > 0, at_least(0 - highest, draft), 0)


def over_cells(
    total: Expr,
    length: Expr,
    floor: Expr,
    surface: Expr,
    upper: Expr,
    lower: Expr,
    *,
    partial: bool,
) -> tuple[Expr, Expr]:
    """The sums, unless the column is land, or has a gap within the limits."""
    is_whole = is_number(floor) & (upper <= lower)
    if not partial:
        span = at_most(floor, lower) - at_least(surface, upper)
        is_whole = is_whole & (span - length < GAP + 1e-5 * floor)
    return where(is_whole, total, math.nan), where(is_whole, length, math.nan)


def _sum_down(values: Array, out: Array) -> None:
    for o in range(values.shape[0]):
        for i in range(values.shape[2]):
            out[o, 0, i] = 0.0
        for k in range(values.shape[1]):
            for i in range(values.shape[2]):
                value = values[o, k, i]
                out[o, 0, i] += value if value == value else 0.0


def _largest(values: Array, out: Array) -> None:
    for o in range(values.shape[0]):
        for i in range(values.shape[2]):
            out[o, 0, i] = np.nan
        for k in range(values.shape[1]):
            for i in range(values.shape[2]):
                value, most = values[o, k, i], out[o, 0, i]
                out[o, 0, i] = value if (value > most) | (most != most) else most


@array_kernel(buffers=1, shape=map_shape)
def fold(workspace: Workspace, *fields: View, ways: tuple[str, ...]) -> list[View]:
    """The "sum" or the "max" of each field's numbers down the columns, in the order stored."""
    axis, results = workspace.vertical, []
    shape = np.broadcast_shapes(*(field.shape for field in fields))
    for field, way in zip(fields, ways, strict=True):
        results.append(workspace.empty(resized(shape, axis, 1)))
        cubes = (as_cube(one, axis) for one in (workspace.filled(field, shape), results[-1]))
        workspace.loop(_sum_down if way == "sum" else _largest, *cubes)
    return results


def fold_on(block: Array, so_far: Array | None, way: str, axis: int) -> Array:
    """`fold`, carried on from one chunk through the next, with the same bits."""
    total = np.full(np.delete(block.shape, axis), 0.0 if way == "sum" else np.nan)
    total = total if so_far is None else so_far
    for level in np.moveaxis(block, axis, 0):
        total = (
            total + np.where(np.isnan(level), 0, level) if way == "sum" else np.fmax(total, level)
        )
    return np.asarray(total)


def _trapezoids(
    D: Array,
    F: Array,
    start: Array,
    count: Array,
    uppers: Array,
    lowers: Array,
    reach: float,
    partial: int,
    moment: int,
    out: Array,
) -> None:
    for column in range(start.size):
        out[0, column] = out[1, column] = np.nan
        first, last = start[column], start[column] + count[column] - 1
        upper, lower = uppers[column], lowers[column]
        if last <= first or not upper <= lower:
            continue
        is_held = D[first] - upper <= reach
        is_short = D[last] < (upper if lower == np.inf else lower)
        if (is_short or not is_held) and not partial:
            continue
        total = length = 0.0
        for j in range(first - 1 if is_held else first, last):
            d0, f0 = (D[j], F[j]) if j >= first else (upper, F[first])
            a, b = max(d0, upper), min(D[j + 1], lower)
            if b > a:
                slope = (F[j + 1] - f0) / (D[j + 1] - d0)
                mean = f0 + slope * ((a + b) / 2 - d0)
                if moment:
                    mean = mean * (a + b) / 2 + slope * (b - a) ** 2 / 12
                total, length = total + mean * (b - a), length + (b - a)
        out[0, column], out[1, column] = total, length


@array_kernel(buffers=PACKING_BUFFERS, shape=map_shape)
def over_samples(
    workspace: Workspace,
    f: View,
    depth: View,
    upper: Operand,
    lower: Operand,
    reach: float,
    *,
    partial: bool,
    moment: bool,
) -> list[View]:
    """The integral, and the length that it covers. An infinite `lower` is the column's end."""
    packed = pack(workspace, depth, f, f, [upper, lower])
    columns = (packed.start, packed.sizes, packed.by_column(upper), packed.by_column(lower))
    out = workspace.empty((2, packed.start.size))
    flat = (one.reshape(one.size) for one in columns)
    workspace.loop(_trapezoids, *packed.rows.rows()[:2], *flat, reach, partial, moment, out)
    return [row.reshape(*resized(packed.shape, workspace.vertical, 1)) for row in out.rows()]


def mean(total: Expr, length: Expr) -> Expr:
    return where(length > 0, total / length, math.nan)
