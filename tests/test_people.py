from dataclasses import replace
from itertools import permutations

import pytest

import vlsched_xl
from vlsched_xl.model.edits.changes import differences, with_cleared_names
from vlsched_xl.model.pay import Tariff
from vlsched_xl.model.person import Person
from vlsched_xl.model.roster import Line
from vlsched_xl.model.settings import Settings
from vlsched_xl.model.shifts import Scheme
from vlsched_xl.pipeline.sources import open_file
from vlsched_xl.planners.lines.assign import assign
from vlsched_xl.planners.lines.situation import Situation

from .engines import Calculated
from .helpers import Workbook, on, small_input

TARIFF, SCHEME = Tariff(Settings(), 0), Scheme("", ())
SITUATION = Situation(wage=lambda person: person.wage or 12.15, line_cost=lambda codes: TARIFF.line(codes, SCHEME))
LINES = [
    Line(str(n), "AB"[n // 2], (code,) * 5 + ("OFF",) * 9) for n, code in enumerate(["0600", "0400", "1400", "2200"])
]


def test_assignment_has_the_least_wage_weighted_cost():
    people = [Person(f"Guard {wage}", wage) for wage in (14, 11, 30, 12, 17)]
    wages = {person.name: person.wage for person in people}

    def cost(names):
        return sum(wages[name] * TARIFF.line(line.codes, SCHEME) for line, name in zip(LINES, names, strict=True))

    placed = assign(people, LINES, SITUATION)
    assert cost([placed[line.id] for line in LINES]) == pytest.approx(min(map(cost, permutations(wages, 4))))


def test_supervisors_squads_and_preferences_come_before_cost():
    people = [
        Person("S1", 30, True),
        Person("S2", 29, True),
        Person("Owl", 20, prefers="night"),
        Person("Pinned", 9, squad="A"),
    ]
    assert assign(people, LINES, SITUATION) == {"0": "S1", "1": "Pinned", "2": "S2", "3": "Owl"}


def test_open_lines_are_shown_and_are_not_all_covered(small):
    with Workbook(small) as book:
        book.add("Staff", ["NA"])
        book.add("Staff", ["护卫 一"])
    result = vlsched_xl.build(small)
    after = Workbook(small, values=True)
    assert sorted(after.names().values()) == ["(open)"] * (result.guards - 2) + ["NA", "护卫 一"]
    assert after.book["Summary"]["A3"].value.startswith("Covered only once")


@pytest.mark.slow
def test_who_is_left_over_and_who_takes_a_leavers_line(small):
    with Workbook(small) as book:
        for number in range(len(book.rows) + 1):
            book.add("Staff", [f"Guard {number}", 10 + number])
    assert f"Left over, with no line: Guard {number}." in vlsched_xl.build(small).notes
    with Workbook(small) as book:
        names = book.names()
        line = next(guard for guard, name in names.items() if name == "Guard 0")
        book.cell(line, 3).value = "LEAVE"
        book.book["Staff"].delete_rows(2)
    vlsched_xl.build(small)
    after = Workbook(small)
    assert after.names() == names | {line: f"Guard {number}"}
    assert after.cell(line, 3).value != "LEAVE"
    assert "Guard 0" in after.text("Changes")


@pytest.mark.slow
def test_a_move_to_another_squad_takes_the_id_and_absences_along(small):
    with Workbook(small) as book:
        book.add("Staff", ["Guard One"])
    vlsched_xl.build(small)
    with Workbook(small) as book:
        guard = next(guard for guard, name in book.names().items() if name == "Guard One")
        book.cell(guard, 8).value = "SICK"
        other = next(squad for squad in book.header if squad != book.squads()[guard])
        book.book["Staff"]["D2"] = other
    vlsched_xl.build(small)
    after = Workbook(small)
    assert (after.squads()[guard], after.names()[guard], after.cell(guard, 8).value) == (other, "Guard One", "SICK")


@pytest.mark.slow
def test_leave_fills_cells_and_leaves_with_its_row(small):
    with Workbook(small) as book:
        planned = book.codes()
        book.add("Leave", ["G001", on(1), on(3), "sick"])
    vlsched_xl.build(small)
    with Workbook(small) as book:
        assert book.codes()["G001"][1:4] == ["SICK"] * 3
        book.book["Leave"].delete_rows(2)
    vlsched_xl.build(small)
    assert Workbook(small).codes() == planned


@pytest.mark.slow
def test_a_name_with_booked_leave_that_moves_is_not_all_covered(small):
    with Workbook(small) as book:
        one, other = book.working(1, "OFF")[0], book.working(1, "2200")[0]
        book.cell(one, "Name").value = "Guard One"
        book.add("Leave", ["Guard One", on(1), on(1)])
    vlsched_xl.build(small)
    assert Calculated(small).headline.startswith("All covered")
    with Workbook(small) as book:
        book.cell(one, "Name").value, book.cell(other, "Name").value = None, "Guard One"
    assert Calculated(small).headline.startswith("Inputs changed")


@pytest.mark.slow
def test_a_leaver_keeps_the_days_worked(small):
    with Workbook(small) as book:
        planned = book.codes()
        book.add("Staff", ["Leaver"])
    vlsched_xl.build(small)
    with Workbook(small) as book:
        guard = next(guard for guard, name in book.names().items() if name == "Leaver")
        book.cell(guard, 1).value, book.cell(guard, 9).value = "SICK", "0800"
        book.book["Staff"].delete_rows(2)
        book.set("Replan from", on(6))
    for _ in range(2):
        vlsched_xl.build(small)
        after = Workbook(small)
        (successor,) = set(after.rows) - set(planned)
        assert (after.names()[guard], after.codes()[guard]) == ("Leaver", book.codes()[guard][:6] + ["OFF"] * 8)
        assert after.codes()[successor] == ["OFF"] * 6 + planned[guard][6:]
        assert "0800 | no longer on the roster" in after.text("Changes")


@pytest.mark.slow
def test_a_name_typed_over_and_a_remark_typed_over_a_formula(small):
    with Workbook(small) as book:
        book.add("Staff", ["Guard One"])
    vlsched_xl.build(small)
    with Workbook(small) as book:
        guard = next(guard for guard, name in book.names().items() if name == "Guard One")
        book.cell(guard, "Name").value, book.cell(guard, "Check").value = "Guard Two", "has the keys"
    assert any("Guard One was taken off" in note for note in vlsched_xl.build(small).notes)
    assert Workbook(small).cell(guard, "Remarks").value == "has the keys"


@pytest.mark.slow
def test_lines_are_left_open_where_the_allowance_can_spare_them(tmp_path):
    path = vlsched_xl.build(small_input(tmp_path / "in.xlsx", {"Leave allowance": "50%", "Max hold-over": 0})).output
    with Workbook(path) as book:
        for number in range(len(book.rows) - 2):
            book.add("Staff", [f"Guard {number}"])
    assert vlsched_xl.build(path).open_slots == 0
    assert vlsched_xl.check(path).open_lines == 2
    assert Calculated(path).headline.startswith("All covered")


def test_someone_whose_name_was_cleared_is_not_new_on_the_roster(named):
    issued = open_file(named).stored.schedule
    cleared, *others = issued.rows
    typed = issued.with_rows([replace(cleared, name=""), *others])
    back_on_a_new_row = issued.with_rows([*others, replace(cleared, id="G011")])
    assert differences(with_cleared_names(issued, typed), back_on_a_new_row, first_day=0) == ((), 1.0)
