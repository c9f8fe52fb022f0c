"""What the fluxes through the surface do to buoyancy, and to the water in each class of density."""

from functools import reduce
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError
from xteos.kernels import budgets, cells
from xteos.plan.planner import Planner
from xteos.plan.sideways import Columns
from xteos.producers.record import Trait
from xteos.quantities.classes import EDGES, checked_edges, class_axis
from xteos.quantities.fields import field
from xteos.quantities.operators import FOR_INNER, WHAT
from xteos.quantities.surface import Fluxes, at_surface
from xteos.quantities.totals import REGION, in_order
from xteos.quantities.transports import MODEL_DENSITY, model_density
from xteos.records.parameters import P_REF, Parameter
from xteos.records.record import WATER, Nature, Output, Quantity

_PARTS = {"heat": "W/m²", "water": "kg/(m² s)", "salt": "kg/(m² s)"}
_FLUXES = tuple(
    Parameter(
        f"{part}_flux",
        f"the flux of {part} into the ocean, in {unit} unless it has units",
        object,
        None,
    )
    for part, unit in _PARTS.items()
)


def _density_fluxes(planner: Planner, p_ref: Value, rho0: float, **given: Any) -> dict[str, Value]:
    """In kg/(m² s), positive where the water gets denser."""
    builder, eos = planner.builder, planner.eos
    S, T = (planner.water.of_equation(name, eos) for name in WATER[:2])
    fluxes, made = Fluxes(planner, rho0, **given), dict[str, Value]()
    heat, water, salt = fluxes.parts.values()
    if heat is not None:
        if water and Trait.HOLDS_WATER_HEAT in fluxes.traits["heat"]:
            heat = builder.apply(budgets.without_heat_of_water, heat, water, T)
        made["heat"] = builder.apply(budgets.density_by_heat, S, T, p_ref, heat, eos=eos)
    if water is not None:
        fixed = [one.salinity for one in planner.finder.known.producers if one.salinity]
        is_virtual = fixed and Trait.HOLDS_DILUTION in fluxes.traits["water"]
        diluted = -fixed[0] if is_virtual else builder.apply(cells.times, S, -1.0)
        made["water"] = builder.apply(budgets.density_by_salt, S, T, p_ref, water, diluted, eos=eos)
    if salt is not None:
        made["salt"] = builder.apply(budgets.density_by_salt, S, T, p_ref, salt, 1000.0, eos=eos)
    return made


def _add(
    planner: Planner, quantity: Quantity, parts: dict[str, Value], attrs: dict[str, Any]
) -> None:
    total = reduce(lambda one, other: planner.builder.apply(cells.plus, one, other), parts.values())
    for output in quantity.outputs:
        if value := {**parts, "total": total}.get(output.name):
            planner.add(quantity, output, value, attrs)


def _buoyancy_flux(
    planner: Planner, quantity: Quantity, *, rho0: Any, p_ref: Any, **given: Any
) -> None:
    builder, density = planner.builder, model_density(planner, rho0)
    parts = _density_fluxes(planner, planner.water.number(P_REF, p_ref), density, **given)
    factor = builder.apply(cells.times, planner.water.gravity(), -1 / density)
    gains: dict[str, Value] = {
        name: builder.apply(cells.times, one, factor) for name, one in parts.items()
    }
    _add(planner, quantity, gains, {"rho0": density} | planner.reference_attributes(p_ref))


def _transformation(
    planner: Planner,
    quantity: Quantity,
    *,
    what: Any,
    edges: Any,
    region: Any,
    rho0: Any,
    p_ref: Any,
    **given: Any,
) -> None:
    columns, builder = Columns(planner, region), planner.builder
    by = field(planner, what, on_levels=False, p_ref=p_ref)
    p_ref = by.attrs.get("reference_pressure", 0.0 if by.output.name == "rho" else p_ref)
    if p_ref is None or by.output.units.replace("/m3", " m-3").replace("/m^3", " m-3") not in (
        "kg m-3",
        "",
    ):
        raise TeosError(
            f"Transformation is across classes of potential density, and {by.output.name!r} is not "
            "known to be one. Use sigma0 to sigma4 or pot_rho, or give its ", Keyword("p_ref"), ".",
        )  # fmt: skip
    edges = checked_edges(planner, by, edges)
    dim, backwards = class_axis(planner, quantity, by, edges), bool(edges[0] > edges[-1])
    parts = _density_fluxes(
        planner, planner.water.number(P_REF, p_ref), model_density(planner, rho0), **given
    )
    for one in parts.values():
        columns.check_on_grid(one)
    sums = columns.summed(
        [builder.apply(cells.times, one, columns.area) for one in parts.values()],
        {dim: (by.value, np.sort(edges)[:-1])},
        unplaced=f"cells with a flux have no {by.output.name}",
        unweighted="cells with water lack a flux or an area",
    )
    steps = builder.operand(dim, "<edges>", xr.Variable([dim], abs(np.diff(edges))))
    rates = (
        builder.apply(cells.over, one, steps) for one in in_order(columns, sums, [dim] * backwards)
    )
    _add(planner, quantity, dict(zip(parts, rates, strict=True)), by.attrs)


def _outputs(units: str, what: str) -> tuple[Output, ...]:
    parts = (Output(part, units, f"{what} by the surface flux of {part}") for part in _PARTS)
    return (*parts, Output("total", units, f"{what} by surface fluxes"))


# fmt: off
RECORDS: tuple[Quantity, ...] = (
    Quantity(
        "buoyancy_flux", ("SA", "CT", *_FLUXES, MODEL_DENSITY, P_REF),
        _outputs("m2 s-3", "gain of buoyancy"), plan=_buoyancy_flux, returns="Dataset",
        nature=Nature.OF_GRID, prepare=at_surface,
        doc="The ocean's gain of buoyancy through its surface, in m²/s³.\n\n"
        "The result has the parts ``heat``, ``water`` and ``salt``, and their ``total``.",
        example="gain = model.teos.buoyancy_flux()",
    ),
    Quantity(
        "transformation",
        (WHAT.but(example="sigma0"), EDGES.but(example=[20, 25, 28]), REGION, *_FLUXES,
         MODEL_DENSITY, FOR_INNER),
        _outputs("m3 s-1", "transformation towards denser water"), plan=_transformation,
        positional=2, returns="Dataset", nature=Nature.OF_GRID, prepare=at_surface,
        doc="The flow across each class of density that surface fluxes drive, in m³/s (Walin 1982)."
        "\n\nIt is positive towards denser water. The result has the parts ``heat``, ``water`` and "
        "``salt``, and their ``total``. Water beyond the edges goes to the end classes.",
        example='rates = model.teos.transformation("sigma0", [20, 24, 26, 28])',
    ),
)
