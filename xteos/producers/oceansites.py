"""OceanSITES, and Copernicus Marine's in situ data."""

from xteos.producers.record import Flagging, Is, Producer

PRODUCER = Producer(
    "OceanSITES",
    {
        "OceanSITES data format reference manual 1.4, section 2": [
            Is("SP", short="psal psal_adjusted"),
            Is("t", short="temp temp_adjusted"),
            Is("depth", "deph"),
            Is("identifier", "platform_code"),
            # Each has a dimension of its own, with one entry for each time.
            Is("track", "latitude longitude position"),
        ],
        "The same, reference table 2": [
            Flagging(
                {3: "bad", 4: "bad", 9: "bad"},
                "_qc",
                "oceansites reference table 2|no_qc_performed good_data probably_good_data",
            ),
        ],
    },
    telling="position_qc n_prof n_points",
    says="^(conventions|data_type)=.*oceansites",
    is_archive=True,
    notes="Positions lie on dimensions of their own.",
)
