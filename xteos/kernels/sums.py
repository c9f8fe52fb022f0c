"""One block's part of a sum over columns, by region and by class."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from xteos.engine.layout import Array

_CUBE, _EDGES = "Array(float64, 3, 'A', readonly=True)", "float64[::1]"
_INDEX, _OUT = "int32[:, :, ::1]", "float64[:, :, :, :], boolean[::1]"


def _classify(values: Array, edges: Array, index: Array) -> None:
    """Refine each point's class by one more field. `edges` are the lower ones; −1 is no class."""
    last = edges.size - 1
    scale = (last - 1) / (edges[last] - edges[1]) if last > 1 else 0.0
    second = edges[min(1, last)]
    for z in range(values.shape[0]):
        for y in range(values.shape[1]):
            row, classes = values[z, y], index[z, y]
            for x in range(row.size):
                value = row[x]
                if not abs(value) < np.inf or classes[x] < 0:
                    classes[x] = -1
                    continue
                # This guess is right if the edges are even.
                k = np.uint32(min(max((value - second) * scale + 1, 0.0), last))
                while k > 0 and value < edges[k]:
                    k = np.uint32(k - 1)
                while k < last and value >= edges[k + 1]:
                    k = np.uint32(k + 1)
                classes[x] = classes[x] * edges.size + k


def _add_cells(index: Array, weight: Array, region: Array, out: Array, lost: Array) -> None:
    """`out` is (region, row, column, class), with a count after the classes."""
    unplaced, unweighted, by_column = False, False, out.shape[2] > 1
    for r in range(region.shape[0]):
        for y in range(index.shape[1]):
            inside, start, stop, count = region[r, y], 0, index.shape[2], 0
            while start < stop and not inside[start] > 0:
                start += 1
            while start < stop and not inside[stop - 1] > 0:
                stop -= 1
            sums = out[r, min(y, out.shape[1] - 1)]
            for z in range(index.shape[0]):
                classes, amounts = index[z, y], weight[z, y]
                for x in range(np.uint64(start), np.uint64(stop)):
                    k, amount = classes[x], amounts[x]
                    if not inside[x] > 0:
                        continue
                    if k < 0:
                        unplaced |= abs(amount) > 0
                    elif amount == amount:
                        sums[x if by_column else np.uint64(0), np.uint32(k)] += amount
                        count += 1
                    else:
                        unweighted = True
            sums[0, out.shape[3] - 1] += count
    lost[0] |= unplaced
    lost[1] |= unweighted


def _add_spread(
    by: Array,
    thickness: Array,
    weight: Array,
    region: Array,
    edges: Array,
    is_depth: bool,
    out: Array,
    lost: Array,
) -> None:
    """Each cell goes to the classes between the values at its two faces, as in `classes.binned`."""
    levels, last, k = by.shape[0], edges.size - 1, 0
    C, H, W = np.empty(levels), np.empty(levels), np.empty(levels)
    for r in range(region.shape[0]):
        for y in range(by.shape[1]):
            for x in range(by.shape[2]):
                if not region[r, y, x] > 0:
                    continue
                n = 0
                for z in range(levels):
                    C[n], H[n], W[n] = by[z, y, x], thickness[z, y, x], weight[z, y, x]
                    if abs(C[n] + H[n] + W[n]) < np.inf:
                        n += H[n] > 0 or W[n] != 0
                    elif abs(W[n]) > 0:
                        lost[0] = True
                row, column, above = min(y, out.shape[1] - 1), min(x, out.shape[2] - 1), C[0]
                out[r, row, column, last + 1] += n
                for j in range(n):
                    below = C[j]
                    if is_depth:
                        above, below = C[j] - H[j] / 2, C[j] + H[j] / 2
                    elif j + 1 < n and H[j] > 0:
                        below += (C[j + 1] - C[j]) * H[j] / (H[j] + H[j + 1])
                    low, high, rest = min(above, below), max(above, below), W[j]
                    above = below
                    while k > 0 and low < edges[k]:
                        k -= 1
                    while k < last and low >= edges[k + 1]:
                        k += 1
                    if k < last and high > edges[k + 1]:
                        rate = rest / (high - low)
                        while k < last and high > edges[k + 1]:
                            share = rate * (edges[k + 1] - low)
                            out[r, row, column, k] += share
                            rest, low, k = rest - share, edges[k + 1], k + 1
                    out[r, row, column, k] += rest


@cache
def _compiled() -> list[Any]:
    from xteos.engine import jit

    return [
        jit.function(_classify, f"void({_CUBE}, {_EDGES}, {_INDEX})"),
        jit.function(_add_cells, f"void({_INDEX}, {_CUBE}, {_CUBE}, {_OUT})"),
        jit.function(_add_spread, f"void({', '.join([_CUBE] * 4)}, {_EDGES}, boolean, {_OUT})"),
    ]


def of_block(
    *blocks: Array,
    has: Sequence[bool],
    summed: Sequence[int],
    edges: Sequence[Sequence[float]],
    spread: str,
) -> tuple[Array, Array]:
    """The blocks broadcast, and end in those of (region, level, row, column) that `has` marks.

    The result has one point along each axis in `summed`, and then the weights and the classes.
    With it comes whether any weight had no class, and whether any point in a class had no weight.
    """
    classify, add_cells, add_spread = _compiled()
    full = np.broadcast_shapes(*(block.shape for block in blocks))
    lower = [np.array(one, float) for one in edges]
    first_weight = 1 + len(lower) + bool(spread)
    reduced = (1 if axis in summed else size for axis, size in enumerate(full))
    result = np.zeros((*reduced, len(blocks) - first_weight, math.prod(map(len, lower)) + 1))
    outer, lost = len(full) - sum(has), np.zeros(2, bool)
    padding = (*[slice(None)] * outer, *(slice(None) if there else None for there in has), ...)
    region, *fields = (np.broadcast_to(np.asarray(b, float), full)[padding] for b in blocks)
    for place in np.ndindex(full[:outer] if result.size and math.prod(full) else (0,)):
        own = result[padding][tuple(0 if axis in summed else i for axis, i in enumerate(place))]
        cubes, within = [field[place][0] for field in fields], region[place][:, 0]
        weights = enumerate(cubes[first_weight - 1 :])
        if spread:
            for n, weight in weights:
                add_spread(
                    *cubes[:2], weight, within, *lower, spread == "depth", own[:, 0, :, :, n], lost
                )
            continue
        index = np.zeros(cubes[0].shape, np.int32)
        for values, its_edges in zip(cubes, lower, strict=False):
            classify(values, its_edges, index)
        for n, weight in weights:
            add_cells(index, weight, within, own[:, 0, :, :, n], lost)
    return result, lost
