"""Plans over plain arrays, which broadcast by position."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine import runner
from xteos.engine.layout import Array
from xteos.engine.program import Program, Value
from xteos.errors import TeosError
from xteos.execute.job import unmasked
from xteos.inputs.variables import is_quantity
from xteos.options import thread_count
from xteos.plan.builder import Builder
from xteos.plan.request import checked_dtype


class PlainPlan(Builder):
    def __init__(self, arguments: Mapping[str, Any], dtype: Any, axis: int | None = None) -> None:
        super().__init__()
        self.dtype = checked_dtype(dtype)
        arrays = {name: _numbers(name, value) for name, value in arguments.items()}
        ndim = max(array.ndim for array in arrays.values())
        if axis is not None and not -ndim <= axis < ndim:
            raise TeosError(f"axis={axis} is out of range for arrays with {ndim} dimensions.")
        self.axis = None if axis is None else axis % ndim
        for name, array in arrays.items():
            if self.axis is not None and name in ("p", "delta_p") and array.ndim == 1:
                # One pressure for each level, even where there are as many columns as levels.
                array = array.reshape(-1, *[1] * (ndim - 1 - self.axis))
            self.operand(name, name, array.reshape((1,) * (ndim - array.ndim) + array.shape))
        try:
            np.broadcast_shapes(*(array.shape for array in self.operands.values()))
        except ValueError:
            shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
            raise TeosError(f"The shapes do not broadcast: {shapes}.") from None

    def get(self, name: str) -> Value:
        return name if name in self.operands else self.of_place(name, self.get)

    def run(self, *values: Value, dtype: str = "") -> tuple[Array, ...]:
        outputs = tuple((str(value), dtype or self.dtype) for value in values)
        program = Program(tuple(self.operands), tuple(self.steps), outputs)
        result = runner.run(program, list(self.operands.values()), self.axis, thread_count())
        return tuple(array[()] for array in result.arrays)


def _numbers(name: str, value: Any) -> Array:
    if is_quantity(value.data if isinstance(value, xr.DataArray) else value):
        raise TeosError(
            f"{name} is a pint quantity, but xteos.arrays reads no units. Pass its magnitude in "
            "TEOS-10's unit, or use ds.teos."
        )
    array = unmasked(value)
    if array.dtype.kind not in "biuf":
        raise TeosError(f"{name} holds {array.dtype} values, not real numbers.")
    return array
