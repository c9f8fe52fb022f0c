"""POP, as in CESM. Its units are centimetres and grams."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "POP",
    {
        "source/baroclinic.F90, advection.F90": [
            Is("pt", short="temp"),
            Is("rho", short="rho"),
            Is("sigma0", short="pd"),
            Is("x_velocity", short="uvel", traits=Trait.AT_CORNER),
            Is("y_velocity", short="vvel", traits=Trait.AT_CORNER),
        ],
        "source/tavg.F90": [
            Is("depth", "z_t"),
            Is("lat", "tlat"),
            Is("lon", "tlong"),
            Is("thickness", short="dz", traits=Trait.FIXED, units="cm"),
            Is("floor", short="ht", units="cm"),
            Is("area", "tarea", units="cm2"),
            Is("x_face_width", short="dyu", traits=Trait.AT_CORNER, units="cm"),
            Is("y_face_width", short="dxu", traits=Trait.AT_CORNER, units="cm"),
        ],
        "source/surface_hgt.F90": [Is("surface", short="ssh", units="cm")],
        "source/forcing.F90, forcing_coupled.F90, qflux_mod.F90": [
            Is("heat_flux", short="shf"),
            Is("heat_flux", short="qflux", traits=Trait.ADDS),
            # A virtual flux, which holds the salt of sea ice too.
            Is("water_flux", "sfwf", traits=Trait.HOLDS_DILUTION),
        ],
    },
    telling="z_t tlat+tlong",
    prefers="tlat>ulat tlong>ulong",
    side=1,
    rho0=1026,
    salinity=34.7,
    eos="mdjwf",
    notes="`dz` is the whole cell, and `HT` cuts it. Salinity in `gram/kilogram` is practical.",
)
