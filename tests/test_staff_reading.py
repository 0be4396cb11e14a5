"""Reading terms, requests and the shifts' own codes."""

import shutil

import pytest

import vlsched_xl
from vlsched_xl.model.errors import Unreadable
from vlsched_xl.model.spelling.availability import unavailable_times
from vlsched_xl.pipeline.sources import open_file

from .helpers import ROOT, START, Workbook, on, pay_rows, small_input
from .staff_helpers import CODED_SHIFTS, staff_input


def read(path):
    return open_file(path).read({}, START)


def problem(path):
    with pytest.raises(vlsched_xl.InputError) as error:
        read(path)
    (found,) = error.value.problems
    return str(found)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Sun", "Sun"),
        ("no Sundays", "Sun"),
        ("Mon, Tue", "Mon|Tue"),
        ("Mon Tue", "Mon-Tue"),
        ("weekends; Nights", "Sat-Sun|nights"),
        ("Mon-Fri 08:00-15:00", "Mon-Fri 08:00–15:00"),
        ("Mon – Fri 8am – 3pm", "Mon-Fri 08:00–15:00"),
        ("Mon & Wed 22:00-06:00", "Mon, Wed 22:00–06:00"),
        ("Mon, Tue 08:00-15:00", "Mon|Tue 08:00–15:00"),
        ("Fri nights\nSat", "Fri nights|Sat"),
        ("nights and weekends", "nights|Sat-Sun"),
        ("Wed after 18:00, before 7am", "Wed 18:00–24:00|daily 00:00–07:00"),
        ("Sa, So", "Sat|Sun"),
        ("none", ""),
    ],
)
def test_unavailable_as_people_type_it(typed, meant):
    assert "|".join(map(str, unavailable_times(typed))) == meant


@pytest.mark.parametrize("typed", ["Sundy", "Mon 9-5", "after 5", "every other Sat", "only nights", on(3), 7, "Mon x"])
def test_unavailable_is_never_guessed(typed):
    with pytest.raises(Unreadable):
        unavailable_times(typed)


def test_contracts_as_people_type_them(tmp_path):
    typed = [37.5, "37,5", "37:30", "20 h", None, "full-time", "50%", 0, "casual"]
    staff = [["Name", "Weekly hours"], *([f"Guard {number}", hours] for number, hours in enumerate(typed))]
    people = read(staff_input(tmp_path / "in.xlsx", {"Hours per period": 76}, staff)).inputs.staff
    assert [person.terms.week_minutes / 60 for person in people] == [37.5, 37.5, 37.5, 20, 38, 38, 19, 0, 0]


@pytest.mark.parametrize(
    ("heading", "value", "words"),
    [
        ("Hours a week", 0.8, 'Staff!B2: "0.8" looks like a share of full time. Type the hours, such as 32.'),
        ("Hours a week", 160, "Staff!B2"),
        ("Unavailable", "Sundy", "Staff!B2"),
        ("Unavailble", "Sun", 'Did you mean "Unavailable"?'),
        ("Availability", "Mon-Fri", "seems to say when people can work"),
        ("FTE", 0.5, "seems to give contracts"),
        ("Max day in a row", 3, 'Did you mean "Max days in a row"?'),
        ("Max days in a row", 99, "Staff!B2"),
        ("Max days in a row", 1, "Staff!B2: Min days in a row (2) is above"),
    ],
)
def test_bad_terms_are_refused_by_cell(tmp_path, heading, value, words):
    values = {"Plan by": "staff", "Min days in a row": 2}
    assert words in problem(staff_input(tmp_path / "in.xlsx", values, [["Name", heading], ["Guard 1", value]]))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["Gaurd 1", on(1), None, "OFF"], 'Requests!A2: nobody is called "Gaurd 1". Did you mean "Guard 1"?'),
        (["Guard 1", on(3), on(1), "OFF"], "Requests!C2"),
        (["Guard 1", on(1), None, "0700"], 'Requests!D2: "0700" is no shift of this site. Type OFF, a shift (E, L, N,'),
        (["Guard 1", on(1), None, "not OFF"], "Requests!D2"),
        (["Guard 1", on(1), None, None], "Requests!D2: Wish is blank"),
        (["Guard 1", on(1), None, "OFF", "please"], "Requests!E2"),
    ],
)
def test_bad_requests_are_refused_by_cell(tmp_path, row, words):
    assert words in problem(staff_input(tmp_path / "in.xlsx", requests=[row]))


@pytest.mark.parametrize("code", ["OFF", "0600", "E", "A+B", "Straße", "Muchtoolong"])
def test_a_code_that_could_mean_something_else_is_refused(tmp_path, code):
    assert "Shifts!C5" in problem(staff_input(tmp_path / "in.xlsx", Shifts=[*CODED_SHIFTS, ["09:00", 8, code]]))


@pytest.mark.parametrize(
    ("values", "staff", "requests", "way"),
    [
        ({}, [["Name", "Hours a week"], ["Guard 1"]], [], "squads"),
        ({}, [["Name", "Hours a week"], ["Guard 1", 0]], [], "staff"),
        ({}, [["Name", "Unavailable"], ["Guard 1", "Sun"]], [], "staff"),
        ({}, [["Name"], ["Guard 1"]], [["Guard 1", on(1), None, "OFF"]], "staff"),
        ({"Plan by": "Staff"}, [["Name"], ["Guard 1"]], [], "staff"),
        ({"Plan by": "squads"}, [["Name", "Unavailable"], ["Guard 1", "ask first"]], [], "squads"),
    ],
)
def test_which_way_auto_takes(tmp_path, values, staff, requests, way):
    reading = read(staff_input(tmp_path / "in.xlsx", values, staff, requests))
    assert reading.inputs.plan_by == way
    assert any("have no effect, as Plan by is squads" in n for n in reading.notes) == (
        values.get("Plan by") == "squads"
    )


def test_a_plan_by_staff_needs_staff(tmp_path):
    for staff in ([["Name"]], [["Name", "First day"], ["Guard 1", on(14)]]):
        assert "Staff has nobody" in problem(small_input(tmp_path / "in.xlsx", {"Plan by": "staff"}, Staff=staff))


@pytest.mark.slow
def test_a_released_workbook_keeps_its_own_sheets_and_columns_of_our_new_names(tmp_path):
    path = tmp_path / shutil.copy(ROOT / "tests/fixtures/format-2.xlsx", tmp_path)
    with Workbook(path) as book:
        for name in ("Requests", "Fairness"):
            book.book.create_sheet(name).append(["Radios", "Torches"])
        book.book["Own sheet"]["F1"] = "=Requests!A1"
        staff = book.book["Staff"]
        staff["J1"], staff["J2"] = "Unavailable", "ask first"
    before = Workbook(path).codes()
    result = vlsched_xl.build(path)
    book = Workbook(path)
    assert (result.plan_by, result.solved, book.codes()) == ("squads", False, before)
    assert book.text("My Requests") == book.text("Fairness") == "Radios | Torches"
    assert book.book["Own sheet"]["F1"].value == "='My Requests'!A1"


def test_squads_show_codes_too_and_a_new_code_solves_nothing(small):
    with Workbook(small) as book:
        before, sheet = book.codes(), book.book["Shifts"]
        for row, code in enumerate(["Code", "Früh", "S", "N"], 1):
            sheet.cell(row, 5, code)
        guard = book.working(3, "OFF")[0]
        book.cell(guard, 3).value, before[guard][3] = "n + 1", "2200+1"
    assert not vlsched_xl.build(small).solved
    names = {"0600": "Früh", "1400": "S", "2200": "N"}
    expected = {guard: [names.get(code[:4], code[:4]) + code[4:] for code in line] for guard, line in before.items()}
    assert Workbook(small).codes() == expected
    assert {"Früh", "N+1"} <= {row["code"] for row in pay_rows(small)}
    calendar = vlsched_xl.export(small, ics=small.parent / "calendars").files
    assert any("Shift N+1" in file.read_text("utf-8") for file in calendar)
