"""What the accessor's methods do: check a request, plan it, run it, and hand back the results."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import xarray as xr

from xteos import quantities
from xteos.errors import Keyword, TeosError, advice
from xteos.execute.labels import execute, stored_name
from xteos.inputs.remembered import DERIVED, INPUTS
from xteos.plan.planner import Planner, plan
from xteos.plan.request import Request, one_of, request


def checked(names: Sequence[str], keywords: Mapping[str, Any]) -> Request:
    if not names:
        raise TeosError("Name at least one quantity, such as 'rho'.")
    return request(list(dict.fromkeys(map(quantities.named, names))), keywords)


def results(ds: xr.Dataset, wanted: Request) -> list[xr.Dataset]:
    """One Dataset for all that a single plan can give, and one for each of the others."""
    made = []
    for part in parts_of(wanted):
        quantity, keywords = next(iter(part.quantities.items()))
        if quantity.stages and quantity.plan:
            made.append(quantity.plan(Planner(ds, part), quantity, **keywords))
        else:
            made.append(execute(plan(ds, part)))
    return made


def parts_of(wanted: Request) -> list[Request]:
    shared = {q: keywords for q, keywords in wanted.quantities.items() if not q.is_alone}
    alone = [{q: keywords} for q, keywords in wanted.quantities.items() if q.is_alone]
    return [replace(wanted, quantities=part) for part in (shared, *alone) if part]


def compute(ds: xr.Dataset, name: str, keywords: Mapping[str, Any]) -> Any:
    """A DataArray, or a Dataset if the quantity has several outputs."""
    (result,) = results(ds, checked([name], keywords))
    quantity = quantities.named(name)
    if len(result.data_vars) > 1 or quantity.returns == "Dataset":
        return result
    (array,) = result.data_vars.values()
    return array.rename(name) if quantity.outputs and array.name != name else array


def assigned(
    ds: xr.Dataset, names: Sequence[str], overwrite: bool, keywords: Mapping[str, Any]
) -> tuple[xr.Dataset, list[Hashable]]:
    """The dataset with the results added, and their names."""
    one_of("overwrite", overwrite, (True, False))
    wanted = checked(names, keywords)
    # Refuse before any work is done. What the lone ones make is known only afterwards.
    for output in (o for q in wanted.quantities if not q.is_alone for o in q.outputs):
        _refuse_to_replace(ds, output.name, overwrite)
    extended, made = ds, list[Hashable]()
    for result in results(ds, wanted):
        for name in result.data_vars.keys() & {*made}:
            raise TeosError(f"Two of those make a variable {name!r}. Compute them apart.")
        extended = _merged(extended, result, overwrite)
        made += list(result.data_vars)
    return extended, made


def _refuse_to_replace(ds: xr.Dataset, name: Any, overwrite: bool) -> None:
    if stored_name(name, ds.dims) != name:
        raise TeosError(
            f"{name!r} is a dimension of the dataset, so no result can have that name. Rename the "
            "dimension first."
        )
    if name in ds.variables and not overwrite:
        raise TeosError(
            f"The dataset already has a variable {name!r}. Pass ",
            Keyword("overwrite", True),
            " to replace it, or rename it first.",
        )


def _merged(ds: xr.Dataset, result: xr.Dataset, overwrite: bool) -> xr.Dataset:
    for name in result.data_vars:
        _refuse_to_replace(ds, name, overwrite)
    try:
        xr.align(ds, result, join="exact", copy=False)
    except ValueError:
        stale = [d for d in result.dims if d in ds.dims and str(d).endswith(("_mid", "_level"))]
        raise TeosError(
            "The dataset holds earlier results on other levels or stations. ",
            advice(f"Remove them with .drop_dims({stale}).", "Leave their file out."),
        ) from None
    coords = {}
    for name, coordinate in result.coords.items():
        old = ds.variables.get(name)
        if old is not None and (name in ds.xindexes or DERIVED not in coordinate.attrs):
            continue
        is_same = (
            old is not None
            and old.dims == coordinate.dims
            and DERIVED in old.attrs
            and (old.attrs.get(INPUTS) == coordinate.attrs.get(INPUTS))
        )
        if not is_same:
            if old is not None:
                _refuse_to_replace(ds, name, overwrite)
            coords[name] = coordinate.variable
    return ds.assign_coords(coords).assign(
        {name: result.variables[name] for name in result.data_vars}
    )
