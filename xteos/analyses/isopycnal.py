"""The isopycnal streamfunction of a layered model, whose reference values default to medians."""

from collections.abc import Hashable
from numbers import Integral
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import TeosError
from xteos.execute.labels import execute, values_of
from xteos.inputs.variables import is_time
from xteos.kernels import layers
from xteos.kernels.dynamic_height import where_valid
from xteos.plan.layers import stack
from xteos.plan.planner import Planner
from xteos.quantities.columns import LAYER_PRESSURE
from xteos.quantities.record import Quantity


def streamfunction(
    planner: Planner, quantity: Quantity, *, layer: Any, delta_p: Any, **given: Any
) -> xr.Dataset:
    builder, layered = planner.builder, stack(planner, delta_p)
    dim = planner.grid.layer_dim
    size = planner.ds.sizes[dim]
    if layer is not None and not (isinstance(layer, Integral) and -size <= int(layer) < size):
        raise TeosError(
            f"layer= must be a position along {dim!r}, from 0 to {size - 1}, not {layer!r}."
        )
    fields = {"SA_ref": layered.SA, "CT_ref": layered.CT, "p_ref": layered.p}
    # Medians are of the water alone: a thickness may well be defined on land.
    wet = {
        k: builder.apply(where_valid, v, layered.height)
        for k, v in fields.items()
        if given[k] is None
    }
    evaluated = values_of(planner, dict.fromkeys(wet.values(), "float64"))
    references = [
        builder.operand(keyword, f"<median {keyword}>", _median(planner, evaluated[wet[keyword]]))
        if keyword in wet
        else planner.water.argument(keyword, given[keyword])
        for keyword in fields
    ]
    value = builder.apply(
        layers.isopycnal_streamfunction, *layered, *references, eos=planner.request.eos
    )
    planner.add(quantity, LAYER_PRESSURE, layered.p, is_coordinate=True)
    planner.add(quantity, quantity.outputs[0], value)
    result = execute(planner)
    return result if layer is None else result.isel({dim: layer})


def _median(planner: Planner, field: xr.Variable) -> xr.Variable:
    """Over each layer at each time, which keeps a long run's memory bounded."""
    across: list[Hashable] = [
        dim
        for dim in field.dims
        if dim != planner.grid.layer_dim
        and (dim in planner.finder.position_dims or not is_time(planner.ds, dim))
    ]
    if field.chunks is not None:
        field = field.chunk({**dict.fromkeys(across, -1), planner.grid.layer_dim: "auto"})
    median: xr.Variable = xr.apply_ufunc(
        _nanmedian, field, input_core_dims=[across], kwargs={"axes": len(across)},
        dask="parallelized", output_dtypes=[float], keep_attrs=False,
    )  # fmt: skip
    return median


def _nanmedian(values: Array, axes: int) -> Array:
    """Without the warning about a layer that is all land."""
    values = values.reshape(*values.shape[: values.ndim - axes], -1)
    empty = np.asarray(np.isnan(values).all(axis=-1))
    return np.where(empty, np.nan, np.nanmedian(np.where(empty[..., None], 0, values), axis=-1))
