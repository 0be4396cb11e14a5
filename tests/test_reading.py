"""Tables as people keep them read back the same, and bad ones get our own error."""

import csv
import io
import random
import re
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
import xlsxwriter
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from vlsched_xl import InputError
from vlsched_xl.model.settings import DECLARED
from vlsched_xl.model.spelling.amounts import share
from vlsched_xl.pipeline.sources import open_file
from vlsched_xl.workbook.layout import COLUMNS
from vlsched_xl.workbook.read.inputs import read_inputs
from vlsched_xl.workbook.sheet import Book, sheet_of
from vlsched_xl.workbook.stored.defaults import defaults_by_key

from .engines import libreoffice_saved, needs_libreoffice
from .helpers import DAYS, START, THREE_SHIFTS, on, requirements, small_input, small_need, write_book

SUNDAY_BEFORE = on(-1)


def read(path):
    return open_file(path).read({}, SUNDAY_BEFORE)


def read_sheets(**sheets):
    book = Book("in.xlsx", [sheet_of(name.replace("_", " "), rows) for name, rows in sheets.items()])
    return read_inputs(book, {}, None, SUNDAY_BEFORE, defaults_by_key(None))


def quarters(reading):
    return reading.inputs.requirements.with_posts(reading.inputs.posts).refined(15).people


def expected(need):
    return tuple(need(day % 7, minute) for day in range(14) for minute in range(0, 1440, 15))


def twelve_hour(m):
    return f"{(m // 60 - 1) % 12 + 1}{f':{m % 60:02}' * bool(m % 60)}{'pm' if 720 <= m < 1440 else 'am'}"


TIMES = [
    lambda m: f"{m // 60:02}:{m % 60:02}",
    lambda m: f"{m // 60:02}{m % 60:02}",
    lambda m: m // 60 * 100 + m % 60,
    lambda m: f"{m // 60}.{m % 60:02}",
    lambda m: f"{m // 60}:{m % 60:02}:00",
    lambda m: f"{m // 60}h{m % 60:02}",
    lambda m: {0: "midnight", 720: "Noon"}.get(m) or twelve_hour(m),
    lambda m: twelve_hour(m).upper().replace("M", "M\xa0").replace("P", " P").replace("A", " A"),
    lambda m: m / 1440 + 1e-9,
    lambda m: timedelta(minutes=m),
    lambda m: (datetime(2000, 1, 2) + timedelta(minutes=m, microseconds=-3)).time(),
]
DAY_NAMES = [
    DAYS,
    ["MONDAY", "tuesday", "Wednesday ", "Thurs.", "Friday", "Saturday", "Sunday"],
    ["Lunes", "Martes", "Miércoles", "Jueves", "Viernes", "Sábado", "Domingo"],
    ["Mo", "Di", "Mi", "Do", "Fr", "Sa", "So"],
    ["lu", "ma", "me", "je", "ve", "sa", "di"],
    ["lun.", "mar.", "mer.", "jeu.", "ven.", "sam.", "dim."],
    [on(day) for day in range(7)],
]


@pytest.mark.slow
@settings(max_examples=150)
@given(st.randoms(use_true_random=False), st.integers())
def test_any_layout_and_spelling_reads_back(dice, seed):
    slot, spell, names = dice.choice([15, 30, 60]), dice.choice(TIMES), dice.choice(DAY_NAMES)
    numbers = random.Random(seed)
    levels = [numbers.randint(0, 30) for _ in range(7 * 1440 // slot)]
    begin, shape = dice.choice([0, 0, 360]), dice.choice(["side", "top", "list"])
    order = dice.choice([range(7), [6, 0, 1, 2, 3, 4, 5]])
    figure, ends = dice.choice([int, float, str, lambda n: f" {n},0"]), dice.choice(["none", "columns", "range"])

    def need(day, minute):
        return levels[(day * 1440 + minute) // slot % len(levels)]

    def labels(minute):
        first, last = minute % 1440, minute % 1440 + slot
        text = isinstance(spell(first), str)
        return (
            [spell(first), spell(last)]
            if ends == "columns"
            else [f"{spell(first)}–{spell(last)}"]
            if ends == "range" and text
            else [spell(first)]
        )

    minutes, heads = range(begin, begin + 1440, slot), ["From", "To"] if ends == "columns" else ["Time"]
    if shape == "list":
        rows = [
            ["Day", *heads, "Guards"],
            *([names[d], *labels(m), figure(need(d, m))] for d in order for m in minutes),
        ]
    else:
        rows = [
            [*heads, *(names[d] for d in order)],
            *([*labels(m), *(figure(need(d, m)) for d in order)] for m in minutes),
        ]
        if dice.random() < 0.5:
            rows = [
                [*rows[0], "Total"],
                *([*row, 99] for row in rows[1:]),
                ["Total", *[None] * (len(heads) - 1), *[999] * 8],
            ]
        rows = [list(row) for row in zip(*rows, strict=True)] if shape == "top" else rows
    if dice.random() < 0.5:
        rows.insert(dice.randint(2, len(rows) - 1), [])
        rows = [
            ["Staffing minimums for the north site"],
            [],
            *([None, *row] for row in rows),
            [],
            ["Note: agreed in May"],
        ]
    assert quarters(read_sheets(Sheet1=rows)) == expected(need)


def office(day, minute):
    return (3 if day < 5 else 1) * (480 <= minute < 1020)


@pytest.mark.parametrize(
    "rows",
    [
        [["Time", "Weekday", "Weekend"], *([f"{h}:00", 3, 1] for h in range(8, 17))],
        [["From", "To", "Mon-Fri", "Sat/Sun"], ["8am", "noon", 3, 1], ["noon", "5pm", 3, 1]],
        [["Hour", "Mon–Fri", "Sat", "Sun"], *([h, 3, 1, 1] for h in range(8, 17))],
        [["Days", "From", "To", "Minimum"], ["Mon-Fri", 800, 1700, 3], ["Weekend", 800, 1700, 1]],
        [
            ["Post", "Days", "From", "To", "Guards"],
            ["a", "Daily", "8:00", "17:00", 1],
            ["b", "Weekdays", "8:00", "17:00", 2],
        ],
        [["Day", "8am-1pm", "1-5pm"], ["Weekday", 3, 3], ["Weekend", 1, 1]],
        [
            ["Day", "Time", "Agents"],
            *([DAYS[d] if h == 8 else None, f"{h}:00", office(d, 600)] for d in range(7) for h in range(8, 17)),
        ],
        [
            ["Timestamp", "Required"],
            *([datetime.combine(on(d), time(h)), office(d, 600)] for d in range(7) for h in range(8, 17)),
        ],
    ],
)
def test_other_shapes(rows):
    assert quarters(read_sheets(Sheet1=rows)) == expected(office)


def test_one_column_serves_all_days_and_closed_times_are_said():
    reading = read_sheets(Sheet1=[["Time", "Staff"], *([f"{h}:00", 2.2] for h in range(9, 12))])
    assert quarters(reading) == expected(lambda day, minute: 3 * (540 <= minute < 720))
    assert "Mon-Sun 00:00–09:00" in " ".join(reading.notes)
    assert "rounded up" in " ".join(reading.notes)


def test_overnight_and_round_the_clock_posts():
    posts = [list(COLUMNS["Posts"]), ["a", "Sun", "22:00", "06:00", 2], ["b", "Tue", "0:00", "24:00", 1]]
    found = quarters(read_sheets(Posts=posts))
    assert found == expected(lambda d, m: 2 * ((d == 6 and m >= 1320) or (d == 0 and m < 360)) + (d == 1))


@pytest.mark.parametrize(
    "headings",
    [
        DAYS * 2,
        [f"{day} {week}" for week in (1, 2) for day in DAYS],
        [on(day) for day in range(14)],
        [f"{on(day):%d/%m/%Y}" for day in range(14)],
    ],
)
def test_two_weeks_that_differ(headings):
    reading = read_sheets(Requirements=[["Time", *headings], *([f"{hour}:00", *range(14)] for hour in range(24))])
    assert reading.inputs.period.start == START
    assert reading.inputs.requirements.people[::24] == tuple(range(14))


def test_merged_headings(tmp_path):
    path = write_book(
        tmp_path / "in.xlsx",
        {
            "Any": [
                ["Time", "Week 1", *[None] * 6, "Week 2"],
                [None, *DAYS * 2],
                *([time(h), *range(14)] for h in range(24)),
            ]
        },
    )
    book = openpyxl.load_workbook(path)
    for cells in ("A1:A2", "B1:H1", "I1:O1"):
        book.active.merge_cells(cells)
    book.save(path)
    assert read(path).inputs.requirements.people[::24] == tuple(range(14))


@pytest.mark.parametrize("mac", [False, True])
def test_numbers_typed_in_time_cells(tmp_path, mac):
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904 if mac else book.epoch
    for row in (["From", "To", "Daily"], [0, 0.25, 1], [600, 2200, 2], [2200, 1, 3]):
        book.active.append(row)
    for row in book.active["A2:B4"]:
        for cell in row:
            cell.number_format = "hh:mm"
    book.save(tmp_path / "in.xlsx")
    assert quarters(read(tmp_path / "in.xlsx")) == expected(lambda d, m: 1 + (m >= 360) + (m >= 1320))


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_text_files(tmp_path, delimiter, encoding):
    content = io.StringIO()
    csv.writer(content, delimiter=delimiter).writerows([["Hora", *DAY_NAMES[2]], *requirements()[1:]])
    (path := tmp_path / "zóna uno.csv").write_bytes(content.getvalue().encode(encoding))
    assert quarters(read(path)) == expected(small_need)


def rewritten(path, change):
    with zipfile.ZipFile(path) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as copy:
        for name, content in parts.items():
            copy.writestr(name, change(name, content))
    return path


def test_strict_xlsm_and_xls(tmp_path):
    def strict(_, content):
        content = content.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"
        )
        return content.replace(
            b"schemas.openxmlformats.org/officeDocument/2006/relationships",
            b"purl.oclc.org/ooxml/officeDocument/relationships",
        )

    old = xlwt.Workbook()
    sheet = old.add_sheet("Needs")
    for row, values in enumerate(requirements()):
        for column, value in enumerate(values):
            sheet.write(row, column, value)
    old.save(tmp_path / "old.xls")
    for path in (
        rewritten(small_input(tmp_path / "s.xlsx"), strict),
        small_input(tmp_path / "m.xlsm"),
        tmp_path / "old.xls",
    ):
        assert quarters(read(path)) == expected(small_need)


@needs_libreoffice
@pytest.mark.parametrize("kind", ["ods", "xls", "xlsx"])
def test_the_sample_as_libreoffice_saves_it(zone1_input, kind):
    assert read(libreoffice_saved(zone1_input, kind)).inputs == read(zone1_input).inputs


def test_a_sheet_formatted_to_its_last_row(tmp_path):
    tail = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (row, row) for row in range(30, 1_048_577))
    path = rewritten(
        small_input(tmp_path / "in.xlsx"),
        lambda n, c: c.replace(b"</sheetData>", tail * ("sheet1" in n) + b"</sheetData>"),
    )
    assert quarters(read(path)) == expected(small_need)


def test_a_placeholder_zero_is_no_stored_value(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "in.xlsx") as book:
        sheet = book.add_worksheet()
        for row, values in enumerate(requirements()):
            sheet.write_row(row, 0, values)
        sheet.write_formula("C5", "=B5")
    with pytest.raises(InputError, match=r"C5.*no stored value"):
        read(tmp_path / "in.xlsx")


@pytest.mark.parametrize("typed", ["12.5%", 0.125, "12,5 %", "0,125", "12.5\xa0%"])
def test_shares(typed):
    assert share(typed) == 0.125


def test_all_problems_come_in_one_run():
    table = requirements()
    table[2][1], table[3][2], table[4][3], table[5][4] = -1, "many", None, 5001
    with pytest.raises(InputError) as raised:
        read_sheets(
            Requirements=table,
            Settings=[
                ["Setting", "Value"],
                ["Hourly wag", 3],
                ["Scheme", "Thre"],
                ["Leave allowance", 12.5],
                ["Start date", "01/02/2046"],
            ],
            Shifts=[*THREE_SHIFTS, ["Odd", "06:10", 8, "Mnday"]],
            Staff=[["Name", "Supervsor"], ["Guard One"], ["guard  one"]],
            Leave=[["Person", "From", "To"], ["Guard One", on(3), on(1)], ["Guard Onee", on(1), on(2)]],
            Post=[["Post", "From", "To"]],
        )
    found = str(raised.value)
    for pattern in (
        r"Requirements!B3.*-1.*negative", r"Requirements!C4.*many", r"Requirements!D5.*blank",
        r"Requirements!E6.*5,000",
        r'Settings!A2.*Did you mean "Hourly wage"', r'Settings!B3.*Did you mean "Three"', r"Settings!B4.*12\.5%",
        r"Settings!B5.*ambiguous", r"Shifts!B5.*quarter hour", r"Shifts!D5.*Mnday", r"Staff!A3.*duplicate",
        r'Staff!B1.*"Supervisor"', r"Leave!C2.*before it starts", r'Leave!A3.*Did you mean "Guard One"',
        r'"Post".*"Posts"',
    ):  # fmt: skip
        assert re.search(pattern, found), pattern


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows.insert(5, rows[4]), "A6.*duplicate"),
        (lambda rows: rows.pop(5), "A6.*uneven"),
        (lambda rows: rows.pop(), "complete but for 23:00"),
        (lambda rows: rows[0].__setitem__(4, "Thrusday"), 'E1.*Did you mean "Thursday"'),
        (lambda rows: rows[0].__setitem__(1, "Mnday"), 'B1.*Did you mean "Monday"'),
        (lambda rows: rows[0].__setitem__(4, "Wed"), "duplicate"),
        (lambda rows: rows[7].__setitem__(0, "soon"), "A8.*not a time"),
        (lambda rows: rows[7].__setitem__(0, None), "A8.*no time"),
        (lambda rows: rows.append(["24:00", *rows.pop(1)[1:]]), "starts or the ends"),
        (lambda rows: rows[3].__setitem__(1, "1,000"), "thousands"),
    ],
)
def test_a_doubtful_table_is_refused(change, message):
    change(rows := requirements())
    with pytest.raises(InputError, match=message):
        read_sheets(Requirements=rows)


def test_two_fitting_sheets_are_ambiguous():
    with pytest.raises(InputError, match=r"North.*South"):
        read_sheets(North=requirements(), South=requirements())


def test_a_shift_off_the_grid_refines_it():
    reading = read_sheets(Requirements=requirements(), Shifts=[*THREE_SHIFTS, ["Three", "06:30", 7.75, "Daily"]])
    assert reading.inputs.requirements.slot == 15
    assert quarters(reading) == expected(small_need)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("in.xlsx", b"", "empty"),
        ("in.xlsx", b"Time,Mon\n00:00,1\n", "not a workbook"),
        ("in.xlsx", b"PK\x03\x04 and no more", "cut short"),
        ("in.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        ("in.xls", b"\xd0\xcf\x11\xe0 and no more", "damaged"),
        ("in.csv", b"%PDF-1.7 \x00\x01", "neither"),
        ("in.csv", b"Fruit,Price\nApple,3\n", "no staffing minimums"),
        ("in.csv", b"1,2,3,4\n" * 1_000_000, "too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        read(tmp_path / name)


def test_a_file_that_unpacks_too_large_is_refused(tmp_path):
    path = rewritten(
        small_input(tmp_path / "in.xlsx"), lambda name, content: content + b" " * 101_000_000 * ("sheet1" in name)
    )
    with pytest.raises(InputError, match="too large"):
        read(path)


TRICKY = [
    "",
    "-",
    "1e999",
    "nan",
    "٣",
    "²",
    "99:99",
    "24:00",
    "0-0",
    "13/13/13",
    "1-1",
    "%",
    "Mon-",
    "US-ZZ",
    "9" * 400,
    "Mon 9",
    "day 0",
]
ANY_VALUE = st.one_of(
    st.sampled_from(TRICKY),
    st.text(max_size=12),
    st.text("0123456789:.,-/+% apmh", max_size=10),
    st.floats(),
    st.integers(),
    st.booleans(),
    st.dates(),
    st.datetimes(),
    st.times(),
    st.timedeltas(),
    st.none(),
)


@pytest.mark.slow
@settings(max_examples=600)
@given(st.data(), ANY_VALUE)
def test_any_cell_value_gives_a_result_or_our_own_error(data, value):
    sheets = {
        "Requirements": [row[:3] for row in requirements()[:4]],
        "Settings": [
            ["Setting", "Value"],
            ["Sick allowance", "history"],
            [data.draw(st.sampled_from([s.name for s in DECLARED.values()])), value],
        ],
        "Posts": [list(COLUMNS["Posts"]), ["Gate", "Daily", 600, 1400, 1, "yes"]],
        "Shifts": [list(COLUMNS["Shifts"]), ["A", 600, 8, "Daily", 0]],
        "Staff": [list(COLUMNS["Staff"]), ["Guard One", 10, "yes", "A", "day"]],
        "Leave": [list(COLUMNS["Leave"]), ["Guard One", on(1), on(2), "LEAVE"]],
        "Sick_history": [list(COLUMNS["Sick history"]), [date(2045, 1, 1), "day", None, 1, 10]],
    }
    row = data.draw(st.sampled_from([row for rows in sheets.values() for row in rows]))
    row[data.draw(st.integers(0, len(row) - 1))] = value
    try:
        assert max(quarters(read_sheets(**sheets))) > 0
    except InputError as error:
        assert all(problem.where and problem.cause and problem.remedy for problem in error.problems)


POST = ["Gate", "06:00", "14:00"]
SHIFT_TIMES = ["07:00-15:00", "15:00-23:00"]


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        (
            {"Requirements": [["Time", "Nurses", "Officers"], *([t, 1, 2] for t in SHIFT_TIMES)]},
            "C1.*could be minimums",
        ),
        ({"Requirements": [["Time", "Mon-Fri"], *([t, 1] for t in SHIFT_TIMES), []] * 2}, "duplicate"),
        ({"Requirements": [["Time", "Mon-Fri"], ["8-12", 1], ["Time", "Sat"], ["13-17", 1]]}, "A3"),
        ({"Requirements": [["Time", "Daily"], *([t, 1] for t in ("11-12", "12-1", "1-2"))]}, "12-hour clock"),
        ({"Requirements": [["Hour ending", "Daily"], ["9:00", 1], ["10:00", 2]]}, "end their slots"),
        ({"Posts": [["Post", "From", "To", "Guards"], ["Desk", "9:00", "5:00", 1]]}, "Did you mean 17:00"),
        ({"Posts": [["Post", "From", "To", "From", "To"], [*POST, "16:00", "18:00"]]}, "comes twice"),
        ({"Posts": [["Post", "From", "To", "Radios"], [*POST, 2]]}, "no Guards column"),
        ({"Posts": [["Post", "From", "To", "Coverage"], [*POST, "Sat-Sun"]]}, "no Days column"),
    ],
)
def test_what_would_be_misread_is_refused(sheets, message):
    with pytest.raises(InputError, match=message):
        read_sheets(**sheets)


def test_whatever_is_not_read_is_named():
    reading = read_sheets(
        Requirements=[["Time", "Agents", "Calls"], *([t, 1, 20] for t in SHIFT_TIMES)],
        Leave=[["Name", "From", "Phone"], ["G001", on(1), "555"]],
        Weekend=[["Post", "From", "To"], POST],
    )
    assert all(word in " ".join(reading.notes) for word in ("Requirements!C1", '"Phone"', '"Weekend"'))


def test_ticked_days_initials_named_shifts_and_end_times():
    reading = read_sheets(
        Requirements=[["Shift", *"MTWTFSS"], ["Early 08:00-17:00", *[1] * 7]],
        Posts=[["Post", "From", "To", "Guards", *DAYS], ["Gate", "8am", "5pm", 2, *"xxxxx"]],
        Shifts=[["Start", "End", "Days"], ["19:00", "07:00", "Daily except Sun"]],
    )
    assert quarters(reading) == expected(office)
    assert str(reading.inputs.schemes[0].shifts[0]) == "1900 ×12 h Mon-Sat"
