"""The World Ocean Atlas."""

from xteos.producers.record import Is, Producer

PRODUCER = Producer(
    "World Ocean Atlas",
    {
        "World Ocean Atlas 2018 product documentation, table 2": [
            Is("SP", "s_an s_mn"),
            Is("t", "t_an t_mn"),
            Is("rho", "i_an"),
        ],
    },
    telling="t_an s_an t_mn s_mn",
    prefers="?_an>?_?? ?_an>?_??? ?_mn>?_s? ?_mn>?_ma ?_mn>?_oa",
    notes="The analysed fields come before the means.",
)
