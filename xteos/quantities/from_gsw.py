"""The long tail that gsw computes, as steps of the same plans. The records are in from_gsw.csv.

A row with no function is a further output of the row above.
"""

import csv
from collections.abc import Iterator
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import Any

from xteos.errors import TeosError
from xteos.kernels.delegated import call_gsw
from xteos.plan.planner import Planner
from xteos.records.parameters import OF_GSW, Parameter
from xteos.records.record import Nature, Output, Quantity, planned

# Each of these has a twin, <name>_poly, which uses a polynomial fit of the freezing point or of
# ice.
_WITH_POLYNOMIAL_TWIN = """
    CT_freezing t_freezing SA_freezing_from_CT SA_freezing_from_t CT_freezing_first_derivatives
    t_freezing_first_derivatives pot_enthalpy_ice_freezing pot_enthalpy_from_pt_ice
    pot_enthalpy_ice_freezing_first_derivatives pt_from_pot_enthalpy_ice melting_ice_SA_CT_ratio
    melting_ice_equilibrium_SA_CT_ratio melting_seaice_SA_CT_ratio frazil_ratios_adiabatic
    melting_seaice_equilibrium_SA_CT_ratio frazil_properties_potential
"""

_OF_THE_LAB = {"SP_salinometer": {"t": "the temperature of the salinometer's bath"}}

_PLUMBING = "an array utility with no oceanographic meaning"
_RESAMPLES = "resamples profiles to new pressures, which is regridding and not a property of water"
EXCLUDED = {
    "indexer": _PLUMBING,
    "masked_array_support": _PLUMBING,
    "match_args_return": _PLUMBING,
    "pchip_interp": _PLUMBING,
    "distance": "geodesy between pairs of stations; geostrophic_velocity works it out for itself",
    "sa_ct_interp": _RESAMPLES,
    "tracer_ct_interp": _RESAMPLES,
}


def _read() -> Iterator[Quantity]:
    with open(Path(__file__).with_suffix(".csv"), newline="", encoding="utf-8") as file:
        _, *rows = csv.reader(file)
    starts = [number for number, row in enumerate(rows) if row[0]]
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        name, needs, eos = rows[start][:3]
        outputs = tuple(Output(row[3] or name, *row[4:]) for row in rows[start:end])
        listed = tuple(OF_GSW.get(need, need) for need in needs.split())
        quantity = Quantity(name, listed, outputs, call_gsw, eos, {"function": name})
        nature = Nature.HAS_RIVAL if name.endswith("_exact") else Nature.PLAIN
        yield replace(quantity, of_the_lab=_OF_THE_LAB.get(name, {}), nature=nature)
        if name in _WITH_POLYNOMIAL_TWIN.split():
            twin = f"{name}_poly"
            fitted = tuple(
                o._replace(
                    name=o.name.replace(name, twin) if len(outputs) == 1 else o.name,
                    long_name=f"{o.long_name}, by a polynomial fit",
                )
                for o in outputs
            )
            yield replace(quantity, name=twin, outputs=fitted, options={"function": twin})


_DIFFERENTIATED_BY = {"ns": ("SA", "kg g-1"), "nt": ("t", "K-1"), "np": ("P", "Pa-1")}


def _gibbs(planner: Planner, quantity: Quantity, **keywords: Any) -> None:
    """Its units depend on the orders of the derivative."""
    orders = {name: keywords[name] for name in _DIFFERENTIATED_BY if name in keywords}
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


_ORDERS = [
    Parameter(name, f"order of the derivative by {variable}", int, 0)
    for name, (variable, _) in _DIFFERENTIATED_BY.items()
]
RECORDS = (
    *_read(),
    planned("gibbs", _gibbs, ("SA", "t", "p", *_ORDERS), "J kg-1", "Gibbs function of seawater",
            eos="exact"),
    planned("gibbs_ice", _gibbs, (OF_GSW["t_Ih"], "p", *_ORDERS[1:]), "J kg-1",
            "Gibbs function of ice", eos="exact"),
)  # fmt: skip
