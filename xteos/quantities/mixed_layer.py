"""The mixed layer, by five methods, and the barrier layer."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError
from xteos.inputs.roles import DIFFERENCE, Role
from xteos.kernels import cells, height, integrals, interpolation, mixed_layer
from xteos.plan.builder import Reach
from xteos.plan.operators import Curves
from xteos.plan.planner import Planner
from xteos.plan.vertical import (
    column_gravity,
    column_water,
    depth_at,
    ends,
    extent,
    per_column,
    position,
    potential_density,
    unless_empty,
)
from xteos.records.parameters import MAX_EXTENSION, P_REF, Parameter
from xteos.records.record import WATER, Output, Quantity, planned


class _Start(NamedTuple):
    planner: Planner
    p_ref: Value
    max_extension: float
    to_bottom: bool

    def apply(
        self, kernel: Callable[..., Any], inputs: list[Value], count: int = 1, **options: Any
    ) -> tuple[str, ...]:
        builder = self.planner.builder
        dims = builder.dims(*inputs) - {self.planner.dim}
        return builder.apply_many(kernel, inputs, ["base"] * count, options, dims, Reach.COLUMN)

    def reach(self, water: list[Value]) -> Value:
        return ends(self.planner, water, self.max_extension).reach

    def crossing(self, water: list[Value], threshold: Value, **options: Any) -> str:
        inputs = [*water, self.p_ref, self.reach(water), threshold]
        return self.depth(water, self.apply(mixed_layer.mixed_layer_pressure, inputs, **options)[0])

    def depth(self, water: list[Value], base: str, is_pressure: bool = True) -> str:
        """`base` is infinite where the criterion is never met."""
        planner, builder = self.planner, self.planner.builder
        depth = builder.apply(mixed_layer.if_found, base, to="base")
        depth = depth_at(planner, depth) if is_pressure else depth
        if not self.to_bottom:
            return depth
        if planner.column.cells:
            bottom = ends(planner, water, 0.0).floor
        else:
            curves = Curves(planner, along="p" if is_pressure else "depth")
            bottom = curves.depth(curves.end(water, deepest=True))
        return builder.apply(mixed_layer.or_bottom, depth, base, bottom, to="depth")


def _by_density(start: _Start, threshold: Value) -> str:
    return start.crossing(column_water(start.planner), threshold, eos=start.planner.eos)


def _by_temperature(start: _Start, threshold: Value, either_way: bool = True) -> str:
    planner = start.planner
    coldness = planner.builder.apply(height.negative, planner.water.get("pt"), to="coldness")
    water = [unless_empty(planner, coldness), coldness, position(planner, "p")]
    return start.crossing(water, threshold, eos=None, either_way=either_way)


def _by_variable_density(start: _Start, cooling: Value) -> str:
    planner = start.planner
    water = column_water(planner)
    inputs = [*water, start.reach(water), start.p_ref]
    there = start.apply(interpolation.water_on_levels, inputs, 2, interp="linear")
    rise = planner.builder.apply(mixed_layer.rise_on_cooling, *there, cooling, eos=planner.eos)
    return _by_density(start, rise)


def _by_Nsquared(start: _Start, threshold: Value) -> str:
    kernel, water = mixed_layer.pressure_of_largest_Nsquared, column_water(start.planner)
    return start.depth(water, start.apply(kernel, [*water, start.p_ref], eos=start.planner.eos)[0])


def _by_energy(start: _Start, energy: Value) -> str:
    planner, found = start.planner, start.planner.column.cells
    depth, thickness = extent(planner, found) if found else (planner.water.get("depth"), 0.0)
    work = planner.builder.apply(integrals.mean, energy, column_gravity(planner), to="work")
    sigma = unless_empty(planner, potential_density(planner))
    inputs = [sigma, thickness, depth, work, start.max_extension + 10]
    (base,) = start.apply(mixed_layer.depth_of_mixing, inputs, are_cells=bool(found))
    return start.depth([sigma], base, is_pressure=False)


class _Method(NamedTuple):
    plan: Callable[[_Start, Value], str]
    criterion: str
    standard_name: str = ""
    threshold: Parameter | None = None
    p_ref: float = 10.0  # dbar, unless one is given


def _threshold(measure: str, unit: str, default: float, largest: float) -> Parameter:
    role = Role("threshold", f"{measure} threshold", measure, unit, (1e-12, largest))
    return Parameter("threshold", role.description, role, default)


_COOLING = _threshold(DIFFERENCE, "kelvin", 0.2, 100.0)
_BY_SIGMA = "ocean_mixed_layer_thickness_defined_by_sigma_theta"
_METHODS = {
    "density": _Method(
        _by_density,
        "a density threshold",
        _BY_SIGMA,
        _threshold("density", "kilogram/meter^3", 0.03, 100.0),
    ),
    "temperature": _Method(
        _by_temperature,
        "a temperature threshold",
        "ocean_mixed_layer_thickness_defined_by_temperature",
        _COOLING,
    ),
    "variable_density": _Method(
        _by_variable_density, "the density of cooler water", _BY_SIGMA, _COOLING
    ),
    "max_N2": _Method(_by_Nsquared, "the largest N squared", p_ref=0.0),
    "energy": _Method(
        _by_energy,
        "the energy of mixing",
        "",
        _threshold("energy", "joule/meter^2", 25.0, 1e9),
        0.0,
    ),
}


def _criterion(planner: Planner, parameter: Parameter, given: Any) -> tuple[Value, dict[str, Any]]:
    """The threshold, and the attribute that states it."""
    key = f"{parameter.role.measure.split()[0]}_threshold"
    if isinstance(given, str) or np.ndim(given):
        threshold = per_column(planner, parameter, given)
        return threshold, {key: planner.water.reader.sources[str(threshold)].origin}
    number = planner.water.number(parameter, parameter.default if given is None else given)
    return number, {key: number}


def _start(planner: Planner, p_ref: Any, max_extension: Any, unstratified: str) -> _Start:
    reach = planner.water.number(MAX_EXTENSION, max_extension)
    return _Start(planner, per_column(planner, P_REF, p_ref), reach, unstratified == "bottom")


def _depth(
    planner: Planner, quantity: Quantity, *, threshold: Any, method: str, **given: Any
) -> None:
    way = _METHODS[method]
    if way.threshold is None and threshold is not None:
        raise TeosError(Keyword("method", method), " takes no ", Keyword("threshold"), ".")
    threshold, attrs = _criterion(planner, way.threshold, threshold) if way.threshold else (0.0, {})
    is_given = given["p_ref"] is not None
    if (
        is_given
        and method == "energy"
        and not (np.ndim(given["p_ref"]) == 0 and given["p_ref"] == 0)
    ):
        raise TeosError(
            Keyword("method", method),
            " mixes from the surface, and takes no ",
            Keyword("p_ref"),
            ".",
        )
    given["p_ref"] = given["p_ref"] if is_given else way.p_ref
    depth = way.plan(_start(planner, **given), threshold)
    reference = planner.reference_attributes(given["p_ref"]) if is_given or way.p_ref else {}
    output = Output(quantity.name, "m", f"mixed layer depth by {way.criterion}", way.standard_name)
    planner.add(quantity, output, depth, reference | attrs)


def _barrier(planner: Planner, quantity: Quantity, *, threshold: Any, **given: Any) -> None:
    start, (cooling, attrs) = _start(planner, **given), _criterion(planner, _COOLING, threshold)
    depths = (
        _by_temperature(start, cooling, either_way=False),
        _by_variable_density(start, cooling),
    )
    thickness = planner.builder.apply(cells.minus, *depths, to=quantity.name)
    planner.add(
        quantity,
        quantity.outputs[0],
        thickness,
        planner.reference_attributes(given["p_ref"]) | attrs,
    )


_THRESHOLD = _COOLING.but(
    default=None,
    meaning="one value, or one for each column: by default 0.03 kg/m³ of density, 0.2 K of "
    "temperature or of cooling, or 25 J/m² of energy",
)
_FROM = (
    P_REF.but(meaning="the pressure to start from, in dbar", default=10.0, is_shared=False),
    MAX_EXTENSION.but(default=20.0),
    Parameter(
        "unstratified",
        "what a column gives if it is mixed throughout, NaN or the depth at which it ends",
        ("nan", "bottom"),
        "nan",
    ),
)
_BY_METHOD = _FROM[0].but(
    default=None,
    meaning="the pressure to start from, in dbar: by default 10 for a threshold, else the surface",
)
_METHOD = Parameter("method", "the criterion", tuple(_METHODS), "density")
# fmt: off
RECORDS = (
    planned(
        "mixed_layer_depth", _depth, (*WATER, _THRESHOLD, _BY_METHOD, *_FROM[1:], _METHOD), "m",
        "mixed layer depth", _BY_SIGMA, positional=2,
        doc="The depth of the mixed layer, in m.\n\n"
        "By default it is where σ₀, linear between the valid samples, first exceeds its value at "
        "`p_ref` by `threshold`. With ``'temperature'`` it is where pt differs by that much, and "
        "with ``'variable_density'`` where σ₀ has risen as much as it would on cooling by that "
        "much. ``'max_N2'`` is the midpoint with the largest N², and ``'energy'`` the depth to "
        "which that much work would mix the water.",
        example="depth = ds.teos.mixed_layer_depth(threshold=0.125)",
    ),
    planned(
        "barrier_layer_thickness", _barrier,
        (*WATER, _THRESHOLD.but(meaning="the cooling, by default 0.2 K", is_shared=False), *_FROM),
        "m", "barrier layer thickness",
        doc="The depth at which pt is `threshold` below its value at `p_ref`, less the "
        "variable-density mixed layer, in m. It is negative where salinity compensates.",
    ),
)
