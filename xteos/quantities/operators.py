"""The four operators, which take any quantity or variable."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError
from xteos.inputs.roles import Role
from xteos.inputs.variables import is_lazy
from xteos.inputs.vocabulary import FLOWS
from xteos.kernels import cells, classes, height, integrals
from xteos.kernels.heights import where_valid
from xteos.plan.builder import Reach
from xteos.plan.operators import Curves, Limits, integral
from xteos.plan.planner import Planner
from xteos.plan.vertical import (
    ends,
    extent,
    per_column,
    pressure_at,
    unless_empty,
    watching_the_floor,
)
from xteos.quantities.classes import EDGES, checked_edges, class_axis, new_axis
from xteos.quantities.fields import Field, field, field_of_columns, numbers_for
from xteos.records import parameters
from xteos.records.parameters import INTERP, MAX_EXTENSION, P_REF, Parameter
from xteos.records.record import Output, Quantity
from xteos.records.state import FORMS


def _limit(name: str, description: str) -> Role:
    return Role(name, description, "length", "meter", (0.0, 1e9))


_TOP = parameters.value(_limit("top", "the depth to start from"), 0, 0.0)
BOTTOM = parameters.value(
    _limit("bottom", "the depth to stop at"), 700, None, "; by default the end of the column"
)
LIMITS = (
    _TOP,
    BOTTOM,
    Parameter(
        "partial", "whether a column that lacks a part of that range gives the rest", bool, False
    ),
    MAX_EXTENSION,
)
WHAT = Parameter(
    "what", "the field, as a quantity's name, a variable's name or a DataArray", str, example="t"
)
FIELDS = Parameter(
    "fields",
    "fields to give on the result, each a name or a DataArray",
    str,
    (),
    is_several=True,
    is_variadic=True,
)
FOR_INNER = P_REF.but(default=None, meaning="the reference pressure of a quantity that takes one")
_VALUES = Parameter(
    "values",
    "the values: one, a list, or a DataArray of one for each column; or ``'bottom'``, for the "
    "deepest valid sample",
    list,
    example=[8, 10],
)
_MAX_GAP = parameters.value(
    MAX_EXTENSION.role._replace(name="max_gap", description="the widest gap to interpolate across"),
    100,
    None,
)
_CROSSING = (
    Parameter("crossing", "the shallowest or the deepest", ("first", "last"), "first"),
    INTERP.but(default="linear", is_shared=False),
    _MAX_GAP,
    FOR_INNER,
)


def _is_the_end(limit: Any) -> bool:
    return limit is None or (isinstance(limit, float | str) and limit in (math.inf, "bottom"))


def limit_attributes(planner: Planner, given: Mapping[str, Any]) -> dict[str, Any]:
    """The limits that were given, in m or by the variable that holds them."""
    attrs: dict[str, Any] = {}
    for parameter in (_TOP, BOTTOM):
        if not _is_the_end(given.get(parameter.name)):
            source = planner.finder.argument(parameter.role, given[parameter.name])
            is_number = source.candidate.name is None
            attrs[parameter.name] = (
                planner.water.number(parameter, given[parameter.name])
                if is_number
                else source.origin
            )
    if attrs in ({}, {"top": 0}):
        return {"partial": 1} if given["partial"] else {}
    return attrs | {"top_and_bottom_units": "m"} | ({"partial": 1} if given["partial"] else {})


def limits(planner: Planner, *, top: Any, bottom: Any, partial: bool, max_extension: Any) -> Limits:
    found: list[Value] = []
    known = []
    for parameter, given in ((_TOP, top), (BOTTOM, bottom)):
        if _is_the_end(given):
            found.append(math.inf)
            continue
        source = planner.finder.argument(parameter.role, given)
        is_number = source.candidate.name is None
        found.append(
            planner.water.number(parameter, given)
            if is_number
            else per_column(planner, parameter, given)
        )
        if not is_lazy(source.stored.values):
            known.append(source.stored.values * source.conversion.scale)
    if len(known) == 2 and (known[0] > known[1]).any() and not (known[0] <= known[1]).any():
        raise TeosError(
            [Keyword("top"), " lies below ", Keyword("bottom")],
            ". Both are depths, positive downwards.",
        )
    return Limits(found[0], found[1], planner.water.number(MAX_EXTENSION, max_extension), partial)


def _integrate(
    planner: Planner, quantity: Quantity, *, what: Any, mean: bool, p_ref: Any, **given: Any
) -> None:
    of = field(planner, what, p_ref)
    name, units, long_name, _ = of.output
    total, length = integral(planner, of.value, limits(planner, **given))
    if mean:
        output = Output(f"{name}_mean", units, f"mean over depth of {long_name}")
        total = planner.builder.apply(integrals.mean, total, length)
    else:
        units = "m" if units == "1" else units and f"{units} m"
        output = Output(f"{name}_integral", units, f"integral over depth of {long_name}")
    planner.add(quantity, output, total, of.attrs | limit_attributes(planner, given))


def _located(
    planner: Planner,
    quantity: Quantity,
    of: Field,
    others: Sequence[Field],
    *,
    values: Any,
    crossing: str,
    interp: str,
    max_gap: Any,
) -> tuple[Curves, Value, dict[str, Any]]:
    """Where in each column the field has the values, and attributes that say so."""
    attrs = {}
    widest = math.inf if max_gap is None else planner.water.number(_MAX_GAP, max_gap)
    along = next((n for n in ("p", "depth") if of.value in planner.water.known(n)), "")
    curves = Curves(planner, interp, along, widest)
    if isinstance(values, str) and values == "bottom":
        return curves, curves.end([one.value for one in (of, *others)], deepest=True), {}
    values = numbers_for(of, "values", values)
    if isinstance(values, xr.DataArray) and set(values.dims) & (
        planner.finder.data_dims - {planner.dim}
    ):
        if planner.dim in values.dims or not set(values.dims) <= planner.finder.data_dims:
            raise TeosError(
                Keyword("values"), " must be a list, or have one value for each column."
            )
        targets = field_of_columns(planner, values)
    elif (values := np.array(values, float)).ndim > 1 or not values.size:
        raise TeosError(Keyword("values"), " must be one number or a list of some.")
    elif values.ndim == 0:
        # As a scalar coordinate it would follow the result into the data, and pass for an input.
        targets = float(values)
        attrs["isosurface"] = f"{of.output.name}: {targets:.15g} {of.output.units}".strip()
    else:
        dim = planner.builder.use_vertical(new_axis(planner, quantity, of, values))
        targets = planner.builder.operand(dim, "<values>", planner.new_coords[dim].copy())
    return curves, curves.crossing(of.value, targets, crossing == "last"), attrs


def _depth_of(planner: Planner, quantity: Quantity, *, what: Any, p_ref: Any, **given: Any) -> None:
    of = field(planner, what, p_ref)
    curves, at, attrs = _located(planner, quantity, of, [], **given)
    is_pt = of.output.standard_name == FORMS["pt"].standard_name and not isinstance(
        given["values"], str
    )
    output = Output(
        f"depth_of_{of.output.name}",
        "m",
        f"depth of a surface of {of.output.long_name}",
        "depth_of_isosurface_of_sea_water_potential_temperature" * is_pt,
    )
    planner.add(quantity, output, curves.depth(at), of.attrs | attrs)


def listed(planner: Planner, given: Any, p_ref: Any, *taken: str) -> list[Field]:
    several = given if isinstance(given, list | tuple) else [given]
    flat = [one for part in several for one in (part if isinstance(part, list) else [part])]
    found = [field(planner, what, p_ref) for what in flat]
    names = [*taken, *(one.output.name for one in found)]
    for name in names:
        if names.count(name) > 1:
            raise TeosError(f"The result would have {name!r} twice. Leave one out, or rename it.")
    return found


def _interp_to(
    planner: Planner,
    quantity: Quantity,
    *,
    what: Any,
    fields: Any,
    p_ref: Any,
    max_extension: Any,
    **given: Any,
) -> None:
    of, furthest = field(planner, what, p_ref), planner.water.number(MAX_EXTENSION, max_extension)
    others = listed(planner, fields, p_ref)
    curves, at, attrs = _located(planner, quantity, of, others, **given)
    taken = list(planner.final_names.values())
    for one in others:
        if one.output.name not in (*taken, "depth"):
            reach = ends(planner, [one.value], furthest).reach
            planner.add(quantity, one.output, curves.value(one.value, at, reach), one.attrs | attrs)
    if "depth" not in taken:
        planner.add(quantity, FORMS["depth"], curves.depth(at), attrs)
    elif not others:
        raise TeosError("Name the fields to interpolate, after the depths.")


def _at_lower_faces(planner: Planner, name: str, depth: Value) -> Value:
    if name == "p":
        return pressure_at(planner, depth)
    return planner.builder.apply(height.negative, depth, to="z") if name == "z" else depth


def _bin_by(
    planner: Planner,
    quantity: Quantity,
    *,
    what: Any,
    edges: Any,
    fields: Any,
    totals: Any,
    max_extension: Any,
    p_ref: Any,
) -> None:
    builder, by = planner.builder, field(planner, what, p_ref)
    edges = checked_edges(planner, by, edges)
    means = listed(planner, fields, p_ref, by.output.name, "thickness")
    sums = listed(
        planner, totals, p_ref, by.output.name, "thickness", *(f.output.name for f in means)
    )
    flows = {name for sign in FLOWS for name in planner.finder.showing(sign)}
    for name in (one.output.name for one in sums if one.output.name in flows):
        planner.water.warnings.append(
            f"{name!r} lies on the faces of the cells, and is put in the class of one of the two "
            "cells that each parts. class_transports and overturning use both."
        )
    dim = builder.use_vertical(class_axis(planner, quantity, by, edges))
    lower_edges = builder.operand(dim, "<edges>", xr.Variable([dim], np.sort(edges)[:-1]))
    classified, vertical = (
        by.value,
        [n for n in ("depth", "z", "p") if by.value in planner.water.known(n)],
    )
    if found := planner.column.cells:
        geometry, reach = extent(planner, found), -1.0
        if vertical:
            classified = _at_lower_faces(planner, vertical[0], builder.apply(cells.plus, *geometry))
    else:
        geometry = planner.water.get("depth"), 1.0
        reach = planner.water.number(MAX_EXTENSION, max_extension)
    if vertical:  # unlike other fields, it has values on land
        water = (planner.finder.as_stored(group) for group in ("temperature", "salinity"))
        if stored := next(filter(None, water), None):
            classified = builder.apply(where_valid, classified, planner.water.reader.wet(stored))
    if found:
        classified = watching_the_floor(planner, classified)
    else:
        classified = unless_empty(planner, classified)

    def binned(values: Value, is_total: bool = False) -> tuple[str, ...]:
        inputs = [*geometry, classified, values, reach, lower_edges]
        options = {
            "is_total": is_total,
            "backwards": bool(edges[0] > edges[-1]),
            "at_bottom": bool(found and vertical),
        }
        dims = builder.dims(*inputs) - {planner.dim}
        return builder.apply_many(
            classes.binned, inputs, ("thickness", "binned"), options, dims, Reach.COLUMN
        )

    thickness = Output("thickness", "m", "thickness of the water in the class", "cell_thickness")
    planner.add(quantity, thickness, binned(1.0)[0])
    for one in means:
        planner.add(quantity, one.output, binned(one.value)[1], one.attrs)
    for one in sums:
        planner.add(quantity, one.output, binned(one.value, is_total=True)[1], one.attrs)


_TOTALS = Parameter("totals", "fields to share out, such as transports", str, (), is_several=True)
_EXTENSION = MAX_EXTENSION.but(default=0.0, is_shared=False)
_MEAN = Parameter("mean", "whether to divide by the thickness of the water", bool, False)
# fmt: off
RECORDS: tuple[Quantity, ...] = (
    Quantity(
        "integrate", (WHAT, *LIMITS[:2], _MEAN, *LIMITS[2:], FOR_INNER), (), plan=_integrate,
        positional=4,
        doc="The integral of a field over depth, in its units times m.\n\n"
        "Cells are uniform and are cut at the limits, and the sea floor ends the integral. Point "
        "samples are joined by straight lines, and a profile that ends above `bottom` is NaN.",
        example='upper = ds.teos.integrate("CT", bottom=100, mean=True)',
    ),
    Quantity(
        "depth_of", (WHAT, _VALUES, *_CROSSING), (), plan=_depth_of, positional=2,
        doc="The depth at which a field has a value, in m.\n\n"
        "A list of values adds a dimension named after the field. Nothing is extrapolated.",
        example='ds.teos.depth_of("t", [15, 20]).dims\n(\'t\', \'cast\')',
    ),
    Quantity(
        "interp_to", (WHAT, _VALUES, FIELDS, *_CROSSING, _EXTENSION), (), plan=_interp_to,
        positional=2, returns="Dataset",
        doc="Fields on the surfaces where one field has given values, in their own units.\n\n"
        "The result has a dimension named after that field, and the surfaces' ``depth``. Nothing "
        "is extrapolated, but `max_extension` holds the top sample upwards.",
        example='list(ds.teos.interp_to("sigma0", [26.5, 27], "CT"))\n[\'CT\', \'depth\']',
    ),
    Quantity(
        "bin_by", (WHAT, EDGES, FIELDS, _TOTALS, MAX_EXTENSION, FOR_INNER), (), plan=_bin_by,
        positional=2, returns="Dataset",
        doc="The water sorted into classes of a field, with their ``thickness`` in m.\n\n"
        "Each cell is spread over the classes between its interfaces' values, and water beyond the "
        "edges goes to the end classes. `fields` become thickness-weighted means. Thickness and "
        "`totals` add up to the column's.",
        example='list(ds.teos.bin_by("sigma0", [20, 25, 27, 28], "CT"))\n[\'thickness\', \'CT\']',
    ),
)
