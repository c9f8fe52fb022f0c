"""Oceananigans.jl."""

from xteos.producers.record import Is, Producer

PRODUCER = Producer(
    "Oceananigans",
    {
        "src/OutputWriters/netcdf_writer.jl": [
            Is("z", short="zc z_aac", units="m"),
            Is("levels", "z_aac"),
            Is("interfaces", short="zf z_aaf", units="m"),
            Is("x_velocity", short="u"),
            Is("y_velocity", short="v"),
        ],
        "ext/OceananigansNCDatasetsExt/grid_reconstruction.jl": [
            Is("floor", "bottom_height", units="m")
        ],
    },
    telling="zc+xc+xf zc+zf z_aac",
    says="^oceananigans=",
    side=-1,
    rho0=1020,
    eos="bsq",
    notes="The kinds of `T` and `S` are in their long names. A box has no position.",
)
