"""ROMS, from Rutgers and from UCLA."""

from xteos.producers.record import Is, Levels, Producer, Trait

_TERMS = {"eta": "zeta", "depth": "h", "depth_c": "hc", "a": "theta_s", "b": "theta_b"}
_FORM_IN = "Vtransform VertCoordType roms_tools_version"
_FORMS = {
    r"(vtransform|vertcoordtype)=(1|1\.0|old|sh94)$": "ocean_s_g1",
    r"(vtransform|vertcoordtype)=(2|2\.0|new|sm09)$|roms_tools_version=.": "ocean_s_g2",
}

PRODUCER = Producer(
    "ROMS",
    {
        "ROMS/External/varinfo.yaml": [
            Is("pt", short="temp"),
            Is("SP", short="salt", units="1"),
            Is("rho", short="rho"),
            Is("z", "z_rho", traits=Trait.MOVES, wrong={"standard_name": "model_level_depth"}),
            Is("interfaces", short="z_w", traits=Trait.MOVES),
            Is("thickness", short="hz", traits=Trait.MOVES),
            Is("lat", "lat_rho"),
            Is("lon", "lon_rho"),
            Is("levels", "s_rho"),
            Is("across", "eta_rho xi_rho"),
            Is("time", "ocean_time"),
            Is("surface", short="zeta"),
            Is("floor", short="h"),
            Is("ice_draft", "zice"),
            Is("mask", "mask_rho wetdry_mask_rho"),
            Is("x_width", short="pm", traits=Trait.INVERSE),
            Is("y_width", short="pn", traits=Trait.INVERSE),
            Is("x_transport", "huon"),
            Is("y_transport", "hvom"),
            Is("x_velocity", short="u"),
            Is("y_velocity", short="v"),
            Is("heat_flux", "shflux"),
            Is("water_flux", "eminusp", traits=Trait.UPWARD),
            Is("salt_flux", "ssflux", traits=Trait.HOLDS_DILUTION),
        ],
        "ROMS/Utility/set_scoord.F": [
            Levels(
                "s_rho", _TERMS | {"s": "sc_r sigma_r", "C": "Cs_r Cs_rho"}, _FORM_IN, _FORMS, "s_w"
            ),
            Levels("s_w", _TERMS | {"s": "sc_w sigma_w", "C": "Cs_w"}, _FORM_IN, _FORMS),
        ],
    },
    telling="s_rho xi_rho lon_rho",
    side=1,
    rho0=1025,
    eos="roms",
    notes="Terms may stand in global attributes. `zice` is the draft of an ice shelf.",
)
