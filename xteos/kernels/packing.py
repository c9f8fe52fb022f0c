"""Tidies water columns and lays them end to end in one long row.

Only valid samples are kept, sorted by pressure and with ties averaged; a NaN parts each column from
the next. Formulas then run along the row in whole vectors, across columns, whichever axis was
vertical, and spend nothing on land or padding.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from xteos.engine.layout import Array, Shape
from xteos.engine.loop import Workspace
from xteos.engine.program import array_kernel

MARGIN = 2  # NaNs at each end of the row, for stencils to read
PACKING_BUFFERS = 5  # the three rows, the places, and pressure if it has to be broadcast


def compiled(loop: Any, signature: str) -> Any:
    from xteos.engine import jit

    return jit.function(loop, signature)


def resized(shape: Shape, axis: int, size: int) -> Shape:
    return (*shape[:axis], size, *shape[axis + 1 :])


def shape_at_last(shapes: list[Shape], axis: int, **options: object) -> Shape:
    """The columns of all the inputs, with the levels of the last one."""
    columns = np.broadcast_shapes(*(resized(shape, axis, 1) for shape in shapes))
    return resized(columns, axis, shapes[-1][axis])


def map_shape(shapes: list[Shape], axis: int, **options: object) -> Shape:
    return resized(shape_at_last(shapes, axis), axis, 1)


class Packed(NamedTuple):
    p: Array
    SA: Array
    CT: Array
    start: Array  # (outer, inner): where each column begins in the row
    sizes: Array  # (outer, inner): how many samples it has
    place: Array  # (outer, level, inner): where each sample went; 0, which holds NaN, if nowhere
    shape: Shape
    axis: int

    def by_column(self, values: Array | float) -> Array:
        """Values that broadcast against the columns, as a new (outer, any, inner) array."""
        size = np.shape(values)[self.axis] if np.ndim(values) else 1
        spread = np.empty(resized(self.shape, self.axis, size))
        spread[...] = values
        return spread.reshape(self.start.shape[0], size, self.start.shape[1])

    def restored(self, values: Array) -> Array:
        """The inverse of `by_column`."""
        return values.reshape(resized(self.shape, self.axis, values.shape[1]))


def pack(workspace: Workspace, SA: Array, CT: Array, p: Array, shape: Shape) -> Packed:
    axis = workspace.vertical
    outer, levels, inner = math.prod(shape[:axis]), shape[axis], math.prod(shape[axis + 1 :])
    cube = (outer, levels, inner)
    fields = [
        workspace.filled(f"full {name}", values, shape).reshape(cube)
        for name, values in (("p", p), ("SA", SA), ("CT", CT))
    ]
    rows = workspace.empty("rows", (3, outer * inner * (levels + 1) + 2 * MARGIN + 1))
    start, count = (workspace.empty(name, (outer, inner), np.int32) for name in ("start", "count"))
    place = workspace.empty("place", cube, np.int32)
    signature = f"i8({'f8[:,:,::1],' * 3} {'f8[::1],' * 3} i4[:,::1], i4[:,::1], i4[:,:,::1])"
    length = compiled(_pack, signature)(*fields, *rows, start, count, place)
    return Packed(
        rows[0, :length], rows[1, :length], rows[2, :length], start, count, place, shape, axis
    )


def _pack(
    p: Array,
    SA: Array,
    CT: Array,
    P: Array,
    S: Array,
    T: Array,
    start: Array,
    count: Array,
    place: Array,
) -> int:
    outer, levels, inner = p.shape
    flat_p, flat_SA, flat_CT, flat_place = p.ravel(), SA.ravel(), CT.ravel(), place.ravel()
    valid = np.empty(levels, np.int64)
    P[:MARGIN] = S[:MARGIN] = T[:MARGIN] = np.nan
    end = np.uint64(MARGIN)  # unsigned indices need no test for wrapping
    one = np.uint64(1)
    for o in range(outer):
        for i in range(inner):
            first, above, in_order = end, -np.inf, True
            at = np.uint64(o * levels * inner + i)
            for _ in range(levels):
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
                # An insertion sort, begun from the shallower end: real columns are nearly sorted.
                n, upside_down = 0, P[first] > above
                for step in range(levels):
                    k = levels - 1 - step if upside_down else step
                    if place[o, k, i]:
                        j = n
                        while j and p[o, valid[j - 1], i] > p[o, k, i]:
                            valid[j] = valid[j - 1]
                            j -= 1
                        valid[j] = k
                        n += 1
                end, above, ties = first, -np.inf, 1
                for j in range(n):
                    k = valid[j]
                    if p[o, k, i] > above:
                        above, ties = p[o, k, i], 1
                        P[end], S[end], T[end] = above, SA[o, k, i], CT[o, k, i]
                        end += one
                    else:
                        ties += 1
                        S[end - one] += (SA[o, k, i] - S[end - one]) / ties
                        T[end - one] += (CT[o, k, i] - T[end - one]) / ties
                    place[o, k, i] = end - one
            start[o, i], count[o, i] = first, end - first
            if end > first:
                P[end] = S[end] = T[end] = np.nan
                end += one
    length = np.int64(end) + MARGIN + 1
    P[end:length] = S[end:length] = T[end:length] = np.nan
    return int(length)


def interval_at(packed: Packed, pressures: Array, reach: float) -> Array:
    """Where in the row the interval begins that holds each of (outer, any, inner) `pressures`.

    The top interval also serves up to `reach` dbar above the column. Out of range, or in a column
    with fewer than two samples, the answer is 0, which holds NaN.
    """
    found = np.empty(pressures.shape, np.int64)
    signature = "void(f8[::1], i4[:,::1], i4[:,::1], f8[:,:,::1], f8, i8[:,:,::1])"
    compiled(_search, signature)(packed.p, packed.start, packed.sizes, pressures, reach, found)
    return found


def _search(
    P: Array, start: Array, count: Array, wanted: Array, reach: float, found: Array
) -> None:
    for o in range(wanted.shape[0]):
        for k in range(wanted.shape[1]):
            for i in range(wanted.shape[2]):
                low, high, here = start[o, i], start[o, i] + count[o, i] - 1, wanted[o, k, i]
                if high <= low or not P[low] - reach <= here <= P[high]:
                    low = high = 0
                while high - low > 1:
                    middle = (low + high) // 2
                    if P[middle] <= here:
                        low = middle
                    else:
                        high = middle
                found[o, k, i] = low


@array_kernel(buffers=PACKING_BUFFERS + 5)
def sort_columns(workspace: Workspace, SA: Array, CT: Array, p: Array) -> tuple[Array, ...]:
    """Tidy columns, padded below with NaN, and the level that each sample moved to (−1 if none)."""
    packed = pack(workspace, SA, CT, p, np.broadcast_shapes(SA.shape, CT.shape, p.shape))
    start, level = packed.start[:, None], np.arange(packed.place.shape[1])[:, None]
    index = np.where(level < packed.sizes[:, None], start + level, 0)
    moved_to = np.where(packed.place > 0, packed.place - start, -1)
    return tuple(
        map(packed.restored, (packed.SA[index], packed.CT[index], packed.p[index], moved_to))
    )


@array_kernel(buffers=3)
def unsort_columns(workspace: Workspace, values: Array, moved_to: Array) -> tuple[Array]:
    return (
        np.where(moved_to < 0, np.nan, np.take_along_axis(values, moved_to, workspace.vertical)),
    )
