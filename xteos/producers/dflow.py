"""Deltares' D-Flow FM."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "D-Flow FM",
    {
        "dflowfm_kernel: unstruc_netcdf.f90, wrihis.F90": [
            Is("z", "zcoordinate_c mesh2d_flowelem_zcc", traits=Trait.MOVES),
            Is(
                "z",
                "mesh2d_layer_z",
                attrs={"standard_name": "altitude"},
                wrong={"standard_name": "ocean_zlevel_coordinate"},
            ),
            Is("interfaces", "zcoordinate_w mesh2d_flowelem_zw", traits=Trait.MOVES),
            Is("interfaces", "mesh2d_interface_z"),
            Is("levels", "laydim mesh2d_nlayers nmesh2d_layer"),
            Is("surface", "mesh2d_s1 waterlevel", "s1"),
            Is("floor", "mesh2d_bldepth mesh2d_flowelem_bl"),
            Is("area", "mesh2d_flowelem_ba"),
        ],
    },
    telling="laydim mesh2d_s1 mesh2d_nlayers",
    says="^source=.*d-flow",
    notes="Heights count from a datum, under a tide. Sigma runs from 0 at the bed to 1.",
)
