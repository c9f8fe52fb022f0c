"""How a set of broadcast arrays is walked: as rows, each as long as their memory allows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Shape = tuple[int, ...]

# Points in one vector: an AVX-512 register. LLVM splits it on narrower processors.
LANES = 8

# Up to this many points, compiling a loop for the data's layout would cost more than it saves.
SMALL = 8192


class Access(NamedTuple):
    """How a loop reaches an operand along a row."""

    pattern: str  # "contiguous", "constant", "strided" or "address"
    dtype: str


@dataclass(frozen=True)
class View:
    """An array that is not there yet: where it will lie within one of a run's blocks of memory."""

    block: int
    offset: int
    shape: Shape
    strides: Shape
    dtype: np.dtype[Any]

    @classmethod
    def packed(cls, block: int, offset: int, shape: Shape, dtype: np.dtype[Any]) -> "View":
        strides = tuple(dtype.itemsize * math.prod(shape[i + 1 :]) for i in range(len(shape)))
        return cls(block, offset, shape, strides, dtype)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def is_packed(self) -> bool:
        steps = zip(
            self.shape, self.strides, self.packed(0, 0, self.shape, self.dtype).strides, strict=True
        )
        return all(size == 1 or own == usual for size, own, usual in steps)

    def reshape(self, *shape: int) -> "View":
        if not self.is_packed or math.prod(shape) != self.size:
            raise ValueError(f"cannot see {self} as {shape}")
        return self.packed(self.block, self.offset, shape, self.dtype)

    def cut(self, axis: int, start: int | None, stop: int | None) -> "View":
        kept = range(self.shape[axis])[start:stop]
        offset = self.offset + kept.start * self.strides[axis]
        return replace(self, offset=offset, shape=resized(self.shape, axis, len(kept)))

    def rows(self) -> list["View"]:
        """Along the first axis."""
        row = replace(self, shape=self.shape[1:], strides=self.strides[1:])
        return [replace(row, offset=row.offset + i * self.strides[0]) for i in range(self.shape[0])]


def resized(shape: Shape, axis: int, size: int) -> Shape:
    return (*shape[:axis], size, *shape[axis + 1 :])


class Layout(NamedTuple):
    shape: list[int]  # the last axis is the row
    strides: list[list[int]]  # (axis, operand), in bytes
    accesses: tuple[Access, ...]


def layout_of(operands: Sequence[View]) -> Layout:
    """The walk over operands, the last of which has the full shape."""
    full = operands[-1].shape
    shape: list[int] = []
    strides: list[list[int]] = []
    for axis in range(-len(full), 0):
        if full[axis] == 1:
            continue
        steps = [
            one.strides[axis] if -axis <= len(one.shape) and one.shape[axis] > 1 else 0
            for one in operands
        ]
        # Loops work on raw addresses, so a mismatch must never get past this point.
        if any(-axis <= len(o.shape) and o.shape[axis] not in (1, full[axis]) for o in operands):
            raise ValueError(f"shapes {[one.shape for one in operands]} do not broadcast")
        if shape and strides[-1] == [step * full[axis] for step in steps]:
            shape[-1] *= full[axis]
            strides[-1] = steps
        else:
            shape.append(full[axis])
            strides.append(steps)
    if not shape:
        shape, strides = [1], [[0] * len(operands)]
    if shape[-1] < LANES:
        # Most lanes would idle in so short a row: walk along the longest axis instead.
        longest = shape.index(max(shape))
        shape.append(shape.pop(longest))
        strides.append(strides.pop(longest))

    general = math.prod(shape) <= SMALL or shape[-1] < LANES
    accesses = []
    for step, one in zip(strides[-1], operands, strict=True):
        pattern = {0: "constant", one.dtype.itemsize: "contiguous"}.get(step, "strided")
        accesses.append(Access("strided" if general else pattern, one.dtype.str))
    return Layout(shape, strides, tuple(accesses))


def aligned(size: int, boundary: int) -> Array:
    """So many bytes from a boundary on. With room at both ends, the last huge page is whole too."""
    raw = np.empty(size + 2 * boundary, np.uint8)
    return raw[-raw.__array_interface__["data"][0] % boundary :][:size]
