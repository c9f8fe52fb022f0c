"""Programs: plain data that names its kernels, and so pickles small and hashes alike anywhere."""

import importlib
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, TypeVar

import numpy as np

from xteos.engine.layout import Shape

Options = tuple[tuple[str, Any], ...]
# The kinds of instruction: a formula over rows, a compiled loop, and a call into Python.
WALK, LOOP, PYTHON = range(3)
F = TypeVar("F", bound=Callable[..., Any])


class Resource(NamedTuple):
    """Names a function that gives a float64 table, or a C function's address, in this process."""

    provider: str


Value = str | float | Resource  # text is the name of an operand or of a step's result


class Step(NamedTuple):
    """outputs = kernel(*inputs, **options)."""

    kernel: str
    inputs: tuple[Value, ...]
    outputs: tuple[str, ...]
    options: Options = ()


class Program(NamedTuple):
    operands: tuple[str, ...]
    steps: tuple[Step, ...]
    outputs: tuple[tuple[str, str], ...]  # (value, dtype)
    watched: tuple[str, ...] = ()  # results of `watch`, on which the run reports


class Chain(NamedTuple):
    """Formulas to run as one loop. Values are numbered: the inputs, then each call's results."""

    input_count: int
    calls: tuple[tuple[str, tuple[int, ...], Options], ...]
    outputs: tuple[int, ...]
    watched: tuple[int, ...] = ()


class ArrayTraits(NamedTuple):
    buffers: int  # arrays of a tile's size that the kernel needs, its results included
    shape: Callable[..., Shape]


def _broadcast(shapes: list[Shape], axis: int | None, **options: Any) -> Shape:
    return np.broadcast_shapes(*shapes)


def array_kernel(buffers: int, shape: Callable[..., Shape] = _broadcast) -> Callable[[F], F]:
    """Mark kernel(workspace, *views, **options), which lays out the work on a whole tile.

    Any other kernel is a formula. `shape(input shapes, vertical axis, **options)` gives the shape
    of its results.
    """

    def mark(kernel: F) -> F:
        kernel.__dict__["traits"] = ArrayTraits(buffers, shape)
        return kernel

    return mark


def decoder(kernel: F) -> F:
    """Mark kernel(array, **options), which turns a whole operand of any type into numbers."""
    kernel.__dict__["decodes"] = True
    return kernel


def helper(function: F) -> F:
    """Mark a function that compiled loops may call."""
    function.__dict__["is_helper"] = True
    return function


def traits_of(kernel: str) -> ArrayTraits | None:
    return getattr(kernel_named(kernel), "traits", None)


def name_of(kernel: Callable[..., Any]) -> str:
    return f"{kernel.__module__}.{kernel.__name__}"


@cache
def kernel_named(name: str) -> Callable[..., Any]:
    module, _, function = name.rpartition(".")
    return getattr(importlib.import_module(module), function)
