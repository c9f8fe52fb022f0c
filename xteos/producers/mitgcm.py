"""MITgcm and ECCO, also as xmitgcm and OceanSpy present them."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "MITgcm",
    {
        "pkg/diagnostics/diagnostics_main_init.F": [
            Is("pt", short="temp t"),
            Is("surface", "etan", "eta"),
            Is("rho_anomaly", "rhoanoma"),
            Is("x_velocity", "uvelmass", traits=Trait.HOLDS_FRACTION),
            Is("y_velocity", "vvelmass", traits=Trait.HOLDS_FRACTION),
            Is("x_velocity", short="uvel u"),
            Is("y_velocity", short="vvel v"),
        ],
        "model/src/write_grid.F": [
            Is("thickness", "drf", traits=Trait.FIXED),
            Is("open_fraction", "hfacc"),
            Is("interface_levels", "zp1"),
            Is("floor", short="depth"),
            Is("mask", "maskc"),
            Is("area", short="ra"),
            Is("tiles", "face tile"),
            Is("x_face_width", "dyg"),
            Is("y_face_width", "dxg"),
            Is("x_face_fraction", "hfacw"),
            Is("y_face_fraction", "hfacs"),
        ],
        "model/src/diags_oceanic_surf_flux.F": [
            Is("heat_flux", "oceqnet"),
            Is("heat_flux", short="tflux", traits=Trait.HOLDS_WATER_HEAT),
            Is("water_flux", "ocefwflx"),
            Is("salt_flux", "ocesflux", units="g/m2/s"),
        ],
    },
    telling="hfacc drf zp1 xc+yc+ra uvelmass vvelmass oceqnet",
    says="^source=.*mitgcm|^mitgcm_",
    prefers="yc>y xc>x",
    side=-1,
    rho0=1029,
    eos="jmd95",
    notes="Partial cells are in `hFacC`. Land is zeros. ρ0 is ECCO's: pass the run's own.",
)
