"""``DataTree.teos``."""

from collections.abc import Mapping
from typing import Any

import xarray as xr

from xteos import calls, report, trees
from xteos.accessor.base import Input
from xteos.accessor.methods import Methods
from xteos.checks import verdict
from xteos.checks.missing import doubt_empty
from xteos.errors import WARNINGS
from xteos.inputs import keywords as given


class TeosTreeAccessor(Methods[xr.DataTree, xr.DataTree]):
    """TEOS-10 for every ocean dataset in a DataTree, as ``tree.teos``.

    It has the quantities of `TeosAccessor`. Each returns a tree of the same shape, in which a node
    with ocean data holds the result and any other node is unchanged. An error names its node.
    """

    def __init__(self, tree: xr.DataTree) -> None:
        self._tree = tree

    def _compute(self, name: str, keywords: Mapping[str, Any]) -> xr.DataTree:
        wanted = calls.checked([name], keywords)

        def results(ds: xr.Dataset) -> xr.Dataset:
            said, (made,) = WARNINGS.count, calls.results(ds, wanted)
            doubt_empty(ds, [name], keywords, [made.variables[key] for key in made], said)
            return made

        return trees.mapped(self._tree, keywords, results)

    def __repr__(self) -> str:
        return trees.described(self._tree, {}, lambda ds: report.found(ds, {}))

    def assign(self, *names: str, overwrite: bool = False, **keywords: Any) -> xr.DataTree:
        """`TeosAccessor.assign` for each node with ocean data, with the same units.

        Examples
        --------
        >>> catalogue = xr.DataTree.from_dict({"a": ds, "b": ds.isel(cast=[0])})
        >>> more = catalogue.teos.assign("rho", "Nsquared")
        """
        calls.checked(names, keywords)
        return trees.mapped(
            self._tree, keywords, lambda ds: ds.teos.assign(*names, overwrite=overwrite, **keywords)
        )

    def with_inputs(self, **inputs: Input) -> xr.DataTree:
        """`TeosAccessor.with_inputs` for each node with ocean data, with the same units.

        Examples
        --------
        >>> placed = xr.DataTree.from_dict({"a": ds}).teos.with_inputs(lat=30, lon=-40)
        """
        return trees.mapped(self._tree, inputs, lambda ds: given.with_inputs(ds, inputs))

    def explain(self, *names: str, **keywords: Any) -> str:
        """`TeosAccessor.explain` for each node with ocean data: its inputs, units and steps.

        Examples
        --------
        >>> text = xr.DataTree.from_dict({"a": ds}).teos.explain("rho")
        """
        return trees.described(
            self._tree, keywords, lambda ds: report.explain(ds, names or ["rho"], keywords)
        )

    def check(self, *names: str, **keywords: Any) -> verdict.CheckReport:
        """`TeosAccessor.check` for each node with ocean data, as one report, in the same units.

        Examples
        --------
        >>> xr.DataTree.from_dict({"a": ds}).teos.check().ok
        True
        """
        reports = trees.each(self._tree, keywords, lambda ds: ds.teos.check(*names, **keywords))
        return verdict.joined({node.path: report for node, report in reports})


xr.register_datatree_accessor("teos")(TeosTreeAccessor)
