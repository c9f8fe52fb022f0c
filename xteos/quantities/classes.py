"""The edges of classes, and the coordinates that a result gets from them."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import xarray as xr

from xteos.engine.layout import Array
from xteos.errors import Keyword, TeosError, phrase
from xteos.inputs.roles import ROLES
from xteos.plan.planner import Planner
from xteos.quantities.fields import Field, numbers_for
from xteos.records.parameters import Parameter
from xteos.records.record import Quantity

EDGES = Parameter("edges", "the edges of the classes, rising or falling", list, example=[0, 10, 30])
_POSSIBLE = {name: role.limits for name, role in ROLES.items()} | {
    **dict.fromkeys(("rho", "pot_rho"), (950.0, 1200.0)),
    **dict.fromkeys((*(f"sigma{n}" for n in range(5)), "gamma_GP"), (-50.0, 200.0)),
}


def checked_edges(planner: Planner, by: Field, given: Any) -> Array:
    edges = np.array(numbers_for(by, "edges", given), float)
    steps = np.diff(edges) if edges.ndim == 1 else np.empty(0)
    if not steps.size or not ((steps > 0).all() or (steps < 0).all()):
        raise TeosError(Keyword("edges"), " must be two or more numbers that all rise or all fall.")
    low, high = (
        _POSSIBLE.get(by.output.name, (-np.inf, np.inf)) if by.is_quantity else (-np.inf, np.inf)
    )
    is_above_the_sea = (
        by.output.name in ("depth", "p", "z") and (edges * np.sign(low + high) <= 0).all()
    )
    if edges.min() > high or edges.max() < low or (is_above_the_sea and by.is_quantity):
        planner.water.warnings.append(
            phrase(
                Keyword("edges"),
                f" run from {edges[0]:g} to {edges[-1]:g}, where {by.output.name} never is: it "
                f"lies between {low:g} and {high:g}. All the water falls in one end class.",
            )
        )
    return edges


def new_axis(
    planner: Planner, quantity: Quantity, of: Field, values: Any, **attrs: Any
) -> Hashable:
    name = of.output.name
    if name in (*planner.final_names.values(), *planner.finder.data_dims - {planner.levels}):
        raise TeosError(
            f"The result would have two dimensions {name!r}. Rename one, or compute apart."
        )
    dim = f"new {name}"
    attrs = {**of.output.attributes(), **of.attrs, **attrs, **planner.provenance(quantity)}
    planner.new_coords[dim] = xr.Variable([dim], values, attrs, {"_FillValue": None})
    planner.final_names[dim] = name
    return dim


def class_axis(planner: Planner, quantity: Quantity, by: Field, edges: Array) -> Hashable:
    bounds = f"{by.output.name}_bounds"
    dim = new_axis(planner, quantity, by, (edges[:-1] + edges[1:]) / 2, bounds=bounds)
    pairs = np.stack([edges[:-1], edges[1:]], axis=1)
    planner.new_coords[bounds] = xr.Variable([dim, "bounds"], pairs, {}, {"_FillValue": None})
    return dim
