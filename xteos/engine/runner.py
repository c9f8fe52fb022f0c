"""Runs a program over arrays. The loop over its tiles is compiled, and releases the GIL."""

import math
import mmap
import threading
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from xteos.engine.layout import SMALL, Array, Shape, View, aligned
from xteos.engine.program import Program, Step, kernel_named
from xteos.engine.tiles import LOG_SHAPE, Recording, record

# In points. Smaller shares are not worth a thread; larger ones would keep Ctrl-C waiting.
_SMALLEST_SHARE, _LARGEST_SHARE = 2**16, 2**25
_SHARES_A_THREAD = 16  # land makes some shares much lighter than others
_NEW_LOG = np.array([[math.nan], [math.inf], [-math.inf]])
_KEPT_SCRATCH = 2**24  # bytes
_HUGE_PAGE, _ALWAYS_FRESH = 2**21, 2**25  # bytes; the C library reuses smaller blocks
_of_thread = threading.local()


class Seen(NamedTuple):
    odd: list[float]  # a few of them
    lowest: float
    highest: float


class Result(NamedTuple):
    arrays: list[Array]
    seen: list[Seen]  # for each watched value


def run(program: Program, operands: Sequence[Array], axis: int | None, threads: int) -> Result:
    """Run `program` on arrays with equal numbers of axes. Tiles hold whole columns along `axis`."""
    program, sources = _decoded_first(program)
    operands = [
        _readable(operands[i] if step is None else _decode(step, operands[i]))
        for i, step in sources
    ]
    described = tuple([(array.shape, array.strides, array.dtype) for array in operands])
    recording, restore = _recorded(program, described, axis)

    dtypes = (dtype for _, dtype in program.outputs)
    outputs = list(map(_new_output, recording.output_shapes, dtypes))
    resources = [kernel_named(resource.provider)() for resource in recording.resources]
    addresses = list(map(_address, (recording.numbers, *operands, *outputs, *resources)))

    def run_share(share: range) -> Array:
        return _run_tiles(recording, addresses, share, len(program.watched))

    shares = _shares(recording, threads)
    if threads > 1 and len(shares) > 1:
        pool = ThreadPoolExecutor(min(threads, len(shares)))
        try:
            list(pool.map(_touch, _fresh_parts(outputs, threads)))
            logs = list(pool.map(run_share, shares))
        finally:
            pool.shutdown(cancel_futures=True)
    else:
        logs = list(map(run_share, shares))

    return Result(
        [array.transpose(restore) if restore else array.reshape(()) for array in outputs],
        [
            Seen(sorted([x for x in odd if x == x]), min(lowest), max(highest))
            for odd, lowest, highest in (
                np.concatenate(logs, axis=2) if logs[1:] else logs[0]
            ).tolist()
        ],
    )


@lru_cache(maxsize=256)
def _recorded(
    program: Program, operands: tuple[tuple[Shape, Shape, np.dtype[Any]], ...], axis: int | None
) -> tuple[Recording, list[int]]:
    """In the memory order of the largest operand; and the order that restores the axes."""
    order = _memory_order(*max(operands, key=lambda one: _stored_size(*one[:2]))[:2])
    turned = tuple(
        (
            tuple(shape[i] for i in order) or (1,),
            tuple(strides[i] for i in order) or (dtype.itemsize,),
            dtype.str,
        )
        for shape, strides, dtype in operands
    )
    recording = record(program, turned, None if axis is None else order.index(axis))
    return recording, sorted(range(len(order)), key=order.__getitem__)


@lru_cache(maxsize=256)
def _decoded_first(program: Program) -> tuple[Program, list[tuple[int, Step | None]]]:
    """The program with its decoders' results as operands, and where each operand comes from."""
    decoders = [s for s in program.steps if getattr(kernel_named(s.kernel), "decodes", False)]
    steps = tuple(step for step in program.steps if step not in decoders)
    read = {name for step in steps for name in step.inputs}
    sources: dict[str, tuple[int, Step | None]] = {
        name: (i, None) for i, name in enumerate(program.operands) if name in read or not decoders
    }
    sources |= {s.outputs[0]: (program.operands.index(str(s.inputs[0])), s) for s in decoders}
    return program._replace(operands=tuple(sources), steps=steps), list(sources.values())


def _decode(step: Step, array: Array) -> Array:
    return np.asarray(kernel_named(step.kernel)(array, **dict(step.options)))


def _readable(array: Array) -> Array:
    """Loops read most types as they are, but on small data each would be one more to compile."""
    is_exotic = array.dtype.kind == "f" and array.itemsize not in (4, 8)
    return array.astype(float, copy=False) if is_exotic or array.size <= SMALL else array


def _address(block: Array | int) -> int:
    return block if isinstance(block, int) else int(block.__array_interface__["data"][0])


def _stored_size(shape: Shape, strides: Shape) -> int:
    return math.prod([n for n, stride in zip(shape, strides, strict=True) if stride])


def _memory_order(shape: Shape, strides: Shape) -> list[int]:
    """The axes from outermost to innermost. Those that the array does not span keep their place."""
    spanned = [i for i in range(len(shape)) if shape[i] > 1 and strides[i]]
    by_stride = iter(sorted(spanned, key=lambda i: -abs(strides[i])))
    return [next(by_stride) if i in spanned else i for i in range(len(shape))]


def _shares(recording: Recording, threads: int) -> list[range]:
    tiles, points = len(recording.tiles.spans), recording.points
    wanted = min(threads * _SHARES_A_THREAD, points // _SMALLEST_SHARE) if threads > 1 else 1
    count = min(max(wanted, points // _LARGEST_SHARE, 1), tiles)
    return [range(tiles * i // count, tiles * (i + 1) // count) for i in range(count)]


def _new_output(shape: Shape, dtype: str) -> Array:
    """Starting on a huge page spares a large array the faults of 500 small ones."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    if size < _ALWAYS_FRESH:
        return np.empty(shape, dtype)
    return aligned(size, _HUGE_PAGE).view(dtype).reshape(shape)


def _fresh_parts(outputs: Sequence[Array], threads: int) -> list[Array]:
    """Tiles run through all the levels, so threads would race to have the same pages zeroed."""
    fresh = [one.reshape(-1).view(np.uint8) for one in outputs if one.nbytes >= _ALWAYS_FRESH]
    size = min(sum(map(len, fresh)) // threads // _HUGE_PAGE + 1, 16) * _HUGE_PAGE
    return [one[start : start + size] for one in fresh for start in range(0, len(one), size)]


def _touch(memory: Array) -> None:
    memory[:: mmap.PAGESIZE] = 0


def _scratch(size: int) -> tuple[Array, int]:
    """Aligned memory, and its address. Fresh pages would cost as much as the polynomial does."""
    kept: tuple[Array, int] | None = getattr(_of_thread, "scratch", None)
    if kept is None or kept[0].size < size:
        memory = aligned(size, 64)
        kept = (memory, _address(memory))
    _of_thread.scratch = None  # a call from within this run, as from a signal, needs its own
    return kept


def _run_tiles(recording: Recording, addresses: list[int], share: range, watched: int) -> Array:
    from xteos.engine import compiler

    scratch, start = kept = _scratch(recording.scratch_bytes)

    def array(view: Any) -> Any:
        if not isinstance(view, View):
            return view
        return np.ndarray(view.shape, view.dtype, scratch, view.offset, view.strides)

    logs = np.ndarray((watched, *LOG_SHAPE), float, scratch)
    logs[...] = _NEW_LOG
    blocks = np.array([0, start, *addresses], np.int64)
    place = np.array([share.start, share.stop, share.start, 0], np.int64)
    words, drive = np.empty(len(recording.tiles.words), np.int64), compiler.driver()
    while (number := drive(*recording.tiles, blocks, place, words)) >= 0:
        function, inputs, outputs = recording.python_calls[number]
        for view, values in zip(outputs, function(*map(array, inputs)), strict=True):
            array(view)[...] = values
    logs = logs.copy()
    _of_thread.scratch = kept if scratch.size <= _KEPT_SCRATCH else None
    return logs
