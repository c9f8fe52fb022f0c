"""Neutral surfaces, and approximate neutral density."""

from collections.abc import Hashable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import Keyword, TeosError, quoted, warn
from xteos.execute.labels import execute, values_of
from xteos.execute.omega import Surface
from xteos.grid import links, neighbours
from xteos.inputs.variables import is_lazy
from xteos.kernels import neutral_density, packing
from xteos.kernels.heights import where_valid
from xteos.plan.builder import Reach
from xteos.plan.operators import Curves
from xteos.plan.planner import Planner
from xteos.plan.vertical import column_water
from xteos.quantities.fields import field
from xteos.quantities.operators import FIELDS, listed
from xteos.quantities.pointwise import RHO_ALPHA_BETA
from xteos.records.parameters import ALONG, Parameter
from xteos.records.record import NO_EOS, WATER, Output, Quantity, planned
from xteos.records.state import FORMS

_ERROR = Output("neutrality_error", "m2 kg-1", "rms neutrality error between neighbouring columns")
_THROUGH = Parameter(
    "through",
    "the pin that the surface passes through: ``lon``, ``lat``, and ``p`` in dbar",
    dict,
    example={"lon": 142, "lat": 11, "p": 500},
)


def _pin(through: Any) -> tuple[float, float, float]:
    if not (
        isinstance(through, Mapping)
        and set(through) == {"lon", "lat", "p"}
        and all(
            isinstance(x, Real | xr.DataArray)
            and not getattr(x, "ndim", 0)
            and np.isfinite(float(x))
            for x in through.values()
        )
    ):
        raise TeosError(
            Keyword("through"), f" takes numbers for lon, lat and p, not {quoted(through)}."
        )
    return float(through["lon"]), float(through["lat"]), float(through["p"])


def _one_surface(
    S: Array, T: Array, P: Array, lon: Array, lat: Array, *, pin: tuple[float, ...], eos: str
) -> tuple[Array, Array]:
    joined = links.links_of(lon, lat)
    column = links.nearest(lon, lat, joined, (pin[0], pin[1]))
    if column is None or S.shape[-1] < 2:
        warn("The neutral surface is NaN where its pin lies outside the grid.")
        return np.full(lon.shape, np.nan), np.full(lon.shape, np.nan)
    S, T, P = (np.ascontiguousarray(v).reshape(lon.size, -1) for v in (S, T, P))
    surface = Surface(S, T, P, joined, column, eos)
    surface.solve(pin[2], is_section=lon.ndim == 1)
    return surface.state[2].reshape(lon.shape), surface.error().reshape(lon.shape)


def _check_pin(
    position: Sequence[xr.Variable], axes: Sequence[Hashable], pin: tuple[float, ...]
) -> None:
    if any(is_lazy(v) or v.ndim > len(axes) for v in position):
        return
    lon, lat = (v.values for v in position)
    if links.nearest(lon, lat, links.links_of(lon, lat), (pin[0], pin[1])) is None:
        raise TeosError(f"The pin at {pin[0]:g}°E, {pin[1]:g}°N lies outside the grid.")


def _surface(
    planner: Planner, quantity: Quantity, *, fields: Any, through: Any, along: Any
) -> xr.Dataset:
    builder, pin, dim = planner.builder, _pin(through), planner.dim
    others = [*(field(planner, name) for name in ("SA", "CT")), *listed(planner, fields, None)]
    place = [str(planner.water.get(name)) for name in ("lon", "lat")]
    names = ("SA", "CT", "p", "moved_to")
    tidy = builder.apply_many(
        packing.sort_columns, column_water(planner), names, reach=Reach.COLUMN
    )[:3]
    made = values_of(planner, dict.fromkeys([*tidy, *place], "float64"))
    sizes = {**made[place[1]].sizes, **made[place[0]].sizes}
    axes = neighbours.horizontal_axes(planner.grid, sizes, along)
    position = [made[name].set_dims(sizes).transpose(..., *axes) for name in place]
    stated = [planner.finder.source(name).stored.values for name in ("lon", "lat")]
    if not any(map(is_lazy, stated)):
        _check_pin([v.compute(scheduler="sync") for v in position], axes, pin)
    whole = dict.fromkeys([*axes, dim], -1)
    inputs = [
        v.chunk(
            {
                d: whole.get(
                    d,
                    "auto"
                    if v.ndim > len(whole) and len(v.chunksizes[d]) == 1
                    else v.chunksizes[d],
                )
                for d in v.dims
            }
        )
        if is_lazy(v)
        else v
        for v in (*(made[name] for name in tidy), *position)
    ]
    p, error = xr.apply_ufunc(
        _one_surface, *inputs, kwargs={"pin": pin, "eos": planner.eos}, vectorize=True,
        input_core_dims=[[*axes, dim]] * 3 + [axes] * 2, output_core_dims=[axes] * 2,
        dask="parallelized", output_dtypes=[float, float], keep_attrs=False,
    )  # fmt: skip
    at, rms = builder.operand("surface", "<surface>", p), builder.operand("error", "<error>", error)
    curves = Curves(planner, along="p")
    attrs = {
        "pin": "lon: {:g} lat: {:g} p: {:g}".format(*pin),
        **planner.provenance(quantity, *tidy),
    }
    own: list[tuple[Output, Any, dict[str, Any]]] = [
        (FORMS["p"], builder.apply(where_valid, at), {})
    ]
    own += [
        (one.output, curves.value(one.value, at), one.attrs)
        for one in others
        if one.output.name != "p"
    ]
    for output, values, more in (*own, (_ERROR, builder.apply(where_valid, rms), {})):
        planner.add(quantity, output, values, more)
        planner.results[output.name].attrs |= attrs
    return execute(planner)


def _gamma(planner: Planner, quantity: Quantity) -> None:
    SP, pt, p, lon, lat = map(planner.water.get, quantity.inputs)
    weights = planner.builder.apply_many(neutral_density.basin_weights, [lon, lat], ["weight"] * 5)
    gamma = planner.builder.apply(neutral_density.gamma_GP, SP, pt, p, *weights)
    doubt = (
        "gamma_GP was fitted to the open ocean, with Practical Salinity from {:g} to {:g} and "
        "potential temperature from {:g} to {:g} °C. Some of this water lies outside that, where "
        "it can be far from neutral density."
    ).format(*neutral_density.FITTED_SP, *neutral_density.FITTED_PT)
    gamma = planner.water.reader.doubting(neutral_density.if_fitted, [gamma, SP, pt], doubt)
    planner.add(quantity, quantity.outputs[0], gamma)


# fmt: off
RECORDS: tuple[Quantity, ...] = (
    Quantity(
        "neutral_surface", (*WATER, "lon", "lat", FIELDS, _THROUGH, ALONG), (), plan=_surface,
        stages=(RHO_ALPHA_BETA, "a sparse solve for each surface"), returns="Dataset",
        doc="An approximately neutral surface: ``p`` in dbar, ``SA``, ``CT`` and "
        "``neutrality_error``.\n\n"
        "On a grid it is the ω-surface, which minimises the area-weighted square of that error "
        "over the water connected to the pin, and is NaN elsewhere. On a section it is the neutral "
        "trajectory.",
        example='surface = ds.teos.neutral_surface(through={"lon": 142, "lat": 11, "p": 500})',
    ),
    planned(
        "gamma_GP", _gamma, ("SP", "pt", "p", "lon", "lat"), "kg m-3",
        "approximate neutral density anomaly, by the polynomial of Serazin (2011)", eos=NO_EOS,
        doc="Sérazin's (2011) polynomial approximation of neutral density γⁿ, in kg/m³.\n\n"
        "It is not γⁿ, from which it differs by about 0.05 kg/m³ rms. It is NaN north of 66°N.",
        example="gamma = ds.isel(cast=0).teos.gamma_GP()",
    ),
)
