"""Argo's choice between raw and adjusted values."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import Keyword, TeosError
from xteos.inputs.variables import as_words, find, plain
from xteos.inputs.vocabulary import tidy

# Tables of a mode for each parameter, with the variable that names the parameters.
_TABLES = {
    "parameter_data_mode": "station_parameters",
    "trajectory_parameter_data_mode": "trajectory_parameters",
}


class DataMode(NamedTuple):
    adjusted: Hashable  # the variable of adjusted values
    source: str  # the variable of modes


def _modes_of(ds: xr.Dataset, name: Hashable) -> str | None:
    tables = (table for table, parameters in _TABLES.items() if find(ds, parameters))
    keys = (find(ds, source) for source in (f"{name}_data_mode", *tables, "data_mode"))
    return next((str(key) for key in keys if key is not None), None)


def data_mode_of(ds: xr.Dataset, name: Hashable) -> DataMode | None:
    adjusted = find(ds, f"{name}_adjusted")
    source = None if adjusted is None else _modes_of(ds, name)
    return None if source is None else DataMode(adjusted, source)


def modes_without_adjusted(ds: xr.Dataset, name: Hashable) -> str | None:
    """The variable of modes, for raw values whose adjusted ones are not in the dataset."""
    if tidy(name) not in ("psal", "temp", "pres") or find(ds, f"{name}_adjusted"):
        return None
    # argopy has made the choice, and gives its outcome the raw variable's name.
    is_chosen = "Fetched_from" in ds.attrs or find(ds, f"{name}_error") or "N_POINTS" in ds.dims
    return None if is_chosen else _modes_of(ds, name)


def adjusted_where(ds: xr.Dataset, name: Hashable, source: str) -> xr.Variable:
    """1 where the adjusted value counts, 0 where the raw one does, NaN where the mode is blank."""
    modes = as_words(ds.variables[source])
    if tidy(source) not in _TABLES:
        numbers = xr.apply_ufunc(_mode_numbers, modes, dask="parallelized", output_dtypes=[float])
        return _on_samples(ds, name, source, numbers)
    parameters = as_words(ds.variables[find(ds, _TABLES[tidy(source)])])
    dim = next((d for d in modes.dims if tidy(d) == "n_param"), modes.dims[-1])
    result = xr.apply_ufunc(
        _mode_of_parameter,
        modes,
        parameters,
        kwargs={"name": tidy(name)},
        input_core_dims=[[dim], [dim]],
        dask="parallelized",
        output_dtypes=[float],
        dask_gufunc_kwargs={"allow_rechunk": True},
    )
    # An archive that mixes core and synthetic files has each profile's mode in one of the two.
    core, result = find(ds, "data_mode"), _on_samples(ds, name, source, result)
    return result if core is None else result.fillna(adjusted_where(ds, name, str(core)))


def _on_samples(ds: xr.Dataset, name: Hashable, source: str, modes: xr.Variable) -> xr.Variable:
    """A trajectory file has a mode for each cycle, and a cycle for each measurement."""
    dims = set(ds.variables[name].dims)
    modes = modes.squeeze([d for d, size in modes.sizes.items() if d not in dims and size == 1])
    if set(modes.dims) <= dims:
        return modes
    own, listed = (find(ds, key) for key in ("cycle_number", "cycle_number_index"))
    if own is None or listed is None or modes.dims != ds.variables[listed].dims:
        raise TeosError(
            f"{source!r} is on {modes.dims}, and nothing links that to the samples of {name!r}. "
            "Keep CYCLE_NUMBER and CYCLE_NUMBER_INDEX, or name the raw or the adjusted variables, ",
            *("as in ", Keyword("SP", "PSAL_ADJUSTED"), "."),
        )
    result: xr.Variable = xr.apply_ufunc(
        _mode_of_cycle,
        *(plain(ds.variables[own]), plain(ds.variables[listed]), modes),
        input_core_dims=[[], modes.dims, modes.dims],
        dask="parallelized",
        output_dtypes=[float],
        dask_gufunc_kwargs={"allow_rechunk": True},
    )
    return result


def _mode_of_cycle(cycles: Array, listed: Array, modes: Array) -> Array:
    listed, modes = np.append(listed, np.nan), np.append(modes, np.nan)
    order = np.argsort(listed)
    found = order[np.minimum(np.searchsorted(listed, cycles, sorter=order), order.size - 1)]
    return np.where(listed[found] == cycles, modes[found], np.nan)


def _texts(values: Array) -> Array:
    return np.array([tidy(value).strip("\0") for value in values.ravel()], str).reshape(
        values.shape
    )


def _mode_numbers(modes: Array) -> Array:
    modes = _texts(np.asarray(modes))
    return np.select([(modes == "a") | (modes == "d"), modes == "r"], [1.0, 0.0], np.nan)


def _mode_of_parameter(modes: Array, parameters: Array, name: str) -> Array:
    return np.fmax.reduce(
        np.where(_texts(parameters) == name, _mode_numbers(modes), np.nan), axis=-1
    )
