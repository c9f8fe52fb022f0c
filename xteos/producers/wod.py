"""The World Ocean Database, as ragged arrays and as single casts."""

from xteos.producers.record import Flagging, Is, Producer

PRODUCER = Producer(
    "World Ocean Database",
    {
        "World Ocean Database 2018 user's manual, table 12": [
            Is("t", short="temperature"),
            Is("SP", short="salinity", units="1"),
            Is("identifier", "wod_unique_cast"),
            Is("across", "casts"),
            Is("other", "bottom_depth"),  # a sounding
            Flagging(dict.fromkeys(range(1, 10), "bad"), "_wodflag", r"_wod(profile)?flag\b"),
            Flagging(dict.fromkeys(range(1, 10), "bad"), "_wodprofileflag"),
        ],
    },
    telling="wod_unique_cast temperature_row_size temperature_wodflag",
    notes="Each variable has its own ragged dimension: use `to_profiles()`. Only flag 0 passes.",
)
