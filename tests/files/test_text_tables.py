"""Tables of text, as instruments, archives and people write them."""

import json
import warnings

import gsw
import numpy as np
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st

import xteos
from tests.support import CORPUS, assert_close, gsw_rho, needs_corpus
from xteos.cli import main

P, T, S = np.array([[5.5, 100.25, 1500.0], [20.125, 12.5, 3.75], [35.5, 35.25, 34.875]])
RHO = gsw_rho(S, P, -30.5, 40.25, t=T)
COLUMNS = {
    ("Pressure", "dbar"): P,
    ("Temperature", "°C"): T,
    ("Salinity", "PSU"): S,
    ("Latitude", "°N"): [40.25] * 3,
    ("Longitude", "°E"): [-30.5] * 3,
}
PLAIN = "pressure (dbar),temperature (degC),salinity (psu),lat,lon\n" + "".join(
    f"{p},{t},{s},40.25,-30.5\n" for p, t, s in zip(P, T, S, strict=True)
)


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")

    def opened(*texts):
        paths = [folder / f"{number}.txt" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_bytes(text.encode() if isinstance(text, str) else text)
        return xteos.open_dataset(paths)

    return opened


@settings(max_examples=150)
@given(
    order=st.permutations(list(COLUMNS)),
    separator=st.sampled_from([",", ";", "\t", "|", "  ", ", ", " ; "]),
    has_commas=st.booleans(),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
    above=st.lists(st.sampled_from(["Cruise 7, leg 2", "# a; b", "", "Ship: X", "// 1,2"])),
    unit=st.sampled_from(["{} ({})", "{}[{}]", "row"]),
    case=st.sampled_from([str, str.upper, str.lower]),
    quoted=st.booleans(),
    trailing=st.integers(0, 2),
    blank=st.sampled_from(["NA", "NaN", "-999", "-999.0", "n/a", ""]),
)
def test_a_table_as_people_save_it_reads_as_a_clean_one(
    opened, order, separator, has_commas, end, encoding, above, unit, case, quoted, trailing, blank
):
    rows = [[str(COLUMNS[key][n]) for key in order] for n in (0, 1, 2, 2)]
    rows[3][order.index(("Salinity", "PSU"))] = blank or "NA" * separator.isspace()
    if has_commas and (quoted or "," not in separator):
        rows = [[cell.replace(".", ",") for cell in row] for row in rows]
    header = [*zip(*order, strict=True)] if unit == "row" else [[unit.format(*k) for k in order]]
    cell = '"{}"'.format if quoted else str
    lines = [
        separator.join(map(cell, row)) + separator * trailing
        for row in (*([*map(case, row)] for row in header), *rows)
    ]
    lines.insert(-2, separator * trailing)
    ds = opened(end.join([*above, *lines, ""]).encode(encoding))
    assert_close(ds.teos.rho(), [*RHO, np.nan], 1e-9)


def cnv(names, *rows, header="* NMEA Latitude = 40 15.00 N\n* NMEA Longitude = 030 30.00 W\n"):
    listed = "".join(f"# name {n} = {name}\n" for n, name in enumerate(names))
    body = "".join("".join(f"{cell:>11}" for cell in row) + "\n" for row in rows)
    return f"* Sea-Bird SBE 9 Data File:\n{header}{listed}# bad_flag = -9.990e-29\n*END*\n{body}"


PRESSURE, SALINITY = "prDM: Pressure, Digiquartz [db]", "sal00: Salinity, Practical [PSU]"
ITS90, BAD = "t090C: Temperature [ITS-90, deg C]", "-9.990e-29"
CAST = cnv([PRESSURE, ITS90, SALINITY], *zip(P, T, S, strict=True))


def test_sea_bird_s_touching_fields_flags_and_twins(opened):
    names = ["t190C: Temperature, 2 [ITS-90, deg C]", PRESSURE, ITS90, SALINITY, SALINITY, "flag: "]
    rows = [[0, p, t, s, "-218.764914", 0] for p, t, s in zip(P, T, S, strict=True)]
    rows += [[0, 9, BAD, 35, 35, 0], [0, 9, 9, 35, 35, BAD]]
    ds = opened(cnv(names, *rows))
    assert_close(ds.teos.rho(), [*RHO, np.nan, np.nan], 1e-9)
    assert ds.teos.rho(qc=False)[-1] > 1000


def test_sea_bird_s_old_scale_conductivity_and_typed_position(opened):
    names = ["pr: pressure [db]", "t068: temperature, IPTS-68 [deg C]", "c0S/m: Conductivity [S/m]"]
    columns = np.round([P, T * 1.00024, gsw.C_from_SP(S, T, P) / 10], 7)
    ds = opened(cnv(names, *columns.T, header="** Lat: N40 15\n** Longitude:  30° 30' w\n"))
    assert_close(ds.teos.rho(), RHO, 1e-5)
    assert ds.teos.Nsquared().count() == 2


@pytest.mark.parametrize(("ending", "kept"), [("W", [1, 1, np.nan]), ("I", [1, 1, 1])])
def test_exchange_flags_scale_and_sea_floor(opened, ending, kept):
    rows = zip(P, T * 1.00024, S, (2, 3, 5), strict=True)
    ds = opened(
        f"BOTTLE,20200101X\n# a, b\nSTNNBR,LATITUDE,LONGITUDE,DEPTH,CTDPRS,CTDTMP,CTDSAL,"
        f"CTDSAL_FLAG_{ending}\n,,,METERS,DBAR,IPTS-68,PSS-78,\n"
        + "".join(f"1,40.25,-30.5,4000,{p},{t},{s},{flag}\n" for p, t, s, flag in rows)
        + "1,40.25,-30.5,4000,-999,5,35,2\nEND_DATA\nanything, at, all\n"
    )
    assert_close(ds.teos.rho(), [*RHO * kept, np.nan], 1e-9)


@pytest.mark.parametrize(
    ("scheme", "bad"), [("QF", 8), ("QV:SEADATANET", 4), ("QV:ARGO:Salinity", 4)]
)
def test_odv_s_casts_and_flags(opened, scheme, bad):
    names = "Cruise;Station;Type;Longitude [degrees_east];Latitude [degrees_north];Bot. Depth [m]"
    rows = [f"{p};{t};{s};1" for p, t, s in zip(P, T, S, strict=True)]
    ds = opened(
        f"//\n{names};Pressure [dbar];Temperature [°C];Salinity [psu];{scheme}\n"
        f"A;1;C;-30.5;40.25;4000;{rows[0]}\n;;;;;;{rows[1]}\n;;;;;;9;9;35;{bad}\n"
        f"A;1;B;-30.5;40.25;;{rows[2]}\nA;2;C;;;;{rows[0]}\n;;;;;;9\n"
    )
    assert_close(ds.teos.rho(), [*RHO[:2], np.nan, RHO[2], np.nan, np.nan], 1e-9)
    assert ds.teos.to_profiles().sizes["profile"] == 3


def test_pangaea_s_prefixes_and_events(opened):
    ds = opened(
        "/* DATA DESCRIPTION:\nEvent(s):\tA * LATITUDE: 40.25 * LONGITUDE: -30.5\n"
        "\tB (b) * LATITUDE: 0 * LONGITUDE: 0\n*/\nEvent\tPress [dbar]\tTemp [°C]\tSal\n"
        f"A\t{P[0]}\t{T[0]}\t{S[0]}\nA\t{P[1]}\t?{T[1]}\t{S[1]}\nB\t9\t9\t/35\n"
    )
    assert_close(ds.teos.rho(), [*RHO[:2], np.nan], 1e-9)
    assert ds.teos.rho(qc="strict").count() == 1


def test_erddap_s_row_of_units(opened):
    rows = "".join(f"2020-01-01T00:00:00Z,{row}\n" for row in PLAIN.splitlines()[1:])
    ds = opened(f"time,pres,temp,psal,latitude,longitude\nUTC,decibar,degree_C,1e-3,,\n{rows}")
    assert_close(ds.teos.rho(), RHO, 1e-9)
    assert ds.time[0] == np.datetime64("2020-01-01")


def test_a_space_within_a_cell_parts_nothing_where_tabs_do(opened):
    rows = "".join(f"1.2.2020 9\t{row}\n".replace(",", "\t") for row in PLAIN.splitlines()[1:])
    ds = opened(f"Local time\tPres [db]\tTemp [C]\tSal [psu]\tLat\tLon\n{rows}")
    assert_close(ds.teos.rho(), RHO, 1e-9)


def test_several_files_are_several_casts(opened):
    old = ["prDE: Pressure, Digiquartz [psi]", "t068C: Temperature [ITS-68, deg C]", SALINITY]
    other = cnv(old, *np.round([P / 0.689475729, T * 1.00024, S], 6).T[:2])
    profiles = opened(CAST, other).teos.to_profiles()
    assert list(profiles.file) == ["0.txt", "1.txt"]
    assert_close(profiles.teos.rho(), [RHO, [*RHO[:2], np.nan]], 1e-6)
    with pytest.raises(xteos.TeosError, match="to_profiles"):
        opened(PLAIN, PLAIN).teos.Nsquared()
    with pytest.raises(xteos.TeosError, match=r"1\.txt"):
        opened(PLAIN, PLAIN.replace("temperature", "potential temperature"))
    with pytest.warns(xteos.TeosWarning, match=r"Found no l\w+ in .*1\.txt"):
        opened(CAST, CAST.replace("NMEA", "No"))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (PLAIN.replace("12.5,", "12,5,"), "line 3 has 6 values.*decimal"),
        (PLAIN.replace("12.5,", ""), "line 3 has 4 values"),
        (PLAIN.replace("12.5", "l2.5"), "'temperature' on line 3 is 'l2.5'"),
        (PLAIN.replace("12.5", '"12.5'), "quotation mark on line 3"),
        (PLAIN.replace("\n100", "\nCast 2\n100"), "line 3 is text between rows"),
        ("pres;temp;sal\n1.500;3,5;35,1\n1.600;3,4;35,2\n", "line 2.*thousands or decimals"),
        (PLAIN.partition("\n")[2], "line of names"),
        (PLAIN + "a,b,c,d,e\n" + "1,2,3,4,5\n" * 9, "lines 1 and 5 begin two tables"),
        (CAST[:-14], "line 11 has 2 values"),
        (CAST.replace("*END*", ""), "never ends"),
        (CAST.replace("# bad", "# file_type = binary\n# bad"), "binary Sea-Bird"),
        ("ODF_HEADER,\n a = 1,\n", "an ODF file"),
        (b"\xd0\xcf\x11\xe0\0\0", "Excel"),
        ("x" * 200_000, "limit of 100,000 characters"),
        (",".join("a" * 3000) + "\n" + ",".join("1" * 3000), "limit is 2,000"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_a_refusal_names_the_line_and_the_cause(opened, text, said):
    with pytest.raises(xteos.TeosError, match=said):
        opened(text)


def test_two_columns_of_one_name_are_ambiguous(opened):
    with pytest.raises(xteos.AmbiguousInputError):
        opened("pres [db],Temperature [C],temperature [C],SA [g/kg]\n1,2,3,35\n").teos.rho()


@settings(max_examples=150)
@given(st.sampled_from([PLAIN, CAST]), st.data())
def test_a_damaged_table_is_read_or_refused_in_words(opened, text, data):
    octets = bytearray(text.encode())
    for _ in range(3):
        at = data.draw(st.integers(0, len(octets) - 1))
        new = st.binary(max_size=2) | st.sampled_from([bytes([c]) for c in b'",;\n\t #([.-e'])
        octets[at : at + data.draw(st.integers(0, 9))] = data.draw(new)
    with warnings.catch_warnings(action="ignore"):
        try:
            assert opened(bytes(octets)).sizes["row"] > 0
        except xteos.TeosError as error:
            assert error.__cause__ is None or "NetCDF" in str(error)  # noqa: PT017


def test_the_command_reads_what_it_writes_and_text_stays_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    stations = ["station", "007", "=1+1", '"NA, é"']
    rows = zip(stations, PLAIN.splitlines(), strict=True)
    (tmp_path / "a.csv").write_text("".join(f"{one},{row}\n" for one, row in rows), "utf-8")
    assert main(["compute", "a.csv", "--vars", "SA,CT", "-o", "b.csv"]) == 0
    assert main(["compute", "b.csv", "--vars", "rho", "-o", "c.csv"]) == 0
    assert main(["compute", "b.csv", "--vars", "rho", "-o", "c.nc"]) == 0
    assert "'=1+1" in (tmp_path / "c.csv").read_text("utf-8")
    for result in (xteos.open_dataset("c.csv"), xr.load_dataset("c.nc")):
        assert_close(result.rho, RHO, 1e-9)
        assert list(result.station) == ["007", "=1+1", "NA, é"]


@needs_corpus
@pytest.mark.filterwarnings("ignore:.*(has no units|has impossible values)")
def test_real_tables_have_their_readings():
    folder = CORPUS / "tables"
    for name, right in json.loads((folder / "readings.json").read_text("utf-8")).items():
        ds = xteos.open_dataset(folder / name)
        rho = ds.teos.rho(**right["keywords"])
        assert rho.count() == right["count"], name
        for figure in ("mean", "min", "max") if right["count"] else ():
            assert_close(getattr(rho, figure)(), right[figure], 2e-4)
        assert not right["casts"] or ds.teos.to_profiles().sizes["profile"] == right["casts"]
