"""Which function plans each quantity, and the plain one that serves most."""

from collections.abc import Callable
from numbers import Integral
from typing import Any

import xarray as xr

from xteos.errors import TeosError
from xteos.kernels.delegated import call_gsw
from xteos.plan import columns, layers
from xteos.plan.planner import Planner
from xteos.plan.request import Request
from xteos.quantities.record import Quantity

_DIFFERENTIATED_BY = {"ns": ("SA", "kg g-1"), "nt": ("t", "K-1"), "np": ("P", "Pa-1")}


def _pointwise(planner: Planner, quantity: Quantity, **keywords: Any) -> None:
    inputs = planner.water.inputs_of(quantity, keywords)
    values = planner.builder.quantity(quantity, inputs, planner.request.eos)
    p_ref = keywords.get("p_ref", quantity.options.get("p_ref"))
    attrs = {} if p_ref is None else planner.reference_attributes(p_ref)
    for output, value in zip(quantity.outputs, values, strict=True):
        if output.units == "degree_C" and attrs.get("reference_pressure", 0) != 0:
            # Under the usual names it would be read as potential temperature at the surface.
            output = output._replace(
                standard_name="", long_name=f"{output.long_name} at the reference pressure"
            )
        planner.add(quantity, output, value, attrs)


def _gibbs(planner: Planner, quantity: Quantity, **keywords: Any) -> None:
    orders = {name: keywords[name] for name in quantity.settings}
    if (
        not all(isinstance(n, Integral) and int(n) >= 0 for n in orders.values())
        or sum(orders.values()) > 2
    ):
        raise TeosError(
            f"The orders of the derivative must be integers that add up to at most 2, not {orders}."
        )
    inputs = planner.water.inputs_of(quantity, keywords)
    orders = {name: int(order) for name, order in orders.items()}
    value = planner.builder.apply(
        call_gsw, *inputs, to=quantity.name, function=quantity.name, **orders
    )
    (output,) = quantity.outputs
    for name, (variable, per) in _DIFFERENTIATED_BY.items():
        for _ in range(orders.get(name, 0)):
            output = output._replace(
                units=f"{output.units} {per}",
                long_name=f"{output.long_name}, differentiated by {variable}",
            )
    planner.add(quantity, output, value)


_RECIPES: dict[str, Callable[..., None]] = {
    "gibbs": _gibbs,
    "gibbs_ice": _gibbs,
    "Nsquared": columns.Nsquared,
    "Turner_Rsubrho": columns.between_levels,
    "IPV_vs_fNsquared_ratio": columns.between_levels,
    "dynamic_height": columns.dynamic_height,
    "geo_strf_dyn_height": columns.dynamic_height,
    "steric_height": columns.steric_height,
    "geo_strf_steric_height": columns.steric_height,
    "thermosteric_height": columns.steric_height,
    "halosteric_height": columns.steric_height,
    "mixed_layer_depth": columns.mixed_layer_depth,
    "geo_strf_dyn_height_pc": layers.dynamic_height,
    "thickness": layers.thickness,
}


def plan(ds: xr.Dataset, request: Request) -> Planner:
    planner = Planner(ds, request)
    for quantity, keywords in request.quantities.items():
        _RECIPES.get(quantity.name, _pointwise)(planner, quantity, **keywords)
    return planner
