"""Spreads a column's water over classes of some field, and conserves what it holds."""

import numpy as np

from xteos.engine.layout import Array, View, resized
from xteos.engine.program import array_kernel, helper
from xteos.engine.script import Operand, Workspace, shape_of
from xteos.kernels.cells import GAP
from xteos.kernels.packing import as_cube, shape_at_last

# The rows of a gathered column.
_DEPTH, _THICKNESS, _CLASS, _FIELD = range(4)


@helper
def _spread(
    c0: float, c1: float, f0: float, f1: float, amount: float, edges: Array, k: int, sums: Array
) -> int:
    """Share out a piece along which both are linear. `k` is a guess at its class, for speed."""
    if c1 < c0:
        c0, c1, f0, f1 = c1, c0, f1, f0
    last = edges.size - 1
    while k > 0 and c0 < edges[k]:
        k -= 1
    while k < last and c0 >= edges[k + 1]:
        k += 1
    done = 0.0
    while done < 1:
        upto = (edges[k + 1] - c0) / (c1 - c0) if k < last and c1 > edges[k + 1] else 1.0
        if f0 == f0:
            sums[0, k] += amount * (upto - done)
            sums[1, k] += amount * (upto - done) * (f0 + (f1 - f0) * (done + upto) / 2)
        done = upto
        k += done < 1
    return k


@helper
def _average_ties(column: Array, n: int, is_total: int) -> int:
    kept, ties = 0, 1
    for j in range(1, n):
        ties = ties + 1 if column[_DEPTH, j] == column[_DEPTH, kept] else 1
        kept += ties == 1
        for row in range(4):
            old, new = column[row, kept], column[row, j]
            if ties == 1 or old != old:
                column[row, kept] = new
            elif new == new:
                column[row, kept] += new if row == _FIELD and is_total else (new - old) / ties
    return kept + 1


@helper
def _bin_cells(
    column: Array, n: int, is_total: int, at_bottom: int, edges: Array, sums: Array
) -> bool:
    k, above = 0, column[_CLASS, 0]
    if at_bottom:
        above *= column[_DEPTH, 0] / (column[_DEPTH, 0] + column[_THICKNESS, 0])
    for j in range(n):
        h, below, f = column[_THICKNESS, j], column[_CLASS, j], column[_FIELD, j]
        if j + 1 < n:
            if column[_DEPTH, j + 1] - column[_DEPTH, j] - h > GAP + 1e-5 * column[_DEPTH, j]:
                return False
            if not at_bottom:
                below += (column[_CLASS, j + 1] - below) * h / (h + column[_THICKNESS, j + 1])
        k = _spread(above, below, f, f, 1.0 if is_total else h, edges, k, sums)
        above = below
    return True


@helper
def _bin_samples(
    column: Array, n: int, is_total: int, reach: float, edges: Array, sums: Array
) -> bool:
    """Each sample owns the water halfway to its neighbours, and the top one all above it."""
    if n < 2 or column[_DEPTH, 0] > reach:
        return False
    k = 0
    for j in range(n):
        c, f = column[_CLASS, j], column[_FIELD, j]
        up = (column[_DEPTH, j] - column[_DEPTH, j - 1]) / 2 if j else max(column[_DEPTH, 0], 0.0)
        down = (column[_DEPTH, j + 1] - column[_DEPTH, j]) / 2 if j + 1 < n else 0.0
        for other, h in ((max(j - 1, 0), up), (min(j + 1, n - 1), down)):
            halfway = (f + column[_FIELD, other]) / 2
            halfway = f if is_total or halfway != halfway else halfway
            amount = h / (up + down) if is_total else h
            k = _spread(c, (c + column[_CLASS, other]) / 2, f, halfway, amount, edges, k, sums)
    return True


def _bin(
    depth: Array,
    thickness: Array,
    by: Array,
    field: Array,
    edges: Array,
    reach: float,
    is_total: int,
    at_bottom: int,
    backwards: int,
    column: Array,
    sums: Array,
    out: Array,
) -> None:
    """A negative `reach` marks cells, whose `depth` is that of their tops."""
    outer, levels, inner = by.shape
    for o in range(outer):
        for i in range(inner):
            n, is_lost = 0, False
            upside_down = depth[o, 0, i] > depth[o, levels - 1, i]
            for step in range(levels):
                k = levels - 1 - step if upside_down else step
                d, h, c, f = depth[o, k, i], thickness[o, k, i], by[o, k, i], field[o, k, i]
                if not (abs(d + c) < np.inf and h > 0):
                    is_lost |= is_total != 0 and abs(f) > 0
                    continue
                j = n
                while j and column[_DEPTH, j - 1] > d:
                    for row in range(4):
                        column[row, j] = column[row, j - 1]
                    j -= 1
                column[0, j], column[1, j], column[2, j], column[3, j] = d, h, c, f
                n += 1
            is_good = n > 0 and not is_lost
            if is_good:
                for k in range(edges.size):
                    sums[0, k] = sums[1, k] = 0.0
                if reach < 0:
                    is_good = _bin_cells(column, n, is_total, at_bottom, edges, sums)
                else:
                    n = _average_ties(column, n, is_total)
                    is_good = _bin_samples(column, n, is_total, reach, edges, sums)
            for k in range(edges.size):
                j = edges.size - 1 - k if backwards else k
                weight, total = (sums[0, j], sums[1, j]) if is_good else (np.nan, np.nan)
                out[0, o, k, i] = weight
                out[1, o, k, i] = total if is_total else total / weight if weight > 0 else np.nan


@array_kernel(buffers=8, shape=shape_at_last)
def binned(
    workspace: Workspace,
    depth: View,
    thickness: Operand,
    by: View,
    field: Operand,
    reach: float,
    lower_edges: View,
    *,
    is_total: bool,
    backwards: bool,
    at_bottom: bool,
) -> list[View]:
    """For each class, the thickness of the water that has the field, and the mean or the total.

    `lower_edges` ascend. The first and the last class have no end. With `at_bottom`, `by` is the
    depth, height or pressure of each cell's lower face.
    """
    axis, inputs = workspace.vertical, (depth, thickness, by, field)
    shape, classes = np.broadcast_shapes(*map(shape_of, inputs)), lower_edges.size
    cubes = [as_cube(workspace.filled(values, shape), axis) for values in inputs]
    edges = workspace.filled(lower_edges, lower_edges.shape).reshape(classes)
    out = workspace.empty((2, *resized(cubes[0].shape, 1, classes)))
    scratch = (workspace.empty((4, shape[axis])), workspace.empty((2, classes)))
    workspace.loop(_bin, *cubes, edges, reach, is_total, at_bottom, backwards, *scratch, out)
    return [one.reshape(*resized(shape, axis, classes)) for one in out.rows()]
