"""MPAS-Ocean, as in E3SM."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "MPAS-Ocean",
    {
        "src/core_ocean/Registry.xml": [
            Is("SP", short="salinity"),
            Is("pt", short="temperature"),
            Is("rho", short="density"),
            Is("sigma0", "potentialdensity"),
            Is("z", "zmid", traits=Trait.MOVES),
            Is("z", "refzmid"),
            Is("lat", "latcell", units="radian"),
            Is("lon", "loncell", units="radian"),
            Is("levels", "nvertlevels"),
            Is("area", "areacell", units="m2"),
            Is("thickness", "layerthickness", traits=Trait.MOVES),
            Is("first_wet_level", "minlevelcell"),
            Is("last_wet_level", "maxlevelcell"),
            Is("ice_draft", "landicedraft"),
            Is("date", "xtime xtime_startmonthly xtime_startdaily"),
        ],
        "src/core_ocean/shared/mpas_ocn_diagnostics.F": [
            # It starts from the air's pressure, which is whole in a coupled run and 0 in others.
            Is("other", short="pressure"),
            Is("floor", "bottomdepth", traits=Trait.IS_BASE),
            Is("surface", short="ssh"),
            Is("ice_load", "landicepressure", units="Pa"),
            Is("other", "ztop refbottomdepth"),
        ],
    },
    telling="nvertlevels latcell layerthickness",
    prefix="time[a-z]*_avg_(activetracers_)?",
    rho0=1026,
    eos="jmd95",
    notes="Layers stack up from `bottomDepth`. `pressure` may hold the atmosphere, and is unused.",
)
