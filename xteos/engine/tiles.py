"""Runs a program over arrays one tile at a time, so that intermediates stay in the cache."""

import itertools
import math
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from xteos.engine.layout import Array, Shape
from xteos.engine.loop import NATIVE, Workspace, new_log, run_chain
from xteos.engine.program import Chain, Program, kernel_named
from xteos.engine.schedule import Stage, schedule

Tile = tuple[slice, ...]
_WHOLE = slice(None)

# Each thread's intermediates, in float64 values: 3 MB, and more for large outputs, up to 8 MB.
# Smaller tiles would suit the cache better, but Python's share of the time would outweigh that.
_LEAST_BUFFERS, _MOST_BUFFERS, _SHARE_OF_OUTPUT = 3 * 2**17, 2**20, 0.04
# Bounds on a tile, in points. The lower one also keeps small work from being spread over threads.
_LARGEST_TILE, _SMALLEST_TILE = 2**24, 2**15
_MOST_LEVELS = 256


class Seen(NamedTuple):
    odd: list[float]  # a few of them
    lowest: float
    highest: float


class Result(NamedTuple):
    arrays: list[Array]
    seen: list[Seen]  # for each watched value


def run(program: Program, operands: Sequence[Array], axis: int | None, threads: int) -> Result:
    """Run `program` on arrays with equal numbers of axes. Tiles hold whole columns along `axis`."""
    # Work in the memory order of the largest operand, whatever the order of its axes.
    largest = max(operands, key=_stored_size)
    order = _memory_order(largest)
    arrays = [array.transpose(order) if order else array.reshape(1) for array in operands]
    axis = None if axis is None else order.index(axis)

    stages = schedule(program, tuple(array.shape for array in arrays), axis)
    shapes = {name: stage.shape for stage in stages for name in stage.outputs}
    outputs = {name: np.empty(shapes[name], dtype) for name, dtype in program.outputs}
    copied = [array.shape for array in arrays if array.dtype not in NATIVE]
    tiles = _tiles(stages, copied, axis, threads)
    values = dict(zip(program.operands, arrays, strict=True))

    def run_share(share: list[Tile]) -> dict[str, Array]:
        return _run_tiles(stages, values, outputs, share, axis)

    count = min(threads, len(tiles))
    if count > 1:
        shares = [
            tiles[len(tiles) * i // count : len(tiles) * (i + 1) // count] for i in range(count)
        ]
        with ThreadPoolExecutor(count) as pool:
            logs = list(pool.map(run_share, shares))
    else:
        logs = [run_share(tiles)]

    restore = np.argsort(order)
    finished = [outputs[name] for name, _ in program.outputs]
    return Result(
        [array.transpose(restore) if order else array.reshape(()) for array in finished],
        [_seen([log[name].tolist() for log in logs]) for name in program.watched],
    )


def _seen(logs: list[list[list[float]]]) -> Seen:
    odd = sorted(value for lanes, _, _ in logs for value in lanes if not math.isnan(value))
    return Seen(odd, min(min(log[1]) for log in logs), max(max(log[2]) for log in logs))


def _stored_size(array: Array) -> int:
    return math.prod(n for n, stride in zip(array.shape, array.strides, strict=True) if stride)


def _memory_order(array: Array) -> list[int]:
    """The axes from outermost to innermost. Those that the array does not span keep their place."""
    spanned = [i for i in range(array.ndim) if array.shape[i] > 1 and array.strides[i]]
    by_stride = iter(sorted(spanned, key=lambda i: -abs(array.strides[i])))
    return [next(by_stride) if i in spanned else i for i in range(array.ndim)]


def _tiles(
    stages: Sequence[Stage], copied: list[Shape], axis: int | None, threads: int
) -> list[Tile]:
    extents = [stage.extent for stage in stages]
    full = tuple(map(max, zip(*extents, strict=True)))
    if math.prod(full) <= _SMALLEST_TILE or any(0 in extent for extent in extents):
        return [(_WHOLE,) * len(full)]
    buffers = [(stage.buffers, stage.extent) for stage in stages] + [(1, shape) for shape in copied]
    budget = min(_LEAST_BUFFERS + _SHARE_OF_OUTPUT * math.prod(full) / threads, _MOST_BUFFERS)

    def largest_with(whole: int | None) -> Shape:
        points = max(min(_LARGEST_TILE, math.prod(full) // threads), _SMALLEST_TILE)
        while True:
            tile = _tile_shape(full, points, whole)
            held = sum(count * math.prod(map(min, shape, tile)) for count, shape in buffers)
            if held <= budget or points <= _SMALLEST_TILE:
                return tile
            points = points * 7 // 8

    tile = largest_with(axis)
    if axis is None:
        # A tile through all the levels holds few positions, and so needs little room for them.
        deep = [largest_with(i) for i in range(len(full) - 2) if 1 < full[i] <= _MOST_LEVELS]
        tile = max([tile, *(one for one in deep if one[-1] == tile[-1])], key=math.prod)

    # The axis that most work does not depend on (time) changes fastest, so that work is reused.
    spared = [sum(math.prod(e) for e in extents if e[i] == 1) for i in range(len(full))]
    nesting = sorted(range(len(full)), key=spared.__getitem__)
    cuts = [
        [slice(j, j + tile[i]) for j in range(0, full[i], tile[i])]
        if tile[i] < full[i]
        else [_WHOLE]
        for i in nesting
    ]
    places = np.argsort(nesting)
    return [tuple(cut[i] for i in places) for cut in itertools.product(*cuts)]


def _tile_shape(full: Shape, points: int, axis: int | None) -> Shape:
    tile = list(full)
    room = points // (1 if axis is None else full[axis])
    for i in reversed(range(len(full))):
        if i != axis:
            pieces = -(-full[i] // max(room, 1))
            tile[i] = -(-full[i] // pieces)
            room = room // tile[i] if pieces == 1 else 1
    return tuple(tile)


def _part(tile: Tile, shape: Shape) -> Tile:
    return tuple([cut if size > 1 else _WHOLE for cut, size in zip(tile, shape, strict=True)])


def _run_tiles(
    stages: Sequence[Stage],
    operands: dict[str, Array],
    outputs: dict[str, Array],
    tiles: list[Tile],
    axis: int | None,
) -> dict[str, Array]:
    logs = {name: new_log() for stage in stages for name in stage.watched}
    workspaces = [Workspace(axis) for _ in stages]
    done: list[Tile | None] = [None] * len(stages)
    values: dict[str, Array] = {}
    for tile in tiles:
        for name, array in operands.items():
            values[name] = array[_part(tile, array.shape)]
        for number, (stage, workspace) in enumerate(zip(stages, workspaces, strict=True)):
            part = _part(tile, stage.shape)
            if part == done[number]:
                continue
            done[number] = part
            inputs = [values[name] if isinstance(name, str) else name for name in stage.inputs]
            workspace.destinations = {
                i: outputs[name][part] for i, name in enumerate(stage.outputs) if name in outputs
            }
            shape = tuple([len(range(n)[cut]) for n, cut in zip(stage.shape, part, strict=True)])
            if 0 in stage.extent:
                # No data; yet a map of columns that have no levels does have points.
                results = [np.full(shape, np.nan) for _ in stage.outputs]
            elif isinstance(stage.work, Chain):
                results = [workspace.result(i, shape) for i in range(len(stage.outputs))]
                run_chain(stage.work, inputs, results, [logs[name] for name in stage.watched])
            else:
                kernel = kernel_named(stage.work.kernel)
                results = kernel(workspace, *inputs, **dict(stage.work.options))
            values.update(zip(stage.outputs, results, strict=True))
            for i, final in workspace.destinations.items():
                if final is not results[i]:
                    final[...] = results[i]
    return logs
