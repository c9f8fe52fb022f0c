"""A group of a file, or a node of a tree, with what CF lets it see outside itself."""

import posixpath
import re
from collections.abc import Mapping
from pathlib import PurePosixPath

import xarray as xr

from xteos.inputs.candidates import survey
from xteos.inputs.variables import attribute

_REFERENCES = ("ancillary_variables", "coordinates", "bounds", "formula_terms")


def _ancestors(path: str) -> list[str]:
    return [str(parent) for parent in PurePosixPath(path).parents]


def in_context(groups: Mapping[str, xr.Dataset], path: str) -> xr.Dataset:
    """The group, with its ancestors' attributes and coordinates and the variables that it names.

    A variable that is named by a path keeps that path as its name.
    """
    ds = groups[path].copy()
    above = [groups[one] for one in _ancestors(path) if one in groups]

    def is_new(name: object, variable: xr.Variable) -> bool:
        sizes = variable.sizes.items()
        return name not in ds.variables and all(ds.sizes.get(d) == size for d, size in sizes)

    for parent in above:
        ds.attrs = {**parent.attrs, **ds.attrs}
        found = survey(parent).found
        places = [c.name for group in ("lat", "lon", "vertical") for c in found[group]]
        shared = {name: parent.variables[name] for name in (*parent.coords, *places)}
        ds = ds.assign_coords({name: v for name, v in shared.items() if is_new(name, v)})
    for variable in list(ds.variables.values()):
        for name in re.findall(
            r"[^\s,:]+(?![^\s,]*:)", " ".join(attribute(variable, k) for k in _REFERENCES)
        ):
            folder, last = posixpath.split(posixpath.normpath(posixpath.join(path, name)))
            homes = [groups.get(folder, xr.Dataset())] if "/" in name else above
            named = next((home.variables[last] for home in homes if last in home.variables), None)
            if (
                named is not None
                and name not in ds.variables
                and all(ds.sizes.get(d, size) == size for d, size in named.sizes.items())
            ):
                ds[name] = named.to_base_variable()
    return ds
