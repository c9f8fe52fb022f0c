"""The work on one block of data: all that a dask worker is sent."""

import hashlib
import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from xteos._version import __version__
from xteos.engine import runner
from xteos.engine.layout import Array
from xteos.engine.program import Program
from xteos.errors import TeosError, warn
from xteos.execute.coincidence import never_together
from xteos.plan.builder import Input
from xteos.plan.limits import Watcher

Axes = tuple[int, ...]


@dataclass(frozen=True)
class Job:
    """A program, and for each operand and output, which of the common axes its own axes are."""

    program: Program
    limits: tuple[Watcher, ...]  # one for each watched value
    ndim: int
    vertical: int | None
    operand_axes: tuple[Axes, ...]
    output_axes: tuple[Axes, ...]
    inputs: Mapping[int, Input] = field(default_factory=dict)  # by the number of the operand
    xteos_version: str = __version__  # the client's

    def __dask_tokenize__(self) -> str:
        return hashlib.sha256(repr(self).encode()).hexdigest()

    def __reduce__(self) -> tuple[Any, ...]:
        # With a copy for each task, a worker would grow by 17 kB a chunk.
        return _unpickled, (pickle.dumps(vars(self)),)

    def run(self, blocks: Sequence[Any], threads: int) -> list[Array]:
        if self.xteos_version != __version__:
            raise TeosError(
                f"This worker has xteos {__version__}, and the client {self.xteos_version}. "
                "Install one version on both."
            )
        operands = [self._spread(*pair) for pair in zip(blocks, self.operand_axes, strict=True)]
        result = runner.run(self.program, operands, self.vertical, threads)
        for limit, seen in zip(self.limits, result.seen, strict=True):
            for complaint in limit.complaints(*seen):
                warn(complaint)
        inputs = [(*one, operands[number]) for number, one in self.inputs.items()]
        for complaint in never_together(result.arrays, inputs):
            warn(complaint)
        return [
            array[(*(slice(None) if axis in axes else 0 for axis in range(self.ndim)), ...)]
            for array, axes in zip(result.arrays, self.output_axes, strict=True)
        ]

    def _spread(self, block: Any, axes: Axes) -> Array:
        """A view with all the common axes, in their order."""
        order, index = _spreading(axes, self.ndim)
        return unmasked(block).transpose(order)[index]


@lru_cache(maxsize=256)
def _spreading(axes: Axes, ndim: int) -> tuple[list[int], Any]:
    index = (*(slice(None) if axis in axes else None for axis in range(ndim)), ...)
    return sorted(range(len(axes)), key=axes.__getitem__), index


@lru_cache(maxsize=64)
def _unpickled(fields: bytes) -> Job:
    return Job(**pickle.loads(fields))


def unmasked(values: Any) -> Array:
    if isinstance(values, np.ma.MaskedArray) and values.dtype.kind in "biuf":
        return np.asarray(np.ma.filled(values.astype(float), np.nan))
    return np.asarray(values)
