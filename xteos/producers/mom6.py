"""MOM6."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "MOM6",
    {
        "src/core/MOM.F90": [
            Is("pt", short="temp"),
            Is("CT", "contemp"),
            Is("SA", "abssalt absso"),
            Is("surface", "ave_ssh", "ssh sfc"),
        ],
        "src/diagnostics/MOM_diagnostics.F90": [
            Is("thickness", short="h", traits=Trait.MOVES),
            Is("interfaces", short="e eta", traits=Trait.MOVES),
            Is("rho", "rhoinsitu"),
            Is("sigma0", "rhopot0"),
            Is("sigma2", "rhopot2"),
            Is("lat", "geolat"),
            Is("lon", "geolon"),
            Is("floor", "depth_ocean"),
            Is("mask", "wet"),
            Is("area", "area_t"),
            Is("other", short="wet_c"),  # of the corners
            Is("x_transport", short="umo uh"),
            Is("y_transport", short="vmo vh"),
            Is("x_velocity", short="u", traits=Trait.IN_LAYERS),
            Is("y_velocity", short="v", traits=Trait.IN_LAYERS),
            Is("x_width", short="dxt"),
            Is("y_width", short="dyt"),
            Is("x_face_width", "dycuo dycu"),
            Is("y_face_width", "dxcvo dxcv"),
        ],
        "src/framework/MOM_diag_mediator.F90": [
            Is("depth", "z_l"),
            Is("interface_levels", "z_i zi"),
            Is("levels", "zl z_l"),
            Is("across", "xh yh"),
        ],
        "src/initialization/MOM_shared_initialization.F90": [
            Is("floor", short="d"),
            Is("area", short="ah"),
        ],
        "src/core/MOM_forcing_type.F90": [
            Is("heat_flux", "net_heat_surface", "hfds", Trait.HOLDS_WATER_HEAT),
            Is("water_flux", "prcme"),
            Is("salt_flux", short="salt_flux"),
        ],
    },
    telling="xh yh lath+lonh z_l zl+zi",
    prefers="geolat*>yh geolon*>xh geolat>lath geolon>lonh geolat>geolat_? geolon>geolon_?",
    side=1,
    rho0=1035,
    eos="wright",
    notes="Vanished layers keep their values under the floor. `yh` is only a nominal latitude.",
)
