"""Records the work on one tile as instructions, which compiled code then repeats for every tile.

Nothing is computed here. Kernels get views that only say where their arrays will lie.
"""

import math
import struct
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from xteos.engine.expression import Expr, Formula
from xteos.engine.layout import Access, Shape, View, layout_of
from xteos.engine.program import LOOP, PYTHON, WALK, Chain, name_of

# The blocks of memory that every run has. Those of operands, outputs and resources follow.
NOWHERE, SCRATCH, NUMBERS = range(3)
DOUBLE = np.dtype("float64")


class Address(NamedTuple):
    """The start of a block, for a formula to read as a table or to call."""

    block: int


Operand = View | float


class PythonCall(NamedTuple):
    function: Callable[..., Any]
    inputs: tuple[Operand, ...]
    outputs: tuple[View, ...]


class Script:
    def __init__(self) -> None:
        # Each instruction is (kind, what to call, its first word, the word after its last, stage).
        self.instructions: list[tuple[int, int, int, int, int]] = []
        self.words: list[tuple[int, int]] = []  # (number, the block whose address is added to it)
        self.numbers: list[float] = []
        self.python_calls: list[PythonCall] = []
        self.scratch_bytes = 0
        self._buffers: dict[Hashable, tuple[int, int]] = {}

    def add(
        self, kind: int, target: int, words: Sequence[int | View | Address], stage: int
    ) -> None:
        start = len(self.words)
        self.words += [
            (word, NOWHERE) if isinstance(word, int) else (getattr(word, "offset", 0), word.block)
            for word in words
        ]
        self.instructions.append((kind, target, start, len(self.words), stage))

    def buffer(self, key: Hashable, shape: Shape, dtype: np.dtype[Any]) -> View:
        """Scratch memory of this shape. Every tile reuses the first's, the largest."""
        size = math.prod(shape) * dtype.itemsize
        if key not in self._buffers:
            self._buffers[key] = (self.scratch_bytes, size)
            # A vector that straddles two cache lines takes two accesses.
            self.scratch_bytes += size + -size % 64 + 64
        if size > self._buffers[key][1]:
            raise ValueError(f"the buffer {key} has grown")
        return View.packed(SCRATCH, self._buffers[key][0], shape, dtype)

    def number(self, value: float) -> View:
        self.numbers.append(value)
        return View.packed(NUMBERS, 8 * (len(self.numbers) - 1), (), DOUBLE)


def _same(x: Expr) -> Expr:
    return x


class Workspace:
    """What a stage records its work in."""

    def __init__(self, script: Script, stage: int, axis: int | None, finals: dict[int, View]):
        self._script, self._stage, self._axis, self._finals = script, stage, axis, finals
        self._count = 0

    @property
    def vertical(self) -> int:
        """The axis that tiles never split."""
        if self._axis is None:
            raise ValueError("this kernel needs a vertical axis")
        return self._axis

    def empty(self, shape: Shape, dtype: type = np.float64) -> View:
        self._count += 1
        return self._script.buffer((self._stage, self._count), shape, np.dtype(dtype))

    def result(self, number: int, shape: Shape) -> View:
        """Where a formula best puts a stage's result: straight into its final array, if any."""
        if number in self._finals:
            return self._finals[number]
        return self._script.buffer((self._stage, "result", number), shape, DOUBLE)

    def packed_result(self, number: int, shape: Shape) -> View:
        """A packed float64 array for a compiled loop to write a stage's result into."""
        buffer, final = self.empty(shape), self._finals.get(number)
        return final if final and final.is_packed and final.dtype == DOUBLE else buffer

    def filled(self, values: Operand, shape: Shape) -> View:
        """A packed float64 array of this shape: `values` itself, if it is one."""
        buffer = self.empty(shape)
        is_ready = isinstance(values, View) and values.is_packed and values.dtype == DOUBLE
        if isinstance(values, View) and is_ready and values.shape == shape:
            return values
        self.copy(values, buffer)
        return buffer

    def copy(self, values: Operand, target: View) -> None:
        self.evaluate(_same, [values], target)

    def evaluate(
        self,
        formula: Formula,
        inputs: Sequence[Operand],
        *outputs: View,
        spare: View | None = None,
        **options: Any,
    ) -> None:
        """Run one formula. `spare` will hold how many points at the end of the row to leave out."""
        count = len(inputs)
        call = (name_of(formula), tuple(range(count)), tuple(options.items()))
        chain = Chain(count, (call,), tuple(range(count, count + len(outputs))))
        self.run_chain(chain, inputs, outputs, (), spare)

    def run_chain(
        self,
        chain: Chain,
        inputs: Sequence[Operand | Address],
        outputs: Sequence[View],
        logs: Sequence[View],
        spare: View | None = None,
    ) -> None:
        """Fill `outputs`, which have one shape and share no memory with `inputs`."""
        from xteos.engine import compiler

        if outputs[0].size == 0:
            return
        if any(output.shape != outputs[0].shape for output in outputs):
            raise ValueError("outputs must have one shape")
        views = [self._view(operand) for operand in (*inputs, *outputs)]
        shape, strides, accesses = layout_of(views)
        if spare and len(shape) > 1:
            raise ValueError("only a single row can be cut short")
        accesses = tuple(
            Access("address", "") if isinstance(operand, Address) else access
            for operand, access in zip((*inputs, *outputs), accesses, strict=True)
        )
        counts = (len(shape), len(views), spare or 0)
        words = [*counts, *shape, *(step for steps in strides for step in steps), *views, *logs]
        self._script.add(WALK, compiler.row_function(chain, accesses), words, self._stage)

    def _view(self, operand: Operand | Address) -> View:
        if isinstance(operand, Address):
            return View.packed(operand.block, 0, (), DOUBLE)
        return operand if isinstance(operand, View) else self._script.number(operand)

    def loop(self, function: Callable[..., None], *arguments: View | float) -> None:
        """Call a Python function of packed arrays, floats and integers, compiled."""
        from xteos.engine import compiler

        words: list[int | View] = []
        kinds = []
        for one in arguments:
            if isinstance(one, View):
                words += [one.reshape(*one.shape), *one.shape]
                kinds.append((one.dtype.name, len(one.shape)))
            else:
                is_float = isinstance(one, float)
                words.append(struct.unpack("q", struct.pack("d", one))[0] if is_float else int(one))
                kinds.append(("float64" if is_float else "int64", -1))
        self._script.add(LOOP, compiler.loop_function(function, tuple(kinds)), words, self._stage)

    def in_python(
        self, function: Callable[..., Any], inputs: Sequence[Operand], count: int
    ) -> tuple[View, ...]:
        """Call a function of NumPy arrays that has `count` results. This takes the GIL."""
        shape = np.broadcast_shapes(*map(shape_of, inputs))
        copies = [self.empty(one.shape) if isinstance(one, View) else one for one in inputs]
        for one, copy in zip(inputs, copies, strict=True):
            if isinstance(copy, View):
                self.copy(one, copy)
        results = tuple(self.empty(shape) for _ in range(count))
        self._script.python_calls.append(PythonCall(function, tuple(copies), results))
        self._script.add(PYTHON, len(self._script.python_calls) - 1, [], self._stage)
        return results


def shape_of(operand: Operand) -> Shape:
    return operand.shape if isinstance(operand, View) else ()
