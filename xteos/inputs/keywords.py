"""Inputs that the caller gives: by keyword, or once and for all through with_inputs."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import xarray as xr

from xteos.errors import (
    AmbiguousInputError,
    Keyword,
    MissingInputError,
    TeosError,
    quoted,
    suggestion,
)
from xteos.inputs.candidates import Candidate, Strength
from xteos.inputs.remembered import ABSENT, ADDED_PREFIX, FORMAT, FORMAT_VERSION, MARK
from xteos.inputs.roles import GROUP_OF, PARTS, ROLES, Role
from xteos.inputs.units import symbol_of
from xteos.inputs.variables import is_quantity, numeric, pint_units


def given(ds: xr.Dataset, role: Role, value: Any) -> Candidate:
    """What a keyword's value stands for: a variable's name, a DataArray, a number or a quantity."""

    def candidate(
        name: Any, variable: xr.Variable, foreign: xr.DataArray | None = None
    ) -> Candidate:
        return Candidate(
            name, variable, role.name, Strength.KEYWORD, f"keyword {role.name}=", "", foreign
        )

    if isinstance(value, str):
        if value not in ds.variables:
            raise MissingInputError(
                Keyword(role.name, value),
                " names no variable of the dataset."
                + (
                    suggestion(value, ds.variables)
                    or f" It has: {', '.join(map(str, ds.variables))}."
                ),
            )
        return candidate(value, ds.variables[value])
    if isinstance(value, xr.DataArray):
        if _is_own(ds, value):
            return candidate(value.name, value.variable)
        return candidate(role.name if value.name is None else value.name, value.variable, value)
    attrs = {"units": symbol_of(role) or "1"}
    if is_quantity(value):
        value, attrs = value.magnitude, {"units": pint_units(value.units, role)}
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if not isinstance(value, Real) or isinstance(value, bool):
        raise TeosError(
            Keyword(role.name),
            " takes a variable's name, a DataArray, a number or a pint quantity, not "
            f"{type(value).__name__}. Give an array its dimensions with xr.DataArray(values, "
            "dims=...).",
        )
    number = xr.DataArray(float(value), attrs=attrs)
    return candidate(None, number.variable, number)


def _is_own(ds: xr.Dataset, array: xr.DataArray) -> bool:
    """Whether this is ds[name] itself, and so subject to the dataset's flags and masks."""
    if ds.variables.get(array.name) is not array.variable:
        return False
    shared = (name for name in array.xindexes if name in ds.xindexes)
    return all(ds.variables[name].equals(array.coords[name].variable) for name in shared)


def by_group(ds: xr.Dataset, keywords: Mapping[str, Any]) -> dict[str, Candidate]:
    """The inputs among any keywords."""
    chosen: dict[str, Candidate] = {}
    for name, value in keywords.items():
        if name not in ROLES or value is None:
            continue
        group = GROUP_OF[name]
        if group in chosen:
            raise AmbiguousInputError(
                [Keyword(chosen[group].label), " and ", Keyword(name)],
                f" both give the {group}. Pass only one of them.",
            )
        chosen[group] = given(ds, ROLES[name], value)
    return chosen


def _named_part(ds: xr.Dataset, name: str, value: Any) -> Candidate:
    if isinstance(value, bool | np.bool_):
        nothing = xr.DataArray(np.nan, attrs={ABSENT: 1})
        return Candidate(None, nothing.variable, name, Strength.KEYWORD, "", "", nothing)
    if name == "mask" and not isinstance(value, str | xr.DataArray):
        raise TeosError(
            Keyword(name), f" must be True, False, a name or a DataArray, not {quoted(value)}."
        )
    candidate = given(ds, PARTS[name], value)
    if candidate.foreign is not None:
        check_aligned(ds, candidate.foreign, name)
    return candidate


def parts(ds: xr.Dataset, keywords: Mapping[str, Any]) -> dict[str, Candidate]:
    """The parts of the grid that are named. True asks for whatever the dataset has."""
    chosen = {
        role: Candidate(name, variable, role, Strength.REMEMBERED, "with_inputs")
        for name, variable in ds.variables.items()
        if (role := str(variable.attrs.get(MARK))) in PARTS
    }
    for name in PARTS:
        if (value := keywords.get(name)) is True or value is np.True_:
            chosen.pop(name, None)
        elif value is not None:
            chosen[name] = _named_part(ds, name, value)
    return chosen


def with_inputs(ds: xr.Dataset, keywords: Mapping[str, Any]) -> xr.Dataset:
    """Marks sit on the variables, so they follow them through selection, renaming and merging."""
    known = [*ROLES, *PARTS]
    for key in keywords.keys() - {*known}:
        raise TeosError(
            f"with_inputs has no keyword {key!r}.{suggestion(key, known)} It takes "
            f"{', '.join(known)}."
        )
    named_parts = {k: c for k, c in parts(ds, keywords).items() if c.strength == Strength.KEYWORD}
    chosen = by_group(ds, keywords) | named_parts
    replaced = {GROUP_OF.get(key, key) for key, value in keywords.items() if value is not None}
    result = ds.copy()
    for name, variable in ds.variables.items():
        if GROUP_OF.get(mark := str(variable.attrs.get(MARK)), mark) in replaced:
            if str(name).startswith(ADDED_PREFIX) and all(
                c.name != name or c.foreign is not None for c in chosen.values()
            ):
                result = result.drop_vars([name])
            else:
                del result.variables[name].attrs[MARK]
    named = [candidate.name for candidate in chosen.values() if candidate.foreign is None]
    if len(set(named)) < len(named):
        raise TeosError(f"with_inputs cannot give one variable two parts: {dict(keywords)}.")
    for candidate in chosen.values():
        numeric(candidate.variable, f"{candidate.label}=")
        name = candidate.name
        if candidate.foreign is not None:
            name = ADDED_PREFIX + candidate.label
            check_aligned(result, candidate.foreign, candidate.label)
            indexed = candidate.foreign.reset_coords(drop=True).copy(deep=False)
            result[name] = indexed
        result.variables[name].attrs.update({MARK: candidate.label, FORMAT: FORMAT_VERSION})
    return result


def check_aligned(frame: xr.Dataset, array: xr.DataArray, keyword: str) -> None:
    try:
        xr.align(frame, array, join="exact", copy=False)
    except ValueError as error:
        raise TeosError(
            f"The array given as {keyword}= does not line up with the other inputs: {error}. "
            "Select or interpolate it to the same index first, for instance with .sel() or "
            ".interp_like()."
        ) from None
