"""Cuts a program's work into tiles whose intermediates stay in the cache, and records it once."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xteos.engine.layout import LANES, Array, Shape, View
from xteos.engine.program import Chain, Program, Resource, Value, kernel_named
from xteos.engine.schedule import Stage, schedule
from xteos.engine.script import DOUBLE, NUMBERS, Address, PythonCall, Script, Workspace

FIRST_OPERAND = NUMBERS + 1
# A log holds, for each lane, the last odd value of a `watch`, its lowest and its highest.
LOG_SHAPE = (3, LANES)

_BUFFERS = 2**16  # each thread's intermediates, in float64 values: half of a typical L2 cache
_LARGEST_TILE, _SMALLEST_TILE = 2**20, 2**14  # points
_MOST_LEVELS = 256
_SHORTEST_ROW = 256


class Tiles(NamedTuple):
    """All that the compiled loop needs."""

    instructions: Array
    words: Array
    spans: Array  # (tile, 2): the instructions of each tile
    offsets: Array  # (tile, block): where the tile starts in each block of memory
    repeats: Array  # (tile, stage): whether the tile before has left the stage's results in place


class Recording(NamedTuple):
    tiles: Tiles
    numbers: Array
    python_calls: list[PythonCall]
    scratch_bytes: int
    output_shapes: list[Shape]
    resources: list[Resource]
    points: int


def record(
    program: Program, operands: tuple[tuple[Shape, Shape, str], ...], axis: int | None
) -> Recording:
    """For operands given as (shape, strides, dtype)."""
    stages = schedule(program, tuple(shape for shape, _, _ in operands), axis)
    shapes = {name: stage.shape for stage in stages for name in stage.outputs}
    blocks = itertools.count(FIRST_OPERAND)
    inputs = {
        name: View(next(blocks), 0, shape, strides, np.dtype(dtype))
        for name, (shape, strides, dtype) in zip(program.operands, operands, strict=True)
    }
    outputs = {
        name: View.packed(next(blocks), 0, shapes[name], np.dtype(dtype))
        for name, dtype in program.outputs
    }
    used = (one for stage in stages for one in stage.inputs if isinstance(one, Resource))
    resources = {resource: Address(next(blocks)) for resource in dict.fromkeys(used)}

    full = tuple(map(max, zip(*(stage.extent for stage in stages), strict=True)))
    starts, tile = _starts(stages, full, axis)
    sizes, kinds = np.unique(-np.minimum(tile, full - starts), axis=0, return_inverse=True)
    script, spans = Script(), []
    logs = script.buffer("logs", (len(program.watched), *LOG_SHAPE), DOUBLE).rows()
    for size in (-sizes).tolist():
        # The axes that are not cut keep each array's own length, which differs along the vertical.
        room = [n if n < whole else math.inf for n, whole in zip(size, full, strict=True)]
        values: dict[Value, View | Address] = {**resources}  # type: ignore[dict-item]
        values |= {name: _part(view, room) for name, view in inputs.items()}
        finals = {name: _part(view, room) for name, view in outputs.items()}
        first = len(script.instructions)
        _record_tile(
            script,
            stages,
            room,
            values,
            finals,
            dict(zip(program.watched, logs, strict=True)),
            axis,
        )
        spans.append((first, len(script.instructions)))

    offsets = np.zeros((len(starts), next(blocks)), np.int64)
    for view in (*inputs.values(), *outputs.values()):
        offsets[:, view.block] = starts @ (np.array(view.strides) * (np.array(view.shape) > 1))
    moves = np.diff(starts, axis=0, prepend=-1) != 0
    repeats = ~(moves @ (np.array([stage.shape for stage in stages]) > 1).T)
    tiles = Tiles(
        np.array(script.instructions, np.int64).reshape(-1, 5),
        np.array(script.words, np.int64).reshape(-1, 2),
        np.array(spans, np.int64)[kinds.ravel()],
        offsets,
        np.ascontiguousarray(repeats),
    )
    return Recording(
        tiles,
        np.array(script.numbers, float),
        script.python_calls,
        script.scratch_bytes,
        [view.shape for view in outputs.values()],
        list(resources),
        math.prod(full),
    )


def _within(shape: Shape, room: Sequence[float]) -> Shape:
    return tuple(int(min(pair)) for pair in zip(shape, room, strict=True))


def _part(view: View, room: Sequence[float]) -> View:
    return replace(view, shape=_within(view.shape, room))


def _record_tile(
    script: Script,
    stages: Sequence[Stage],
    room: Sequence[float],
    values: dict[Value, View | Address],
    finals: dict[str, View],
    logs: dict[str, View],
    axis: int | None,
) -> None:
    read = {name for stage in stages for name in stage.inputs}
    for number, stage in enumerate(stages):
        own = {i: finals[name] for i, name in enumerate(stage.outputs) if name in finals}
        # What a later stage reads must not have been rounded to the output's type.
        direct = {i: v for i, v in own.items() if v.dtype == DOUBLE or stage.outputs[i] not in read}
        workspace, shape = Workspace(script, number, axis, direct), _within(stage.shape, room)
        inputs = [name if isinstance(name, float | int) else values[name] for name in stage.inputs]
        if 0 in stage.extent or isinstance(stage.work, Chain):
            results = [workspace.result(i, shape) for i in range(len(stage.outputs))]
        if 0 in stage.extent:
            for result in results:  # no data; yet a map of columns with no levels does have points
                workspace.copy(math.nan, result)
        elif isinstance(stage.work, Chain):
            workspace.run_chain(stage.work, inputs, results, [logs[n] for n in stage.watched])
        else:
            results = kernel_named(stage.work.kernel)(
                workspace, *inputs, **dict(stage.work.options)
            )
        values.update(zip(stage.outputs, results, strict=True))
        for i, final in own.items():
            if final != results[i]:
                workspace.copy(results[i], final)


def _starts(stages: Sequence[Stage], full: Shape, axis: int | None) -> tuple[Array, Shape]:
    """Where each tile starts, in the order of the work, and the shape of a whole one."""
    extents = [stage.extent for stage in stages]
    if math.prod(full) <= _SMALLEST_TILE or any(0 in extent for extent in extents):
        return np.zeros((1, len(full)), np.int64), full

    def largest_with(whole: int | None) -> Shape:
        points = _LARGEST_TILE
        while True:
            tile = _tile_shape(full, points, whole)
            held = sum(s.buffers * math.prod(map(min, s.extent, tile)) for s in stages)
            if held <= _BUFFERS or points <= _SMALLEST_TILE:
                return tile
            points = points * 7 // 8

    tile = largest_with(axis)
    # The axis that most work does not depend on (time) changes fastest, so that work is reused.
    spared = [sum(math.prod(e) for e in extents if e[i] == 1) for i in range(len(full))]
    nesting = sorted(range(len(full)), key=spared.__getitem__)
    if axis is None:
        # A tile through all the levels holds few positions, and works on each of them only once.
        deep = [
            largest_with(i)
            for i in nesting[::-1]
            if i < len(full) - 1 and 1 < full[i] <= _MOST_LEVELS
        ]
        long = (one for one in deep if one[-1] >= min(tile[-1], _SHORTEST_ROW))
        work = {one: float(_work(extents, full, one, nesting)) for one in (tile, *long)}
        work[tile] *= 0.99  # it reads memory in longer runs
        tile = min(work, key=work.__getitem__)
    grids = np.meshgrid(*(np.arange(0, full[i], tile[i]) for i in nesting), indexing="ij")
    return np.stack([grids[i].ravel() for i in np.argsort(nesting)], axis=1), tile


def _work(extents: Sequence[Shape], full: Shape, tile: Shape, nesting: Sequence[int]) -> int:
    """The points that all the stages go through, with those that tiles make them repeat."""
    cut, total = [i for i in nesting if tile[i] < full[i]], 0
    for extent in extents:
        outer = cut[: max((place for place, i in enumerate(cut) if extent[i] > 1), default=0)]
        times = math.prod(-(-full[i] // tile[i]) for i in outer if extent[i] == 1)
        total += times * math.prod(extent)
    return total


def _tile_shape(full: Shape, points: int, axis: int | None) -> Shape:
    tile = list(full)
    room = points // (1 if axis is None else full[axis])
    for i in reversed(range(len(full))):
        if i != axis:
            pieces = -(-full[i] // max(room, 1))
            tile[i] = -(-full[i] // pieces)
            room = room // tile[i] if pieces == 1 else 1
    return tuple(tile)
