"""FESOM 2."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "FESOM",
    {
        "src/io_meandata.F90, oce_ale_pressure_bv.F90": [
            Is("pt", short="temp"),
            Is("surface", short="ssh"),
            Is("thickness", "hnode", traits=Trait.MOVES),
            Is("heat_flux", short="fh", traits=Trait.UPWARD),
            Is("water_flux", short="fw", traits=Trait.UPWARD),
        ],
        "src/io_mesh_info.F90": [
            Is("depth", "nz1", units="m"),
            Is("interface_levels", short="nz"),
            Is("levels", "nz1"),
            Is("floor", "zbar_n_bottom", units="m"),
            Is("area", "nod_area", traits=Trait.ON_INTERFACES, units="m2"),
        ],
    },
    telling="nod2",
    says="^fesom_",
    rho0=1030,
    eos="roms",
    notes="Merge in the mesh file, whose `zbar_n_bottom` cuts the cells. Land is zeros.",
)
