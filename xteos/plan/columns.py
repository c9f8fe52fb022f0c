"""Recipes for the quantities of columns of point samples."""

import math
from collections.abc import Hashable, Sequence
from numbers import Real
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.program import Value
from xteos.errors import TeosError
from xteos.inputs.variables import plain, units_of
from xteos.kernels import cells, height, packing, stratification
from xteos.kernels import dynamic_height as integrals
from xteos.kernels.constants import MEAN_GRAVITY, SSO
from xteos.plan.builder import Reach
from xteos.plan.planner import Planner
from xteos.plan.request import checked_interp, one_of
from xteos.quantities.columns import MIDPOINT_PRESSURE
from xteos.quantities.record import Quantity


def column_water(planner: Planner) -> list[Value]:
    """SA, CT and p."""
    for group in ("salinity", "temperature"):
        planner.finder.source(group)
    dim = planner.dim
    water = [planner.water.get(name) for name in ("SA", "CT", "p")]
    if dim not in planner.finder.data_dims and planner.finder.data_dims:
        raise TeosError(
            f"Neither salinity nor temperature varies along the vertical dimension {dim!r}."
        )
    if planner.grid.can_have_empty_cells and (found := planner.grid.cells) and found.can_vanish:
        # An empty layer holds no water, whatever values the model has left in it.
        thickness = planner.water.reader.term(found.thickness)
        water[0] = planner.builder.apply(cells.unless_empty, water[0], thickness, to="SA")
    return water


def per_column(planner: Planner, keyword: str, given: Any) -> Value:
    value = planner.water.argument(keyword, given)
    if planner.dim in planner.builder.dims(value):
        raise TeosError(
            f"{keyword}= must have one value for each column, but it varies along {planner.dim!r}."
        )
    return value


def _sorted(planner: Planner, water: Sequence[Value]) -> tuple[str, ...]:
    names = ("SA", "CT", "p", "moved_to")
    return planner.builder.apply_many(packing.sort_columns, water, names, reach=Reach.COLUMN)


def _stencil(
    planner: Planner, stencil: str, inputs: Sequence[Value], names: Sequence[str]
) -> tuple[str, ...]:
    middle = planner.builder.use_vertical(f"{planner.dim}_mid")
    options = {"stencil": stencil} | ({} if stencil == "mean" else {"eos": planner.request.eos})
    dims = planner.builder.dims(*inputs) - {planner.dim} | {middle}
    return planner.builder.apply_many(
        stratification.between_levels, inputs, names, options, dims, Reach.NEXT_LEVEL
    )


def _add_midpoints(planner: Planner, quantity: Quantity, p: Value, sort: bool) -> None:
    (p_mid,) = _stencil(planner, "mean", [p], ["p_mid"])
    middle, output = f"{planner.dim}_mid", MIDPOINT_PRESSURE
    if middle == output.name and len(planner.builder.dims(p_mid)) > 1:
        output = output._replace(name="pressure_mid")
    planner.add(quantity, output, p_mid, is_coordinate=True)
    if (
        not sort
        and middle != output.name
        and (index := _midpoint_index(planner, planner.dim, middle)) is not None
    ):
        planner.new_coords[middle] = index


def _midpoint_index(planner: Planner, dim: Hashable, middle: Hashable) -> xr.Variable | None:
    stored = planner.ds.variables.get(dim)
    if stored is None or stored.dims != (dim,) or stored.dtype.kind not in "iuf":
        return None
    values = plain(stored).values.astype(float)
    attrs = {"long_name": f"{dim} midway between levels"}
    if "formula_terms" not in {*stored.attrs, *stored.encoding}:
        attrs |= {
            key: stored.attrs[key]
            for key in ("standard_name", "positive", "axis")
            if key in stored.attrs
        }
        attrs |= {"units": units_of(stored)} if units_of(stored) else {}
    return xr.Variable([middle], (values[:-1] + values[1:]) / 2, attrs, {"_FillValue": None})


def Nsquared(planner: Planner, quantity: Quantity, *, at: str, sort: bool) -> None:
    builder, water = planner.builder, column_water(planner)
    one_of("at", at, ("midpoints", "levels"))
    SA, CT, p, *moved_to = _sorted(planner, water) if one_of("sort", sort, (True, False)) else water
    gravity: Value = MEAN_GRAVITY
    if planner.finder.has("lat"):
        if sort and planner.dim in builder.dims(planner.water.get("g0")):
            raise TeosError("sort=True needs one latitude for each column. Pass it with lat=.")
        gravity = builder.apply(height.grav, planner.water.get("g0"), p, to="g")
    (value,) = _stencil(planner, "Nsquared", [SA, CT, p, gravity], ["Nsquared"])
    if at == "midpoints":
        _add_midpoints(planner, quantity, p, sort)
    else:
        dims = builder.dims(SA, CT, p, gravity)
        (value,) = builder.apply_many(
            stratification.onto_levels,
            [value, p],
            ["Nsquared"],
            dims=dims,
            reach=Reach.BOTH_NEIGHBOURS,
        )
        if sort:
            value = builder.apply(packing.unsort_columns, value, *moved_to, to="Nsquared")
    planner.add(quantity, quantity.outputs[0], value)


def between_levels(planner: Planner, quantity: Quantity, *, sort: bool, p_ref: Any = None) -> None:
    water = column_water(planner)
    inputs = list(_sorted(planner, water)[:3] if one_of("sort", sort, (True, False)) else water)
    attrs = {}
    if p_ref is not None:
        inputs.append(per_column(planner, "p_ref", p_ref))
        attrs = planner.reference_attributes(p_ref)
    values = _stencil(planner, quantity.name, inputs, [output.name for output in quantity.outputs])
    _add_midpoints(planner, quantity, inputs[2], sort)
    for output, value in zip(quantity.outputs, values, strict=True):
        planner.add(quantity, output, value, attrs)


def integral(
    planner: Planner,
    water: Sequence[Value],
    *,
    p_ref: Any,
    interp: str,
    max_extension: Any,
    surface: bool,
    levels: Value | None = None,
) -> str:
    """Dynamic height at the samples, at the surface, or at `levels`."""
    eos = planner.request.eos
    to_bottom = isinstance(p_ref, str) and p_ref == "bottom"
    reference = math.inf if to_bottom else per_column(planner, "p_ref", p_ref)
    inputs = [*water, reference, planner.water.number("max_extension", max_extension)]
    dims = planner.builder.dims(*inputs)
    if one_of("surface", surface, (True, False)):
        levels = 0.0
    if levels is not None:
        inputs.append(levels)
        dims = dims - {planner.dim} | planner.builder.dims(levels)
    options = {"interp": checked_interp(interp), "eos": eos}
    return planner.builder.apply_many(
        integrals.dynamic_height, inputs, ["dynamic_height"], options, dims, Reach.COLUMN
    )[0]


def dynamic_height(planner: Planner, quantity: Quantity, **keywords: Any) -> None:
    value = integral(planner, column_water(planner), **keywords)
    planner.add(
        quantity, quantity.outputs[0], value, planner.reference_attributes(keywords["p_ref"])
    )


def steric_height(
    planner: Planner, quantity: Quantity, *, SA_ref: Any, CT_ref: Any, **keywords: Any
) -> None:
    """Ψ/g₀ of the water less that of the reference water, in the same samples."""
    builder, (SA, CT, p) = planner.builder, column_water(planner)
    reference = [planner.water.argument(*pair) for pair in (("SA_ref", SA_ref), ("CT_ref", CT_ref))]
    are_numbers = isinstance(SA_ref, Real) and isinstance(CT_ref, Real)
    is_standard = are_numbers and (SA_ref, CT_ref) == (SSO, 0)
    water = {
        "thermosteric_height": [reference[0], CT],
        "halosteric_height": [SA, reference[1]],
    }.get(quantity.name, [SA, CT])
    if not is_standard or water != [SA, CT]:
        p = builder.apply(integrals.where_valid, p, SA, CT, *reference, to="p")
    # The anomaly is measured from standard water, whose own is therefore 0.
    of_reference = 0.0 if is_standard else integral(planner, [*reference, p], **keywords)
    of_water = integral(planner, [*water, p], **keywords)
    value = builder.apply(integrals.steric_height, of_water, of_reference, to=quantity.name)
    planner.add(
        quantity, quantity.outputs[0], value, planner.reference_attributes(keywords["p_ref"])
    )


def mixed_layer_depth(
    planner: Planner,
    quantity: Quantity,
    *,
    threshold: Any,
    p_ref: Any,
    max_extension: Any,
    unstratified: str,
) -> None:
    builder, water = planner.builder, planner.water
    state = column_water(planner)
    if isinstance(threshold, str) or np.ndim(threshold):
        threshold = per_column(planner, "threshold", threshold)
        stated: str | float = water.reader.sources[threshold].origin
    else:
        stated = threshold = water.number("threshold", threshold)
    inputs = [
        *state,
        per_column(planner, "p_ref", p_ref),
        water.number("max_extension", max_extension),
        threshold,
    ]
    options = {
        "to_bottom": one_of("unstratified", unstratified, ("nan", "bottom")) == "bottom",
        "eos": planner.request.eos,
    }
    dims = builder.dims(*inputs) - {planner.dim}
    (p,) = builder.apply_many(
        stratification.mixed_layer_pressure, inputs, ["p_base"], options, dims, Reach.COLUMN
    )
    gravity = water.gravity()
    if planner.dim in builder.dims(gravity):
        (gravity,) = builder.apply_many(
            stratification.column_midrange,
            [gravity],
            ["g0"],
            dims=builder.dims(gravity) - {planner.dim},
            reach=Reach.COLUMN,
        )
    value = builder.apply(
        height.negative, builder.apply(height.z_from_p, p, gravity, to="z"), to=quantity.name
    )
    attrs = {**planner.reference_attributes(p_ref), "density_threshold": stated}
    planner.add(quantity, quantity.outputs[0], value, attrs)
