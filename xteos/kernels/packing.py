"""Tidies water columns and lays them end to end in one long row.

Only valid samples are kept, sorted by pressure and with ties averaged; a NaN parts each column from
the next. Formulas then run along the row in whole vectors, across columns, whichever axis was
vertical, and spend nothing on land or padding.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from xteos.engine.expression import Formula
from xteos.engine.layout import LANES, Array, Shape, View, resized
from xteos.engine.program import array_kernel, helper
from xteos.engine.script import Operand, Workspace, shape_of

MARGIN = LANES  # NaNs at each end of the row, for stencils to read and to fill a vector
PACKING_BUFFERS = 4  # the three rows and the places


def shape_at_last(shapes: Sequence[Shape], axis: int, **options: object) -> Shape:
    """The columns of all the inputs, with the levels of the last one."""
    columns = np.broadcast_shapes(*(resized(shape, axis, 1) for shape in shapes if shape))
    return resized(columns, axis, shapes[-1][axis] if shapes[-1] else 1)


def map_shape(shapes: Sequence[Shape], axis: int, **options: object) -> Shape:
    return resized(shape_at_last(shapes, axis), axis, 1)


def as_cube(view: View, axis: int) -> View:
    """(outer, level, inner), which is how compiled loops see any number of axes."""
    shape = view.shape
    return view.reshape(math.prod(shape[:axis]), shape[axis], math.prod(shape[axis + 1 :]))


def for_each_column(workspace: Workspace, loop: Callable[..., None], values: View) -> View:
    """The map that loop(cube of values, cube of one level) fills."""
    axis = workspace.vertical
    result = workspace.empty(resized(values.shape, axis, 1))
    workspace.loop(
        loop, *(as_cube(v, axis) for v in (workspace.filled(values, values.shape), result))
    )
    return result


class Packed(NamedTuple):
    workspace: Workspace
    rows: View  # p, two fields, and room for any that are worked out from them
    spare: View  # the number of unused points at the end of each row
    start: View  # (outer, inner): where each column begins in the row
    sizes: View  # (outer, inner): how many samples it has
    place: View  # (outer, level, inner): where each sample went; 0, which holds NaN, if nowhere
    shape: Shape

    def by_column(self, values: Operand) -> View:
        """Values that broadcast against the columns, as (outer, any, inner)."""
        axis = self.workspace.vertical
        shape = shape_at_last([self.shape, shape_of(values)], axis)
        return as_cube(self.workspace.filled(values, shape), axis)

    def along(
        self, formula: Formula, inputs: Sequence[Operand], *outputs: View, **options: Any
    ) -> None:
        """Run a formula over the used part of the rows."""
        self.workspace.evaluate(formula, inputs, *outputs, spare=self.spare, **options)


def pack(
    workspace: Workspace,
    p: Operand,
    SA: Operand,
    CT: Operand,
    others: Sequence[Operand],
    rows: int = 3,
) -> Packed:
    """`others` are values for each column, or for other levels, whose columns count too."""
    axis = workspace.vertical
    own = np.broadcast_shapes(*map(shape_of, (p, SA, CT)))
    shape = shape_at_last([*map(shape_of, others), own], axis)
    fields = [as_cube(workspace.filled(values, shape), axis) for values in (p, SA, CT)]
    outer, levels, inner = cube = fields[0].shape
    packed = Packed(
        workspace,
        workspace.empty((rows, outer * inner * (levels + 1) + 2 * MARGIN)),
        workspace.empty((1,), np.int64),
        workspace.empty((outer, inner), np.int32),
        workspace.empty((outer, inner), np.int32),
        workspace.empty(cube, np.int32),
        shape,
    )
    workspace.loop(
        _pack, *fields, *packed.rows.rows()[:3], *packed[2:6], workspace.empty((levels,), np.int64)
    )
    return packed


def _pack(
    p: Array,
    SA: Array,
    CT: Array,
    P: Array,
    S: Array,
    T: Array,
    spare: Array,
    start: Array,
    count: Array,
    place: Array,
    order: Array,
) -> None:
    outer, levels, inner = p.shape
    flat_p, flat_SA, flat_CT = p.reshape(-1), SA.reshape(-1), CT.reshape(-1)
    flat_place = place.reshape(-1)
    for j in range(MARGIN):
        P[j] = S[j] = T[j] = np.nan
    end, one = np.uint64(MARGIN), np.uint64(1)  # unsigned indices need no test for wrapping
    for o in range(outer):
        # One pass along the rows of memory finds the land, and each column's last sample.
        for i in range(inner):
            count[o, i] = levels if inner == 1 else 0
        for k in range(levels if inner > 1 else 0):
            for i in range(inner):
                count[o, i] = k + 1 if SA[o, k, i] == SA[o, k, i] else count[o, i]
                place[o, k, i] = 0
        for i in range(inner):
            first, above, in_order = end, -np.inf, True
            at = np.uint64(o * levels * inner + i)
            for _ in range(count[o, i]):
                here, salinity, temperature = flat_p[at], flat_SA[at], flat_CT[at]
                if abs(here + salinity + temperature) < np.inf:
                    P[end], S[end], T[end] = here, salinity, temperature
                    flat_place[at] = end
                    end += one
                    in_order &= here > above
                    above = here
                else:
                    flat_place[at] = 0
                at += np.uint64(inner)
            if not in_order:
                column = (p[o, :, i], SA[o, :, i], CT[o, :, i], place[o, :, i])
                end = np.uint64(_tidy(column, P, S, T, np.int64(first), P[first] > above, order))
            start[o, i], count[o, i] = first, end - first
            if end > first:
                P[end] = S[end] = T[end] = np.nan
                end += one
    for j in range(np.int64(end), np.int64(end) + MARGIN):
        P[j] = S[j] = T[j] = np.nan
    spare[0] = P.size - np.int64(end) - MARGIN


@helper
def _tidy(
    column: tuple[Array, ...],
    P: Array,
    S: Array,
    T: Array,
    end: Any,
    upside_down: bool,
    order: Array,
) -> Any:
    """An insertion sort, begun from the shallower end: real columns are nearly sorted."""
    p, SA, CT, place = column
    n = 0
    for step in range(p.size):
        k = p.size - 1 - step if upside_down else step
        if place[k]:
            j = n
            while j and p[order[j - 1]] > p[k]:
                order[j] = order[j - 1]
                j -= 1
            order[j] = k
            n += 1
    above, ties = -np.inf, 1
    for j in range(n):
        k = order[j]
        if p[k] > above:
            above, ties = p[k], 1
            P[end], S[end], T[end] = above, SA[k], CT[k]
            end += 1
        else:
            ties += 1
            S[end - 1] += (SA[k] - S[end - 1]) / ties
            T[end - 1] += (CT[k] - T[end - 1]) / ties
        place[k] = end - 1
    return end


@helper
def interval_at(P: Array, start: int, count: int, here: float, reach: float) -> int:
    """Where in the row the interval begins that holds a pressure.

    The top interval also serves up to `reach` dbar above the column. Out of range, or in a column
    with fewer than two samples, the answer is 0, which holds NaN.
    """
    low, high = np.int64(start), np.int64(start) + count - 1
    if high <= low or not P[low] - reach <= here <= P[high]:
        return 0
    while high - low > 1:
        middle = (low + high) // 2
        if P[middle] <= here:
            low = middle
        else:
            high = middle
    return int(low)


def _gather_intervals(
    rows: Array,
    start: Array,
    count: Array,
    wanted: Array,
    reach: Array,
    floor: Array,
    slopes_end: int,
    found: Array,
) -> None:
    point = 0
    for o in range(wanted.shape[0]):
        for k in range(wanted.shape[1]):
            for i in range(wanted.shape[2]):
                here, deepest, up = wanted[o, k, i], floor[o, 0, i], reach[o, 0, i]
                last = start[o, i] + count[o, i] - 1
                if here == np.inf:
                    here = deepest if deepest == deepest else rows[0, last]
                j = (
                    0
                    if here > deepest
                    else interval_at(rows[0], start[o, i], count[o, i], here, up)
                )
                is_alone = count[o, i] == 1 and here >= rows[0, last] - up
                is_held = count[o, i] and here <= deepest and (here > rows[0, last] or is_alone)
                found[0, point] = here
                for row in range(rows.shape[0]):
                    ends = (rows[row, j], rows[row, j + 1]) if j else (np.nan, np.nan)
                    if is_held:
                        held = 0.0 if 3 <= row < slopes_end else rows[row, last]
                        ends = (held, held if row else max(here, held) + 1)
                    found[2 * row + 1, point], found[2 * row + 2, point] = ends
                point += 1


def intervals_at(
    packed: Packed,
    pressures: Operand,
    reach: Operand,
    floor: Operand = math.nan,
    curve_rows: int = 3,
) -> list[View]:
    """The pressures, and for each row its values at both ends of the intervals that hold them.

    An infinite pressure stands for the column's end. Where that is a `floor`, the last sample holds
    down to it, with 0 for the slopes, which are those of the `curve_rows` after the third.
    """
    wanted, workspace = packed.by_column(pressures), packed.workspace
    found = workspace.empty((2 * packed.rows.shape[0] + 1, wanted.size))
    columns = (packed.start, packed.sizes, wanted, *map(packed.by_column, (reach, floor)))
    workspace.loop(_gather_intervals, packed.rows, *columns, curve_rows, found)
    shape = resized(packed.shape, workspace.vertical, wanted.shape[1])
    return [row.reshape(*shape) for row in found.rows()]


def _unpack_sorted(rows: Array, start: Array, count: Array, place: Array, out: Array) -> None:
    for o in range(place.shape[0]):
        for k in range(place.shape[1]):
            for i in range(place.shape[2]):
                j = start[o, i] + k if k < count[o, i] else 0
                out[0, o, k, i], out[1, o, k, i], out[2, o, k, i] = (
                    rows[1, j],
                    rows[2, j],
                    rows[0, j],
                )
                out[3, o, k, i] = place[o, k, i] - start[o, i] if place[o, k, i] else -1


@array_kernel(buffers=PACKING_BUFFERS + 4)
def sort_columns(workspace: Workspace, SA: View, CT: View, p: View) -> list[View]:
    """Tidy columns, padded below with NaN, and the level that each sample moved to (−1 if none)."""
    packed = pack(workspace, p, SA, CT, [])
    out = workspace.empty((4, *packed.place.shape))
    workspace.loop(_unpack_sorted, packed.rows, packed.start, packed.sizes, packed.place, out)
    return [one.reshape(*packed.shape) for one in out.rows()]


def _unsort(values: Array, moved_to: Array, out: Array) -> None:
    for o in range(out.shape[0]):
        for k in range(out.shape[1]):
            for i in range(out.shape[2]):
                level = moved_to[o, k, i]
                out[o, k, i] = values[o, int(level), i] if level >= 0 else np.nan


@array_kernel(buffers=3)
def unsort_columns(workspace: Workspace, values: View, moved_to: View) -> tuple[View]:
    shape = np.broadcast_shapes(values.shape, moved_to.shape)
    arrays = (
        workspace.filled(values, shape),
        workspace.filled(moved_to, shape),
        workspace.empty(shape),
    )
    workspace.loop(_unsort, *(as_cube(one, workspace.vertical) for one in arrays))
    return (arrays[2],)


def _midrange(values: Array, out: Array) -> None:
    for o in range(values.shape[0]):
        for i in range(values.shape[2]):
            lowest, highest = np.inf, -np.inf
            for value in values[o, :, i]:
                lowest = value if value < lowest else lowest
                highest = value if value > highest else highest
            out[o, 0, i] = (lowest + highest) / 2


@array_kernel(buffers=2, shape=map_shape)
def column_midrange(workspace: Workspace, values: View) -> tuple[View]:
    """Half the sum of the extremes, which unlike a mean does not depend on the order of levels."""
    return (for_each_column(workspace, _midrange, values),)
