"""`new --from`: finding people, dates and duties in the layouts that schedulers keep."""

import calendar
import random
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
from openpyxl.styles import Font, PatternFill

import vlsched_xl
from vlsched_xl import InputError

from .engines import libreoffice_saved, needs_libreoffice
from .roster_helpers import MARCH, bring, cells_of, days_from, duties_in, rows_of
from .roster_layouts import Writer, random_rota, write_csv, write_sheets

WEEK = days_from(MARCH, 7)
ALFA, BRAVO, KILO = (list(line) for line in ("EELLNXX", "LLNXXEE", "NXXEELL"))
PEOPLE = [["Alfa", *ALFA], ["Bravo", *BRAVO], ["Kilo", *KILO]]
AS_TYPED = {name: "|".join(cells) for name, *cells in PEOPLE}


def turned(rows):
    width = max(map(len, rows))
    return [list(row) for row in zip(*([*row, *[None] * (width - len(row))] for row in rows), strict=True)]


def problem_of(folder, rows):
    with pytest.raises(InputError) as raised:
        bring(folder, rows)
    assert not (folder / "site.xlsx").exists()
    return str(raised.value)


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("seed", [*range(80), 3488])
def test_a_random_roster_in_a_random_layout_reads_back_the_same(tmp_path, seed):
    rng = random.Random(seed)
    rota = random_rota(rng)
    writer = Writer(rota, rng)
    source = writer.save(tmp_path)
    before = source.read_bytes()
    result = vlsched_xl.new_from_roster(tmp_path / "site.xlsx", source)
    expected = rota.expected()
    assert duties_in(result.output) == expected, writer
    lengths = [duty[1] - duty[0] for duty in expected.values() if isinstance(duty, tuple)]
    assert (result.people, result.duties, result.hours) == (len(rota.names), len(lengths), sum(lengths) / 60)
    assert source.read_bytes() == before


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("seed", range(25))
def test_a_damaged_roster_is_read_or_refused_with_a_cause(tmp_path, seed):
    rng = random.Random(seed)
    sheets = Writer(random_rota(rng), rng).sheets()
    for rows in sheets.values():
        for row in rng.choices([row for row in rows if row], k=8):
            row[rng.randrange(len(row))] = rng.choice([None, 0, 31, "?", "=", "Total", "Key", MARCH, time(7), "9-5"])
    try:
        assert bring(tmp_path, sheets).people > 0
    except InputError as error:
        assert all(problem.where and problem.cause and problem.remedy for problem in error.problems)


@pytest.mark.parametrize("turn", [list, turned])
@pytest.mark.parametrize(
    "head",
    [
        [["Rota for March 2046"], ["Name", *range(1, 8)]],
        [
            ["Dienstplan März 2046"],
            [None, *(f"{day} {n:02}" for n, day in enumerate(["DO", "FR", "SA", "SO", "MO", "DI", "MI"], 1))],
        ],
        [["Cuadrante marzo de 2046"], [None, *"JVSDLMX"], [None, *range(1, 8)]],
        [
            ["Planning 03/2046"],
            ["Nom", *(f"{day} {n}" for n, day in enumerate(["jeu", "ven", "sam", "dim", "lun", "mar", "mer"], 1))],
        ],
        [["Month:", "March", "Year:", 2046], [None, "1st", "2nd", "3rd", "4th", "5th", "6th", "7th"]],
        [[MARCH, *range(1, 8)]],
        [[MARCH, *WEEK]],
        [[None, *WEEK], ["Name", *WEEK]],
        [["2046"], [None, *(f"{on:%a %d/%m}" for on in WEEK)]],
        [["2046"], [None, *(f"{on:%m/%d}" for on in WEEK)]],
        [[None, *(f"{on:%A, %B %d, %Y}" for on in WEEK)]],
        [[None, *(f"{on:%d-%b-%y}" for on in WEEK)]],
        [["Week commencing 1 March 2046"], ["Name", *(f"{on:%A}" for on in WEEK)]],
        [["Printed 20 February 2046", None, None, "March 2046"], [None, *range(1, 8)]],
    ],
)
def test_dates_in_any_form(tmp_path, head, turn):
    titles = [row for row in head if len(row) < 8]
    result = bring(tmp_path, titles + turn(head[len(titles) :] + PEOPLE))
    assert (result.first, cells_of(result)) == (MARCH, AS_TYPED)


def test_the_month_may_be_in_the_name_of_the_sheet_or_of_the_file(tmp_path):
    rows = [[None, *range(1, 8)], *PEOPLE]
    assert bring(tmp_path, {"Mar": rows}, name="rota 2046.xlsx").first == MARCH
    source = write_csv(tmp_path / "rota_2046-03.csv", rows)
    assert vlsched_xl.new_from_roster(tmp_path / "other.xlsx", source).first == MARCH


def test_days_that_run_over_the_end_of_a_month_and_a_year(tmp_path):
    result = bring(tmp_path, [["January 2046"], [None, 30, 31, 1, 2, 3, 4, 5], *PEOPLE])
    assert (result.first, result.last) == (date(2045, 12, 30), date(2046, 1, 5))


def test_a_year_that_is_not_given_is_told_by_the_weekdays_and_said(tmp_path):
    week = days_from(date.today().replace(day=10) - timedelta(400), 7)
    result = bring(tmp_path, [[None, *(f"{on:%a %d %b}" for on in week)], *PEOPLE])
    assert result.first == week[0]
    assert any(f"No year is given, so {week[0].year} was taken" in note for note in result.notes)


def test_a_template_may_have_more_days_than_its_month(tmp_path):
    rows = [["February 2046"], [None, *range(1, 32)], *([name, *cells * 4] for name, *cells in PEOPLE)]
    result = bring(tmp_path, rows)
    assert (result.last, result.days) == (date(2046, 2, 28), 28)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([["Name", *range(1, 8)], *PEOPLE], "Rota!B1: the days are bare numbers, and nothing says of which month"),
        ([["March 2045"], [None, *(f"{on:%a %d}" for on in WEEK)], *PEOPLE], "B2: the weekdays do not fit the dates"),
        ([[None, *WEEK[:3], "4 Mrach", *WEEK[4:]], *PEOPLE], 'E1: "4 Mrach" is not the day that should come here'),
        ([["March 2046"], [None, *range(1, 12), 21, *range(13, 22)], ["Alfa", *ALFA * 3]], 'M2: "21" is not the day'),
        ([["April 2046"], [None, *range(25, 32)], *PEOPLE], "H2: the month has no day 31"),
        ([[None, *WEEK], *PEOPLE, ["Alfa", *KILO]], 'B5: Alfa has "N" on Thu 1 Mar 2046, but "E" in Rota!B2'),
        ([[None, *WEEK], ["Alfa", "=Codes!A1", *ALFA[1:]]], "B2: the formula"),
        ([["Name", "Phone"], ["Alfa", 123]], "no roster was found in it"),
        ([[None, *WEEK], ["Alfa"], ["Bravo"]], "Colour is not read"),
        ([["Date", "Name", "Shift"], [MARCH, "Alfa", "E"], ["soon", "Alfa", "E"], [MARCH, "Kilo", "L"]], 'A3: "soon"'),
        ([["Date", "Name", "Shift"], ["03/04/2046", "Alfa", "E"], ["03/04/2046", "Kilo", "L"]], "either way round"),
    ],
)
def test_what_cannot_be_told_is_refused_with_its_place_and_cause(tmp_path, rows, message):
    assert message in problem_of(tmp_path, rows)


def ticks(cells):
    return [cell.strip(".") or None for cell in cells]


DAY_TICKS = [["Alfa", *ticks("xx..x..")], ["Bravo", *ticks("..xx.xx")]]
NIGHT_TICKS = [["Alfa", *ticks("..x...x")], ["Bravo", *ticks("xx.....")]]
BOTH_TICKS = [[*days, None, *nights] for days, nights in zip(DAY_TICKS, NIGHT_TICKS, strict=True)]
DAY_AND_NIGHT = ["Day", *[None] * 8, "Night"]


@pytest.mark.parametrize(
    "rows",
    [
        [DAY_AND_NIGHT, ["Name", *WEEK, None, "Name", *WEEK], *BOTH_TICKS],
        [["March 2046"], DAY_AND_NIGHT, ["Name", *range(1, 8), None, "Name", *range(1, 8)], *BOTH_TICKS],
        [DAY_AND_NIGHT, ["Name", *calendar.day_abbr, None, "Name", *calendar.day_abbr], *BOTH_TICKS],
        [["Day"], ["Name", *WEEK], *DAY_TICKS, [], ["Night"], ["Name", *WEEK], *NIGHT_TICKS],
        turned([["Name", *WEEK], *DAY_TICKS, [], ["Name", *WEEK], *NIGHT_TICKS]),
        [["Name", *sorted(WEEK * 2)], [None, *"DN" * 7], ["Alfa", *ticks("x.x....x.x....")]],
        [["Name", *WEEK], ["Alfa", 1, 1], [], ["Name", *WEEK], ["Alfa", None, None, 1, 1]],
    ],
)
def test_ticks_whose_place_tells_the_shift_are_not_taken_for_one_code(tmp_path, rows):
    assert "type the shift's code or times in place of each tick" in problem_of(tmp_path, rows)


def test_one_table_of_ticks_is_one_code(tmp_path):
    assert bring(tmp_path, [["Duty roster", "Day shift"], ["Name", *WEEK], *DAY_TICKS]).unknown_codes == {"x": 7}


def test_every_row_that_is_skipped_is_named(tmp_path):
    rows = [
        ["North gate, March 2046"],
        ["No.", "Name", "Carried", *range(1, 8), "Hours"],
        [None, "Red watch"],
        [1, "Alfa", 4.5, *ALFA, 40],
        [2, "Bravo", -2, *BRAVO, 40],
        [None, "Blue watch"],
        [3, "Kilo", 0, *KILO, 40],
        [4, "Lima", 0, *[None] * 7, 0],
        [None, "Early", None, 1, 1, 0, 1, 1, 1, 1],
        [None, "Total", None, 3, 2, 2, 2, 2, 2, 2],
        [],
        [None, None, None, "E", "E", "L"],
        ["Swaps must be agreed the week before."],
    ]
    result = bring(tmp_path, rows)
    assert cells_of(result) == AS_TYPED | {"Lima": "||||||"}
    assert [row[1] for row in rows_of(result.output, "Roster")] == ["Red watch"] * 2 + ["Blue watch"] * 2
    places = [line.split(" (")[0].removeprefix("Rota, ") for line in result.skipped]
    assert places == [*(f"row {row}" for row in (1, 3, 6, 9, 10, 12, 13)), "column A", "column C", "column K"]
    assert 'Rota, row 10 ("Total"): totals or counts' in result.skipped


@pytest.mark.parametrize("turn", [list, turned])
@pytest.mark.parametrize(
    "rows",
    [
        [[None, *WEEK[:3]], ["Alfa", time(6), time(22), "OFF"], [None, time(14), time(6)]],
        [[None, None, *WEEK[:3]], ["Alfa", "From", 6, 22, "OFF"], [None, "To", 14, "06"], [None, "Hours", 8, 8, 0]],
        [[None, *WEEK[:3]], ["Alfa", "06:00\n14:00", "22:00 -\n06:00", "OFF"]],
        [[None, *WEEK[:3]], ["Alfa", "6am-2pm", "10pm-6am", "OFF"], [None, "Gate", "Lobby"]],
        [[None, *WEEK[:3]], ["Alfa", "06-14", "22-06", "OFF"], [None, time(8), time(8)]],
        [
            ["Name", WEEK[0], None, None, WEEK[1], None, None, WEEK[2]],
            [None, *["In", "Out", "Hours"] * 3],
            ["Alfa", time(6), time(14), time(8), time(22), time(6), time(8), "OFF"],
        ],
    ],
)
def test_a_duty_may_be_spread_over_lines_rows_or_columns(tmp_path, rows, turn):
    result = bring(tmp_path, turn(rows))
    assert duties_in(result.output) == {("Alfa", WEEK[0]): (360, 840), ("Alfa", WEEK[1]): (1320, 1800)}


def test_sickness_in_a_second_row_stands_instead_of_the_duty(tmp_path):
    rows = [[None, *WEEK], ["Alfa", *["06:00-14:00"] * 7], [None, None, "sick"], ["Bravo", *["14:00-22:00"] * 7]]
    duties = duties_in(bring(tmp_path, rows).output)
    assert [duties["Alfa", on] for on in WEEK[:3]] == [(360, 840), "SICK", (360, 840)]


def test_merged_cells_count_on_every_day_that_they_span(tmp_path):
    rows = [["March 2046"], ["Name", *range(1, 8)], ["Kitchen"], PEOPLE[0], ["Bravo", "Annual leave"], PEOPLE[2]]
    book = openpyxl.load_workbook(source := write_sheets(tmp_path / "rota.xlsx", {"Rota": rows}))
    for area in ("A1:H1", "A3:H3", "B5:D5"):
        book.active.merge_cells(area)
    book.save(source)
    result = vlsched_xl.new_from_roster(tmp_path / "site.xlsx", source)
    assert cells_of(result) == AS_TYPED | {"Bravo": "Annual leave|Annual leave|Annual leave||||"}


def test_names_in_two_columns_and_names_like_other_words(tmp_path):
    names = [("April", "Day"), ("Max", "Key"), ("May", "Early"), ("Maria de los Angeles", "Placeholder")]
    rows = [["March 2046"], ["Surname", "First name", *range(1, 8)], *([last, first, *ALFA] for first, last in names)]
    assert list(cells_of(bring(tmp_path, rows))) == [" ".join(name) for name in names]


def test_a_sheet_for_each_month_with_a_joiner_and_a_leaver(tmp_path):
    def month(days, names):
        return [[None, *range(1, days + 1)], *([name, *(ALFA * 5)[:days]] for name in names)]

    hours = [[None, *days_from(MARCH, 31)], ["Alfa", *[8] * 31]]
    sheets = {"Dec 2045": month(31, ["Alfa", "Bravo"]), "Jan": month(31, ["Alfa", "Kilo"]), "Hours": hours}
    result = bring(tmp_path, sheets)
    assert (result.first, result.last, result.days) == (date(2045, 12, 1), date(2046, 1, 31), 31)
    service = {row[0]: [cell and cell.date() for cell in row[5:7]] for row in rows_of(result.output, "Staff")}
    assert service == {"Alfa": ["", ""], "Bravo": ["", date(2045, 12, 31)], "Kilo": [date(2046, 1, 1), ""]}
    assert 'Nothing was read from these sheets: "Hours".' in result.notes


@pytest.mark.parametrize("turn", [list, turned])
def test_duties_with_names_in_the_cells(tmp_path, turn):
    rows = [
        ["Date", "Day", "Days 07:00-19:00", "Night\n19:00-07:00", "Leave", "Notes"],
        [WEEK[0], "Thu", "Alfa & Bravo", "Kilo", None, "Fire drill"],
        [WEEK[1], "Fri", "Alfa (sick), Bravo", "vacant", "Kilo"],
        [WEEK[2], "Sat", "Alfa (07:00-12:00)", "-"],
    ]
    assert duties_in(bring(tmp_path, turn(rows)).output) == {
        ("Alfa", WEEK[0]): (420, 1140),
        ("Bravo", WEEK[0]): (420, 1140),
        ("Kilo", WEEK[0]): (1140, 1860),
        ("Alfa", WEEK[1]): "SICK",
        ("Bravo", WEEK[1]): (420, 1140),
        ("", WEEK[1]): (1140, 1860),
        ("Kilo", WEEK[1]): "LEAVE",
        ("Alfa", WEEK[2]): (420, 720),
    }


@pytest.mark.parametrize("names", [("AB", "CD", "EF"), ("Alfa, A.", "Bravo, B.", "Kilo, K.")])
def test_initials_and_surnames_first_under_duties(tmp_path, names):
    rows = [["Date", "Day", "Night"], *([on, names[day % 3], names[(day + 1) % 3]] for day, on in enumerate(WEEK))]
    result = bring(tmp_path, rows)
    assert sorted(cells_of(result)) == list(names)
    assert result.unknown_codes == {"Day": 7, "Night": 7}


def test_a_remark_beside_a_name_is_asked_about(tmp_path):
    rows = [["Date", "07:00-19:00"], [WEEK[0], "Alfa"], [WEEK[1], "Alfa (until 14:00)"], [WEEK[2], "Bravo?"]]
    assert list(bring(tmp_path, rows).unknown_codes) == ["07:00-19:00 (until 14:00)?", "07:00-19:00 (unsure)?"]


def at(day, hour):
    return datetime.combine(WEEK[day], time()) + timedelta(hours=hour)


@pytest.mark.parametrize(
    "rows",
    [
        [["Employee", "Start", "End"], ["Alfa", at(0, 6), at(0, 14)], ["Bravo", at(1, 22), at(1, 30)]],
        [["Date", "Name", "From", "Hours"], [WEEK[0], "Alfa", "6am", 8], [WEEK[1], "Bravo", "10pm", 8]],
        [
            ["Datum", "Name", "Schicht", "von", "bis"],
            [WEEK[0], "Alfa", "F", 600, 1400],
            [WEEK[1], "Bravo", "N", "22:00", "06:00"],
        ],
        [["March 2046"], ["Day", "Guard", "Time"], [1, "Alfa", "06:00-14:00"], [2, "Bravo", "22:00-06:00"]],
        [
            ["Shift ID", "Staff no.", "Staff name", "Start date", "Start time", "End date", "End time", "Status"],
            [901, 1, "Alfa", WEEK[0], time(6), WEEK[0], time(14), "Confirmed"],
            [902, 2, "Bravo", WEEK[1], time(22), WEEK[2], time(6), "Confirmed"],
        ],
        [
            ["Date", "Shift", "Gate", "Lobby"],
            [WEEK[0], "06-14", "Alfa"],
            [None, "22-06"],
            [WEEK[1], "06-14"],
            [None, "22-06", None, "Bravo"],
        ],
    ],
)
def test_a_row_for_each_person_and_duty(tmp_path, rows):
    duties = {key: duty for key, duty in duties_in(bring(tmp_path, rows).output).items() if key[0]}
    assert duties == {("Alfa", WEEK[0]): (360, 840), ("Bravo", WEEK[1]): (1320, 1800)}


def test_a_name_in_a_list_is_one_person(tmp_path):
    names = ["Alfa, A.", "Bravo y Kilo, B.", "Lima", "Van Papa, P. Q."]
    rows = [["Date", "Name", "Shift"], *([on, name, "E"] for on in WEEK for name in names)]
    assert list(cells_of(bring(tmp_path, rows))) == names


def test_a_cancelled_duty_in_a_list_is_not_counted_unasked(tmp_path):
    rows = [
        ["Date", "Name", "Shift", "Status"],
        [WEEK[0], "Alfa", "06-14", "ok"],
        [WEEK[1], "Alfa", "06-14", "Cancelled"],
    ]
    result = bring(tmp_path, rows)
    assert (result.duties, result.unknown_codes) == (1, {"06-14 (Cancelled)?": 1})


def test_colour_that_alone_says_something_is_said_not_to_be_read(tmp_path):
    rows = [[None, *WEEK], *([name, *(cell.strip("X") or None for cell in cells)] for name, *cells in PEOPLE)]
    book = openpyxl.load_workbook(source := write_sheets(tmp_path / "rota.xlsx", {"Rota": rows}))
    for cell in (cell for row in book.active["D1:E4"] for cell in row):
        cell.fill = PatternFill("solid", fgColor="DDDDDD")
    book.save(source)
    assert not any("olour" in note for note in vlsched_xl.new_from_roster(tmp_path / "weekends.xlsx", source).notes)
    book.active["G2"].fill = PatternFill("solid", fgColor="FFFF00")
    book.active["B3"].font = Font(strike=True)
    book.save(source)
    notes = " ".join(vlsched_xl.new_from_roster(tmp_path / "site.xlsx", source).notes)
    assert "Colour is not read, and it alone seems to say something in 1 cell, such as Rota!G2" in notes
    assert "struck through was read like the rest, in 1 cell, such as Rota!B3" in notes


def test_a_hidden_sheet_is_left_out_and_named(tmp_path):
    sheets = {"Rota": [[None, *WEEK], *PEOPLE], "Draft": [[None, *WEEK], ["Alfa", *KILO]]}
    book = openpyxl.load_workbook(source := write_sheets(tmp_path / "rota.xlsx", sheets))
    book["Draft"].sheet_state = "hidden"
    book.save(source)
    result = vlsched_xl.new_from_roster(tmp_path / "site.xlsx", source)
    assert cells_of(result) == AS_TYPED
    assert any('hidden, so no duties were read from them: "Draft"' in note for note in result.notes)


@needs_libreoffice
@pytest.mark.parametrize("suffix", ["ods", "xls"])
def test_other_kinds_of_file(tmp_path, suffix):
    source = write_sheets(tmp_path / "rota.xlsx", {"Rota": [[None, *WEEK], *PEOPLE]})
    result = vlsched_xl.new_from_roster(tmp_path / "site.xlsx", libreoffice_saved(source, suffix))
    assert cells_of(result) == AS_TYPED


def test_names_and_codes_that_look_like_formulas_stay_text(tmp_path):
    source = write_csv(tmp_path / "rota.csv", [["Name", *WEEK], ["+Alfa", "=1+1", *ALFA[1:]], *PEOPLE[1:]])
    result = vlsched_xl.new_from_roster(tmp_path / "site.xlsx", source)
    cells = [cell for sheet in openpyxl.load_workbook(result.output) for row in sheet.iter_rows() for cell in row]
    assert [cell.data_type for cell in cells if cell.value in ("+Alfa", "=1+1")] == ["s"] * 4


@pytest.mark.parametrize(
    "title", ["Rota 1 - 7 March 2046", "Week ending 7 March 2046", "Semaine du 1er au 7 mars 2046", "KW 9 / 2046"]
)
def test_weekdays_alone_are_dated_by_the_title(tmp_path, title):
    result = bring(tmp_path, [[title], ["Name", *(f"{on:%a}" for on in WEEK)], *PEOPLE])
    assert (result.first, result.last) == (WEEK[0], WEEK[-1])


@pytest.mark.parametrize(
    "rows",
    [
        [["Opening hours", *["08:00-20:00"] * 7]],
        [["Teambesprechung", None, "13:00-14:00"]],
        [["Manager on duty", *["Alfa", "Kilo"] * 3]],
        [[], ["Control room", "0800 1234"], ["Site manager", "Lima", "0700-1900"]],
        [[], ["AL: Leave", "SK: Sick"]],
    ],
)
def test_rows_that_are_no_people(tmp_path, rows):
    result = bring(tmp_path, [["Name", *WEEK], *PEOPLE, *rows])
    assert (cells_of(result), len(result.skipped)) == (AS_TYPED, sum(map(bool, rows)))


def test_someone_with_no_duty_is_still_on_staff(tmp_path):
    rows = [["Name", *WEEK], PEOPLE[0], ["Lima"], PEOPLE[1], ["UPSTAIRS"], PEOPLE[2]]
    assert bring(tmp_path, rows).names == ("Alfa", "Lima", "Bravo", "Kilo")


def test_a_sheet_of_availability_is_no_roster(tmp_path):
    offers = [["Name", *days_from(MARCH + timedelta(7), 7)], ["Alfa", *["06:00-22:00"] * 7]]
    assert cells_of(bring(tmp_path, {"Rota": [["Name", *WEEK], *PEOPLE], "Availability": offers})) == AS_TYPED


def test_what_was_really_worked_beats_the_plan(tmp_path):
    rows = [
        ["Name", None, *WEEK],
        ["Alfa", "Soll", *ALFA],
        [None, "Ist", "K", "N", 8],
        ["Kilo", "Soll", *KILO],
        [None, "Ist"],
    ]
    assert cells_of(bring(tmp_path, rows)) == {"Alfa": "K|N|L|L|N|X|X", "Kilo": AS_TYPED["Kilo"]}


def test_contracts_beside_the_names(tmp_path):
    rows = [["Name", "Contract hours", *WEEK], ["Alfa", 37.5, *ALFA], ["Bravo", 160, *BRAVO], ["Kilo", 0.8, *KILO]]
    assert [row[7] for row in rows_of(bring(tmp_path, rows).output, "Staff")] == [37.5, "", ""]


@pytest.mark.parametrize(
    ("heading", "remark", "cell"),
    [
        ("Absence", "Sick", "Sick"),
        ("Absence", "JD", "06:00-14:00 (JD)?"),
        ("Sick", "yes", "Sick"),
        ("Sick", "no", "06:00-14:00"),
        ("Status", "-", "06:00-14:00"),
        ("Note", "covers leave", "06:00-14:00"),
        ("Shift", "AL", "06:00-14:00 AL"),
    ],
)
def test_a_list_may_keep_the_times_of_a_duty_that_is_not_worked(tmp_path, heading, remark, cell):
    rows = [
        ["Date", "Name", "Start", "End", heading],
        [MARCH, "Alfa", time(6), time(14), remark],
        [WEEK[1], "Kilo", time(6), time(14)],
    ]
    result = bring(tmp_path, rows)
    assert (cells_of(result)["Alfa"], result.duties) == (cell + "|" * 6, 1 + (cell == "06:00-14:00"))


def test_words_for_nobody_are_no_names(tmp_path):
    rows = [["Date", "06:00-14:00"], [WEEK[0], "Alfa"], [WEEK[1], "nobody"], [WEEK[2], "none + Kilo"], [WEEK[3], "n/a"]]
    assert bring(tmp_path, rows).names == ("Alfa", "Kilo")


@pytest.mark.parametrize("month", range(1, 13))
def test_a_month_week_under_week_keeps_its_short_weeks(tmp_path, month):
    weeks = calendar.monthcalendar(2046, month)
    rows = [[f"{calendar.month_name[month]} 2046"], [None, *calendar.day_abbr]]
    for week in weeks:
        rows.append([None, *(day or None for day in week)])
        for label, name in (("06:00-18:00", "Alfa"), ("18:00-06:00", "Bravo")):
            rows.append([label, *(name if day else None for day in week)])
    days = days_from(date(2046, month, 1), max(weeks[-1]))
    hours = {"Alfa": (360, 1080), "Bravo": (1080, 1800)}
    assert duties_in(bring(tmp_path, rows).output) == {(name, on): hours[name] for name in hours for on in days}


def test_days_that_are_formulas_with_no_value_are_not_dropped(tmp_path):
    source = write_csv(tmp_path / "rota.csv", [["Name", *WEEK[:5], "=F1+1", "=G1+1"], *PEOPLE])
    with pytest.raises(InputError, match=r'G1: this day is the formula "=F1\+1", which has no stored value'):
        vlsched_xl.new_from_roster(tmp_path / "site.xlsx", source)


def test_a_list_of_staff_above_dates_that_run_down(tmp_path):
    names = ["Alfa", "Bravo", "Charlie", "Delta"]
    staff = [["Employees", "Grade", "Asked for", "Remark"], *([name, "Senior", "Fridays", "New"] for name in names)]
    days = [[on, None, names[number % 4], names[number % 4]] for number, on in enumerate(WEEK)]
    result = bring(tmp_path, [*staff, [], ["Date", None, "Harbour", "Airfield"], *days])
    assert (list(result.names), result.unknown_codes) == (names, {"Harbour": 7, "Airfield": 7})
