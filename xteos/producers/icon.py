"""ICON-O."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "ICON-O",
    {
        "src/ocean/dynamics/mo_ocean_state.f90": [
            Is("pt", short="to"),
            Is("rho", short="rho"),
            Is("sigma0", "rhopot"),
            Is("depth", short="depth", wrong={"standard_name": "depth_below_sea"}),
            Is("interface_levels", "depth_2"),
            Is("thickness", "prism_thick_c prism_thick_flat_sfc_c", traits=Trait.MOVES),
            Is("mask", "wet_c"),
            Is("lat", short="clat", units="radian"),
            Is("lon", short="clon", units="radian"),
        ],
    },
    telling="clat to+so to+ncells prism_thick_c",
    says=r"^source=.*\bicon\b",
    rho0=1025.022,
    notes="Partial cells are in `prism_thick_c`. Positions are in radians.",
)
