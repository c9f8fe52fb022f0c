"""CROCO, which keeps the names of ROMS."""

from xteos.producers import roms
from xteos.producers.record import Is, Trait

PRODUCER = roms.PRODUCER._replace(
    title="CROCO",
    facts={
        **roms.PRODUCER.facts,
        "OCEAN/def_grid_2d.F": [
            Is("mask", short="mask_rho", wrong={"standard_name": "land_binary_mask"})
        ],
        "OCEAN/init_scalars.F": [Is("water_flux", short="swflux", traits=Trait.UPWARD)],
    },
    telling="",
    says="^(type|title|source|cpp-options)=.*croco",
    notes="`mask_rho` is 1 in water, whatever its standard name says.",
)
