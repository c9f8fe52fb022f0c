"""Veros."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "Veros",
    {
        "veros/variables.py, core/density/get_rho.py": [
            Is("CT", short="temp"),
            Is("SA", short="salt"),
            Is("z", short="zt", units="m"),
            Is("lat", short="yt"),
            Is("lon", short="xt"),
            Is("other", short="zw"),  # each cell's top, with no face under the last
            Is("thickness", short="dzt", traits=Trait.FIXED),
            Is("floor", short="ht"),
            Is("mask", short="maskt"),
            Is("area", "area_t"),
            Is("surface", short="ssh"),
            Is("x_velocity", short="u"),
            Is("y_velocity", short="v"),
            Is("x_face_width", short="dyt"),
            Is("y_face_width", short="dxv"),
            Is("heat_flux", "forc_temp_surface"),
            Is("salt_flux", "forc_salt_surface", traits=Trait.HOLDS_DILUTION),
        ],
    },
    telling="zt+yt+yu zt+zw+xt",
    says="^veros_version=|^source=veros",
    side=1,
    rho0=1024,
    notes="Whole cells, stored from the floor up. Its TEOS-10 takes `temp` as CT and `salt` as SA.",
)
