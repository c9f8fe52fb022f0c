"""Geostrophic velocity and its shear, across a section or on a grid."""

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError
from xteos.execute.labels import frame_for, labelled, values_of
from xteos.execute.run import evaluate
from xteos.grid import neighbours
from xteos.inputs import roles
from xteos.inputs.variables import is_quantity
from xteos.kernels import geostrophy, interpolation, layers
from xteos.plan.builder import Builder, Reach
from xteos.plan.limits import Doubt
from xteos.plan.planner import Planner
from xteos.plan.vertical import column_water
from xteos.quantities import heights
from xteos.quantities.pointwise import RHO_ALPHA_BETA
from xteos.records import parameters
from xteos.records.parameters import ALONG, INTERP, MAX_EXTENSION, P_REF, Parameter
from xteos.records.record import WATER, Output, Quantity

_LEVEL = Output("p_level", "dbar", "sea pressure of the level")
_MIDWAY = (
    Output("lon_mid", "degrees_east", "longitude midway between stations", "longitude"),
    Output("lat_mid", "degrees_north", "latitude midway between stations", "latitude"),
)
_TOO_CLOSE = (
    f"Some neighbouring stations are under {geostrophy.CLOSEST:g} m apart, as repeat casts are. "
    "Their difference is noise and not geostrophic flow: keep one of each, or average them."
)
_PRESSURES = parameters.value(roles.pressure("levels", "pressure of the result's levels"), 100)
_LEVELS = Parameter(
    "levels",
    "the pressures to work on, in dbar. By default each of the data's levels gives one. The "
    "coordinate ``p_level`` holds them",
    list,
    None,
)
_EQUATOR = parameters.value(
    roles.Role("equator", "half-width of the equatorial band", "angle", "degree", (0.0, 90.0)),
    5,
    5.0,
    ", which gives NaN",
)


class _Surfaces:
    """Fields on surfaces of one pressure, and their horizontal gradients."""

    def __init__(self, planner: Planner, along: Hashable | None, equator: Any) -> None:
        self.planner, self.water = planner, column_water(planner, at_own_depth=True)
        self.position = [planner.water.get("lon"), planner.water.get("lat")]
        self.equator = planner.water.number(_EQUATOR, equator)
        self.frame = frame_for(planner, [*self.water, *self.position])
        self.lon, self.lat = self.evaluated(*self.position)
        self.axes = neighbours.horizontal_axes(
            planner.grid, {**self.lat.sizes, **self.lon.sizes}, along
        )
        self.middle = f"{self.axes[0]}_mid" if len(self.axes) == 1 else None
        self.stencil = Builder()
        self.doubts: dict[str, Doubt] = {}
        self.coords: dict[str, xr.Variable] = {}

    def evaluated(self, *values: Value) -> list[xr.Variable]:
        variables = values_of(self.planner, dict.fromkeys(map(str, values), "float64"))
        return [variables[str(value)] for value in values]

    def levels(self, given: Any) -> Value | None:
        """The pressures to work on; None if the samples already lie on surfaces of one pressure."""
        planner, (_, _, p) = self.planner, self.water
        if given is not None:
            levels: Value | None = self._given_levels(given)
        elif set(self.axes).isdisjoint(planner.builder.dims(p)):
            levels = None
        else:
            nominal = planner.column.layers.nominal
            is_level = set(self.axes).isdisjoint(planner.column.samples().dims)
            if nominal and not is_level and planner.column.samples().role.name != "p":
                p, is_level = planner.water.pressure_at(nominal), True
            (pressure,) = self.evaluated(p)
            across = [dim for dim in self.axes if dim in pressure.dims]
            if is_level:
                # Levels of one depth. Their lowest pressure is within every column that has them.
                pressure = pressure.reduce(_nanmin, across)
            else:
                pressure = -(-pressure).reduce(_nanmin, across)
                self.frame = self.frame.drop_dims([planner.dim], errors="ignore")
            levels = planner.builder.operand("levels", "<levels>", pressure)
            self.coords[_LEVEL.name] = pressure
            return levels
        (self.coords[_LEVEL.name],) = self.evaluated(levels or p)
        return levels

    def _given_levels(self, given: Any) -> Value:
        if isinstance(given, xr.DataArray) and given.ndim == 1:
            given = xr.DataArray(given.data, dims=_LEVEL.name, attrs=given.attrs)
        elif not isinstance(given, str | xr.DataArray) and np.ndim(given) <= 1:
            values = given if is_quantity(given) and np.ndim(given) else np.atleast_1d(given)
            given = xr.DataArray(values, dims=_LEVEL.name)
        else:
            raise TeosError(
                Keyword("levels"),
                " takes a list or a 1-D array of pressures, in dbar unless it has units.",
            )
        self.planner.builder.use_vertical(_LEVEL.name)
        self.frame = self.frame.drop_dims(_LEVEL.name, errors="ignore")
        return self.planner.water.argument(_PRESSURES, given)

    def operand(self, variable: xr.Variable) -> str:
        return self.stencil.operand(id(variable), "<field>", variable)

    def _ends(self, variable: xr.Variable) -> list[str]:
        """A field at the stations before and after each midpoint."""
        (dim,) = self.axes
        if dim not in variable.dims:
            return [self.operand(variable)] * 2
        dims = [self.middle if d == dim else d for d in variable.dims]
        ends = (variable.isel({dim: part}) for part in (slice(None, -1), slice(1, None)))
        return [self.operand(xr.Variable(dims, end.data)) for end in ends]

    def at_velocity_points(self, variable: xr.Variable) -> str:
        if not self.middle:
            return self.operand(variable)
        return self.stencil.apply(layers.midpoint, *self._ends(variable))

    def turned_gradient(self, field: xr.Variable) -> tuple[str, ...]:
        """k × ∇field / f: its eastward and northward parts, or the part across the section."""
        trio = (field, self.lon, self.lat)
        if self.middle:
            ends = [end for variable in trio for end in self._ends(variable)]
            inputs: list[Value] = [*ends, self.equator]
            names = ("across", "too_close")
            across, seen = self.stencil.apply_many(geostrophy.across_section, inputs, names)
            self.doubts[seen] = Doubt(_TOO_CLOSE)
            return (across,)
        inputs = [self.operand(field), self.operand(self.lat), self.equator]
        for dim in self.axes:
            (before, *behind), (after, *ahead) = (self._beside(field, dim, way) for way in (-1, 1))
            end = self.operand(neighbours.ends(dim, field.sizes[dim]))
            around = [self.operand(self.lon), self.operand(self.lat), *behind, *ahead, end]
            steps = self.stencil.apply_many(geostrophy.steps, around, ["step"] * 4)
            inputs += [before, after, *steps]
        return self.stencil.apply_many(geostrophy.on_grid, inputs, ("eastward", "northward"))

    def _beside(self, field: xr.Variable, dim: Hashable, way: int) -> list[str]:
        """The field and the position at the neighbour on one side."""
        reach = range(way, way * (neighbours.farthest(self.lon, self.lat, dim) + 1), way)
        values, lons, lats = (
            [self.operand(neighbours.shifted(v, dim, places)) for places in reach]
            for v in (field, self.lon, self.lat)
        )
        if len(reach) == 1:
            return [*values, *lons, *lats]
        onward = [part for position in zip(lons, lats, strict=True) for part in position]
        places, *position = self.stencil.apply_many(
            geostrophy.nearest_other,
            [self.operand(self.lon), self.operand(self.lat), *onward],
            ("places", "lon", "lat"),
        )
        return [self.stencil.apply(geostrophy.nth, places, *values), *position]

    def result(
        self, quantity: Quantity, values: Sequence[str], attrs: dict[str, Any]
    ) -> xr.Dataset:
        planner, wanted = self.planner, dict.fromkeys(values, self.planner.request.dtype)
        attrs = {**attrs, **planner.provenance(quantity, *self.water, *self.position)}
        made = evaluate(self.stencil, wanted, self.doubts)
        outputs = quantity.outputs[2:] if self.middle else quantity.outputs[:2]
        variables = {
            output.name: made[value] for output, value in zip(outputs, values, strict=True)
        }
        if self.middle:
            ends = [*self._ends(self.lon), *self._ends(self.lat)]
            places = self.stencil.apply_many(geostrophy.midway, ends, ("lon", "lat"))
            made = evaluate(self.stencil, dict.fromkeys(places, "float64"))
            self.coords |= {
                output.name: made[place] for output, place in zip(_MIDWAY, places, strict=True)
            }
        for output in outputs:
            variables[output.name].attrs = {**output.attributes(), **attrs}
        for output in (_LEVEL, *_MIDWAY):
            if output.name in self.coords:
                self.coords[output.name].attrs = {
                    **output.attributes(),
                    **planner.provenance(quantity),
                }
        return labelled(planner, self.frame, variables, self.coords)


def _nanmin(values: Any, axis: Any) -> Any:
    """Without the warning about a level that is all land."""
    lowest = np.min(np.where(np.isnan(values), np.inf, values), axis=axis)
    return np.where(np.isinf(lowest), np.nan, lowest)


def _velocity(
    planner: Planner,
    quantity: Quantity,
    *,
    levels: Any,
    along: Hashable | None,
    equator: Any,
    **keywords: Any,
) -> xr.Dataset:
    surfaces = _Surfaces(planner, along, equator)
    if keywords["surface"] and levels is not None:
        raise TeosError(
            "Pass either ", Keyword("surface", True), " or ", Keyword("levels"), ", not both."
        )
    if (isinstance(keywords["p_ref"], str) and keywords["p_ref"] == "bottom") or not set(
        surfaces.axes
    ).isdisjoint(planner.builder.dims(planner.water.argument(P_REF, keywords["p_ref"]))):
        raise TeosError(
            "Dynamic height is a streamfunction only relative to one pressure, so ",
            Keyword("p_ref"),
            " cannot "
            "vary between neighbouring columns. Pass a number, and add the velocity there if it "
            "is known.",
        )
    on = None if keywords["surface"] else surfaces.levels(levels)
    (height,) = surfaces.evaluated(heights.integral(planner, surfaces.water, levels=on, **keywords))
    return surfaces.result(
        quantity, surfaces.turned_gradient(height), planner.reference_attributes(keywords["p_ref"])
    )


def _thermal_wind(
    planner: Planner,
    quantity: Quantity,
    *,
    levels: Any,
    along: Hashable | None,
    equator: Any,
    interp: str,
    max_extension: Any,
) -> xr.Dataset:
    surfaces, builder = _Surfaces(planner, along, equator), planner.builder
    options = {"interp": interp}
    water: Sequence[Value] = surfaces.water[:2]
    if (on := surfaces.levels(levels)) is not None:
        inputs = [*surfaces.water, planner.water.number(MAX_EXTENSION, max_extension), on]
        dims = builder.dims(*surfaces.water) - {planner.dim} | builder.dims(on)
        water = builder.apply_many(
            interpolation.water_on_levels, inputs, ("SA", "CT"), options, dims, Reach.COLUMN
        )
    grid = dict(surfaces.lon.sizes) | dict(surfaces.lat.sizes)
    SA, CT = (
        v if set(grid) <= set(v.dims) else v.set_dims(dict(v.sizes) | grid)
        for v in surfaces.evaluated(*water)
    )
    state = [
        surfaces.at_velocity_points(v) for v in (SA, CT, surfaces.coords[_LEVEL.name], surfaces.lat)
    ]
    shears = [
        surfaces.stencil.apply(geostrophy.thermal_wind, *state, of_SA, of_CT, eos=planner.eos)
        for of_SA, of_CT in zip(
            surfaces.turned_gradient(SA), surfaces.turned_gradient(CT), strict=True
        )
    ]
    return surfaces.result(quantity, shears, {})


_FIELDS, _ACROSS = (*WATER, "lon", "lat"), (_LEVELS, ALONG, _EQUATOR)
# fmt: off
# On a grid the result is the first two outputs; on a section, the last.
RECORDS = (
    Quantity("geostrophic_velocity", (*_FIELDS, *heights.INTEGRAL, *_ACROSS), (
        Output("u", "m s-1", "eastward geostrophic velocity",
               "geostrophic_eastward_sea_water_velocity"),
        Output("v", "m s-1", "northward geostrophic velocity",
               "geostrophic_northward_sea_water_velocity"),
        Output("geostrophic_velocity", "m s-1", "geostrophic velocity to the left of the section")),
        plan=_velocity, stages=(heights.DYNAMIC_HEIGHT, "horizontal differences"), positional=1,
        returns="either",
        doc="Geostrophic velocity relative to `p_ref`, k × ∇Ψ / f on pressure surfaces, in m/s.\n\n"
        "On a section the result is a DataArray along ``<dim>_mid``, positive to the left of the "
        "direction in which the stations run. On a regular or curvilinear grid it is a Dataset of "
        "eastward ``u`` and northward ``v``, by centred differences that wrap where the grid does. "
        "`along` takes a grid as a set of sections.",
        example="ds.teos.geostrophic_velocity(p_ref=100).dims\n('level', 'cast_mid')",
    ),
    Quantity("thermal_wind",
        (*_FIELDS, INTERP.but(kind=("pchip", "linear")), MAX_EXTENSION, *_ACROSS), (
        Output("du_dz", "s-1", "upward derivative of eastward geostrophic velocity"),
        Output("dv_dz", "s-1", "upward derivative of northward geostrophic velocity"),
        Output("thermal_wind", "s-1",
               "upward derivative of geostrophic velocity to the left of the section")),
        plan=_thermal_wind, stages=(RHO_ALPHA_BETA, "horizontal differences"), returns="either",
        doc="The upward shear of geostrophic velocity, (g/f) k × (α ∇Θ − β ∇SA), in 1/s.\n\n"
        "The gradients are on pressure surfaces. On a section the result is a DataArray, and on a "
        "grid a Dataset of ``du_dz`` and ``dv_dz``.",
        example="shear = ds.teos.thermal_wind(levels=[20, 50, 100])",
    ),
)
