"""A plan by staff, built again: what stays, and how little moves."""

import pytest

import vlsched_xl

from .helpers import Workbook, on, twelves_input
from .staff_helpers import changed_cells, full_timers, hours, least_rest, lines, staff_input, table, times_of


def someone_on(book, day, code):
    return book.names()[book.working(day, code)[0]]


def test_typing_alone_moves_nothing_and_gets_cover(staffed):
    with Workbook(staffed) as book:
        for guard in book.working(9, "N"):
            book.cell(guard, 9).value = "SICK"
    typed = lines(staffed)
    result = vlsched_xl.build(staffed)
    assert (result.solved, lines(staffed), result.short_slots) == (False, typed, 16)
    assert not any("more hours a week" in note or "Could not be" in note for note in result.notes)
    checked = vlsched_xl.check(staffed)
    assert checked.uncovered == () and "N" in {proposal.code for proposal in checked.cover}


def test_cover_keeps_to_availability_musts_and_contracts(tmp_path):
    staff = [
        ["Name", "Hours a week", "Unavailable", "Max extra hours", "Wage"],
        *([f"Guard {number}", 40, None, 0, 10] for number in range(1, 6)),
        ["Casual 1", 0, "Wed", None, 10],
        ["Casual 2", 0, None, None, 10],
        ["Casual 3", 0, None, 4, 10],
        ["Casual 4", 0, None, None, 99],
    ]
    path = vlsched_xl.build(
        staff_input(tmp_path / "in.xlsx", (), staff, [["Casual 2", on(9), None, "OFF", "x"]])
    ).output
    with Workbook(path) as book:
        for guard in (guard for code in "ELN" for guard in book.working(9, code)[1:]):
            book.cell(guard, 9).value = "LEAVE"
        book.cell(book.working(9, "L")[0], 9).value = "SICK"
    assert [(cover.name, cover.code) for cover in vlsched_xl.check(path).cover] == [("Casual 4", "L")]


@pytest.mark.slow
def test_a_later_request_changes_few_cells_and_changes_lists_them(tmp_path):
    staffed = vlsched_xl.build(staff_input(tmp_path / "in.xlsx", (), full_timers(8))).output
    before = lines(staffed)
    with Workbook(staffed) as book:
        name = someone_on(book, 9, "L")
        book.add("Requests", [name, on(9), None, "OFF", "yes"])
    result = vlsched_xl.build(staffed)
    changed = changed_cells(before, lines(staffed))
    assert (result.solved, result.short_slots, vlsched_xl.check(staffed).broken_rules) == (True, 0, ())
    assert (name, 9) in changed and len(changed) <= 4
    listed = table(staffed, "Changes", "Who")
    assert {row["Who"].partition(" (")[0] for row in listed} == {name for name, _ in changed}
    assert {row["From"] for row in listed} <= {"E", "L", "N", "OFF"}
    assert not vlsched_xl.build(staffed).solved


@pytest.mark.slow
def test_a_change_that_needs_nothing_moves_nothing(staffed):
    before = lines(staffed)
    with Workbook(staffed) as book:
        book.add("Requests", ["Guard 7", on(3), None, "OFF"])
    assert (vlsched_xl.build(staffed).solved, lines(staffed)) == (True, before)


@pytest.mark.slow
def test_past_days_and_typed_cells_stay_through_a_leaver_and_a_fresh_build(staffed):
    with Workbook(staffed) as book:
        book.cell(book.id_of("Guard 7"), 10).value = "0900-1300"
        book.cell(book.id_of("Guard 4"), 12).value = "SICK"
        book.entry("Staff", "Guard 1")["Last day"].value = on(6)
        book.set("Replan from", on(5))
    before = lines(staffed)
    assert vlsched_xl.check(staffed).open_lines == 1
    for fresh in (False, True):
        result = vlsched_xl.build(staffed, fresh=fresh)
        after = lines(staffed)
        assert min(day for _, day in changed_cells(before, after)) >= 5
        assert (after["Guard 7"][10], after["Guard 4"][12]) == ("0900-1300", "SICK")
        assert set(after["Guard 1"][7:]) == {"OFF"} and Workbook(staffed).open_rows() == []
        assert (result.short_slots, result.open_slots, vlsched_xl.check(staffed).broken_rules) == (0, 0, ())


@pytest.mark.slow
def test_a_joiner_gets_their_hours_and_moves_nobody(staffed):
    before = lines(staffed)
    with Workbook(staffed) as book:
        book.add("Staff", ["Guard 8", 24])
    vlsched_xl.build(staffed)
    assert (changed_cells(before, lines(staffed)), hours(lines(staffed)["Guard 8"])) == ([], 48)


@pytest.mark.slow
def test_a_new_post_is_manned_with_few_changes(tmp_path):
    staff = [*full_timers(5), ["Guard 6", 0]]
    path = vlsched_xl.build(staff_input(tmp_path / "in.xlsx", (), staff)).output
    before = lines(path)
    with Workbook(path) as book:
        book.add("Posts", ["Event", "Daily", "14:00", "22:00", len(book.working(8, "L")), on(8)])
    assert vlsched_xl.build(path).short_slots == 0
    # The hours of whoever comes in are given back, and their days off must still come in pairs.
    assert len(changed_cells(before, lines(path))) <= 6


def test_typed_breaches_are_kept_and_reported_and_no_more_are_planned(staffed):
    with Workbook(staffed) as book:
        guard = book.id_of("Guard 3")
        book.cell(guard, 7).value, book.cell(guard, 8).value = "N", "0600-1000"
    vlsched_xl.build(staffed, fresh=True)
    broken = {(problem.name, problem.rule, problem.date) for problem in vlsched_xl.check(staffed).broken_rules}
    assert broken == {("Guard 3", "unavailable", on(7)), ("Guard 3", "rest", on(8))}


@pytest.mark.slow
def test_the_next_period_follows_a_later_change_to_this_one(staffed):
    following = vlsched_xl.build(staffed, next_period=True).output
    early = someone_on(Workbook(following), 0, "E")
    with Workbook(staffed) as book:
        book.cell(book.id_of(early), 13).value = "2100-0700"
    assert vlsched_xl.build(staffed, next_period=True).solved
    assert least_rest(["N", *lines(following)[early]]) >= 10


@pytest.mark.slow
def test_a_corrected_name_keeps_its_days_and_its_requests(tmp_path):
    staff = [["Name", "Hours a week"], ["Gaurd 1", 36], *([f"Guard {number}", 36] for number in range(2, 6))]
    path = vlsched_xl.build(staff_input(tmp_path / "in.xlsx", (), staff, [["Gaurd 1", on(2), None, "N"]])).output
    before = lines(path)
    with Workbook(path) as book:
        book.entry("Staff", "Gaurd 1")["Name"].value = "Guard 1"
    vlsched_xl.build(path)
    assert lines(path)["Guard 1"] == before["Gaurd 1"]
    assert table(path, "Fairness")[0]["Wishes met"] == 1


@pytest.mark.slow
def test_a_longer_period_keeps_the_days_that_were_issued(staffed):
    before = lines(staffed)
    result = vlsched_xl.build(staffed, settings={"Period days": 21})
    assert result.short_slots == 0
    assert len(changed_cells(before, {name: line[:14] for name, line in lines(staffed).items()})) <= 2


@pytest.mark.slow
def test_a_site_goes_from_squads_to_staff_and_back_with_its_past_and_its_own_column(tmp_path):
    path = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", staff=11)).output
    assert "set Plan by to staff" in Workbook(path).text("Summary")
    with Workbook(path) as book:
        guard = book.id_of("Guard 1")
        book.cell(guard, 9).value = "SICK"
        sheet, row = book.rows[guard]
        sheet.cell(9, 19, "Phone"), sheet.cell(row, 19, "123")
        book.set("Replan from", on(4))
    before = lines(path)
    for way in ("staff", "squads"):
        result = vlsched_xl.build(path, settings={"Plan by": way})
        book = Workbook(path)
        assert (result.plan_by, "Fairness" in book.book) == (way, way == "staff")
        assert all(book.by_name()[name][:4] == line[:4] for name, line in before.items())
        guard = book.id_of("Guard 1")
        assert (book.cell(guard, 9).value, book.cell(guard, "Phone").value) == ("SICK", "123")
        assert not any(times_of(code) for line in book.by_name().values() for code in line if code != "TRG")
        if way == "staff":
            assert (len(book.by_name()), result.short_slots, vlsched_xl.check(path).broken_rules) == (11, 0, ())


@pytest.mark.slow
def test_traded_names_keep_the_traded_shifts_whatever_their_contracts(staffed):
    before = lines(staffed)
    with Workbook(staffed) as book:
        book.trade("Guard 1", "Guard 6")
    for _ in range(2):
        vlsched_xl.build(staffed)
        assert lines(staffed) == before | {"Guard 1": before["Guard 6"], "Guard 6": before["Guard 1"]}
    assert "Changes" not in Workbook(staffed).book
