"""GETM, as pygetm writes it."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "GETM",
    {
        "python/pygetm/domain.py": [
            Is("thickness", "hnt", "hn", Trait.MOVES),
            Is("z", "zct", traits=Trait.MOVES),
            Is("interfaces", "zft", traits=Trait.MOVES),
            Is("surface", short="zt elev"),
            Is("floor", short="ht"),
            Is("area", "areat"),
            Is("lat", short="latt latc"),
            Is("lon", short="lont lonc"),
        ],
    },
    telling="hnt zct",
    says="^source=.*getm",
    side=1,
    rho0=1025,
    notes="It holds SA and CT, and heights above a datum.",
)
