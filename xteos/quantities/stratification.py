"""Quantities between neighbouring levels."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial
from typing import Any

import xarray as xr

from xteos.engine.program import Value, name_of
from xteos.errors import Keyword, MissingInputError, TeosError
from xteos.inputs.roles import Role
from xteos.inputs.variables import plain, units_of
from xteos.inputs.vocabulary import VELOCITIES
from xteos.kernels import height, packing, stratification
from xteos.kernels.constants import MEAN_GRAVITY
from xteos.kernels.equations import EQUATIONS
from xteos.kernels.geostrophy import coriolis
from xteos.plan.builder import Reach
from xteos.plan.faces import Faces
from xteos.plan.planner import Planner
from xteos.plan.sideways import Columns
from xteos.plan.vertical import check_on_grid, column_water, depth_at, per_column
from xteos.records import parameters
from xteos.records.parameters import P_REF, Parameter
from xteos.records.record import WATER, Output, Quantity, planned

_MIDPOINT_PRESSURE = Output(
    "p_mid", "dbar", "sea pressure midway between levels", "sea_water_pressure_due_to_sea_water"
)
_AT = Parameter(
    "at",
    "where the result lies. Midpoints are along a new dimension ``<dim>_mid``, with a coordinate "
    "``p_mid``; for the data's own levels it is interpolated in pressure",
    ("midpoints", "levels"),
    "midpoints",
)
_SORT = Parameter(
    "sort",
    "whether to drop each column's gaps, sort it by pressure and average its ties first. Midpoints "
    "then run from the top, with NaN after the last. This needs whole columns",
    bool,
    False,
)


def _sorted(planner: Planner, water: Sequence[Value]) -> tuple[str, ...]:
    names = ("SA", "CT", "p", "moved_to")
    return planner.builder.apply_many(packing.sort_columns, water, names, reach=Reach.COLUMN)


def _for_equation(planner: Planner, p: Value) -> Value:
    if not EQUATIONS[planner.eos].takes_depth:
        return p
    return planner.water.get("depth") if p == planner.water.get("p") else depth_at(planner, p)


def _stencil(
    planner: Planner,
    stencil: Callable[..., Any],
    inputs: Sequence[Value],
    names: Sequence[str],
    **own: Any,
) -> tuple[str, ...]:
    middle = planner.builder.use_vertical(f"{planner.dim}_mid")
    options = {"stencil": name_of(stencil), "count": len(names), **own}
    dims = planner.builder.dims(*inputs) - {planner.dim} | {middle}
    return planner.builder.apply_many(
        stratification.between_levels, inputs, names, options, dims, Reach.NEXT_LEVEL
    )


def _add_midpoints(planner: Planner, quantity: Quantity, p: Value, sort: bool) -> None:
    (p_mid,) = _stencil(planner, stratification.mean, [p], ["p_mid"])
    middle, output = f"{planner.dim}_mid", _MIDPOINT_PRESSURE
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


def _Nsquared(
    planner: Planner,
    quantity: Quantity,
    *,
    at: str,
    sort: bool = False,
    stencil: Callable[..., Any] = stratification.Nsquared,
    more: Sequence[Value] = (),
) -> None:
    """N², or a `stencil` that builds on it and takes `more` fields."""
    builder, water = planner.builder, column_water(planner, at_own_depth=True)
    SA, CT, p, *moved_to = _sorted(planner, water) if sort else water
    gravity: Value = MEAN_GRAVITY
    if planner.finder.has("lat"):
        if sort and planner.dim in builder.dims(planner.water.get("g0")):
            raise TeosError(
                Keyword("sort", True),
                " needs one latitude for each column. Pass it with ",
                Keyword("lat"),
                ".",
            )
        gravity = builder.apply(height.grav, planner.water.get("g0"), p, to="g")
    (value,) = _stencil(
        planner,
        stencil,
        [SA, CT, _for_equation(planner, p), gravity, *more],
        [quantity.name],
        eos=planner.eos,
    )
    if at == "midpoints":
        _add_midpoints(planner, quantity, p, sort)
    else:
        dims = builder.dims(SA, CT, p, gravity, *more)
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


def _potential_vorticity(planner: Planner, quantity: Quantity, **keywords: Any) -> None:
    f = planner.builder.apply(coriolis, planner.water.get("lat"), to="f")
    _Nsquared(planner, quantity, stencil=stratification.potential_vorticity, more=[f], **keywords)


def _own_velocity(planner: Planner, name: str) -> Value:
    """On the samples as it is, or else as the mean of the faces around them."""
    axis, finder = "xy"["uv".index(name)], planner.finder
    found = finder.showing(VELOCITIES[axis])
    if not found:
        raise MissingInputError(
            f"Found no velocity along {axis}. Merge it in, or pass ", Keyword(name), "."
        )
    try:
        return Faces(Columns(planner), axis, signs=[VELOCITIES[axis]]).velocity_in_cells()
    except TeosError:
        if not (own := [n for n in found if {*finder.ds.variables[n].dims} == finder.data_dims]):
            raise
        return planner.water.argument(_VELOCITY["uv".index(name)], own[0])


def _richardson(planner: Planner, quantity: Quantity, *, at: str, **velocity: Any) -> None:
    more: list[Value] = []
    for name, given in velocity.items():
        if given is None:
            more.append(_own_velocity(planner, name))
            continue
        more.append(planner.water.argument(quantity.parameters[name], given))
        check_on_grid(planner, name, more[-1])
    more.append(planner.water.get("depth"))
    _Nsquared(planner, quantity, at=at, stencil=stratification.richardson_number, more=more)


def _between_levels(
    stencil: Callable[..., Any],
    planner: Planner,
    quantity: Quantity,
    *,
    sort: bool,
    p_ref: Any = None,
) -> None:
    water = column_water(planner, at_own_depth=True)
    inputs = list(_sorted(planner, water)[:3] if sort else water)
    attrs = {}
    if p_ref is not None:
        inputs.append(per_column(planner, P_REF, p_ref))
        attrs = planner.reference_attributes(p_ref)
    p, inputs[2] = inputs[2], _for_equation(planner, inputs[2])
    values = _stencil(
        planner,
        stencil,
        inputs,
        [output.name for output in quantity.outputs],
        eos=planner.eos,
    )
    _add_midpoints(planner, quantity, p, sort)
    for output, value in zip(quantity.outputs, values, strict=True):
        planner.add(quantity, output, value, attrs)


_VELOCITY = [
    parameters.value(
        Role(name, f"{way} velocity on the samples' grid", "speed", "meter/second", (-50.0, 50.0)),
        0.1,
        None,
        "; by default the dataset's, which may be staggered",
    )
    for name, way in (("u", "eastward"), ("v", "northward"))
]
# fmt: off
RECORDS = (
    planned(
        "Nsquared", _Nsquared, (*WATER, _AT, _SORT), "s-2", "square of the buoyancy frequency",
        "square_of_brunt_vaisala_frequency_in_sea_water",
        doc="The square of the buoyancy frequency, N² = g² ρ (β ΔSA − α ΔΘ) / ΔP, in 1/s².\n\n"
        "The differences are between neighbouring levels, and equal pressures give NaN. Gravity is "
        "local where the latitude is known, and otherwise 9.7963 m/s².",
        example="ds.teos.Nsquared().dims\n('level_mid', 'cast')",
    ),
    Quantity(
        "Turner_Rsubrho", (*WATER, _SORT),
        (Output("Tu", "degree", "Turner angle"), Output("Rsubrho", "1", "stability ratio")),
        plan=partial(_between_levels, stratification.Turner_Rsubrho),
        doc="The Turner angle ``Tu``, in degrees, and the stability ratio ``Rsubrho``, on "
        "midpoints.\n\nTu = atan2(α Θ_z + β SA_z, α Θ_z − β SA_z) and Rρ = α Θ_z / (β SA_z), which "
        "has no units.",
    ),
    planned(
        "IPV_vs_fNsquared_ratio", partial(_between_levels, stratification.IPV_vs_fNsquared_ratio),
        (*WATER, P_REF, _SORT), "1", "ratio of isopycnal potential vorticity to f times N squared",
    ),
    planned(
        "potential_vorticity", _potential_vorticity, (*WATER, "lat", _AT, _SORT), "m-1 s-1",
        "planetary potential vorticity", doc="Planetary potential vorticity f N²/g, in 1/(m s).",
    ),
    planned(
        "richardson_number", _richardson, (*WATER, *_VELOCITY, _AT), "1",
        "gradient Richardson number", "richardson_number_in_sea_water", positional=2,
        doc="The gradient Richardson number N² / (u_z² + v_z²), which has no units.",
        example='u = (1e-4 * ds.pressure).assign_attrs(units="m/s")\n'
        ">>> Ri = ds.teos.richardson_number(u=u, v=0 * u.drop_attrs())",
    ),
)
