"""GOTM."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "GOTM",
    {
        "src/gotm/register_all_variables.F90": [
            # Version 7 labels them CT and SA. Earlier ones called a potential temperature in situ.
            Is("pt", short="temp", wrong={"standard_name": "sea_water_temperature"}),
            Is("z", short="z", traits=Trait.MOVES, wrong={"long_name": "depth"}),
            Is("interfaces", short="zi", traits=Trait.MOVES, wrong={"long_name": "depth"}),
            Is("thickness", short="h", traits=Trait.MOVES),
            Is("surface", short="zeta"),
            Is("sigma0", "rho_p"),
        ],
    },
    telling="z+zi+zeta+h z+zi+nuh",
    says=r"^(title|source|comment)=.*\bgotm\b",
    rho0=1027,
    notes="`z` is a height, although its long name says depth.",
)
