"""Runs compiled formulas over arrays."""

import ctypes
import math
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from xteos.engine.expression import Formula
from xteos.engine.layout import LANES, SMALL, Access, Array, Shape, layout_of
from xteos.engine.program import Chain, Options, name_of

NATIVE = (np.dtype("float64"), np.dtype("float32"))


class Table(NamedTuple):
    """A C-contiguous float64 array that a formula reads with `table_row`."""

    array: Array


class Workspace:
    """Buffers that one thread reuses from tile to tile.

    Fresh ones would cost a page fault for every 512 points, which is as dear as the polynomial.
    """

    def __init__(self, axis: int | None) -> None:
        self._axis = axis
        self._buffers: dict[str, Array] = {}
        self.destinations: dict[int, Array] = {}  # the tiles of final arrays, by result number

    @property
    def vertical(self) -> int:
        """The axis that tiles never split."""
        if self._axis is None:
            raise ValueError("this kernel needs a vertical axis")
        return self._axis

    def result(self, number: int, shape: Shape) -> Array:
        """Where best to put a stage's result: straight into its final array, if it has one."""
        final = self.destinations.get(number)
        if final is not None and final.dtype == np.float64:
            return final
        return self.empty(f"result {number}", shape)

    def empty(self, name: str, shape: Shape, dtype: type = np.float64) -> Array:
        size = math.prod(shape)
        if name not in self._buffers or self._buffers[name].size < size:
            self._buffers[name] = _aligned(size, np.dtype(dtype))
        return self._buffers[name][:size].reshape(shape)

    def filled(self, name: str, values: Array, shape: Shape) -> Array:
        """A contiguous, writable float64 array of this shape: `values` itself, if it is one."""
        if values.shape == shape and values.dtype == np.float64 and values.flags.carray:
            return values
        buffer = self.empty(name, shape)
        buffer[...] = values
        return buffer


def _address(array: Array) -> int:
    """`array.ctypes.data` at a fifth of the cost. numpy's C ABI puts it first in the object."""
    return ctypes.c_size_t.from_address(id(array) + object.__basicsize__).value


def _aligned(size: int, dtype: np.dtype[Any]) -> Array:
    # A vector that straddles two cache lines takes two accesses.
    raw = np.empty(size * dtype.itemsize + 64, np.uint8)
    start = -_address(raw) % 64
    return raw[start : start + size * dtype.itemsize].view(dtype)


def new_log() -> Array:
    """Where a loop keeps, for each lane, the last odd value of a `watch` and its extremes."""
    return np.array([[start] * LANES for start in (math.nan, math.inf, -math.inf)])


def run_chain(
    chain: Chain,
    inputs: Sequence[Array | Table | float],
    outputs: Sequence[Array],
    logs: Sequence[Array] = (),
) -> None:
    """Fill float64 `outputs`, which have one shape and share no memory with `inputs`."""
    from xteos.engine import compiler

    size = outputs[0].size
    if size == 0:
        return
    if any(output.shape != outputs[0].shape or output.dtype != NATIVE[0] for output in outputs):
        raise ValueError("outputs must be float64 arrays of one shape")
    readable = NATIVE if size > SMALL else NATIVE[:1]
    arrays: list[Array] = []
    tables = []
    for operand in inputs:
        if isinstance(operand, Table):
            tables.append(len(arrays))
            arrays.append(operand.array[:1, :1].reshape(()))
        elif isinstance(operand, np.ndarray) and operand.dtype in readable:
            arrays.append(operand)
        else:
            arrays.append(np.asarray(operand, np.float64))
    arrays.extend(outputs)
    shape, strides, accesses = layout_of(tuple([(a.shape, a.strides, a.itemsize) for a in arrays]))
    if tables:
        accesses = tuple(Access("table", 8) if i in tables else a for i, a in enumerate(accesses))
    addresses = np.array([_address(array) for array in (*arrays, *logs)], np.int64)
    compiler.walker()(compiler.row_function(chain, accesses), shape, strides, addresses)


def evaluate(
    formula: Formula, inputs: Sequence[Array | Table | float], *outputs: Array, **options: Any
) -> None:
    """Run one formula. Array kernels do their arithmetic through this."""
    run_chain(_single(formula, len(inputs), len(outputs), tuple(options.items())), inputs, outputs)


@cache
def _single(formula: Formula, inputs: int, outputs: int, options: Options) -> Chain:
    call = (name_of(formula), tuple(range(inputs)), options)
    return Chain(inputs, (call,), tuple(range(inputs, inputs + outputs)))
