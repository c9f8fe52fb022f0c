"""FVCOM."""

from xteos.producers.record import Is, Producer

PRODUCER = Producer(
    "FVCOM",
    {
        "src/mod_ncdio.F": [
            Is("levels", "siglay"),
            Is("surface", short="zeta"),
            Is("floor", short="h"),
            Is("area", "art1", units="m2"),
            Is("heat_flux", short="net_heat_flux"),
        ],
    },
    telling="siglay",
    says="^source=fvcom",
    notes="Sigma layers on the nodes of a mesh. `siglev` names the layers as its term.",
)
