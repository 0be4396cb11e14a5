"""`new --from` checks its own result: a roster is read rightly, or refused for its true cause."""

import calendar
import random
from datetime import date, time

import openpyxl
import pytest
from openpyxl.styles import Font, PatternFill

import vlsched_xl
from vlsched_xl import InputError

from .helpers import ROOT
from .roster_damage import HARMFUL, HARMLESS
from .roster_helpers import MARCH, bring, cells_of, days_from, duties_in, rows_of
from .roster_layouts import Writer, random_rota, write_sheets
from .test_roster_layouts import ALFA, AS_TYPED, BRAVO, KILO, PEOPLE, WEEK, problem_of, turned

EARLY, LATE, NIGHT = "06:00-14:00", "14:00-22:00", "22:00-06:00"
IN_TIMES = [
    [name, *({"E": EARLY, "L": LATE, "N": NIGHT, "X": "OFF"}[cell] for cell in cells)] for name, *cells in PEOPLE
]
ROTA = [["Name", *WEEK], *PEOPLE]
NOW = date(date.today().year, 6, 1)
pytestmark = pytest.mark.slow_after_the_first
both_ways = pytest.mark.parametrize("turn", [list, turned])


def styled(folder, sheets, change):
    """`change` is given the workbook before it is read."""
    book = openpyxl.load_workbook(source := write_sheets(folder / "rota.xlsx", sheets))
    change(book)
    book.save(source)
    return vlsched_xl.new_from_roster(folder / "site.xlsx", source)


def lines_for(days):
    """Everyone's cells for these dates, which differ from week to week."""
    return [[name, *(cells[on.toordinal() % 6] for on in days)] for name, *cells in PEOPLE]


def as_typed(days):
    return {name: "|".join(cells) for name, *cells in lines_for(days)}


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("damage", [*HARMLESS, *HARMFUL])
def test_a_random_roster_with_random_damage_is_read_as_it_is_or_refused(tmp_path, damage, seed):
    rng = random.Random(f"{damage.__name__} {seed}")
    rota = random_rota(rng)
    writer = Writer(rota, rng)
    try:
        result = bring(tmp_path, damage(writer))
    except InputError as error:
        assert damage in HARMFUL, writer
        assert "Name in A1" in error.problems[-1].remedy
    else:
        assert (duties_in(result.output), result.people) == (rota.expected(), len(rota.names)), writer


# Names


@both_ways
@pytest.mark.parametrize(
    "names",
    [
        ["April", "May", "June"],
        ["Friday", "Alfa", "Bravo"],
        ["Sam", "Dom", "Di"],
        ["Day", "Alfa Holiday", "Kilo Post"],
        ["Team A", "Team B", "Team C"],
        ["Shift A", "Shift B", "Shift C"],
        ["Guard 1", "Guard 2", "Guard 3"],
        ["AB", "CD", "EF"],
        [1, 2, 3],
        [17, 4, 52],
        [1200, 1205, 1730],
        ["0042", "0815", "2201"],
        [45001, 45390, 47002],
    ],
)
@pytest.mark.parametrize("heading", ["Name", None])
def test_people_may_be_called_like_other_things(tmp_path, turn, heading, names):
    rows = [[heading, *WEEK], *([name, *cells] for name, (_, *cells) in zip(names, PEOPLE, strict=True))]
    assert cells_of(bring(tmp_path, turn(rows))) == dict(zip(map(str, names), AS_TYPED.values(), strict=True))


def test_one_name_that_is_also_a_word_is_pointed_out(tmp_path):
    result = bring(tmp_path, [*ROTA, ["Friday", *ALFA]])
    assert any('delete its row on Roster and on Staff: "Friday" (Rota!A5)' in note for note in result.notes)


@pytest.mark.parametrize(
    "rows",
    [
        [["Staff no.", "Role", *WEEK], [501, "Nurse", *ALFA], [502, "Nurse", *BRAVO], [503, "Porter", *KILO]],
        [["Hours", "ID", "Name", *WEEK], [40, 501, None, *ALFA], [40, 502, None, *BRAVO], [32, 503, None, *KILO]],
        [["Date", "Shift", "Badge"], *([on, "E", 501 + day % 3] for day, on in enumerate(WEEK))],
        [["Date", "Shift", "Name"], *([on, "E", 501 + day % 3] for day, on in enumerate(WEEK))],
        [["Shift", *WEEK], [EARLY, *[501, 502] * 3], [LATE, *[503] * 7]],
    ],
)
def test_staff_who_are_known_only_by_number(tmp_path, rows):
    assert sorted(bring(tmp_path, rows).names) == ["501", "502", "503"]


def without_names(heading, labels):
    return [[heading, *WEEK], *([label, *cells] for label, (_, *cells) in zip(labels, IN_TIMES, strict=True))]


@both_ways
@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (without_names("Name", [None] * 3), "no name beside them"),
        (without_names(None, [None] * 3), "no name beside them"),
        (without_names("Week", ["Week 1", "Week 2", "Week 3"]), 'no name beside them; "Week 1" is none'),
        (without_names(None, [EARLY, LATE, NIGHT]), "but it is a time"),
        (without_names(None, [time(6), time(14), time(22)]), "but it is a time"),
        (without_names(None, ["Early", "Late", "Night"]), "but it is a duty"),
        (without_names("Hours", [40, 32, 24]), 'but it is a figure under "Hours"'),
        (without_names(None, [37.5, 22.5, 30]), "but it is a figure"),
        (without_names("Role", ["Nurse", "Porter", "Nurse"]), "where several rows have the same"),
        (without_names("Role", ["Nurse", "Nurse", "Porter"]), "cannot work them as well"),
        (without_names("Name", ["Alfa", None, None]), "have no name of their own"),
        (without_names("Name", ["Alfa", None, "Kilo"]), "have no name of their own"),
        ([["Name", *WEEK], PEOPLE[0], [None, *BRAVO], PEOPLE[2]], "have no name of their own"),
        ([["Name", "Post", *WEEK], [None, "Gate", *ALFA], [None, "Yard", *BRAVO]], 'no names under "Name"'),
        ([[*WEEK, "Sum"], [*ALFA, 40], [*BRAVO, 32]], "but it is a figure"),
        ([["Name", *WEEK], ["Team 1"], [None, *ALFA], ["Team 2"], [None, *BRAVO]], "no name beside them"),
        ([["Shift", *WEEK], [EARLY, *[2] * 7], [LATE, *[1] * 7]], "only numbers"),
    ],
)
def test_what_is_no_name_is_refused(tmp_path, turn, rows, cause):
    assert cause in problem_of(tmp_path, turn(rows))


def test_a_year_of_one_person_and_a_row_for_each_week(tmp_path):
    year = [[calendar.month_name[month], *(ALFA * 4)] for month in range(1, 13)]
    assert "but it is a month" in problem_of(tmp_path, [["2046", *range(1, 29)], *year])
    weeks = [[on, *ALFA] for on in days_from(date(2046, 3, 5), 14)[::7]]
    assert "but it is a date" in problem_of(tmp_path, [["From", *calendar.day_abbr], *weeks])


def wall_calendar(year, month, form):
    rows = [[f"{calendar.month_name[month]} {year}"], [None, *calendar.day_name]]
    for number, week in enumerate(calendar.monthcalendar(year, month), 1):
        days, cells = [day or None for day in week], [("Alfa" if day % 2 else EARLY) if day else None for day in week]
        rows += {
            "two rows": [[None, *days], [None, *cells]],
            "numbered weeks": [[f"Week {number}", *days], [None, *cells]],
            "dates": [[None, *(day and date(year, month, day) for day in days)], [None, *cells], []],
            "one cell": [[None, *(day and f"{day}\n{cell}" for day, cell in zip(days, cells, strict=True))]],
            "side by side": [[None, *(one for day, cell in zip(days, cells, strict=True) for one in (cell, day))]],
        }[form]
    if form == "side by side":
        rows[1] = [None, *(name for name in calendar.day_name for _ in range(2))]
    return rows


@pytest.mark.parametrize("form", ["two rows", "numbered weeks", "dates", "one cell", "side by side"])
@pytest.mark.parametrize(("year", "month"), [(2046, 3), (2048, 2), (2046, 12)])
def test_a_wall_calendar_is_called_one(tmp_path, year, month, form):
    assert "this is a wall calendar" in problem_of(tmp_path, wall_calendar(year, month, form))


def duty_list(headings, *more):
    return [headings, *([on, shift, *more] for on in WEEK for shift in ("E", "L", "N"))]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (duty_list(["Date", "Shift", "On duty"], 501), "C1: this is a list with a row for each duty, but the numbers"),
        (duty_list(["Date", "Shift", "Guards"], 2), 'numbers under "Guards" could be people, or how many'),
        (duty_list(["Date", "Shift", "Name"]), 'no names under "Name"'),
        (duty_list(["Datum", "Dienst", "Name", "Gebäude"], None, "Nord"), 'no names under "Name"'),
        (duty_list(["Date", "Shift"]), "no column with names was found"),
        (duty_list(["Date", "Shift", "Start", "End"], time(6), time(14)), "no column with names was found"),
        ([["Name", "Day", "Shift"], *(["Alfa", day, "E"] for day in calendar.day_name)], "weekdays and no dates"),
        (
            [
                ["Name", "Week", "Day", "Start", "End"],
                *(["Alfa", week, day, time(9), time(17)] for week in ("W9", "W10") for day in calendar.day_name),
            ],
            "C1: this is a list with a row for each duty, but it has weekdays and no dates",
        ),
        (
            [["Tag", "Name", "Dienst"], *([day, name, "F"] for day in ("Mo", "Mi", "Fr") for name in ("Alfa", "Kilo"))],
            "weekdays and no dates",
        ),
    ],
)
def test_a_list_that_lacks_its_names_or_its_dates(tmp_path, rows, cause):
    assert cause in problem_of(tmp_path, rows)


@both_ways
@pytest.mark.parametrize(
    "labels", [[None, "Alfa", None, None, "Bravo", None], [None, None, "Alfa", None, None, "Bravo"]]
)
def test_names_in_the_middle_or_at_the_foot_of_their_rows(tmp_path, turn, labels):
    spells = ["06:00-09:00", "10:00-13:00", "14:00-17:00"] * 2
    rows = [["Name", *WEEK], *([label, *[spell] * 7] for label, spell in zip(labels, spells, strict=True))]
    assert "does not stand beside the first of them" in problem_of(tmp_path, turn(rows))


def test_a_post_beside_each_day_is_no_column_of_names(tmp_path):
    head = [[None, *(cell for on in WEEK for cell in (None, on, None))], ["Bar", *[None, "Start", "End"] * 7]]
    work = ["Floor", "08:00", "16:00"] * 7
    rows = [*head, ["Alfa", *work], [None, *work], ["Bravo"], [None, *work], ["Kilo", *work]]
    assert 'A5: people have several rows each, and "Bravo"' in problem_of(tmp_path, rows)


def test_split_duties_in_a_second_row_are_still_one_person_s(tmp_path):
    rows = [["Name", *WEEK], ["Alfa", *["07:00-11:00"] * 7], [None, *["16:00-20:00"] * 7], *IN_TIMES[1:]]
    assert cells_of(bring(tmp_path, rows))["Alfa"].startswith("07:00-11:00 / 16:00-20:00|")


@pytest.mark.parametrize("stray", [1845, "ext. 204", "see notice board", 3])
@pytest.mark.parametrize("teams", [("Gate team", "Yard team"), ("Station 1", "Station 2"), ("Gate", "Yard")])
def test_a_heading_with_a_stray_cell_is_no_person(tmp_path, teams, stray):
    rows = [["Name", *WEEK], [teams[0]], *PEOPLE[:2], [teams[1], None, None, stray], PEOPLE[2]]

    def embolden(book):
        for cell in ("A2", "A5") if teams[0] == "Gate" else ():
            book.active[cell].font = Font(bold=True)

    result = styled(tmp_path, {"Rota": rows}, embolden)
    assert [row[:2] for row in rows_of(result.output, "Roster")] == [
        ["Alfa", teams[0]],
        ["Bravo", teams[0]],
        ["Kilo", teams[1]],
    ]
    assert f'Rota, row 5 ("{teams[1]}"): a heading, so its "{stray}" is no duty' in result.skipped


@pytest.mark.parametrize("cell", ["E", "Secondment", LATE])
def test_someone_with_one_cell_is_no_heading(tmp_path, cell):
    rows = [["Name", *WEEK], ["Gate team"], *PEOPLE, ["Lima Ward", None, cell]]
    assert cells_of(bring(tmp_path, rows))["Lima Ward"] == f"|{cell}|||||"


@pytest.mark.parametrize(
    ("typed", "cells"),
    [
        ("Alfa (for Bravo)", {"Alfa": EARLY}),
        ("Alfa (covering Bravo)", {"Alfa": EARLY}),
        ("Alfa [für Bravo]", {"Alfa": EARLY}),
        ("Alfa for Bravo", {"Alfa": EARLY}),
        ("Alfa\n(swap with Bravo)", {"Alfa": EARLY}),
        ("Alfa*", {"Alfa": EARLY}),
        ("Alfa (for Bravo) Kilo", {"Alfa": EARLY, "Kilo": EARLY}),
        ("Lima (for Bravo)", {"Lima": EARLY}),
        ("Alfa\n06:00-10:00", {"Alfa": "06:00-10:00"}),
        ("06:00-10:00 Alfa", {"Alfa": "06:00-10:00"}),
        ("Alfa - sick", {"Alfa": "sick"}),
        ("Alfa (trainee)", {"Alfa": f"{EARLY} (trainee)?"}),
        ("Alfa until noon", {"Alfa": f"{EARLY} (until noon)?"}),
        ("Alfa (am) Bravo (pm)", {"Alfa": f"{EARLY} (am)?", "Bravo": f"{EARLY} (pm)?"}),
        ("Alfa am / Bravo pm", {"Alfa": f"{EARLY} (am)?", "Bravo": f"{EARLY} (pm)?"}),
        ("Lima (Papa) Zulu", {"Lima (Papa) Zulu": EARLY}),
        ("Alfa Early", {"Alfa Early": EARLY}),
        ("Lima (Agency)", {"Lima (Agency)": EARLY}),
    ],
)
def test_a_remark_after_a_name_makes_no_other_person(tmp_path, typed, cells):
    rows = [["Date", EARLY], [WEEK[0], typed], [WEEK[1], "Alfa"], [WEEK[2], "Bravo"], [WEEK[3], "Kilo"]]
    first_day = {name: line.split("|")[0] for name, line in cells_of(bring(tmp_path, rows)).items()}
    assert first_day == {"Alfa": "", "Bravo": "", "Kilo": ""} | cells


def test_a_remark_after_a_name_in_one_of_the_weeks(tmp_path):
    days = days_from(MARCH, 14)
    second = lines_for(days[7:])
    second[0][0], second[1][0] = "Alfa (new number)", "Bravo*"
    rows = [["Name", *days[:7]], *lines_for(days[:7]), [], ["Name", *days[7:]], *second]
    assert cells_of(bring(tmp_path, rows)) == as_typed(days)


# Codes that are numbers

IN_DIGITS = [["Name", *WEEK], ["Alfa", 1, 1, 2, 2, 3, "OFF", "OFF"], ["Bravo", 2, 2, 3, "OFF", "OFF", 1, 1]]
DIGITS = [["Code", "Start", "End"], [1, "06:00", "14:00"], [2, "14:00", "22:00"], [3, "22:00", "06:00"]]


@pytest.mark.parametrize("place", [2, 3])
def test_a_number_under_a_code_that_is_a_number_is_asked_about(tmp_path, place):
    rows = [*IN_DIGITS[:place], [None, None, 3], *IN_DIGITS[place:]]
    assert bring(tmp_path, {"Rota": rows, "Key": DIGITS}).unknown_codes == {f"{place - 1} (3)?": 1}


def test_a_duty_under_one_that_is_struck_through_replaces_it(tmp_path):
    def strike(book):
        book["Rota"]["C2"].font = Font(strike=True)

    result = styled(tmp_path, {"Rota": [*IN_DIGITS[:2], [None, None, 3], IN_DIGITS[2]], "Key": DIGITS}, strike)
    assert cells_of(result)["Alfa"] == "1|3|2|2|3|OFF|OFF"
    assert any("gave way to the duty typed next to it, in 1 cell, such as Rota!C2" in note for note in result.notes)


def test_hours_and_changes_under_codes_that_are_numbers(tmp_path):
    rows = [*IN_DIGITS[:2], [None, 8, 8, 8, 8, 8], IN_DIGITS[2], [None, 8, 8, 8, 0, 0, 8, 8]]
    assert cells_of(bring(tmp_path, rows))["Alfa"] == "1|1|2|2|3|OFF|OFF"
    rows = [["Name", None, *WEEK], ["Alfa", "Soll", *IN_DIGITS[1][1:]], [None, "Ist", 3, 8]]
    (tmp_path / "site.xlsx").unlink()
    assert cells_of(bring(tmp_path, rows))["Alfa"] == "3|1|2|2|3|OFF|OFF"


# Legends

WITH_AL = [["Name", *WEEK], ["Alfa", "AL", *IN_TIMES[0][2:]], *IN_TIMES[1:]]
COLOURS = ["FFC7CE", "C6EFCE", "FFEB9C", "BDD7EE", "D9D2E9", "F8CBAD"]


def paint(sheet, cells, colours=COLOURS):
    for cell, colour in zip(cells.split(), colours, strict=False):
        sheet[cell].fill = PatternFill("solid", fgColor=colour)


@pytest.mark.parametrize(
    ("key", "coloured"),
    [
        ([["Audit", "AL", "Swapped", "Sick", "Agency"]], "A1 B1 C1 D1 E1"),
        ([["Audit", "AL", "Swapped", "Sick", "Agency"]], ""),
        ([["AL", "Sick"]], "A1 B1"),
        ([["Key:", "AL", "Sick", "TOIL", "Training"]], "B1 C1 D1 E1"),
        ([[None, "AL", None, "Sick", None, "Agency"]], "A1 C1 E1"),
        ([["Key"], ["AL"], ["Sick"], ["Agency"]], "A2 A3 A4"),
        ([["AL", "Sick"], ["TOIL", "Training"]], "A1 B1 A2 B2"),
        ([["AL", "09:00-17:00", "Agency"]], "A1 B1 C1"),
    ],
)
def test_a_key_to_colours_is_no_legend(tmp_path, key, coloured):
    result = styled(tmp_path, {"Rota": [*key, [], *WITH_AL]}, lambda book: paint(book.active, coloured))
    assert result.unknown_codes == {"AL": 1}
    assert any("not taken for a legend" in note and '"AL" (Rota!' in note for note in result.notes)


@pytest.mark.parametrize(
    ("coloured", "colours"),
    [
        ("A1 A2", COLOURS),
        ("A1 B1 A2 B2", [COLOURS[0]] * 2 + [COLOURS[1]] * 2),
        ("A1 A2 B1 B2", [*COLOURS[:2], "EEEEEE", "EEEEEE"]),
    ],
)
def test_a_legend_may_have_colours(tmp_path, coloured, colours):
    sheets = {"Rota": WITH_AL, "Key": [["AL", "Annual leave"], ["SL", "Sick"]]}
    assert not styled(tmp_path, sheets, lambda book: paint(book["Key"], coloured, colours)).unknown_codes


@pytest.mark.parametrize("is_hidden", [False, True])
@pytest.mark.parametrize(
    "other",
    [
        [[None, 2044, 2045], ["Alfa", "L", "Vacation"], ["Bravo", None, "OFF"]],
        [["Alfa", "L", "Vacation"]],
        [["Name", "Christmas", "New Year"], ["Alfa", "E", "Sick"], ["Bravo", "L", "Off"]],
        [[None, "Saturday", "Sunday"], ["Zulu", "L", "Off"], ["Lima", "E", "09:00-17:00"]],
        [[None, date(2045, 12, 24), date(2045, 12, 25)], ["Zulu", "L", "Off"]],
        [["Zulu", "E", "Off"], ["Lima", "E", "Off"], ["Papa", "L", "Off"]],
        [["E"], ["L"], ["N"], ["Off"]],
        [["Off", "E", "L", "N"]],
    ],
)
def test_an_old_roster_or_a_list_of_choices_is_no_legend(tmp_path, other, is_hidden):
    def hide(book):
        book["Past"].sheet_state = "hidden" if is_hidden else "visible"

    assert set(styled(tmp_path, {"Rota": ROTA, "Past": other}, hide).unknown_codes) == set("ELNX")


@pytest.mark.parametrize(
    "lists",
    [
        [["E", EARLY], ["L", LATE], ["N", NIGHT], ["X", "Off"]],
        [["Alfa", None, "E", EARLY], ["Bravo", None, "L", LATE], ["Kilo", None, "N", NIGHT], [None, None, "X", "Off"]],
        [
            ["Staff", "Code", "Times"],
            ["Alfa", "E", EARLY],
            ["Bravo", "L", LATE],
            ["Kilo", "N", NIGHT],
            [None, "X", "Off"],
        ],
    ],
)
def test_a_legend_may_be_hidden_and_stand_beside_a_list_of_staff(tmp_path, lists):
    def hide(book):
        book["Lists"].sheet_state = "hidden"

    assert styled(tmp_path, {"Rota": ROTA, "Lists": lists}, hide).hours == 15 * 8


def test_a_meaning_is_shown_with_its_cell(tmp_path):
    result = bring(tmp_path, {"Rota": ROTA, "Key": [["Early", "E", EARLY], [], ["X = Day off"]]})
    assert any('"E" is 06:00-14:00 (Key!B1)' in note and '"X" is off (Key!A3)' in note for note in result.notes)
    in_the_legend = {row[0]: row[5] for row in rows_of(result.output, "Shifts")}
    assert in_the_legend == {"E": "Early 06:00-14:00 (Key!B1)", "X": "Day off (Key!A3)", "L": "", "N": ""}


# Dates


@pytest.mark.parametrize("has_weekdays", [False, True])
@pytest.mark.parametrize("months_over", ["none", "first", "others", "all"])
@pytest.mark.parametrize(
    ("first", "before", "after"),
    [(date(2047, 1, 1), 5, 0), (date(2047, 1, 1), 3, 2), (date(2046, 12, 1), 0, 4), (date(2048, 3, 1), 2, 0)],
)
def test_days_that_lead_into_the_month_of_the_title_or_out_of_it(
    tmp_path, first, before, after, months_over, has_weekdays
):
    days = days_from(date.fromordinal(first.toordinal() - before), before + 31 + after)
    named = {"none": [], "first": days[:1], "others": [days[0]] * bool(before) + [days[-after]] * bool(after)}
    named["all"] = [days[0], *(on for on in days if on.day == 1)]
    rows = [
        [f"Duty plan {first:%B %Y}"],
        [None, *(f"{on:%B}" if on in named[months_over] else None for on in days)],
        ["Name", *(on.day for on in days)],
        *[[None, *(f"{on:%a}" for on in days)]] * has_weekdays,
        *lines_for(days),
    ]
    result = bring(tmp_path, rows)
    assert (result.first, cells_of(result)) == (days[0], as_typed(days))


@pytest.mark.parametrize(
    ("head", "cause"),
    [
        ([["Rota January 2046"], ["Name", *WEEK]], 'but the title says "Rota January 2046"'),
        ([["Dienstplan März 2045"], ["Name", *WEEK]], "the days run from Thu 1 Mar 2046 to Wed 7 Mar 2046"),
        ([["Rota May 2046"], ["Name", *(f"{on:%d %b}" for on in WEEK)]], "but the title says"),
        ([["Week commencing 5 July 2046"], ["Name", *WEEK]], "but the title says"),
        ([["Rota 2045"], ["Name", *(f"{on:%a %d %b}" for on in WEEK)]], "the weekdays do not fit"),
        ([[f"Rota {NOW.year - 1}"], ["Name", *(f"{on:%a %d %b}" for on in days_from(NOW, 7))]], "but the title says"),
        ([["Week commencing 3 March 2046"], ["Name", *(f"{on:%a}" for on in WEEK)]], "neither begin nor end"),
        ([["Week commencing 7 March 2046"], ["Name", *(f"{on:%a}" for on in WEEK)]], "neither begin nor end"),
    ],
)
def test_dates_that_contradict_the_title(tmp_path, head, cause):
    assert cause in problem_of(tmp_path, [*head, *PEOPLE])


@pytest.mark.parametrize(
    "title",
    [
        ["Printed 20 January 2046"],
        ["Updated January 2046"],
        ["Last updated:", "January 2046"],
        [date(2046, 1, 20)],
        ["Rota from January 2046"],
        ["January - June 2046"],
        ["Rota 2045/46"],
        ["February 2046"],
        ["May Ward"],
    ],
)
def test_a_title_that_contradicts_nothing(tmp_path, title):
    assert bring(tmp_path, [title, *ROTA]).first == MARCH


def test_weekdays_that_contradict_the_dates_of_a_list(tmp_path):
    rows = [
        ["Date", "Day", "Name", "Shift"],
        *([on, day, "Alfa", "E"] for on, day in zip(WEEK, calendar.day_name, strict=True)),
    ]
    assert "the weekdays do not fit the dates: 2046-03-01 is a Thu" in problem_of(tmp_path, rows)


DAY_FORMS = {
    "date": lambda days: [["Name", *days]],
    "bare": lambda days: [["Name", *(on.day for on in days)]],
    "weekdays below": lambda days: [["Name", *(f"{on.day}." for on in days)], [None, *(f"{on:%A}" for on in days)]],
    "with totals": lambda days: [[None, *(f"{on:%a} {on.day}" for on in days), "Total"]],
}


@pytest.mark.parametrize("form", DAY_FORMS)
@pytest.mark.parametrize(
    ("first", "lengths"),
    [
        (MARCH, (14, 14, 3)),
        (date(2048, 2, 1), (14, 14, 1)),
        (date(2046, 4, 1), (28, 2)),
        (date(2046, 4, 1), (2, 26, 2)),
        (date(2046, 12, 1), (2, 7, 7, 7, 7, 1)),
        (date(2046, 12, 1), (10, 10, 10, 1, 14)),
    ],
)
def test_a_short_block_keeps_its_own_dates(tmp_path, first, lengths, form):
    days, rows = days_from(first, sum(lengths)), [[f"Rota {first:%B %Y}"]]
    for place, length in enumerate(lengths):
        part = days[sum(lengths[:place]) :][:length]
        rows += [*DAY_FORMS[form](part), *lines_for(part), []]
    result = bring(tmp_path, rows)
    assert (result.first, cells_of(result)) == (first, as_typed(days))


@pytest.mark.parametrize("second", [PEOPLE, [["Alfa", *BRAVO], ["Bravo", *KILO], ["Kilo", *ALFA]]])
@pytest.mark.parametrize(
    "between", [[], [["Week 2"]], [["Name", *range(1, 8)]], [["Name", "20th", "22nd"]], [[None, "8 Mrach", "9 Mrach"]]]
)
def test_a_block_may_not_borrow_the_dates_of_another(tmp_path, between, second):
    rows = [["March 2046"], ["Name", *range(1, 8)], *PEOPLE, [], *between, *second]
    assert "come a second time, with no dates of their own" in problem_of(tmp_path, rows)


def test_the_same_people_may_come_again_for_other_days_of_the_same_dates(tmp_path):
    days = [[name, *(cell if cell == "E" else None for cell in cells)] for name, *cells in PEOPLE]
    others = [[name, *(None if cell == "E" else cell for cell in cells)] for name, *cells in PEOPLE]
    assert cells_of(bring(tmp_path, [["Name", *WEEK], ["Gate team"], *days, ["Yard team"], *others])) == AS_TYPED


def test_someone_called_may_is_no_title_of_the_next_week(tmp_path):
    second = [["Name", *range(8, 15)], *PEOPLE, ["May", *ALFA]]
    result = bring(tmp_path, [["March 2046"], ["Name", *range(1, 8)], *PEOPLE, ["May", "E"], *second])
    assert (result.first, result.last, result.people) == (MARCH, date(2046, 3, 14), 4)


def test_a_refusal_shows_the_plain_layout_which_is_read(tmp_path):
    assert "Name in A1, the dates from B1 to the right" in problem_of(tmp_path, [["Name", "Phone"], ["Alfa", 123]])
    assert bring(tmp_path, [["Name", *WEEK], *IN_TIMES]).duties == 15


# What looks odd, and is right


@pytest.mark.parametrize(
    "rows",
    [
        [["Ward staff", "March", *WEEK], *([None, *line] for line in PEOPLE)],
        [["Name", None, *WEEK], *([None, *line] for line in PEOPLE)],
        [["Rota"], ["Audit June 2046"], *ROTA],
        [["North ward"], ["Please book your leave for August 2046 now"], *ROTA],
        [*ROTA, [], *ROTA],
        [["Name", *WEEK], ["Team A"], *PEOPLE[:2], ["Team B"], *PEOPLE[1:]],
        [*ROTA, [], ["Hours"], *([name, 8, 8, 8, 8, 8, 0, 0] for name, *_ in PEOPLE)],
    ],
)
def test_an_odd_roster_that_is_right_is_read(tmp_path, rows):
    assert cells_of(bring(tmp_path, rows)) == AS_TYPED


def test_crews_and_shifts_may_have_the_same_letters(tmp_path):
    rows = [["Crew", *WEEK], ["A", *"ABBAABB"], ["B", *"BAABBAA"], [], [f"A = {EARLY}"], [f"B = {LATE}"]]
    assert bring(tmp_path, rows).duties == 14


def test_codes_of_the_legend_are_no_people(tmp_path):
    rows = [[None, *WEEK], ["E", *["Gate"] * 7], ["L", *["Gate"] * 7], [], [f"E = {EARLY}"], [f"L = {LATE}"]]
    assert '"E" stands where a name should be, but it is a code, which Rota!A5 explains' in problem_of(tmp_path, rows)


def test_two_vacant_lines_are_two(tmp_path):
    rows = [["Name", *WEEK], IN_TIMES[0], *(["Vacant", *cells] for _, *cells in IN_TIMES[1:])]
    assert bring(tmp_path, rows).hours == 15 * 8


def test_names_in_a_list_under_on_duty(tmp_path):
    rows = [["Date", "On duty", "Shift"], *([on, name, EARLY] for on in WEEK for name in ("Alfa", "Kilo"))]
    assert bring(tmp_path, rows).names == ("Alfa", "Kilo")


def test_the_same_bare_days_for_another_place(tmp_path):
    def table(*names):
        return [["Shift", *range(1, 8)], [EARLY, *[names[0]] * 7], [LATE, *[names[1]] * 7]]

    assert bring(tmp_path, [["March 2046"], *table("Alfa", "Bravo"), ["South"], *table("Kilo", "Lima")]).duties == 28


@pytest.mark.parametrize("title", ["Week ending 11 March 2046", "w/e 11 March 2046", "Week commencing 4 March 2046"])
def test_monday_to_friday_under_the_date_of_a_sunday(tmp_path, title):
    result = bring(tmp_path, [[title], ["Name", *calendar.day_abbr[:5]], *(line[:6] for line in PEOPLE)])
    assert result.first == date(2046, 3, 5)


def test_a_first_block_whose_days_lead_nowhere_is_not_dropped(tmp_path):
    rows = [["Name", *days_from(date(2046, 1, 1), 2)], *(line[:3] for line in PEOPLE), [], *ROTA]
    assert "B1: these days have lines of duties under them" in problem_of(tmp_path, rows)


def test_a_list_of_staff_with_their_first_days_is_no_roster(tmp_path):
    joined = zip(["Alfa", "Bravo", "Kilo", "Lima"], days_from(MARCH, 400)[::100], strict=True)
    rows = [["Name", "Date", "Shift"], *([name, on, "Nights"] for name, on in joined)]
    assert "this list has one date for each person" in problem_of(tmp_path, rows)


@pytest.mark.parametrize(("corner", "cause"), [("Name", "have sentences beside them"), (None, "it is a sentence")])
def test_a_page_of_notes_under_some_dates_is_no_roster(tmp_path, corner, cause):
    notes = [["Parking", "Use the gate at the back"], ["Radios", "Hand them in before you go home"]]
    assert cause in problem_of(tmp_path, {"Rota": ROTA, "Notes": [[corner, *WEEK], *notes]})


def test_one_of_our_schedules_is_called_one(tmp_path):
    with pytest.raises(InputError, match="this is one of our schedules"):
        vlsched_xl.new_from_roster(tmp_path / "site.xlsx", ROOT / "tests/fixtures/format-3.xlsx")


def test_a_legend_below_dates_that_run_down_does_not_stand_in_for_their_names(tmp_path):
    rows = [*turned([WEEK, ALFA, BRAVO]), [], ["E", "06:00", "14:00"], ["L", "14:00", "22:00"]]
    assert "it has dates down, but these cells have no name beside them" in problem_of(tmp_path, rows)
