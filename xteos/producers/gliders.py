"""OceanGliders, and the IOOS Glider DAC."""

from xteos.producers.record import Is, Producer

PRODUCER = Producer(
    "OceanGliders, IOOS gliders",
    {
        "OG1 format user manual": [
            Is("points", "n_measurements"),
            Is("cast", "profile_index profile_number"),
        ],
        "IOOS Glider DAC, NetCDF file format 2": [
            Is("cast", "profile_id"),
            Is("identifier", "wmo_id"),
        ],
    },
    telling="n_measurements lat_uv profile_lat",
    prefers="l*itude>l*itude_* l*itude>deployment_* l??>l??_uv l??>profile_l??",
    notes="The samples' own position comes before a profile's or a fix's.",
)
