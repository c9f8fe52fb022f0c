"""Turns a job into a dask graph. Imported only for lazy data."""

import math
import operator
from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import dask.array as da
import numpy as np
import xarray as xr
from dask.base import tokenize
from dask.blockwise import optimize_blockwise
from dask.highlevelgraph import HighLevelGraph

from xteos.engine import runner
from xteos.engine.layout import Array, Shape, resized
from xteos.engine.program import Program, Step, kernel_named
from xteos.execute.job import Axes, Job, unmasked
from xteos.kernels.cells import RUNNING_SUMS
from xteos.kernels.integrals import fold_on
from xteos.plan.builder import Reach


class _Argument(NamedTuple):
    """One of a task's. It holds an operand, or a tuple of several."""

    array: Any
    axes: Axes
    operands: int | tuple[int, ...]


@dataclass(frozen=True)
class _Task:
    job: Job
    operands: tuple[int | tuple[int, ...], ...]  # for each argument

    def __call__(self, *arguments: Any) -> Array | tuple[Array, ...]:
        blocks: dict[int, Any] = {}
        for numbers, given in zip(self.operands, arguments, strict=True):
            if isinstance(numbers, int):
                blocks[numbers] = given
            else:
                blocks.update(zip(numbers, given, strict=True))
        arrays = self._run([blocks[number] for number in range(len(blocks))])
        return arrays[0] if len(arrays) == 1 else tuple(arrays)

    def _run(self, blocks: list[Any]) -> list[Array]:
        return self.job.run(blocks, threads=1)


@dataclass(frozen=True)
class _TaskWithHalo(_Task):
    """Operands that have levels come as the blocks before, of and after the chunk, or None."""

    on_levels: tuple[bool, ...]  # for each output: whether it is on the levels, not between them

    def _run(self, blocks: list[Any]) -> list[Array]:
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
        return [
            array[_along(axes.index(job.vertical), span[0], span[1] if on_levels else None)]
            if job.vertical in axes
            else array
            for array, axes, on_levels in zip(
                job.run(joined, threads=1), job.output_axes, self.on_levels, strict=True
            )
        ]


def _with_halo(
    task: _TaskWithHalo, arguments: Sequence[_Argument], counts: Shape, reach: Reach, name: str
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
        tasks[name, *index] = (task, *[blocks(array, axes, index) for array, axes, _ in arguments])
    lazy = [array for array, *_ in arguments if isinstance(array, da.Array)]
    return HighLevelGraph.from_collections(name, tasks, dependencies=lazy)


def _arguments(
    job: Job, arrays: Sequence[Any], cut: Set[int], shared: Collection[int]
) -> list[_Argument]:
    """Shared operands that are cut alike go as one, in a plain layer.

    dask's time grows as the square of a task's arguments, and it would copy a blockwise layer into
    every task that reads it.
    """
    arguments, groups = [], defaultdict(list)
    for number, (array, axes) in enumerate(zip(arrays, job.operand_axes, strict=True)):
        own = frozenset(cut & {*axes})
        if number in shared and axes and own < cut and job.vertical not in own:
            groups[own].append(number)
        else:
            arguments.append(_Argument(array, axes, number))
    for numbers in groups.values():
        members = [(arrays[number], job.operand_axes[number]) for number in numbers]
        cuts = {axis: c for array, on in members for axis, c in zip(on, array.chunks, strict=True)}
        axes, chunks = tuple(cuts), tuple(cuts.values())
        name, tasks = f"teos_shared-{tokenize(axes, [(a.name, on) for a, on in members])}", {}
        for index in np.ndindex(*map(len, chunks)):
            at = dict(zip(axes, index, strict=True))
            keys = [(array.name, *[at[axis] for axis in on]) for array, on in members]
            tasks[name, *index] = (tuple, keys)
        graph = HighLevelGraph.from_collections(name, tasks, [array for array, _ in members])
        together = da.Array(graph, name, chunks, meta=np.empty((0,) * len(axes), object))
        arguments.append(_Argument(together, axes, tuple(numbers)))
    return arguments


def lazy_outputs(
    job: Job,
    arrays: Sequence[Any],
    chunks: Mapping[int, tuple[int, ...]],
    reach: Reach,
    lengths: Sequence[int],
    shared: Collection[int],
) -> list[da.Array]:
    """`lengths` gives each output's size along the vertical axis, if there is one.

    The operands at `shared` are kept for all the chunks that read them.
    """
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
    arguments = _arguments(job, arrays, {a for a in chunks if len(chunks[a]) > 1}, shared)
    operands = tuple(argument.operands for argument in arguments)
    if axis is not None and len(chunks[axis]) > 1:
        task = _TaskWithHalo(job, operands, tuple(n == sum(chunks[axis]) for n in lengths))
        graph = _with_halo(task, arguments, tuple(map(len, chunks.values())), reach, name)
        together = da.Array(graph, name, tuple({**chunks, **own_cuts}.values()), meta=own_meta)
    else:
        indexed = [
            part
            for array, axes, _ in arguments
            for part in (array, axes if isinstance(array, da.Array) else None)
        ]
        together = _blockwise(_Task(job, operands), everything, indexed, name, own_meta, own_cuts)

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


def as_views(variable: xr.Variable, sizes: tuple[Any, ...], token: object = None) -> xr.Variable:
    """In-memory values as blocks that stand in the graph as they are, with no task to cut them."""
    values, chunks = variable.values, da.core.normalize_chunks(sizes, variable.shape)
    name = f"teos_views-{token or tokenize(values, chunks)}"
    places = zip(np.ndindex(*map(len, chunks)), da.core.slices_from_chunks(chunks), strict=True)
    views = {(name, *index): values[place] for index, place in places}
    return xr.Variable(variable.dims, da.Array(views, name, chunks, dtype=values.dtype))


def computed(fields: Mapping[str, xr.Variable], threads: int) -> dict[str, xr.Variable]:
    """Only layers are fused. With so few tasks, fusing each costs more than it saves."""
    lazy = {name: one.data for name, one in fields.items() if one.chunks is not None}
    whole = HighLevelGraph.merge(*(one.dask for one in lazy.values()))
    whole = optimize_blockwise(whole, keys=[one.name for one in lazy.values()])
    fused = [da.Array(whole, one.name, one.chunks, meta=one) for one in lazy.values()]
    how = {"scheduler": "threads" if threads > 1 else "synchronous", "num_workers": threads}
    found = zip(lazy, da.compute(*fused, optimize_graph=False, **how), strict=True)
    return {**fields, **{name: fields[name].copy(data=values) for name, values in found}}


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
