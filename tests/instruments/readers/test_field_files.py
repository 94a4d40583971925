"""The kinds of file that instruments write: a sample of each in `field/`, and others of the same kind."""

import json
from pathlib import Path

import pytest

from budgets.engine import Refusal, evaluate
from instruments.readers import read_file
from instruments.readers.dcc import read_dcc
from tests.budgets.engine.documents import codes
from tests.instruments.readers.test_text_files import contents, read, values
from tests.instruments.readers.test_workbook_files import xlsx

FIELD = Path(__file__).parent / "field"
EXPECTED = json.loads((FIELD / "expected.json").read_text(encoding="utf-8"))


def warned(text, **options):
    return " ".join(read(text, **options).warnings)


def keys(text):
    return [(question.key, question.optional) for question in read(text).questions]


@pytest.mark.parametrize("name", [name for name, case in EXPECTED.items() if case["via"] == "read"])
def test_the_samples(name):
    case = EXPECTED[name]
    table = read_file((FIELD / name).read_bytes(), answers=case.get("answers"))
    for wanted in case["columns"]:
        assert any(
            wanted.get("name", "") in column.name
            and wanted.get("unit", column.unit) == column.unit
            and column.values[: len(wanted["first"])] == wanted["first"]
            and len(column.values) == wanted["count"]
            for column in table.columns
        ), wanted
    assert table.warnings or not case.get("warns")
    assert not [
        each for each in table.columns if any(word in each.name for word in case.get("not_named", []))
    ]
    assert all(question.optional for question in table.questions)


def test_the_sample_budgets():
    rate, volume, laser = (
        json.loads((FIELD / f"{name}.json").read_text(encoding="utf-8"))
        for name in ("rpm-angle", "celsius-ratio", "many-digits")
    )
    result = evaluate(rate["budget"])
    assert (result["value"], result["u_c"], codes(result)) == (pytest.approx(180), pytest.approx(0.06), [])
    assert codes(evaluate(volume["budget"])) == ["temperature_scale"]
    assert "digits_lost" in codes(evaluate(laser))


def test_a_sensors_table_is_refused_with_its_units():
    with pytest.raises(Refusal, match=r"“Resistance”.* Ω .* °C.*Type the"):
        read_dcc((FIELD / "dcc-sensor-table.xml").read_bytes())


@pytest.mark.parametrize(
    "text",
    [
        "-   1.640 kg\n    1.641 kg\n-   0.002 kg\n",
        "-   1,640 kg\n+   1,6410 kg\n-   0,002 kg\n",
        "N     -    1.640 kg\nN     +    1.641 kg\nN     -    0.002 kg\n",
        "N     -    1.640 kg\nN          1.641 kg\nN     -    0.002 kg\n",
        "ST,GS,-  1.640kg\nST,GS,+  1.641kg\nST,GS,-  0.002kg\n",
        "ST,-0001.640 kg\nST,+0001.641 kg\nST,-0000.002 kg\n",
        "Time Mass\n10:00:01 - 1.640 kg\n10:00:02 + 1.641 kg\n10:00:03 - 0.002 kg\n",
        "No  Mass (kg)\n1   -  1.640\n2      1.641\n3   -  0.002\n",
        "No,Sign,Mass,Unit\n1,-,1.640,kg\n2,,1.641,kg\n3,-,0.002,kg\n",
        "-\t1.640\tkg\n+\t1.641\tkg\n-\t0.002\tkg\n",
        "No;m/kg\n1;1,640-\n2;1,641\n3;0,002-\n",
        "No,m\n1,(1.640) kg\n2,1.641 kg\n3,(0.002 kg)\n",
        "No\tm\n1\t1.640- kg\n2\t1.641+ kg\n3\t− 0.002 kg\n",
        "m (kg)\n(1.640)\n1.641\n(0.002)\n",
    ],
)
def test_a_sign_stays_with_its_number(text):
    assert ("kg", [-1.64, 1.641, -0.002]) in [(unit, cells) for _name, unit, cells in contents(read(text))]


def test_brackets_are_named():
    text = 'a,b\n1,"(1,234.50)"\n2,7.5\n'
    assert (values(text)[1], "line 2: a number in brackets" in warned(text)) == ([-1234.5, 7.5], True)


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("a    b    c\n1    -    2.5\n2    1.5  3.5\n3    -    4.5\n", [2.5, 3.5, 4.5]),
        ("a     b\n-     2.5\n1.5   3.5\n-     4.5\n", [2.5, 3.5, 4.5]),
        ("No   Note   t\n1    -      2.5\n2    -      3.5\n", [2.5, 3.5]),
        ("No,Note,t\n1,-,2.5\n2,-,3.5\n", [2.5, 3.5]),
    ],
)
def test_a_dash_for_a_gap_is_no_sign(text, last):
    assert (values(text)[-1], keys(text)) == (last, [])


def test_a_dash_that_may_be_either_is_asked():
    log = "10:00:01 - 21.5\n10:00:02 - 21.6\n"
    assert (values(log)[-1], keys(log)) == ([21.5, 21.6], [("signs", True)])
    assert values(log, answers={"signs": "sign"})[-1] == [-21.5, -21.6]
    balance = "N   -   1.640 g\nN   -   1.641 g\n"
    assert ([-1.64, -1.641] in values(balance), keys(balance)) == (True, [("signs", False)])
    stroke = "Stroke,p\n+,1.5\n-,1.6\n"
    assert (values(stroke)[1], keys(stroke)) == ([1.5, 1.6], [("sign_2", True)])


@pytest.mark.parametrize(
    ("text", "last"),
    [
        ("date,time,t\n2025-02-17,08:30:00,21\n2025-02-17,08:31:00,22\n", [21, 22]),
        ("2025-02-17,08:30:00,21\n2025-02-17,08:31:00,22\n", [21, 22]),
        ("time,n\n08:30:00,121\n08:31:00,122\n", [121, 122]),
        ("08:30:00,21\n08:31:00,21.5\n", [21, 21.5]),
        ("08:30:00,21\n08:31:00,22\n", [21, 22]),
        ("Time t\n08:30:00 -5\n08:31:00 -6\n", [-5, -6]),
        ("time\n08:30:00,250\n08:31:00,500\n", ["08:30:00.250000", "08:31:00.500000"]),
        ("n;time\n1;08:30:00,25\n2;08:31:00,5\n", ["08:30:00.250000", "08:31:00.500000"]),
        ("day\nMarch 15, 2024\nMarch 16, 2024\n", ["2024-03-15", "2024-03-16"]),
    ],
)
def test_a_whole_number_after_a_time(text, last):
    assert values(text)[-1] == last


def test_a_dotted_date_is_asked_unless_the_file_tells():
    assert keys("day,t\n03.06.2024,1.5\n") == keys("day;t\n03.06.24;1,5\n") == [("date_order", True)]
    assert values("day;t\n03.06.2024;1,5\n", answers={"date_order": "month"})[0] == ["2024-03-06"]
    stated = "Date (MM.DD.YY),t\n03.06.24,1.5\n"
    assert (values(stated)[0], keys(stated)) == (["2024-03-06"], [])
    midnight = "when;t\n03.06.2024 23:50;1,5\n03.07.2024 00:00;1,6\n"
    assert (values(midnight)[0][1], "ambiguous" in warned(midnight)) == ("2024-03-07T00:00:00", True)


BODY = "1,10:00:00,20.1\n2,10:00:10,20.2\n3,10:00:20,20.6\n"
LOG = "No,Time,t\n" + BODY
POINTS = "Point,t\nA1,20.1\nA2,20.2\nA3,20.6\n"


@pytest.mark.parametrize(
    "text",
    [
        LOG + "Average,,20.3\nStd. Dev.,,0.26\nMin,,20.1\nMax,,20.6\n",
        LOG + ",Среднее значение,20.3\n,СКО,0.26\n",
        LOG + "\n,平均值,20.3\n,标准偏差,0.26\n",
        LOG + "Keskiarvo,,20.3\nHajonta,,0.26\n",
        LOG + "\nStatistic,Time,t\nMean,,20.3\nSD,,0.26\n",
        "t,Site,No\n20.1,Bath,1\n20.2,Bath,2\n20.6,Bath,3\n20.3,MEAN VALUE:,\n",
        "No,t 1\n1,20.1\n\nNo,t\xa01\n2,20.2\n3,20.6\n",
        "t\n20.1\n20.2\n20.6\n\nMean\n20.3\nSD\n0.26\n",
        "No,t\n1,20.1\n2,20.2\n3,20.6\nMean,SD\n20.3,0.26\n",
        "1   20.1 g\n2   20.2 g\n3   20.6 g\n-------\nn   3\nx   20.3 g\ns   0.26 g\nMin   20.1 g\n",
        POINTS + "Average,20.3\nRSD %,1.3\nUncertainty,0.05\n",
        POINTS + "Min,20.1\nMax,20.6\nMean,20.3\nn,3\n",
        POINTS + "Mean (°C),20.3\nStandard deviation:,0.26\n",
        "No,Site,t\n1,Bath,20.1\n2,Bath,20.2\n3,Bath,20.6\n4,Mean,20.3\n5,SD,0.26\n",
        "No,Time,t\nMaximum,,20.6\nMinimum,,20.1\nAverage,,20.3\n" + BODY,
        "No,Time,t\nS/N,,604118\n" + BODY,
        "No,Time,t\n,,604118\n" + BODY,
        "No,Time,t\n1,2,3\n" + BODY,
        "Point,t\nSerial number,604118\nA1,20.1\nA2,20.2\nA3,20.6\n",
        "101,102\n30.1,20.1\n30.2,20.2\n30.3,20.6\n",
        "Time,1,2\nSerial,77120,77121\n10:00,1.5,20.1\n10:01,1.5,20.2\n10:02,1.5,20.6\n",
        "t\n20.1\n20.2\n20.6\nMean: 20.3\n",
        "No   t\n1    20.1\n2    20.2\n3    20.6\nMean value    20.3\nStd dev    0.26\n",
        "Model,X1\nInterval,10\nChannels,1\nAlarm high,30.0\nAlarm low,10.0\n"
        "Time,t\n10:00,20.1\n10:01,20.2\n10:02,20.6\n",
        "[Setup]\nRate = 10 s\nSpan = 50 K\n[Values]\n3\n"
        "10:00:00 1.5 20.1\n10:00:10 1.5 20.2\n10:00:20 1.5 20.6\n",
        "Samples\t2\nX0\t0.0\nx\tt\n0.5\t20.1\n1.5\t20.2\n\nSamples\t1\nX0\t2.5\nx\tt\n2.5\t20.6\n",
        "Min;Max;Mean\n20,1;20,6;20,3\n\nNo;t\n1;20,1\n2;20,2\n3;20,6\n",
        "Channel,Min,Max\nInlet,20.1,20.6\nOutlet,1.5,1.6\nRoom,22.1,22.2\n\n" + LOG,
        "Runs;Length\n3;0:00:20\n\nt (°C)\n20,1\n20,2\n20,6\n",
        LOG + "\nTime,Event\n10:00:01,Start\n10:00:02,Door\n10:00:03,Door\n10:00:21,Stop\n",
    ],
)
def test_only_the_readings_enter_and_the_rest_is_named(text):
    table = read(text)
    cells = [column.values for column in table.columns]
    assert [20.1, 20.2, 20.6] in cells
    assert table.warnings
    assert all(question.optional for question in table.questions)


@pytest.mark.parametrize(
    "text",
    [
        "Load,m\nMin,20.1\nHalf,20.2\nMax,20.6\n",
        "Mode,m\nAverage,20.1\nAverage,20.2\nAverage,20.6\n",
        "No,Mode,m\n1,Sample,20.1\n2,Average,20.2\n3,Average,20.6\n",
        "No,m,Note\n1,20.1,\n2,20.2,\n3,20.6,mean\n",
        "Point,m\nzero,20.1\n10,20.2\n30,20.6\n",
        "Point,m\n10,20.1\n30,20.2\nzero,20.6\n",
        "No,m\n1,20.1\nagain,20.2\n3,20.6\n",
        "No,t,m\n1,ERR,20.1\n2,1.5,20.2\n3,2.5,20.6\n",
        "t,m\nERR,20.1\n1.5,20.2\n2.5,20.6\n",
        "No,t,m\n1,1.5,20.1\nbath was stirred,,\n2,1.5,20.2\n\n3,2.5,20.6\n",
        "No t m\n1 1.5 20.1\nbath was stirred\n2 1.5 20.2\n3 2.5 20.6\n",
    ],
)
def test_readings_that_only_look_like_statistics_stay(text):
    assert [20.1, 20.2, 20.6] in [[cell for cell in cells if cell] for cells in values(text)]


def test_a_mean_without_a_label_is_pointed_out():
    assert "Line 5 has no time or number" in warned(LOG + ",,20.3\n")


def test_another_table_can_be_chosen():
    text = "x,U\n,mV\n1,1.5\n2,2.5\n\nx,U\n,V\n1,0.1\n2,0.2\n3,0.3\n"
    assert (contents(read(text))[1], keys(text)) == (("U", "V", [0.1, 0.2, 0.3]), [("table", False)])
    first = read(text, answers={"table": "1"})
    assert (contents(first)[1], first.lines) == (("U", "mV", [1.5, 2.5]), [3, 4])
    assert first.warnings[0].startswith("Line 6–10: left out as another table")


def test_the_sheet_with_the_readings_is_proposed():
    data = xlsx(About=[["Model", "X1"], ["Serial", 7], ["Site", "Bath"]], Log=[["t"], [1.5], [2.5], [3.5]])
    assert read_file(data).columns[0].values == [1.5, 2.5, 3.5]


@pytest.mark.parametrize(
    "flag",
    ["9.9E+37", "-9.90000E+37", "9.91e37", "3.4028235E+38", "99" + "0" * 36, "OL", "OVLD", "-OVER", "O.L V"],
)
def test_an_overload_is_missing_and_named(flag):
    text = f"No,U\n1,{flag}\n2,15\n3,{flag}\n4,{flag}\n"
    column = read(text, keep_text=True).columns[1]
    assert (column.values, column.texts) == ([None, 15, None, None], [None, "15", None, None])
    assert "line 2, 4–5" in warned(text)
    assert "overload" in warned(text)
    assert values(f"{flag}\n1.5\n2.5\n{flag}\n") == [[None, 1.5, 2.5, None]]


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("1.50g\n2.25g\n", "g"),
        ("No;U\n1;1,50 mV AC\n2;2,25 mV AC\n", "mV"),
        ("No,U\n1,+1.50E+00VDC\n2,+2.25E+00VDC\n", "V"),
        ("No,R\n1,1.50kΩ\n2,2.25kΩ\n", "kΩ"),
        ("No;p\n1;1,50МПа\n2;2,25МПа\n", "МПа"),
        ("No,m (net)\n1,1.50 lb\n2,2.25 lb\n", "lb"),
        ("No,x\n1,1.50 Brix\n2,2.25 Brix\n", "Brix"),
        ("No m t\n1 1.50 kg 20.1 °C\n2 2.25 kg 20.2 °C\n", "kg"),
        ("S S 1.50 g\nS S 2.25 g\n", "g"),
        ("No,Unit,Value\n1,bar,1.50\n2,bar,2.25\n", "bar"),
        ("No,U/mV\n1,1.50\n2,2.25\n", "mV"),
        ("No,v/(m/s)\n1,1.50\n2,2.25\n", "m/s"),
        ("No,Расход/л/мин\n1,1.50\n2,2.25\n", "л/мин"),
        ("No,S/N\n1,1.50\n2,2.25\n", ""),
        ("No,Flow mL/min\n1,1.50\n2,2.25\n", ""),
        ("No,x,Channel\n1,1.50,A\n2,2.25,A\n", ""),
        ("Time,a,b\nChannel,Bath,Room\nUnit,bar,%\n10:00,1.50,40\n10:01,2.25,41\n", "bar"),
        ("Time      p      t\n          bar    °C\n10:00:00  1.50   20.1\n10:00:01  2.25   20.2\n", "bar"),
        ("# n      t      p\n#            [ bar]\n  1   20.1   1.50\n  2   20.2   2.25\n", "bar"),
        ("Time p t\nbar °C\n10:00:00 1.50 20.1\n10:00:01 2.25 20.2\n", "bar"),
        ("Time,p,t\nbar,°C\n10:00:00,1.50,20.1\n10:00:01,2.25,20.2\n", "bar"),
        ("Time,p,t\n,,bar,°C\n10:00:00,1.50,20.1\n10:00:01,2.25,20.2\n", "bar"),
        ("a p t\nbar °C\n7.5 1.50 20.1\n8.5 2.25 20.2\n", ""),
    ],
)
def test_each_number_gets_its_own_unit(text, unit):
    columns = read(text, keep_text=True).columns
    assert (unit, ["1.50", "2.25"]) in [(column.unit, column.texts) for column in columns]


@pytest.mark.parametrize(
    "text",
    [
        "No,R\n1,998.5 Ω\n2,1.00020 kΩ\n3,999.5 Ω\n",
        "No;Messwert;Einheit\n1;998,5;Ω\n2;1,00020;kΩ\n3;999,5;Ω\n",
        "No,R (Ω)\n1,998.5\n2,1.00020kΩ\n3,999.5\n",
    ],
)
def test_a_meter_that_changes_its_range(text):
    column = read(text, keep_text=True).columns[1]
    assert (column.unit, column.texts) == ("Ω", ["998.5", "1000.20", "999.5"])
    assert "line 3: the unit changes to “kΩ”" in warned(text)


@pytest.mark.parametrize(
    ("usual", "other"),
    [("°C", "°F"), ("°C", "K"), ("V DC", "V AC"), ("g", "oz"), ("mV", "MV"), ("V", "furlong")],
)
def test_rows_in_a_unit_of_another_kind_get_their_own_column(usual, other):
    text = f"x,Unit\n1.5,{usual}\n2.5,{other}\n3.5,{usual}\n"
    assert values(text)[::2] == [[1.5, None, 3.5], [None, 2.5, None]]
    assert "line 3: the unit changes" in warned(text)


def test_one_accented_letter_is_not_taken_for_russian():
    assert read_file("n,sigma-é\n1,2.5\n".encode("cp1252")).columns[1].name == "sigma-é"


@pytest.mark.parametrize(
    "text",
    [
        "Stopped LGR S/N: 1;temp (°C) lgr s/n: 1;Date Time\n"
        "Logged;-888,88;19.10.2023 05:00\n;7,5;19.10.2023 05:30\n",
        "TOA5,Station\nBath 2,,\nTIMESTAMP,t\nTS,Deg C\n,Smp\n"
        "2024-03-15 10:00:00,-7999\n2024-03-15 10:01:00,7.5\n",
    ],
)
def test_a_loggers_file_that_was_edited_keeps_its_flags(text):
    assert contents(read(text))[1][1:] == ("°C", [None, 7.5])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0,1748kg\n0,1749kg\n", [[0.1748, 0.1749]]),
        ("No,m\n1,20 g\n2,21 g\n", [[1, 2], [20, 21]]),
        (
            "a,b,c\n1,2,3\n2,2.5,3.5\n3,2.6,3.6\n4,2.7,3.7\n",
            [[1, 2, 3, 4], [2, 2.5, 2.6, 2.7], [3, 3.5, 3.6, 3.7]],
        ),
        ("101,102\n101.5,102.5\n101.6,102.4\n", [[101, 101.5, 101.6], [102, 102.5, 102.4]]),
        ("T=20,Reading\n1.5,2.5\n", [[1.5], [2.5]]),
    ],
)
def test_plain_tables_are_read_without_a_word(text, expected):
    assert (values(text), warned(text)) == (expected, "")


def test_a_letter_after_a_comma_may_be_a_column_or_a_unit():
    text = "No,m\n1,20\n2,21\n"
    assert (values(text), keys(text)) == ([[1, 2], [20, 21]], [("columns", False)])
