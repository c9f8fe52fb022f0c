"""Argo, also through ERDDAP and argopy."""

from xteos.producers.record import Flagging, Is, Producer

PRODUCER = Producer(
    "Argo",
    {
        "Argo user's manual, sections 2.2 and 2.3": [
            Is("SP", short="psal psal_adjusted"),
            Is("t", short="temp temp_adjusted"),
            Is("p", short="pres pres_adjusted"),
            Is("levels", "n_levels"),
            Is("across", "n_prof"),
            Is("time", "juld"),
            Is("points", "n_points n_measurement"),
            Is("station", "platform_number"),
            Is("cast", "cycle_number direction"),
            Is("identifier", "float_serial_no file_name"),
            Is("of_cast", "data_mode position_qc time_qc juld_qc config_mission_number"),
        ],
        "Argo user's manual, reference table 2": [
            Flagging(
                dict.fromkeys((1, 2, 5, 8), "good") | dict.fromkeys((0, 3, 4), "bad"),
                "_qc",
                "argo reference table 2",
                is_strict=True,
            ),
        ],
    },
    telling="data_mode parameter_data_mode cycle_number",
    says="^conventions=.*argo",
    notes="Adjusted values by data mode. Pressure holds no atmosphere.",
)
