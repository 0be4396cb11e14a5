"""`new --from`: what the cells mean, and what is written beside the roster."""

from datetime import date, time, timedelta

import pytest

import vlsched_xl
from vlsched_xl import InputError
from vlsched_xl.cli import main

from .helpers import Workbook
from .roster_helpers import MARCH, bring, cells_of, days_from, duties_in, inputs_of, rows_of
from .roster_layouts import write_sheets

WEEK = days_from(MARCH, 7)
ROTA = [["Name", *WEEK], ["Alfa", *"EEENNX", "AL"], ["Bravo", *"NNXEEEE"], ["Kilo", "AL", *"XNXXNN"]]


def meanings(result):
    return {code: (start, end, means) for code, start, end, means, *_ in rows_of(result.output, "Shifts")}


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize(
    ("typed", "minutes"),
    [
        ("6am-2pm", (360, 840)),
        ("8:00-20:00 Gate", (480, 1200)),
        ("7a-7p", (420, 1140)),
        ("0730–1930", (450, 1170)),
        ("22h à 6h", (1320, 1800)),
        ("6.30 bis 14.30 Uhr", (390, 870)),
        ("Night 10 PM to 6 AM", (1320, 1800)),
        ("4pm-12am", (960, 1440)),
        ("noon-midnight", (720, 1440)),
        ("07:00-07:00", (420, 1860)),
        ("08:00-12:00, 12:30-17:00", (480, 1020)),
    ],
)
def test_times_in_any_spelling(tmp_path, typed, minutes):
    result = bring(tmp_path, [["Name", *WEEK], ["Alfa", typed]])
    assert duties_in(result.output) == {("Alfa", MARCH): minutes}
    assert cells_of(result) == {"Alfa": typed + "|" * 6}


@pytest.mark.parametrize(
    "typed",
    [
        "9-5",
        "4pm-12pm",
        "9pm-5pm",
        "12am-8pm",
        "E",
        "Early",
        "8",
        "0700",
        "17-08 on call",
        "08-16?",
        "Mon 8-16, Tue 10-18",
    ],
)
def test_hours_are_never_guessed(tmp_path, typed):
    result = bring(tmp_path, [["Name", *WEEK], ["Alfa", typed, typed, "06:00-14:00"]])
    assert (result.unknown_codes, result.duties) == ({typed: 2}, 1)
    assert rows_of(result.output, "Shifts")[0][:5] == [typed, "", "", "", 2]


@pytest.mark.parametrize("on_its_own_sheet", [False, True])
@pytest.mark.parametrize(
    "legend",
    [
        [["E = 07:00-15:00"], ["N = 9pm-7am"], ["AL = Annual leave"], ["X = Day off"]],
        [["Key: E=07:00-15:00 N=21:00-07:00 AL=Annual leave X=off"]],
        [["E: Early 07:00-15:00; N: Night 21:00-07:00; AL: leave; X: rest day"]],
        [["E - Early (07:00-15:00)\nN - Night (21:00-07:00)\nAL - Holiday\nX - Off (unpaid)"]],
        [["Early (E) 07:00-15:00", "Night (N) 21:00-07:00", "Annual leave (AL)", "Day off (X)"]],
        [["E", "Early", time(7), time(15)], ["N", "Night", time(21), time(7)], ["AL", "Urlaub"], ["X", "frei"]],
        [["Early", "07:00-15:00", "E"], ["Night", "21:00-07:00", "N"], ["Leave", None, "AL"], ["Off", None, "X"]],
        [["Code", "Start", "Hours"], ["E", "07:00", 8], ["N", "21:00", 10], ["AL", "leave"], ["X", "off"]],
        [
            ["Code", "Hours", "From", "To", "Text"],
            ["E", time(8), 7, 15],
            ["N", time(10), 21, "07"],
            ["AL", 8, 9, 17, "Leave"],
            ["X", 0, None, None, "Off"],
        ],
        [["Code", "E", "N", "AL", "X"], ["Start", time(7), time(21), "Leave", "Off"], ["End", time(15), time(7)]],
        [
            ["Code", "Break", "Hours"],
            ["E", "10-10:30", "07-15"],
            ["N", "02-03", "21-07"],
            ["AL", None, "Leave"],
            ["X", None, "Off"],
        ],
        [["Legend"], ["E", "N", "AL", "X"], ["07:00-15:00", "21:00-07:00", "Vacaciones", "Libre"]],
    ],
)
def test_a_legend_in_any_form_and_on_any_sheet(tmp_path, legend, on_its_own_sheet):
    result = bring(tmp_path, {"Rota": ROTA, "Info": legend} if on_its_own_sheet else [*ROTA, [], *legend])
    assert meanings(result) == {
        "E": ("07:00", "15:00", ""),
        "N": ("21:00", "07:00", ""),
        "AL": ("", "", "leave"),
        "X": ("", "", "off"),
    }
    assert (result.people, result.duties, result.hours) == (3, 14, 7 * 8 + 7 * 10)


def test_a_small_letter_that_the_legend_tells_from_its_capital(tmp_path):
    result = bring(tmp_path, [["Name", *WEEK], ["Alfa", *"FFfFFff"], [], ["F = 06:00-14:00"], ["f = frei"]])
    assert (cells_of(result), result.hours) == ({"Alfa": "F|F|OFF|F|F|OFF|OFF"}, 32)


def test_a_month_of_weekdays_is_a_month(tmp_path):
    days = [on for on in days_from(MARCH, 31) if on.weekday() < 5]
    result = bring(tmp_path, [["Name", *days], ["Alfa", *["09:00-17:00"] * len(days)]])
    assert (days[-1].day, result.last.day, result.days) == (30, 31, 31)


def test_a_legend_beside_the_roster(tmp_path):
    legend = [["Key"], ["E", "07-15"], ["N", "21-07"], ["X", "off", None, "AL", "leave"]]
    result = bring(tmp_path, [[*row, None, *entry] for row, entry in zip(ROTA, legend, strict=True)])
    assert (result.unknown_codes, result.hours) == ({}, 7 * 8 + 7 * 10)


@pytest.mark.parametrize(
    "legend",
    [
        [["E", "Early"]],
        [["E", "On call 17:00-08:00"]],
        [["E", "7-3"]],
        [["E", "Mon-Fri 07:00-15:00, Sat 08:00-14:00"]],
        [["E = 07:00-15:00"], ["E = 06:00-14:00"]],
        [["E", 7, 15]],
        [["Alfa", "E", "May 10-13"]],
        [["Lima", "N", "N", "E", "Off"]],
        [["E", "Early", "D", "08:00-16:00"]],
    ],
)
def test_a_legend_that_leaves_a_doubt_gives_no_hours(tmp_path, legend):
    assert "E" in bring(tmp_path, {"Rota": ROTA, "Info": legend}).unknown_codes


def test_build_names_the_codes_that_are_still_blank_and_then_infers_the_minimums_anew(tmp_path):
    result = bring(tmp_path, [*ROTA, [], ["E = 07:00-15:00"]])
    assert result.unknown_codes == {"N": 7, "X": 5, "AL": 2}
    with pytest.raises(InputError) as raised:
        vlsched_xl.build(result.output)
    assert [(problem.where, problem.cause) for problem in raised.value.problems] == [
        ("Shifts!B2", 'the code "N" has no meaning yet; it stands in 7 cells of the Roster'),
        ("Shifts!B3", 'the code "X" has no meaning yet; it stands in 5 cells of the Roster'),
        ("Shifts!B4", 'the code "AL" has no meaning yet; it stands in 2 cells of the Roster'),
    ]
    with Workbook(result.output) as book:
        shifts = book.book["Shifts"]
        shifts["B2"], shifts["C2"], shifts["D3"], shifts["D4"] = "21:00", "07:00", "off", "leave"
    assert inputs_of(result.output).requirements.day(1) == (1,) * 30 + (0,) * 12 + (1,) * 6


def test_a_night_that_is_split_at_midnight_is_one_duty(tmp_path):
    cells = ["00:00-06:00", "22:00-24:00", "00:00-06:00 / 22:00-00:00", "0:00-6:00", None, "18:00-24:00", "14:00-22:00"]
    result = bring(tmp_path, [["Name", *WEEK], ["Alfa", *cells]])
    assert cells_of(result) == {"Alfa": "|22:00-06:00|22:00-06:00|||18:00-24:00|14:00-22:00"}
    assert (result.duties, result.hours) == (4, 30)
    assert any("began before the roster: 1 night into Thu 1 Mar" in note for note in result.notes)


@pytest.mark.parametrize(
    ("first", "days", "period_days"),
    [
        (MARCH, 31, 31),
        (MARCH, 92, 31),
        (date(2046, 3, 5), 42, 42),
        (date(2046, 3, 5), 84, 28),
        (date(2046, 3, 5), 5, 7),
    ],
)
def test_the_period_is_the_roster_or_its_first_part(tmp_path, first, days, period_days):
    result = bring(tmp_path, [["Name", *days_from(first, days)], ["Alfa", *["09:00-17:00"] * days]])
    period = inputs_of(result.output).period
    assert (result.start, result.days) == (period.start, period.days) == (first, period_days)


def test_a_long_roster_that_is_under_way_starts_with_the_period_of_today(tmp_path):
    first = date.today() - timedelta(60)
    first += timedelta(first.day == 1)
    result = bring(tmp_path, [["Name", *days_from(first, 112)], ["Alfa", *["09:00-17:00"] * 112]])
    assert result.start == first + timedelta(56)


def test_the_minimums_are_what_the_roster_usually_provides(tmp_path):
    days = days_from(date(2046, 3, 5), 21)
    second = ["08:00-12:00" if on.weekday() < 5 and on != days[7] else None for on in days]
    result = bring(tmp_path, [["Name", *days], ["Alfa", *["08:00-16:00"] * 21], ["Bravo", *second]])
    inputs = inputs_of(result.output)
    assert inputs.requirements.day(7) == (0,) * 16 + (2,) * 8 + (1,) * 8 + (0,) * 16
    assert inputs.requirements.day(5) == (0,) * 16 + (1,) * 16 + (0,) * 16
    assert result.minimums_inferred and "should be checked" in inputs.on_inferred[0]


def test_minimums_staff_and_leave_in_their_file_are_taken_along(tmp_path):
    sheets = {
        "Rota": [["Name", *WEEK], ["Alfa", *["08:00-16:00"] * 7]],
        "Requirements": [["Time", "Mon-Sun"], *([time(hour), 2] for hour in range(24))],
        "Staff": [["Name", "Hours a week"], ["Alfa", 30], ["Bravo", 0]],
        "Leave": [["Person", "From", "To"], ["Alfa", WEEK[1], WEEK[2]]],
    }
    result = bring(tmp_path, sheets)
    inputs = inputs_of(result.output)
    assert not result.minimums_inferred and not inputs.on_inferred
    assert set(inputs.requirements.people) == {2}
    assert [person.terms.week_minutes for person in inputs.staff] == [1800, 0]
    assert [(leave.first, leave.last) for leave in inputs.leave] == [(WEEK[1], WEEK[2])]


def test_the_command_says_what_was_read_and_what_to_do(tmp_path, capsys):
    source = write_sheets(tmp_path / "rota.xlsx", {"Rota": [["North gate"], *ROTA, [], ["E = 07:00-15:00"]]})
    assert main(["new", str(tmp_path / "site.xlsx"), "--from", str(source)]) == 0
    said = capsys.readouterr().out
    assert "3 people, Thu 1 Mar 2046 to Wed 7 Mar 2046: 7 duties, 56 hours, not counting unknown codes." in said
    assert 'Rota, row 1 ("North gate"): a title or a remark' in said
    assert '"N" (7), "X" (5), "AL" (2)' in said
    assert "inferred from what the roster usually provides, and should be checked" in said


def test_their_own_file_is_never_the_one_that_is_written(tmp_path, capsys):
    source = write_sheets(tmp_path / "rota.xlsx", {"Rota": ROTA})
    before = source.read_bytes()
    assert main(["new", str(source), "--from", str(source)]) == 2
    assert "will not be overwritten" in capsys.readouterr().err
    assert source.read_bytes() == before


def test_duties_that_have_no_date_are_no_legend(tmp_path):
    before = [["Last month", None], ["E", "Off"], ["E", "Off"], ["N", "Off"]]
    result = bring(tmp_path, [[*row, None, *more] for row, more in zip(ROTA, before, strict=True)])
    assert set(result.unknown_codes) == {"E", "N", "X", "AL"}


def test_a_list_s_other_columns_are_no_legend(tmp_path):
    rows = [[on, "Alfa", "A", "A", "08:00-17:00 site open"] for on in WEEK]
    result = bring(tmp_path, [["Date", "Name", "Shift", "Building", "Reception"], *rows])
    assert result.unknown_codes == {"A": 7}


@pytest.mark.parametrize(
    ("label", "code"), [("Day (8-15 / 10-16)", "Day (8-15/10-16)"), ("Desk 9-15 / 15-21", "Desk 9-15/15-21?")]
)
def test_a_duty_with_other_hours_for_each_of_its_people_is_asked_about(tmp_path, label, code):
    result = bring(tmp_path, [["Shift", *WEEK], [label, *["Alfa / Bravo"] * 7], ["Night 22:00-08:00", *["Kilo"] * 7]])
    assert (result.unknown_codes, result.hours) == ({code: 14}, 70)


def with_a_meaning(path, row, meaning):

    with Workbook(path) as book:
        shifts = book.book["Shifts"]
        shifts.cell(row, [cell.value for cell in shifts[1]].index("Means") + 1).value = meaning
    return path


@pytest.mark.parametrize("meaning", ["on call", "of", "AL", 8, "17:00-08:00 on call"])
@pytest.mark.parametrize("row", [2, 3])
def test_an_unknown_word_under_means_is_refused(tmp_path, row, meaning):
    path = bring(tmp_path, [["Name", *WEEK], ["Alfa", *"EEEXXEE"], [], ["E = 07:00-15:00"], ["X = off"]]).output
    with pytest.raises(InputError) as raised:
        inputs_of(with_a_meaning(path, row, meaning))
    problem = raised.value.problems[0]
    assert (problem.where, problem.cause) == (f"Shifts!D{row}", f'"{meaning}" is not one of the words for Means')
    assert "off, leave, sick or training" in problem.remedy


@pytest.mark.parametrize("example", ["zone1", "ward", "dispatch"])
def test_an_unknown_word_under_means_is_refused_in_every_way_to_plan(tmp_path, example):
    with Workbook(vlsched_xl.new(tmp_path / "site.xlsx", example=example)) as book:
        shifts = book.book["Shifts"]
        shifts.delete_rows(1, shifts.max_row)
        shifts.tables.clear()
        for row, values in enumerate([["Code", "Start", "End", "Means"], ["OC", "17:00", "01:00", "on call"]], 1):
            for column, value in enumerate(values, 1):
                shifts.cell(row, column, value)
    with pytest.raises(InputError, match='Shifts!D2: "on call" is not one of the words for Means'):
        inputs_of(book.path)


@pytest.mark.slow
def test_an_unknown_word_under_means_is_a_warning_in_a_schedule_in_use(tmp_path):
    path = vlsched_xl.build(bring(tmp_path, [["Name", *WEEK], ["Alfa", *"EEEEE"], [], ["E = 07-15"]]).output).output
    notes = vlsched_xl.check(with_a_meaning(path, 2, "on call")).notes
    assert any('Shifts!D2: "on call" is not one of the words for Means. It has no effect.' in note for note in notes)


def test_only_a_status_that_says_so_lets_a_listed_duty_count(tmp_path):
    remarks = [("Confirmed", None), (None, "covers for sick colleague"), ("Published", None), ("Declined", None)]
    remarks += [("Swapped", None), ("Not confirmed", None), ("Confirmed", "called in sick")]
    rows = [[f"Guard {n % 3}", MARCH + timedelta(n), "08:00", "16:00", *said] for n, said in enumerate(remarks)]
    result = bring(tmp_path, [["Employee", "Date", "Start", "End", "Status", "Notes"], *rows])
    assert (result.duties, len(result.unknown_codes)) == (3, 4)


def test_a_row_for_the_bank_is_a_line_however_few_its_duties(tmp_path):
    rows = [["Guard 1", *"DDNN--D"], ["Guard 2", *"NN--DDN"], ["Bank", None, None, "D"], ["D = 07:00-19:00"]]
    assert "Bank" in bring(tmp_path, [["Name", *days_from(MARCH, 7)], *rows, ["N = 19:00-07:00"]]).names
