"""What an operator works on: a quantity's name, a variable's name or a DataArray."""

from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from xteos import quantities
from xteos.engine.program import Value
from xteos.errors import Keyword, TeosError, UnitError, quoted, suggestion
from xteos.inputs import keywords, sources, units
from xteos.inputs.roles import FIELD, GROUP_OF
from xteos.inputs.variables import is_quantity, units_of
from xteos.plan.planner import Planner, add_quantity
from xteos.plan.request import own_keywords
from xteos.plan.vertical import check_on_grid
from xteos.records.record import ANY_EOS, Nature, Output

_CARRIED = ("reference_", "top", "bottom", "partial", "rho0")


class Field(NamedTuple):
    value: Value
    output: Output
    attrs: dict[str, Any] = {}  # noqa: RUF012
    is_quantity: bool = False


def field(
    planner: Planner, what: Any, p_ref: Any = None, on_levels: bool = True, **keywords: Any
) -> Field:
    """A quantity gets those of the keywords that it takes."""
    ds = planner.ds
    if not isinstance(what, str | xr.DataArray):
        raise TeosError(
            f"Give a quantity's name, a variable's name or a DataArray, not {quoted(what)}."
        )
    if (
        isinstance(what, str)
        and what in quantities.QUANTITIES
        and not _is_variable(planner, what, on_levels or bool(keywords))
    ):
        found = _quantity(planner, what, {"p_ref": p_ref, **keywords})
    elif isinstance(what, str) and what not in ds.variables:
        hint = suggestion(what, [*ds.variables, *quantities.QUANTITIES])
        raise TeosError(
            f"{quoted(what)} is neither a quantity nor a variable of the dataset.{hint}"
        )
    else:
        found = _variable(planner, what)
    if on_levels or planner.levels in planner.builder.dims(found.value):
        check_on_grid(planner, found.output.name, found.value)
    return found


def _is_variable(planner: Planner, name: str, on_levels: bool) -> bool:
    """A variable on the samples hides a quantity of its name, unless it is that very input."""
    if name not in planner.ds.variables or (
        on_levels and planner.levels not in planner.ds.variables[name].dims
    ):
        return False
    if name not in GROUP_OF or not planner.finder.has(GROUP_OF[name]):
        return True
    return GROUP_OF[name] != "vertical" and planner.water.source(name).candidate.name != name


def _quantity(planner: Planner, name: str, keywords: dict[str, Any]) -> Field:
    quantity = quantities.QUANTITIES[name]
    if quantity.is_alone or len(quantity.outputs) != 1:
        raise TeosError(
            f"{name} is not one field on the samples. Compute it, and pass the DataArray."
        )
    if quantity.eos not in (ANY_EOS, planner.request.eos) and Nature.HAS_RIVAL in quantity.nature:
        planner.water.warnings.append(f"{name} keeps its own equation of state, {quantity.eos!r}.")
    kept = planner.results, planner.new_coords
    planner.results, planner.new_coords = {}, {}
    add_quantity(planner, quantity, own_keywords(quantity, {"at": "levels", **keywords}))
    result = planner.results[name]
    planner.results, planner.new_coords = kept
    described = (result.attrs.get(key, "") for key in ("units", "long_name", "standard_name"))
    reference = {key: value for key, value in result.attrs.items() if key.startswith(_CARRIED)}
    return Field(result.value, Output(name, *described), reference, True)


def _variable(planner: Planner, what: str | xr.DataArray) -> Field:
    finder = planner.finder
    candidate = keywords.given(planner.ds, FIELD, what)
    source = sources.as_stored(planner.ds, candidate, FIELD, finder.data_dims, finder.qc)
    name, attrs = str(candidate.name), candidate.variable.attrs
    words = (str(attrs.get("long_name", name)), str(attrs.get("standard_name", "")))
    return Field(
        planner.water.reader.read(source), Output(name, units_of(candidate.variable), *words)
    )


def field_of_columns(planner: Planner, values: xr.DataArray) -> Value:
    return _variable(planner, values).value


def numbers_for(of: Field, keyword: str, given: Any) -> Any:
    """Numbers or a DataArray, in the field's own units."""
    unit = ""
    if isinstance(given, xr.DataArray):
        unit = units_of(given.variable)
        given = given.copy(data=given.data.magnitude) if is_quantity(given.data) else given
    elif is_quantity(given):
        given, unit = np.asarray(given.magnitude, float), keywords.pint_units(given.units, FIELD)
    else:
        try:
            given = np.asarray(given, float)
        except (TypeError, ValueError):
            raise TeosError(Keyword(keyword), f" takes numbers, not {quoted(given)}.") from None
    if not unit or unit == of.output.units:
        return given
    try:
        scale, offset = units.between(unit, of.output.units)
    except (units.UnknownUnit, units.WrongUnit):
        raise UnitError(
            Keyword(keyword),
            f" is in {quoted(unit)}, but {of.output.name!r} is in {quoted(of.output.units)}.",
        ) from None
    return given * scale + offset
