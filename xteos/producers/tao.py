"""The tropical moored arrays: TAO/TRITON, PIRATA and RAMA."""

from xteos.producers.record import Flagging, Is, Producer, Trait

PRODUCER = Producer(
    "TAO, PIRATA, RAMA",
    {
        "PMEL's EPIC key, and the description of the flags in its files": [
            Is("t", "t_20", attrs={"ancillary_variables": "QT_5020"}),
            Is("t", "t_25", traits=Trait.OF_SURFACE, attrs={"ancillary_variables": "QT_5025"}),
            Is("SP", "s_41", attrs={"ancillary_variables": "QS_5041"}),
            Is("t", "t_28"),
            Is("p", "p_1"),
            Is("sigma0", "sth_71"),
            Is("sigma_t", "st_70"),
            Flagging({0: "bad", 4: "doubtful", 5: "bad"}, known_by=r"\bq[ts]_50(20|25|41)\b"),
        ],
    },
    telling="t_20 s_41",
    notes="Salinity and temperature have levels of their own: open their files together.",
)
