"""Reads one Argo profile file, in a form that can be stacked with others."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from xteos.engine.layout import Array
from xteos.errors import quoted
from xteos.files import locations
from xteos.files.integrity import refuse_truncated
from xteos.inputs import units
from xteos.inputs.roles import ROLES
from xteos.private import netcdf_lock

PROFILES, LEVELS = "N_PROF", "N_LEVELS"
CORE_PARAMETERS = {"PRES": "p", "TEMP": "t", "PSAL": "SP"}
_MOST_PROFILES = _MOST_LEVELS = 10**6  # in one file
_ENCODING = ("_FillValue", "missing_value", "scale_factor", "add_offset")
_EPOCH = "days since 1950-01-01"


class Contents(NamedTuple):
    path: str
    rows: Array  # the profiles that are used
    levels: int
    per_profile: dict[str, Array]
    on_levels: dict[str, np.dtype[Any]]

    def keeping(self, kept: Array) -> "Contents":
        per_profile = {name: values[kept] for name, values in self.per_profile.items()}
        return self._replace(rows=self.rows[kept], per_profile=per_profile)

    @property
    def unadjusted(self) -> list[str]:
        """The parameters that have only raw values, though a profile's mode promises more."""
        is_promised = np.isin(self.per_profile.get("DATA_MODE", ""), ("A", "D")).any()
        has_water = {"PSAL", "TEMP"} & self.on_levels.keys()
        listed = (name for name in CORE_PARAMETERS if name in self.on_levels)
        raw = [name for name in listed if f"{name}_ADJUSTED" not in self.on_levels]
        return raw if is_promised and has_water else []


@contextmanager
def _opened(path: str) -> Iterator[Any]:
    import netCDF4

    memory = None
    if locations.is_url(path):
        with locations.reading(path) as stream:
            path, memory = "remote.nc", stream.read()
    with open(path, "rb") if memory is None else io.BytesIO(memory) as stream:
        refuse_truncated(stream)
    with netcdf_lock(), netCDF4.Dataset(path, memory=memory) as file:
        # Masking by valid_min would drop the slightly negative pressures of real profiles.
        file.set_auto_maskandscale(False)
        file.set_auto_chartostring(False)
        yield file


def blank(dtype: np.dtype[Any]) -> Any:
    return {"S": b" ", "U": ""}.get(dtype.kind, np.nan)


def _dtype(variable: Any) -> np.dtype[Any]:
    return (
        np.dtype("S1")
        if np.dtype(variable.dtype).kind in "SU"
        else np.result_type(variable.dtype, "f4")
    )


def _values(variable: Any, rows: slice = slice(None)) -> Array:
    stored = np.asarray(variable[rows])
    if stored.dtype.kind not in "iuf":
        return stored
    given = {key: variable.getncattr(key) for key in _ENCODING if key in variable.ncattrs()}
    values = stored.astype(_dtype(variable))
    for key in given.keys() & _ENCODING[:2]:
        values[np.isin(stored, given[key])] = np.nan
    return values * given.get("scale_factor", 1) + given.get("add_offset", 0)


def _texts(variable: Any, ndim: int) -> Array:
    """An array of characters as strings, with `ndim` dimensions."""
    characters = np.ascontiguousarray(variable[:])
    if characters.dtype.kind != "S":
        return np.char.strip(characters.astype(str))
    if characters.ndim > ndim:
        characters = characters.view(f"S{characters.shape[-1]}")[..., 0]
    return np.char.strip(np.char.decode(characters, "latin-1"))


def survey(path: str, attributes: dict[str, dict[str, Any]]) -> Contents:
    """All but the data on levels. Adds to `attributes` those of variables not seen before."""
    with _opened(path) as file:
        variables = file.variables
        if "PRES" not in variables or variables["PRES"].dimensions != (PROFILES, LEVELS):
            raise OSError(f"it has no PRES on ({PROFILES}, {LEVELS}), as an Argo profile file does")
        profiles, levels = variables["PRES"].shape
        if profiles > _MOST_PROFILES or levels > _MOST_LEVELS:
            raise OSError(f"it declares {profiles} profiles of {levels} levels")
        _check_units(variables)
        per_profile, on_levels = {}, {}
        for name, variable in variables.items():
            dims = variable.dimensions
            if dims == (PROFILES, LEVELS):
                on_levels[name] = _dtype(variable)
            elif dims == (PROFILES,) or (
                dims[:1] == (PROFILES,) and len(dims) == 2 and dims[1].upper().startswith("STRING")
            ):
                per_profile[name] = (
                    _texts(variable, 1) if _dtype(variable).kind == "S" else _values(variable)
                )
            else:
                continue
            if name not in attributes:
                attributes[name] = {
                    k: variable.getncattr(k) for k in variable.ncattrs() if k not in _ENCODING
                }
        per_profile |= _modes(
            variables, on_levels, per_profile.get("DATA_MODE", np.full(profiles, ""))
        )
    return Contents(path, np.arange(profiles), levels, per_profile, on_levels)


def _check_units(variables: Mapping[str, Any]) -> None:
    """The first file's units stand for all, so each file must have the ones that Argo lays down."""
    for parameter, role in CORE_PARAMETERS.items():
        for name in variables.keys() & {parameter, f"{parameter}_ADJUSTED"}:
            text = getattr(variables[name], "units", "")
            if text and not (
                units.measures(text, ROLES[role])
                and units.conversion(text, ROLES[role]) == units.Conversion()
            ):
                raise OSError(f"its {name} is in {quoted(text)}, which is not Argo's unit")
    if "JULD" in variables and not getattr(variables["JULD"], "units", _EPOCH).startswith(_EPOCH):
        raise OSError(f"its JULD is in {quoted(variables['JULD'].units)}, not in {_EPOCH}")


def _modes(
    variables: Mapping[str, Any], on_levels: Mapping[str, Any], overall: Array
) -> dict[str, Array]:
    """One variable for each parameter: core files give one mode for all, others a table of them."""
    table = None
    if "PARAMETER_DATA_MODE" in variables and "STATION_PARAMETERS" in variables:
        table = (
            _texts(variables["STATION_PARAMETERS"], 2),
            _texts(variables["PARAMETER_DATA_MODE"], 2),
        )
    modes = {}
    for name in on_levels:
        if (f"{name}_QC" not in on_levels and name not in CORE_PARAMETERS) or name.endswith(
            "_ADJUSTED"
        ):
            continue
        mode = overall.astype("U1")
        if f"{name}_ADJUSTED" not in on_levels:
            mode[:] = "R"
        elif table:
            rows, columns = np.nonzero((table[0] == name) & (table[1] != ""))
            mode[rows] = table[1][rows, columns]
        modes[f"{name}_DATA_MODE"] = mode
    return modes


def read_into(blocks: Mapping[str, Array], start: int, path: str, rows: slice) -> None:
    with _opened(path) as file:
        for name in blocks.keys() & file.variables.keys():
            values = _values(file.variables[name], rows)
            if len(values) != rows.stop - rows.start or values.shape[1] > blocks[name].shape[1]:
                raise OSError("it has changed since the archive was opened")
            blocks[name][start : start + len(values), : values.shape[1]] = values
