"""Australia's Integrated Marine Observing System."""

from xteos.producers.record import Flagging, Is, Producer

PRODUCER = Producer(
    "IMOS",
    {
        "IMOS NetCDF conventions 1.4": [
            Is("p", "pres_rel"),
            Is("depth", "nominal_depth"),
            Flagging({3: "bad", 4: "bad", 9: "bad"}, "_quality_control", "imos standard flags"),
        ],
    },
    says="^conventions=.*imos",
    prefers="depth>nominal_depth",
    notes="`PRES_REL` holds no atmosphere. Flags may be letters.",
)
