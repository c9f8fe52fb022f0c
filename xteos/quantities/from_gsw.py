"""The long tail that gsw computes, as steps of the same plans. The records are in from_gsw.csv.

A row with no function is a further output of the row above.
"""

import csv
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from xteos.kernels.delegated import call_gsw
from xteos.quantities.record import Output, Quantity, single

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
        quantity = Quantity(name, needs, call_gsw, outputs, eos, {"function": name})
        yield replace(quantity, of_the_lab=_OF_THE_LAB.get(name, {}))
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


# A recipe plans these two, since their units depend on the orders of the derivative.
GIBBS = (
    single("gibbs", "SA t p", None, "J kg-1", "Gibbs function of seawater", eos="exact",
           settings={"ns": 0, "nt": 0, "np": 0}),
    single("gibbs_ice", "t_Ih p", None, "J kg-1", "Gibbs function of ice", eos="exact",
           settings={"nt": 0, "np": 0}),
)  # fmt: skip
RECORDS = (*_read(), *GIBBS)
