"""MOM5, as in ACCESS-OM2."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "MOM5",
    {
        "src/mom5/ocean_core/ocean_density.F90": [
            # By default it holds no atmosphere, and press_standard takes none off.
            Is("p", short="press", wrong={"long_name": "absolute pressure"}),
            Is("rho", short="rho"),
            Is("sigma0", "pot_rho_0"),
            Is("sigma2", "pot_rho_2"),
        ],
        "src/mom5/ocean_core/ocean_grids.F90": [
            Is("depth", "st_ocean"),
            Is("interface_levels", "st_edges_ocean"),
            Is("lat", "geolat_t yt_ocean"),
            Is("lon", "geolon_t xt_ocean"),
            Is("floor", short="ht"),
            Is("area", "area_t"),
            Is("x_face_width", short="dyu", traits=Trait.AT_CORNER),
            Is("y_face_width", short="dxu", traits=Trait.AT_CORNER),
        ],
        "src/mom5/ocean_core/ocean_thickness.F90": [Is("thickness", "dzt dht", traits=Trait.MOVES)],
        "src/mom5/ocean_core/ocean_barotropic.F90": [Is("surface", "eta_t")],
        "src/mom5/ocean_core/ocean_velocity.F90": [
            Is("x_velocity", short="u", traits=Trait.AT_CORNER),
            Is("y_velocity", short="v", traits=Trait.AT_CORNER),
        ],
        "src/mom5/ocean_diag/ocean_adv_vel_diag.F90": [
            Is("x_transport", "tx_trans"),
            Is("y_transport", "ty_trans"),
        ],
        "src/mom5/ocean_core/ocean_sbc.F90, ocean_tracers/ocean_frazil.F90": [
            Is("heat_flux", "net_sfc_heating", traits=Trait.HOLDS_WATER_HEAT),
            Is("heat_flux", "frazil_3d_int_z", traits=Trait.ADDS),
            Is("water_flux", "pme_net pme_river"),
            Is("salt_flux", "sfc_salt_flux_ice sfc_salt_flux_restore", traits=Trait.ADDS),
        ],
    },
    telling="st_ocean xt_ocean geolat_t",
    prefers="geolat*>yt_ocean geolon*>xt_ocean geolat_t>geolat_c geolon_t>geolon_c",
    side=1,
    rho0=1035,
    eos="jackett06",
    notes="Partial cells are in `dzt` or `ht`. `press` holds no atmosphere, despite its label.",
)
