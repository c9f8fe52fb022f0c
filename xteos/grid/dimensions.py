"""Which dimensions are horizontal, and which is vertical."""

import re
from collections.abc import Hashable, Iterable
from functools import cached_property

import xarray as xr

from xteos.errors import Keyword, TeosError, either, suggestion
from xteos.inputs import vocabulary as words
from xteos.inputs.finder import Dims, Finder
from xteos.inputs.placement import TO_PROFILES, ragged_links
from xteos.inputs.variables import attribute, is_time
from xteos.inputs.vocabulary import among, tidy


class Dimensions:
    def __init__(self, finder: Finder, given: Hashable | None) -> None:
        self.finder, self.ds, self.given = finder, finder.ds, given

    def is_mesh(self, dim: Hashable) -> bool:
        """Whether the order along it says nothing of which points are neighbours."""
        if dim in self.ds.variables and "compress" in self.ds.variables[dim].attrs:
            return True
        return bool(re.search(words.MESH_DIMENSION, tidy(dim))) and not self._is_axis(dim)

    def is_horizontal(self, dim: Hashable) -> bool:
        return (
            dim in self.finder.position_dims or self.is_mesh(dim) or self._axis(dim) in ("x", "y")
        )

    def are_levels(self, dim: Hashable) -> bool:
        """Whether the dataset shows this dimension to be vertical."""
        return (
            dim == self.given
            or self._is_axis(dim)
            or (among(dim, words.VERTICAL_DIMENSIONS) and not self._is_place_or_time(dim))
        )

    def may_be_levels(self, dim: Hashable) -> bool:
        return self.are_levels(dim) or not (
            self._is_place_or_time(dim)
            or among(dim, words.OTHER_DIMENSIONS)
            or among(dim, words.TILE_DIMENSIONS)
            or among(attribute(self.ds, "featureType"), words.FEATURES_WITHOUT_COLUMNS)
            or dim in self._instance_dims
        )

    def levels_among(self, dims: Iterable[Hashable]) -> list[Hashable]:
        """The likeliest to be vertical: normally one, or none."""
        dims = sorted(dims, key=str)
        for test in (
            lambda d: d == self.given,
            self._is_axis,
            self.are_levels,
            self.may_be_levels,
            lambda d: among(d, words.VERTICAL_DIMENSIONS),  # the position varies down the column
        ):
            if passing := list(filter(test, dims)):
                return passing
        return []

    @cached_property
    def _instance_dims(self) -> set[Hashable]:
        """Those that run over stations, trajectories or profiles."""
        variables = self.ds.variables.values()
        return {v.dims[0] for v in variables if v.ndim == 1 and "cf_role" in v.attrs}

    @cached_property
    def is_one_column(self) -> bool:
        spatial = [d for d in self.finder.data_dims if not is_time(self.ds, d)]
        return len(spatial) <= 1 and not any(map(self.is_horizontal, spatial))

    def vertical(self, dims: Dims, label: str) -> Hashable:
        """The vertical one among `dims`, the dimensions of the input `label`."""
        if self.given is not None:
            if self.given not in dims:
                raise TeosError(
                    Keyword("dim", self.given),
                    f" is not a dimension of {label}, which has {tuple(sorted(map(str, dims)))}.",
                    suggestion(str(self.given), dims),
                )
            return self.given
        found = self.levels_among(d for d in dims if len(dims) > 1 or not self._holds_points(d))
        if len(found) > 1:
            raise TeosError(
                f"Cannot tell which dimension of {label} is vertical. Say so with ",
                *(either(Keyword("dim", d) for d in found), "."),
            )
        if not found:
            raise TeosError(
                f"This quantity needs water columns, but {label} on "
                f"{tuple(sorted(map(str, dims)))} has no vertical dimension. Turn points or ragged "
                "arrays into profiles with ",
                *(TO_PROFILES, "; or, if one dimension does run down a single column, name it "),
                *("with ", Keyword("dim"), "."),
            )
        return found[0]

    def _is_place_or_time(self, dim: Hashable) -> bool:
        return is_time(self.ds, dim) or self.is_horizontal(dim)

    def _axis(self, dim: Hashable) -> str:
        variable = self.ds.variables.get(dim)
        if variable is None:
            return "?"
        return tidy(attribute(variable, "axis") or attribute(variable, "cartesian_axis")) or "?"

    def _is_axis(self, dim: Hashable) -> bool:
        return dim in self.ds.variables and (
            any(c.name == dim for c in self.finder.found["vertical"])
            or self._axis(dim) == "z"
            or bool(attribute(self.ds.variables[dim], "formula_terms"))
        )

    def _holds_points(self, dim: Hashable) -> bool:
        """Whether samples of several profiles may follow each other along this dimension."""
        if self._is_axis(dim):
            return False
        ds, given = self.ds, self.finder.given
        return (
            among(dim, words.POINT_DIMENSIONS)
            or dim in self.finder.position_dims
            or any(link.sample == dim and ds.sizes[link.instance] > 1 for link in ragged_links(ds))
            or any(dim in given[group].dims for group in ("lat", "lon") if group in given)
            or bool(profile_keys(ds, dim))
        )


def _key_name(name: Hashable) -> str:
    return tidy(name).replace(" ", "_")


def profile_keys(ds: xr.Dataset, dim: Hashable) -> list[Hashable]:
    """The variables along a dimension of points that say which profile each belongs to."""
    return [
        name
        for name, variable in ds.variables.items()
        if variable.dims == (dim,)
        and name != dim
        and (
            among(_key_name(name), words.PROFILE_KEYS)
            or attribute(variable, "cf_role").endswith("_id")
        )
    ]
