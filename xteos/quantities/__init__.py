"""One record for each quantity. The records drive plans, attributes, docs and test sweeps."""

from xteos.errors import TeosError, suggestion
from xteos.quantities import (
    contents,
    from_gsw,
    geostrophy,
    heights,
    layers,
    mixed_layer,
    neutral,
    operators,
    pointwise,
    stratification,
    totals,
    transports,
    water_masses,
)
from xteos.records import state
from xteos.records.record import Quantity

__all__: list[str] = []

_SUBJECTS = {
    "The inputs, converted": state.INPUTS,
    "Properties of a parcel": pointwise.RECORDS,
    "Stratification": stratification.RECORDS,
    "Heights": heights.RECORDS,
    "The mixed layer": mixed_layer.RECORDS,
    "Operators": operators.RECORDS,
    "Contents": contents.RECORDS,
    "Totals and water masses": (*totals.RECORDS, *transports.RECORDS, *water_masses.RECORDS),
    "Uniform layers": layers.RECORDS,
    "Geostrophy": geostrophy.RECORDS,
    "Neutral surfaces": neutral.RECORDS,
    "Conversions": state.RECORDS,
    "Computed by gsw": from_gsw.RECORDS,
}
SECTIONS = {
    title: [named for q in records for named in (q, *map(q.renamed, q.aliases))]
    for title, records in _SUBJECTS.items()
}
QUANTITIES = {quantity.name: quantity for records in SECTIONS.values() for quantity in records}


def named(name: object) -> Quantity:
    if not isinstance(name, str):
        raise TeosError(f"Give quantities by name, as in assign('rho', 'alpha'), not as {name!r}.")
    if name not in QUANTITIES:
        hint = suggestion(name, QUANTITIES) or " `xteos list` shows them all."
        raise TeosError(f"There is no quantity {name!r}.{hint}")
    return QUANTITIES[name]
