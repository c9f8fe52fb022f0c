"""NEMO, with the names of version 3 too."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "NEMO",
    {
        "cfgs/SHARED/field_def_nemo-oce.xml": [
            Is("salinity", "soce vosaline"),
            Is("SA", "soce_abs so_abs"),
            Is("SP", "soce_pra"),
            Is("temperature", "toce"),
            Is("pt", "votemper toce_pot"),
            Is("CT", "toce_con thetao_con"),
            Is("SP", "sosaline", traits=Trait.OF_SURFACE),
            Is("t", "sosstsst", traits=Trait.OF_SURFACE),
            Is("SA", "sss_abs", traits=Trait.OF_SURFACE),
            Is("CT", "sst_con", traits=Trait.OF_SURFACE),
            Is("depth", "deptht"),
            Is("levels", "deptht nav_lev"),
            Is("time", "time_counter"),
            Is("date", "time_centered time_instant"),
            # It is gdept, which counts from the free surface.
            Is(
                "depth", "tpt_dep", traits=Trait.MOVES, wrong={"standard_name": "depth_below_geoid"}
            ),
            Is("lat", "nav_lat"),
            Is("lon", "nav_lon"),
            Is("thickness", "e3t", traits=Trait.MOVES | Trait.IS_SLOPE),
            Is("surface", "sossheig", "ssh"),
            Is("sigma0", "rhop"),
            Is("x_transport", "uocetr_eff"),
            Is("y_transport", "vocetr_eff"),
            Is("x_velocity", "uoce vozocrtx"),
            Is("y_velocity", "voce vomecrty"),
            Is("x_face_thickness", "e3u e3u_0", units="m"),
            Is("y_face_thickness", "e3v e3v_0", units="m"),
        ],
        "src/OCE/SBC/sbcmod.F90, sbcblk.F90": [
            Is("heat_flux", "sohefldo", "qt qt_oce", Trait.HOLDS_WATER_HEAT),
            Is("water_flux", "empmr sowaflup", "wfo", Trait.UPWARD),
            Is("salt_flux", "saltflx sosfldow", "sfx", units="g/m2/s"),
        ],
        "src/OCE/DOM/domwri.F90": [
            Is("depth", "gdept", traits=Trait.MOVES, units="m"),
            Is("depth", "gdept_0", traits=Trait.MOVES | Trait.AT_REST, units="m"),
            Is("depth", "gdept_1d", units="m"),
            Is("lat", "gphit"),
            Is("lon", "glamt"),
            Is("thickness", "e3t_0", traits=Trait.MOVES | Trait.IS_SLOPE, units="m"),
            Is("thickness", "e3t_1d", traits=Trait.FIXED | Trait.IS_SLOPE, units="m"),
            Is("mask", "tmask"),
            Is("area", "e1e2t", units="m2"),
            Is("x_width", "e1t", units="m"),
            Is("y_width", "e2t", units="m"),
            Is("x_face_width", "e2u", units="m"),
            Is("y_face_width", "e1v", units="m"),
        ],
    },
    telling="deptht nav_lev time_counter votemper toce gphit e3t",
    prefers="gdept>gdept_* gdept_0>gdept_1d "
    "nav_l??>nav_l??_?* nav_l??_grid_t*>nav_l??_grid_[uvwf]*",
    side=1,
    rho0=1026,
    eos="bsq",
    notes="Partial cells are in `e3t` or `e3t_0`. Land may be zeros. Water flux is upward.",
)
