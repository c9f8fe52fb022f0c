"""Applies a call to each node of a DataTree that holds ocean data."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

import xarray as xr

from xteos.errors import Keyword, MissingInputError, TeosError, within
from xteos.inputs.candidates import Strength, survey
from xteos.inputs.groups import in_context
from xteos.inputs.roles import GROUP_OF

T = TypeVar("T")
_WATER = ("salinity", "temperature")


def _has_ocean_data(ds: xr.Dataset, keywords: Mapping[str, Any]) -> bool:
    """A temperature with no standard name is not enough: the air has one too."""
    if any(
        GROUP_OF.get(key) in _WATER and isinstance(v, str) and v in ds.data_vars
        for key, v in keywords.items()
    ):
        return True
    found = survey(ds).found
    return any(
        candidate.name in ds.data_vars
        and (group == "salinity" or candidate.strength <= Strength.CF)
        for group in _WATER
        for candidate in found[group]
    )


def each(
    tree: xr.DataTree, keywords: Mapping[str, Any], call: Callable[[xr.Dataset], T]
) -> Iterator[tuple[xr.DataTree, T]]:
    groups = {node.path: node.to_dataset() for node in tree.root.subtree}
    for node in tree.subtree:
        ds = in_context(groups, node.path)
        try:
            if _has_ocean_data(ds, keywords):
                yield node, call(ds)
        except TeosError as error:
            raise within(f"In node {node.path!r}: ", error) from None


def mapped(
    tree: xr.DataTree, keywords: Mapping[str, Any], call: Callable[[xr.Dataset], xr.Dataset]
) -> xr.DataTree:
    changed = {node.path: result for node, result in each(tree, keywords, call)}
    if not changed:
        raise MissingInputError(
            "No node of the tree has a salinity or a sea water temperature. Name them, as in ",
            [Keyword("SP", "salt"), ", ", Keyword("pt", "temp"), "."],
        )
    datasets = {}
    for node in tree.subtree:
        ds = changed.get(node.path, node.to_dataset(inherit=node is tree))
        if node.path in changed:
            ds = ds.drop_vars([name for name in ds.variables if "/" in str(name)])
            ds.attrs = {key: value for key, value in ds.attrs.items() if key in node.attrs}
        if node.path in changed and node.children:
            # Its children may inherit an index that the result has no use for.
            ds = ds.assign_coords(
                {n: node.coords[n] for n in node.xindexes if n not in ds.variables}
            )
        datasets[node.relative_to(tree)] = ds
    return xr.DataTree.from_dict(datasets, name=tree.name)


def described(
    tree: xr.DataTree, keywords: Mapping[str, Any], call: Callable[[xr.Dataset], str]
) -> str:
    return (
        "\n\n".join(f"{node.path}\n{text}" for node, text in each(tree, keywords, call))
        or "<xteos accessor: no node has ocean data>"
    )
