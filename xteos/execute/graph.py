"""Turns a job into a dask graph. Imported only for lazy data."""

import math
import operator
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

import dask.array as da
import numpy as np
import xarray as xr
from dask.array.core import normalize_chunks
from dask.array.overlap import overlap
from dask.base import tokenize
from dask.highlevelgraph import HighLevelGraph

from xteos.engine.layout import Array
from xteos.execute.job import Job
from xteos.kernels import cells
from xteos.kernels.packing import resized
from xteos.plan.builder import Reach

Chunks = dict[Hashable, tuple[int, ...]]

# Blocks of whole columns may grow to this many points before other dimensions shrink to make room.
_SMALL_BLOCK = 2**20


def shared_chunks(variables: Sequence[xr.Variable]) -> Chunks:
    """For each dimension, the chunks of the largest lazy variables that have it."""
    lazy = sorted((v for v in variables if v.chunks is not None), key=lambda v: -v.size)
    chunks: Chunks = {}
    for dim in dict.fromkeys(dim for variable in lazy for dim in variable.dims):
        having = [variable for variable in lazy if dim in variable.dims]
        cuts = {v.chunksizes[dim] for v in having if v.size == having[0].size}
        # This also drops the empty chunks that a mask can leave, which hold no neighbour.
        edges = sorted({0, *(edge for sizes in cuts for edge in accumulate(sizes))})
        chunks[dim] = tuple(end - start for start, end in pairwise(edges)) or (0,)
    return chunks


def with_whole_columns(chunks: Chunks, dim: Hashable) -> Chunks:
    """One chunk along `dim`, and the others cut so that a block stays about as large as it was."""
    if len(chunks[dim]) == 1:
        return chunks
    room = max(math.prod(max(cuts) for cuts in chunks.values()), _SMALL_BLOCK)
    result = {**chunks, dim: (sum(chunks[dim]),)}
    for other in chunks:  # outermost first, which keeps rows long
        excess = math.prod(max(cuts) for cuts in result.values()) / room
        if excess > 1 and other != dim:
            size = _even_part(chunks[other], max(int(max(chunks[other]) / excess), 1))
            (result[other],) = normalize_chunks(size, (sum(chunks[other]),))
    return result


def _even_part(cuts: tuple[int, ...], largest: int) -> int:
    """Zarr needs equal chunks; a divisor of the old size also spares a block two sources."""
    if len(cuts) == 1:
        return math.ceil(cuts[0] / math.ceil(cuts[0] / largest))
    return next((n for n in range(largest, largest // 2, -1) if cuts[0] % n == 0), largest)


@dataclass(frozen=True)
class _Task:
    job: Job
    # With a halo: the levels that it adds before a block, the number of blocks, and which outputs
    # lie on the levels and not between them.
    halo: tuple[int, int, tuple[bool, ...]] | None = None

    def __call__(self, *blocks: Any) -> Array | tuple[Array, ...]:
        if self.halo is None:
            arrays = self.job.run(blocks, threads=1)
        else:
            (before, count, on_levels), number = self.halo, int(blocks[-1][0])
            arrays = self.job.run(blocks[:-1], threads=1)
            for i, axes in enumerate(self.job.output_axes):
                kept = slice(
                    before if number else 0, -1 if on_levels[i] and number < count - 1 else None
                )
                arrays[i] = arrays[i][
                    tuple(kept if a == self.job.vertical else slice(None) for a in axes)
                ]
        return arrays[0] if len(arrays) == 1 else tuple(arrays)


def lazy_outputs(
    job: Job,
    arrays: Sequence[Any],
    chunks: Mapping[int, tuple[int, ...]],
    reach: Reach,
    lengths: Sequence[int],
) -> list[da.Array]:
    """`lengths` gives each output's size along the vertical axis, if there is one."""
    axis, arrays, task = job.vertical, list(arrays), _Task(job)
    operand_axes = list(job.operand_axes)
    if axis is not None and len(chunks[axis]) > 1:
        before, count = int(reach == Reach.BOTH_NEIGHBOURS), len(chunks[axis])
        task = _Task(job, (before, count, tuple(n == sum(chunks[axis]) for n in lengths)))
        for i, axes in enumerate(operand_axes):
            if axis in axes:
                depth = {axes.index(axis): (before, 1)}
                arrays[i] = overlap(arrays[i], depth, boundary="none", allow_rechunk=False)
        arrays.append(da.arange(count, chunks=1))
        operand_axes.append((axis,))

    token = tokenize(job, task.halo, [a.name if isinstance(a, da.Array) else a for a in arrays])
    indexed = [
        part
        for array, axes in zip(arrays, operand_axes, strict=True)
        for part in (array, axes if isinstance(array, da.Array) else None)
    ]
    everything = tuple(range(job.ndim))
    labels = [name.partition(".")[0] for name, _ in job.program.outputs]

    def output(number: int, function: Any, arguments: Sequence[Any], name: str) -> da.Array:
        axes, sizes = job.output_axes[number], {}
        if axis is not None and axis in axes:
            sizes[axis] = (*chunks[axis][:-1], lengths[number] - sum(chunks[axis][:-1]))
        meta = np.empty((0,) * len(axes), job.program.outputs[number][1])
        result = _blockwise(function, axes, arguments, name, meta, sizes)
        if axis in sizes and len(sizes[axis]) > 1 and sizes[axis][-1] == 0:
            # A last chunk of one level has no interval below it.
            result = result.blocks[tuple(slice(-1) if a == axis else slice(None) for a in axes)]
        return result

    if len(labels) == 1 and job.output_axes[0] == everything:
        return [output(0, task, indexed, f"teos_{labels[0]}-{token}")]
    together = _blockwise(
        task, everything, indexed, f"teos-{token}", np.empty((0,) * job.ndim, object), {}
    )
    return [
        output(
            number,
            _pick,
            [together, everything, number if len(labels) > 1 else -1, None],
            f"{label}-{tokenize(token, number)}",
        )
        for number, label in enumerate(labels)
    ]


def _pick(results: Any, number: int) -> Array:
    if isinstance(results, list):  # dask wraps the one block along a dropped axis
        (results,) = results
    return np.asarray(results if number < 0 else operator.getitem(results, number))


def _blockwise(
    function: Any,
    axes: tuple[int, ...],
    arguments: Sequence[Any],
    name: str,
    meta: Array,
    sizes: dict[int, tuple[int, ...]],
) -> da.Array:
    return da.blockwise(
        function, axes, *arguments, name=name, meta=meta, adjust_chunks=sizes, align_arrays=False
    )


def running_sum(values: da.Array, axis: int, direction: int) -> da.Array:
    """The sum over the levels on one side of each. Each chunk hands its total to the next.

    dask's own cumsum adds in an order that depends on the chunks, and so changes the last bits.
    """
    token = tokenize(values.name, axis, direction)
    above, passed = f"teos_sum-{token}", f"teos_total-{token}"
    tasks: dict[Hashable, Any] = {}
    for index in np.ndindex(values.numblocks):
        previous = (*index[:axis], index[axis] - direction, *index[axis + 1 :])
        total = (passed, *previous) if 0 <= previous[axis] < values.numblocks[axis] else 0.0
        for name, function in ((above, _sum_above), (passed, _sum_through)):
            tasks[name, *index] = (function, (values.name, *index), total, axis, direction)
    graph = HighLevelGraph.from_collections(above, tasks, dependencies=[values])
    return da.Array(graph, above, values.chunks, meta=np.empty((0,) * values.ndim))


def _summed(block: Array, start: Array | float, axis: int, direction: int) -> tuple[Array, Array]:
    total, above = np.empty(resized(block.shape, axis, 1)), np.empty(block.shape)
    total[...] = start
    cells.running_sum(np.require(block, requirements=["C", "W"]), axis, direction, total, above)
    return above, total


def _sum_above(block: Array, start: Array | float, axis: int, direction: int) -> Array:
    if block.shape[axis] == 1:
        return np.broadcast_to(start, block.shape)
    return _summed(block, start, axis, direction)[0]


def _sum_through(block: Array, start: Array | float, axis: int, direction: int) -> Array:
    return start + block if block.shape[axis] == 1 else _summed(block, start, axis, direction)[1]
