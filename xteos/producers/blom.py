"""BLOM, as in NorESM."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "BLOM",
    {
        "phy/mod_dia.F90": [
            Is("SP", "saln salnlvl"),
            Is("pt", "templvl", "temp"),
            Is("thickness", short="dp", traits=Trait.MOVES, units="Pa"),
            Is("thickness", short="dz"),
            Is("other", "dzlvl dplvl"),  # of the layer that a level lies in
            Is("surface", "sealv"),
            Is("x_transport", "uflx uflxlvl"),
            Is("y_transport", "vflx vflxlvl"),
        ],
        "phy/mod_geoenv.F90": [
            Is("lat", short="plat"),
            Is("lon", short="plon"),
            Is("floor", "pdepth"),
            Is("area", "parea"),
            Is("mask", short="pmask"),
        ],
    },
    telling="saln salnlvl",
    prefers="saln>salnlvl temp>templvl plat>[uvq]lat plon>[uvq]lon",
    side=-1,
    notes="Its layers come before its levels, and may be empty. `dp` holds no atmosphere.",
)
