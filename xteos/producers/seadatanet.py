"""SeaDataNet."""

from xteos.producers.record import Flagging, Is, Producer

PRODUCER = Producer(
    "SeaDataNet",
    {
        "SeaDataNet data file formats, CFPOINT; vocabulary P01": [
            Is("SP", "psalst01 psalpr01 psalzz01 psalcc01 psalcu01 ssalbstx"),
            Is("SA", "asltzz01"),
            Is("t", "temppr01 tempst01 tempcc01 tempcu01 temps901", "temp"),
            Is("t", "temps601", attrs={"scale": "IPTS-68"}),
            Is("pt", "potmcv01"),
            Is("C", "cndcst01"),
            Is("p", "prespr01"),
            Is("depth", "adepzz01 dephpr01"),
            Is("sigma0", "sigtpr01 sigteq01"),
            Is("levels", "maxz"),
            Is("across", "instance"),
            Is("other", "sdn_bot_depth"),
            Is("identifier", "sdn_local_cdi_id sdn_station"),
        ],
        "Vocabulary L20": [
            # NetCDF files hold each flag as the number of its character.
            Flagging(
                {3: "bad", 4: "bad", 9: "bad", 51: "bad", 52: "bad", 57: "bad"},
                "_seadatanet_qc",
                "seadatanet",
            ),
        ],
    },
    telling="sdn_cruise sdn_station",
    says="^conventions=.*seadatanet",
    notes="Variables are known by their P01 codes too.",
)
