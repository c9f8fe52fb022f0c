"""The regions that sums are taken over: a mask, a stack of masks, or whole numbers as labels."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from xteos.errors import Keyword, TeosError, quoted
from xteos.inputs import keywords
from xteos.inputs.finder import Finder
from xteos.inputs.roles import FIELD
from xteos.inputs.variables import attribute, numeric

DIM = "region"
_MOST = 1000


class Regions(NamedTuple):
    name: str
    masks: xr.Variable
    anywhere: xr.Variable  # their union
    coords: dict[Hashable, xr.Variable]


def of(
    finder: Finder, given: Any, across: Sequence[Hashable], vertical: Hashable | None
) -> Regions:
    if not isinstance(given, str | xr.DataArray):
        raise TeosError(
            Keyword(DIM), f" takes a variable's name or a DataArray, not {quoted(given)}."
        )
    candidate = keywords.given(finder.original, FIELD._replace(name=DIM), given)
    array = finder.original[given] if isinstance(given, str) else given
    keywords.check_aligned(finder.original.drop_dims(DIM, errors="ignore"), array, DIM)
    name, values = str(candidate.name), numeric(candidate.variable, f"{DIM}=")
    known = finder.data_dims or {*finder.ds.dims} - {DIM}
    stacked = [dim for dim in values.dims if dim not in known]
    if vertical in values.dims:
        raise TeosError(
            Keyword(DIM), f" varies along {vertical!r}. Give a map, and limit the depth with ",
            Keyword("top"), " and ", Keyword("bottom"), ".",
        )  # fmt: skip
    is_whole = {*across} <= {*values.dims} or stacked == [DIM]
    if len(stacked) > 1 or (
        stacked
        and not is_whole
        and (
            stacked[0] in finder.ds.dims
            or values.ndim < 2
            or values.sizes[stacked[0]] in map(finder.ds.sizes.get, across)
        )
    ):
        raise TeosError(
            Keyword(DIM),
            f" is on {values.dims}, which is not the grid of the cells, {tuple(across)}.",
        )
    if stacked:
        masks = xr.Variable([DIM if d in stacked else d for d in values.dims], values.data) > 0
        coords: dict[Hashable, xr.Variable] = {
            DIM if key == stacked[0] else key: xr.Variable([DIM], one.values, one.attrs)
            for key, one in array.coords.items()
            if one.dims == tuple(stacked)
        }
    elif values.dtype.kind == "b":
        return Regions(name, values, values, {})
    else:
        labels, coords = _labels(candidate.variable, values)
        masks = xr.Variable([DIM], labels) == values
    return Regions(name, masks, masks.any(DIM), coords)


def _labels(variable: xr.Variable, values: xr.Variable) -> tuple[Any, dict[Hashable, xr.Variable]]:
    flags, meanings = (
        variable.attrs.get("flag_values"),
        attribute(variable, "flag_meanings").split(),
    )
    if flags is None:
        labels = np.unique(values.values)
        labels = labels[np.isfinite(labels)]
    else:
        labels = np.array(
            flags.replace(",", " ").split() if isinstance(flags, str) else flags, float, ndmin=1
        )
    if not 0 < labels.size <= _MOST or (labels % 1).any():
        raise TeosError(
            Keyword(DIM),
            f" must be true or false, or hold up to {_MOST:,} whole numbers as labels. For a mask "
            "of numbers, compare it, as in mask > 0.",
        )
    coords: dict[Hashable, xr.Variable] = {
        DIM: xr.Variable([DIM], labels.astype(np.int32), {"long_name": "label of the region"})
    }
    if len(meanings) == labels.size:
        coords["region_name"] = xr.Variable([DIM], meanings, {"long_name": "name of the region"})
    return labels, coords
