"""Runs a plan, and gives its results their coordinates and attributes."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import xarray as xr

from xteos.engine.program import Value
from xteos.errors import warn
from xteos.execute.coincidence import doubled_axes
from xteos.execute.run import evaluate
from xteos.inputs.keywords import check_aligned
from xteos.plan.planner import Planner


def execute(planner: Planner) -> xr.Dataset:
    """The plan's results, as a Dataset with the coordinates that apply to them."""
    results = planner.results.values()
    frame = frame_for(planner, [result.value for result in results])
    values = values_of(planner, {result.value: result.dtype for result in results})
    variables: dict[Hashable, xr.Variable] = {}
    coords, used = dict(planner.new_coords), set()
    for result in results:
        variable = values[result.value].copy(deep=result.value in used)
        used.add(result.value)
        variable.attrs = dict(result.attrs)
        (coords if result.is_coordinate else variables)[result.name] = variable
    replaced = (*planner.builder.vertical_dims[1:], *planner.dropped)
    if stand_ins := [dim for dim in replaced if dim in frame.dims]:
        frame = frame.drop_dims(stand_ins)
    made = labelled(planner, frame, variables, coords)
    if not planner.final_names:
        return made
    return made.drop_vars(planner.final_names.values(), errors="ignore").rename(planner.final_names)


def values_of(planner: Planner, wanted: Mapping[str, str]) -> dict[str, xr.Variable]:
    data = planner.finder.data_variables()
    return evaluate(planner.builder, wanted, planner.water.reader.limits, data)


def labelled(
    planner: Planner,
    frame: xr.Dataset,
    variables: Mapping[Any, xr.Variable],
    coords: Mapping[Any, xr.Variable],
) -> xr.Dataset:
    dims = {dim for variable in variables.values() for dim in variable.dims}
    for variable in variables.values():
        _inherit_grid(variable, planner.finder.data_variables(), planner.builder.vertical_dims[:1])
    replaced = [
        name for name in (*variables, *coords) if name in frame.variables and name not in frame.dims
    ]
    if replaced:
        frame = frame.drop_vars(replaced)
    if unused := [dim for dim in frame.dims if dim not in dims]:
        frame = frame.drop_dims(unused)
    if coords:
        frame = frame.assign_coords(coords)
    named = {stored_name(name, dims): variable for name, variable in variables.items()}
    result = xr.Dataset(named, frame.coords, frame.attrs)  # at half the cost of frame.assign
    result.encoding = frame.encoding
    return result


def stored_name(name: str, dims: Iterable[Hashable]) -> str:
    """A Dataset cannot hold data under the name of a dimension, which z() may have."""
    return f"{name}_teos" if name in dims else name


def frame_for(planner: Planner, values: Sequence[Value]) -> xr.Dataset:
    """The coordinates of the dataset and of the caller's own arrays, which must line up with it.

    This is also where the caller hears what was assumed of the inputs to these values.
    """
    ds, sources = planner.ds, planner.sources(values)
    frame = ds.coords.to_dataset()
    for source in sources:
        array = source.candidate.foreign
        if array is not None and (array.ndim or array.coords):
            check_aligned(ds, array, source.candidate.label)
            check_aligned(frame, array, source.candidate.label)
            known = [
                n
                for n in array.coords
                if n in frame.variables or (n in ds.dims and n not in array.dims)
            ]
            frame = frame.assign_coords(array.drop_vars(known, errors="ignore").coords)
    for message in (*planner.warnings(sources), *doubled_axes(ds, planner.finder.data_dims)):
        warn(message)
    return frame


def _inherit_grid(
    variable: xr.Variable, data: Iterable[xr.Variable], vertical: Iterable[Hashable]
) -> None:
    """Keep grid_mapping and cell_measures, in the attributes or encoding, as the data does."""
    for parent in data:
        if not variable.dims or not set(parent.dims) - set(vertical) <= set(variable.dims):
            continue
        for key in ("grid_mapping", "cell_measures"):
            for theirs, ours in (
                (parent.attrs, variable.attrs),
                (parent.encoding, variable.encoding),
            ):
                text = theirs.get(key)
                if not isinstance(text, str) or key in variable.attrs or key in variable.encoding:
                    continue
                if not set(parent.dims) <= set(variable.dims):
                    # The volume is of cells that the result lacks.
                    text = re.sub(r"\bvolume:\s*\S+", "", text).strip()
                if text:
                    ours[key] = text
