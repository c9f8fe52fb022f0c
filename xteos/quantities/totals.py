"""Areas and volumes, and sums over them."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np
import xarray as xr

from xteos import quantities
from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError, quoted
from xteos.grid import across
from xteos.inputs.variables import is_time
from xteos.kernels import budgets, cells, integrals, properties
from xteos.kernels.heights import where_valid
from xteos.plan.operators import integral
from xteos.plan.planner import Planner
from xteos.plan.sideways import Columns
from xteos.plan.vertical import fold
from xteos.quantities.classes import checked_edges, class_axis
from xteos.quantities.contents import RHO0
from xteos.quantities.fields import Field, field
from xteos.quantities.operators import FOR_INNER, LIMITS, WHAT, limit_attributes, limits
from xteos.records.parameters import Parameter
from xteos.records.record import NO_EOS, WATER, Nature, Output, Quantity, planned

REGION = Parameter(
    "region",
    "a map that is true within a region. Whole numbers as labels, or a stack of masks, add a "
    "dimension ``region``",
    str,
    None,
)
_CLASSES = Parameter(
    "classes", "the edges of the classes, for each field by its name", Mapping,
    example={"SA": [30, 35, 40], "CT": [0, 10, 30]},
)  # fmt: skip
_REFERENCE = Parameter(
    "reference",
    "the state to start from: a Dataset on the same grid, a date, or a position along time. By "
    "default, the first time",
    object,
    None,
)
_MOST_CLASSES = 10**7


def _area(planner: Planner, quantity: Quantity) -> None:
    columns = Columns(planner)
    area = columns.area
    if columns.water:
        area = planner.builder.apply(where_valid, area, columns.anywhere_in_column(columns.water))
    planner.add(quantity, quantity.outputs[0], _once(columns, area))


def _volume(planner: Planner, quantity: Quantity) -> None:
    columns = Columns(planner)
    planner.add(quantity, quantity.outputs[0], _once(columns, columns.volume()))


def _once(columns: Columns, value: Value) -> Value:
    """So that a plain sum of it is right too."""
    return columns.builder.apply(cells.times, value, columns.once(columns.across))


def _times_metres(units: str, power: int) -> str:
    """The units of a sum over an area or a volume."""
    words = units.replace("/m2", " m-2").replace("/m3", " m-3").split()
    for word in words if "/" not in "".join(words) else ():
        if (word[:1] == "m" and word[1:].lstrip("-").isdigit()) or word == "m":
            total = int(word[1:] or 1) + power
            words[words.index(word)] = {0: "", 1: "m"}.get(total, f"m{total}")
            return " ".join(filter(None, words)) or "1"
    return f"m{power}" if units == "1" else units and f"{units} m{power}"


def _by_column(
    columns: Columns, of: Field, given: Mapping[str, Any]
) -> tuple[Value, Value, dict[str, Any]]:
    """What each column holds per unit of area, how much of it there is, and the limits."""
    planner, builder = columns.planner, columns.builder
    if columns.vertical in builder.dims(of.value):
        between = limits(planner, **{p.name: given[p.name] for p in LIMITS})
        amount, length = integral(planner, of.value, between)
        if planner.taper:
            length = integral(planner, builder.apply(where_valid, 1.0, of.value), between)[0]
        return amount, length, limit_attributes(planner, given)
    return of.value, builder.apply(where_valid, 1.0, of.value), {}


def _total(planner: Planner, quantity: Quantity, *, what: Any, region: Any, **given: Any) -> None:
    columns, builder = Columns(planner, region), planner.builder
    planner.taper = columns.taper
    changed = {
        k: v
        for k, v in given.items()
        if v is not quantity.keywords[k] and not (np.isscalar(v) and v == quantity.keywords[k])
    }
    of = field(planner, what, on_levels=False, **changed)
    has_levels = columns.vertical in builder.dims(of.value)
    own = quantities.QUANTITIES[of.output.name].keywords if of.is_quantity else {}
    for name in changed.keys() - {*own, *(p.name for p in LIMITS if has_levels)}:
        raise TeosError(Keyword(name), f" has no bearing on {of.output.name!r}. Leave it out.")
    amount, extent, attrs = _by_column(columns, of, given)
    water = columns.water and columns.within(columns.anywhere_in_column(columns.water))
    amount = columns.unless_lost(amount, water, f"columns with water have no {of.output.name}")
    name, units, long_name, _ = of.output
    measure = "volume" if has_levels else "area"
    if quantity.name == "total":
        (value,) = columns.summed([columns.times_area(amount)])
        output = Output(
            f"{name}_total",
            _times_metres(units, 2 + has_levels),
            f"sum over {measure} of {long_name}",
        )
    else:
        weights = [columns.times_area(amount), builder.apply(cells.times, extent, columns.area)]
        value = builder.apply(integrals.mean, *columns.summed(weights))
        output = Output(f"{name}_average", units, f"mean over {measure} of {long_name}")
    planner.add(quantity, output, value, of.attrs | attrs)


def _census(
    planner: Planner, quantity: Quantity, *, classes: Any, region: Any, p_ref: Any, **given: Any
) -> None:
    if not isinstance(classes, Mapping) or not classes:
        raise TeosError(
            "Give the edges for each field, as in ", Keyword("classes", _CLASSES.example), "."
        )
    columns, binned, backwards, names = Columns(planner, region), {}, [], []
    between = limits(planner, **given, partial=False, max_extension=0.0)
    volume = columns.volume(between.top, between.bottom)
    for what, stated in classes.items():
        by = field(planner, what, p_ref=p_ref)
        edges = checked_edges(planner, by, stated)
        dim = class_axis(planner, quantity, by, edges)
        binned[dim] = (by.value, np.sort(edges)[:-1])
        backwards += [dim] * bool(edges[0] > edges[-1])
        names.append(by.output.name)
    if math.prod(len(edges) for _, edges in binned.values()) > _MOST_CLASSES:
        raise TeosError(f"A census takes at most {_MOST_CLASSES:,} classes. Use fewer edges.")
    sums = columns.summed([volume], binned, unplaced=f"cells have no {' or '.join(names)}")
    (value,) = in_order(columns, sums, backwards)
    planner.add(
        quantity, quantity.outputs[0], value, limit_attributes(planner, given | {"partial": False})
    )


def in_order(columns: Columns, sums: tuple[str, ...], backwards: list[Hashable]) -> list[str]:
    builder, options = columns.builder, {"backwards": tuple(backwards)}
    return [
        builder.across(across.in_order, [one], ["sum"], builder.dims(one), options)[0]
        if backwards
        else one
        for one in sums
    ]


def _reference_state(planner: Planner, reference: Any) -> Planner:
    ds, request = planner.ds, planner.request
    times = [dim for dim in planner.finder.data_dims if is_time(ds, dim)]
    if isinstance(reference, xr.Dataset):
        try:
            xr.align(
                ds.drop_dims(times),
                reference.drop_dims(times, errors="ignore"),
                join="exact",
                copy=False,
            )
        except ValueError:
            raise TeosError(Keyword("reference"), " is not on the grid of the dataset.") from None
        if any(reference.sizes.get(dim, 1) > 1 for dim in times):
            raise TeosError(
                Keyword("reference"), " must be one state. Select a time, or take a mean."
            )
        static = ds.drop_dims(times).drop_vars([*reference.variables], errors="ignore")
        state = reference.isel({dim: 0 for dim in times if dim in reference.dims}, drop=True)
        return Planner(state.assign(static.data_vars).assign_coords(static.coords), request)
    if len(times) != 1:
        raise TeosError(
            "The data has no one dimension of time to start from. Pass a Dataset as ",
            Keyword("reference"),
            ".",
        )
    try:
        if isinstance(reference, Integral | float | None):
            place = range(ds.sizes[times[0]])[int(reference or 0)]
        else:
            dates = xr.decode_cf(ds.coords.to_dataset()[[times[0]]]).indexes[times[0]]
            (place,) = np.ravel(np.arange(dates.size)[dates.get_loc(reference)])
    except (KeyError, IndexError, ValueError, TypeError):
        raise TeosError(
            Keyword("reference"), f" is {quoted(reference)}, which is not one of the times."
        ) from None
    return _selected(planner, {times[0]: place})


def _selected(planner: Planner, place: Mapping[Hashable, int]) -> Planner:
    inputs = {
        name: one.isel(place, drop=True, missing_dims="ignore")
        if isinstance(one, xr.DataArray)
        else one
        for name, one in planner.request.inputs.items()
    }
    return Planner(planner.ds.isel(place, drop=True), replace(planner.request, inputs=inputs))


def _steric(
    planner: Planner, quantity: Quantity, *, reference: Any, region: Any, **given: Any
) -> None:
    eos, builder, columns = planner.request.eos, planner.builder, Columns(planner, region)
    start = _reference_state(planner, reference)
    between = limits(start, **given, partial=False, max_extension=0.0)
    state = [start.water.of_equation(name, eos) for name in WATER]
    state.append(start.builder.apply(properties.rho, *state, eos=eos))
    state.append(start.builder.apply(where_valid, Columns(start).volume(*between[:2]), state[3]))
    new = builder.adopt(start.builder, state)
    reader, theirs = planner.water.reader, start.water.reader
    reader.limits |= {str(new[name]): one for name, one in theirs.limits.items() if name in new}
    planner.water.warnings += start.warnings(start.sources(state))
    S0, T0, p0, rho0, volume = (new[one] for one in state)
    S, T = (planner.water.of_equation(name, eos) for name in WATER[:2])
    lacking = "cells of the reference have no water at other times"
    S = columns.unless_lost(S, columns.within(volume), lacking, also=T)
    excess: list[Value] = [
        builder.apply(budgets.excess_mass, *pair, p0, rho0, volume, eos=eos)
        for pair in ((S, T), (S0, T), (S, T0))
    ]
    *sums, any_excess = fold(planner, [*excess, excess[0]], "sum", "sum", "sum", "max")
    sums += fold(planner, [builder.apply(cells.times, rho0, volume), volume], "sum", "sum")
    by_column = [builder.apply(where_valid, one, any_excess) for one in (*sums, columns.area)]
    *changes, mass, whole, area = columns.summed(by_column)
    attrs = limit_attributes(planner, given | {"partial": False})
    for output, change in zip(quantity.outputs, changes, strict=True):
        output = output._replace(standard_name="") if attrs or region is not None else output
        planner.add(
            quantity, output, builder.apply(budgets.steric_rise, change, mass, whole, area), attrs
        )


_OF_TOTALS = (WHAT, *LIMITS[:2], REGION, *LIMITS[2:], FOR_INNER, RHO0.but(mistaken_for=None))
# fmt: off
RECORDS: tuple[Quantity, ...] = (
    planned(
        "area", _area, (), "m2", "area of the wet cell", "cell_area", eos=NO_EOS,
        nature=Nature.OF_GRID,
        doc="The area of each wet column, in m². Land and repeated columns are NaN.",
        example="area = model.teos.area()",
    ),
    planned(
        "volume", _volume, (), "m3", "volume of the wet cell", "ocean_volume", eos=NO_EOS,
        nature=Nature.OF_GRID,
        doc="The volume of each wet cell, in m³. Land and repeated columns are NaN.",
        example="volume = model.teos.volume()",
    ),
    Quantity(
        "total", _OF_TOTALS, (), plan=_total, positional=1, nature=Nature.OF_GRID,
        doc="The sum of a map over area, or of a field with levels over volume.\n\n"
        "A quantity gets those keywords that it takes. Columns follow the rules of `integrate`.",
        example='model.teos.total("heat_content", bottom=700).units\n\'J\'',
    ),
    Quantity(
        "average", _OF_TOTALS, (), plan=_total, positional=1, nature=Nature.OF_GRID,
        doc="The mean of a map over area, or of a field with levels over volume.\n\n"
        "It divides by the water that has data.",
        example='model.teos.average("CT", bottom=2000).dims\n(\'time\',)',
    ),
    Quantity(
        "global_steric_height", (*WATER, _REFERENCE, REGION, *LIMITS[:2]), (
        Output("steric", "m", "mean steric rise", "global_average_steric_sea_level_change"),
        Output("thermosteric", "m", "mean thermosteric rise",
               "global_average_thermosteric_sea_level_change"),
        Output("halosteric", "m", "mean halosteric rise")),
        plan=_steric, positional=1, nature=Nature.OF_GRID,
        doc="The mean rise of the sea by expansion, (V₀/A) ln(ρ̄₀/ρ̄), in m.\n\n"
        "Both mean densities have the reference's volumes and pressures. ``thermosteric`` holds "
        "salinity at the reference, and ``halosteric`` temperature; ``steric`` holds neither.",
        example="rise = model.teos.global_steric_height()",
    ),
    Quantity(
        "census", (_CLASSES, REGION, *LIMITS[:2], FOR_INNER),
        (Output("volume", "m3", "volume of the water in the class"),),
        plan=_census, positional=1, returns="Dataset", nature=Nature.OF_GRID,
        doc="The ``volume`` of the water in each class of one field or more, in m³.\n\n"
        "Cells stay whole, and water beyond the edges goes to the end classes.",
        example='census = model.teos.census({"SA": [34, 35, 36], "CT": [0, 10, 30]})',
    ),
)
