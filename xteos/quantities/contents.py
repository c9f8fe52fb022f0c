"""What a column holds between two depths."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from xteos.engine.program import Value
from xteos.inputs.roles import salinity
from xteos.kernels import cells, contents, isosurfaces, properties
from xteos.kernels.heights import where_valid
from xteos.plan.operators import Curves, Limits, integral
from xteos.plan.planner import Planner
from xteos.plan.vertical import column_gravity, per_column, potential_density
from xteos.quantities.operators import BOTTOM, LIMITS, limit_attributes, limits
from xteos.records import parameters
from xteos.records.record import WATER, Quantity, planned

_CYCLONE_TEMPERATURE = 26.0  # °C
_BELOW_ANY_FLOOR = 12000.0  # m
RHO0 = parameters.value(
    parameters.density("rho0", "a Boussinesq model's constant density"),
    1026,
    None,
    "; by default, in situ density",
).but(mistaken_for=("bottom", 1015.0, 1045.0))
_S_REF = parameters.value(
    salinity("S_ref", "the reference Practical Salinity")._replace(limits=(1e-3, 120.0)), 34.8, 34.8
).but(meaning="the reference Practical Salinity")


def _density(planner: Planner, rho0: Any) -> Value:
    if rho0 is not None:
        return planner.water.number(RHO0, rho0)
    state = (planner.water.of_equation(name, planner.request.eos) for name in WATER)
    return planner.builder.apply(properties.rho, *state, eos=planner.request.eos)


def _add(planner: Planner, quantity: Quantity, value: Value, given: Mapping[str, Any]) -> None:
    output, attrs = quantity.outputs[0], limit_attributes(planner, given)
    if attrs:  # CF's names are for the whole depth
        output = output._replace(standard_name="")
    if given.get("rho0") is not None:
        attrs["rho0"] = planner.water.number(RHO0, given["rho0"])
    planner.add(quantity, output, value, attrs)


def _content(
    kernel: Callable[..., Any],
    form: str,
    planner: Planner,
    quantity: Quantity,
    *,
    rho0: Any,
    **given: Any,
) -> None:
    f = planner.builder.apply(kernel, _density(planner, rho0), planner.water.get(form))
    _add(
        planner, quantity, integral(planner, f, limits(planner, **given))[0], given | {"rho0": rho0}
    )


def _while_positive(planner: Planner, excess: Value, between: Limits) -> Limits:
    """Down to the first zero of `excess`; or nowhere, if the column's top is not above it."""
    curves = Curves(planner)
    at_top = curves.value(excess, curves.end([excess], deepest=False))
    zero = curves.depth(curves.crossing(excess, 0.0))
    inputs = (at_top, zero, between.top, _BELOW_ANY_FLOOR)
    return between._replace(
        bottom=planner.builder.apply(isosurfaces.end_of_excess, *inputs, to="bottom")
    )


def _fresh_water(planner: Planner, quantity: Quantity, *, S_ref: Any, **given: Any) -> None:
    reference, between = per_column(planner, _S_REF, S_ref), limits(planner, **given)
    f = planner.builder.apply(contents.fresh_water, planner.water.get("SP"), reference)
    between = _while_positive(planner, f, between) if given["bottom"] is None else between
    _add(planner, quantity, integral(planner, f, between)[0], given)


def _cyclone(planner: Planner, quantity: Quantity, *, rho0: Any, **given: Any) -> None:
    builder, (SA, t, p) = planner.builder, map(planner.water.get, ("SA", "t", "p"))
    f = builder.apply(contents.heat_above, _density(planner, rho0), SA, t, p, _CYCLONE_TEMPERATURE)
    excess = builder.apply(cells.minus, t, _CYCLONE_TEMPERATURE, to="excess")
    between = _while_positive(planner, excess, limits(planner, top=0.0, bottom=None, **given))
    _add(planner, quantity, integral(planner, f, between)[0], given | {"rho0": rho0})


def _energy(planner: Planner, quantity: Quantity, **given: Any) -> None:
    builder, sigma, between = planner.builder, potential_density(planner), limits(planner, **given)
    fields = (sigma, builder.apply(where_valid, 1.0, sigma))
    moments = [integral(planner, f, between, moment=True)[0] for f in fields]
    inputs = (*integral(planner, sigma, between), *moments, column_gravity(planner))
    _add(planner, quantity, builder.apply(contents.potential_energy_anomaly, *inputs), given)


_OR_ISOHALINE = BOTTOM.but(meaning="the depth to stop at, in m; by default the `S_ref` isohaline")
# fmt: off
RECORDS: tuple[Quantity, ...] = (
    planned(
        "heat_content", partial(_content, contents.heat, "CT"), (*WATER, RHO0, *LIMITS), "J m-2",
        "heat content",
        "integral_wrt_depth_of_sea_water_conservative_temperature_expressed_as_heat_content",
        positional=1, doc="Heat content ∫ ρ cp0 Θ dz, in J/m², by the rules of `integrate`.",
        example="upper = ds.teos.heat_content(bottom=700)",
    ),
    planned(
        "salt_content", partial(_content, contents.salt, "SA"), (*WATER, RHO0, *LIMITS), "kg m-2",
        "salt content",
        "integral_wrt_depth_of_sea_water_absolute_salinity_expressed_as_salt_mass_content",
        positional=1, doc="Salt content ∫ ρ SA/1000 dz, in kg/m², by the rules of `integrate`.",
    ),
    planned(
        "freshwater_content", _fresh_water, ("SP", _S_REF, LIMITS[0], _OR_ISOHALINE, *LIMITS[2:]),
        "m", "freshwater content", positional=1,
        doc="Freshwater content ∫ (S_ref − SP)/S_ref dz, in m (Aagaard and Carmack 1989).",
    ),
    planned(
        "cyclone_heat_potential", _cyclone, ("SA", "t", "p", RHO0, *LIMITS[2:]), "J m-2",
        "tropical cyclone heat potential",
        doc="∫ ρ cp (t − 26 °C) dz above the 26 °C isotherm, in J/m²; 0 if the surface is colder "
        "(Leipper and Volgenau 1972).",
    ),
    planned(
        "potential_energy_anomaly", _energy, (*WATER, *LIMITS), "J m-3", "potential energy anomaly",
        doc="The work that would mix the water, (g/H) ∫ (ρ̄ − ρθ) z dz, in J/m³ (Simpson 1981).",
    ),
)
