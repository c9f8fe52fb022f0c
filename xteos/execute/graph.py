"""Turns a job into a dask graph. Imported only for lazy data."""

import math
import operator
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import dask.array as da
import numpy as np
from dask.base import tokenize
from dask.highlevelgraph import HighLevelGraph

from xteos.engine import runner
from xteos.engine.layout import Array, Shape, resized
from xteos.engine.program import Program, Step, kernel_named
from xteos.execute.job import Job, unmasked
from xteos.kernels.cells import RUNNING_SUMS
from xteos.kernels.integrals import fold_on
from xteos.plan.builder import Reach


@dataclass(frozen=True)
class _Task:
    job: Job

    def __call__(self, *blocks: Any) -> Array | tuple[Array, ...]:
        arrays = self.job.run(blocks, threads=1)
        return arrays[0] if len(arrays) == 1 else tuple(arrays)


@dataclass(frozen=True)
class _TaskWithHalo:
    """Operands that have levels come as the blocks before, of and after the chunk, or None."""

    job: Job
    on_levels: tuple[bool, ...]  # for each output: whether it is on the levels, not between them

    def __call__(self, *blocks: Any) -> Array | tuple[Array, ...]:
        job, joined = self.job, []
        span: tuple[int, int | None] = (0, None)
        for block, axes in zip(blocks, job.operand_axes, strict=True):
            if job.vertical in axes:
                (before, own, after), axis = block, axes.index(job.vertical)
                span = (int(before is not None), None if after is None else -1)
                parts = ((before, (-1, None)), (own, (None,)), (after, (1,)))
                block = np.concatenate(
                    [unmasked(part)[_along(axis, *cut)] for part, cut in parts if part is not None],
                    axis,
                )
            joined.append(block)
        arrays = [
            array[_along(axes.index(job.vertical), span[0], span[1] if on_levels else None)]
            if job.vertical in axes
            else array
            for array, axes, on_levels in zip(
                job.run(joined, threads=1), job.output_axes, self.on_levels, strict=True
            )
        ]
        return arrays[0] if len(arrays) == 1 else tuple(arrays)


def _with_halo(
    task: _TaskWithHalo, arrays: Sequence[Any], counts: Shape, reach: Reach, name: str
) -> HighLevelGraph:
    """One task a chunk. dask's overlap would add four more for each operand."""
    job, tasks = task.job, {}
    vertical = job.vertical
    assert vertical is not None
    sides = (-1 if reach == Reach.BOTH_NEIGHBOURS else -math.inf, 0, 1)

    def blocks(array: Any, axes: tuple[int, ...], index: Shape) -> Any:
        if not isinstance(array, da.Array):
            return array
        if vertical not in axes:
            return (array.name, *[index[a] for a in axes])
        return [
            (array.name, *[index[a] + side if a == vertical else index[a] for a in axes])
            if 0 <= index[vertical] + side < counts[vertical]
            else None
            for side in sides
        ]

    for index in np.ndindex(counts):
        given = zip(arrays, job.operand_axes, strict=True)
        tasks[name, *index] = (task, *[blocks(array, axes, index) for array, axes in given])
    lazy = [array for array in arrays if isinstance(array, da.Array)]
    return HighLevelGraph.from_collections(name, tasks, dependencies=lazy)


def lazy_outputs(
    job: Job,
    arrays: Sequence[Any],
    chunks: Mapping[int, tuple[int, ...]],
    reach: Reach,
    lengths: Sequence[int],
) -> list[da.Array]:
    """`lengths` gives each output's size along the vertical axis, if there is one."""
    axis, everything = job.vertical, tuple(range(job.ndim))
    labels = [name.partition(".")[0] for name, _ in job.program.outputs]
    is_alone = len(labels) == 1 and job.output_axes[0] == everything
    token = tokenize(job, [a.name if isinstance(a, da.Array) else a for a in arrays])
    name = f"teos_{labels[0]}-{token}" if is_alone else f"teos-{token}"

    def cuts(number: int) -> dict[int, tuple[int, ...]]:
        if axis is None or axis not in job.output_axes[number]:
            return {}
        return {axis: (*chunks[axis][:-1], lengths[number] - sum(chunks[axis][:-1]))}

    def meta(number: int) -> Array:
        return np.empty((0,) * len(job.output_axes[number]), job.program.outputs[number][1])

    own_cuts, own_meta = (cuts(0), meta(0)) if is_alone else ({}, np.empty((0,) * job.ndim, object))
    if axis is not None and len(chunks[axis]) > 1:
        task = _TaskWithHalo(job, tuple(length == sum(chunks[axis]) for length in lengths))
        graph = _with_halo(task, arrays, tuple(map(len, chunks.values())), reach, name)
        together = da.Array(graph, name, tuple({**chunks, **own_cuts}.values()), meta=own_meta)
    else:
        indexed = [
            part
            for array, axes in zip(arrays, job.operand_axes, strict=True)
            for part in (array, axes if isinstance(array, da.Array) else None)
        ]
        together = _blockwise(_Task(job), everything, indexed, name, own_meta, own_cuts)

    outputs = []
    for number, axes in enumerate(job.output_axes):
        picked = [together, everything, number if len(labels) > 1 else -1, None]
        own_name = f"{labels[number]}-{tokenize(token, number)}"
        result = (
            together
            if is_alone
            else _blockwise(_pick, axes, picked, own_name, meta(number), cuts(number))
        )
        if any(len(sizes) > 1 and sizes[-1] == 0 for sizes in cuts(number).values()):
            # A last chunk of one level has no interval below it.
            result = result.blocks[tuple(slice(-1) if a == axis else slice(None) for a in axes)]
        outputs.append(result)
    return outputs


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


def running_sum(values: da.Array, axis: int, step: Step) -> da.Array:
    """The sum over the levels on one side of each. Each chunk hands its total to the next.

    dask's own cumsum adds in an order that depends on the chunks, and so changes the last bits.
    """
    direction = RUNNING_SUMS[kernel_named(step.kernel)]
    token = tokenize(values.name, axis, direction)
    above, passed = f"teos_sum-{token}", f"teos_total-{token}"
    within = partial(_sum_within, step.kernel, axis)
    tasks: dict[Hashable, Any] = {}
    for index in np.ndindex(values.numblocks):
        previous = (*index[:axis], index[axis] - direction, *index[axis + 1 :])
        start = (passed, *previous) if 0 <= previous[axis] < values.numblocks[axis] else 0.0
        block = (values.name, *index)
        tasks[above, *index] = (within, block, start)
        tasks[passed, *index] = (_sum_through, block, (above, *index), start, axis, direction)
    graph = HighLevelGraph.from_collections(above, tasks, dependencies=[values])
    return da.Array(graph, above, values.chunks, meta=np.empty((0,) * values.ndim))


def unfused(array: da.Array) -> da.Array:
    """The same blocks, behind a plain layer. dask would copy a blockwise one into every reader."""
    name = f"teos_shared-{tokenize(array.name)}"
    tasks = {(name, *i): (np.asarray, (array.name, *i)) for i in np.ndindex(array.numblocks)}
    graph = HighLevelGraph.from_collections(name, tasks, dependencies=[array])
    return da.Array(graph, name, array.chunks, meta=np.empty((0,) * array.ndim, array.dtype))


def folded(values: da.Array, axis: int, way: str) -> da.Array:
    """A sum or a maximum down the columns, which each chunk carries on from the one before."""
    name = f"teos_fold-{tokenize(values.name, axis, way)}"
    tasks: dict[Hashable, Any] = {}
    carry_on = partial(fold_on, way=way, axis=axis)
    for index in np.ndindex(values.numblocks):
        across, level = (*index[:axis], *index[axis + 1 :]), index[axis]
        is_last = level == values.numblocks[axis] - 1
        so_far = (f"so_far-{name}", level - 1, *across) if level else None
        key = (name, *across) if is_last else (f"so_far-{name}", level, *across)
        tasks[key] = (carry_on, (values.name, *index), so_far)
    graph = HighLevelGraph.from_collections(name, tasks, dependencies=[values])
    chunks = (*values.chunks[:axis], *values.chunks[axis + 1 :])
    return da.Array(graph, name, chunks, meta=np.empty((0,) * len(chunks)))


def _sum_within(kernel: str, axis: int, block: Array, start: Array | float) -> Array:
    if block.shape[axis] <= 1:
        return np.broadcast_to(start, resized(block.shape, axis, 1))[
            _along(axis, block.shape[axis])
        ]
    step = Step(kernel, ("values", "start"), ("sum",))
    program = Program(("values", "start"), (step,), (("sum", "float64"),))
    return runner.run(program, [block, np.array(start, ndmin=block.ndim)], axis, 1).arrays[0]


def _sum_through(block: Array, above: Array, start: Any, axis: int, direction: int) -> Any:
    last = _along(axis, -1, None) if direction > 0 else _along(axis, 1)
    return above[last] + block[last] if block.shape[axis] else start


def _along(axis: int, *span: int | None) -> tuple[slice, ...]:
    return (*[slice(None)] * axis, slice(*span))
