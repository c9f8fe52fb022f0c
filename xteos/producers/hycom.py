"""HYCOM, on its own layers and on levels."""

from xteos.producers.record import Is, Producer, Trait

PRODUCER = Producer(
    "HYCOM",
    {
        "HYCOM-tools: ALT/plot/src/getdat_nc.f": [Is("t", "water_temp"), Is("surface", "surf_el")],
        "HYCOM-tools: archive/src/archv2data2d.f": [
            Is("SP", "layer_salinity", "salin saln"),
            Is("pt", "layer_temperature", "temp"),
            Is("thickness", "layer_thickness", traits=Trait.MOVES),
            Is("thickness", "thknss", traits=Trait.MOVES | Trait.NEEDS_UNITS),
            Is("lat", short="plat"),
            Is("lon", short="plon"),
        ],
    },
    telling="thknss layer_thickness water_temp",
    notes="`water_temp` is in situ, and the layers' temperature potential. Layers may be empty.",
)
