"""A plan by staff, built again while it is being worked: nobody is moved without need, least of all today."""

import shutil

import pytest

import vlsched_xl

from .helpers import Workbook, on
from .staff_helpers import changed_cells, full_timers, lines, staff_input

STAFF = [["Name", "Hours a week", "Last day"], *full_timers(8)[1:], ["Casual", 0]]
NAMES = [name for name, _ in STAFF[1:-1]]


@pytest.fixture(scope="module")
def trained_built(tmp_path_factory):
    values = {"Training days": 1, "Min days in a row": 2, "Min days off": 2}
    return vlsched_xl.build(staff_input(tmp_path_factory.mktemp("trained") / "in.xlsx", values, STAFF)).output


@pytest.fixture
def trained(trained_built, tmp_path):
    return tmp_path / shutil.copy(trained_built, tmp_path)


def training_days(path):
    return {name: line.index("TRG") for name, line in lines(path).items() if name in NAMES}


def find(path, *works):
    """Someone, and a day from which their days are worked and off like this."""
    return next(
        (name, day)
        for name in NAMES
        for line in [[code != "OFF" for code in lines(path)[name]]]
        for day in range(len(line))
        if tuple(line[day : day + len(works)]) == works
    )


def changed_by_a_replan(path):
    """One that nothing calls for."""
    with Workbook(path) as book:
        book.add("Requests", ["Casual", on(13), None, "OFF"])
    before = lines(path)
    assert vlsched_xl.build(path).solved
    return changed_cells(before, lines(path))


@pytest.mark.slow
def test_a_holiday_that_comes_too_late_for_one_changes_no_cell(trained):
    before, days = lines(trained), training_days(trained).values()
    assert min(days) < max(days)
    result = vlsched_xl.build(trained, settings={"Holidays": str(on(max(days))), "Replan from": on(min(days) + 1)})
    assert lines(trained) == before
    assert any("replaces nobody's training" in note for note in result.notes)


@pytest.mark.slow
def test_a_holiday_that_one_has_had_stays_for_all(trained):
    first = min(training_days(trained).values())
    vlsched_xl.build(trained, settings={"Holidays": str(on(10))})
    before = lines(trained)
    assert all(before[name].count("HOL") == 1 for name in NAMES)
    result = vlsched_xl.build(trained, settings={"Holidays": "none", "Replan from": on(first + 1)})
    assert lines(trained) == before
    assert any("HOL stays" in note for note in result.notes)


@pytest.mark.slow
@pytest.mark.parametrize("is_past", [False, True])
def test_a_call_in_that_leaves_one_day_off_moves_nobody(trained, is_past):
    name, day = find(trained, True, False, False, True)
    with Workbook(trained) as book:
        book.cell(book.id_of(name), day + 1).value = "2200-2300"
        book.set("Replan from", on(day + 2 if is_past else 0))
        book.set("Min rest", 0)
    assert vlsched_xl.check(trained).broken_rules == ()
    assert changed_by_a_replan(trained) == []


@pytest.mark.slow
def test_a_call_in_that_stands_alone_moves_nobody(trained):
    with Workbook(trained) as book:
        book.cell(book.id_of("Casual"), 5).value = "E"
    assert changed_by_a_replan(trained) == []


@pytest.mark.slow
def test_a_call_in_excuses_no_other_short_run(tmp_path):
    staff = [*full_timers(5), ["Casual", 0]]
    path = vlsched_xl.build(staff_input(tmp_path / "in.xlsx", {"Min days in a row": 2}, staff)).output
    with Workbook(path) as book:
        book.cell(book.id_of("Casual"), 2).value = "E"
        book.add("Requests", ["Casual", on(8), None, "E", "yes"])
    vlsched_xl.build(path)
    line = lines(path)["Casual"]
    assert line[1:4] == ["OFF", "E", "OFF"] and line[8] == "E" and (line[7], line[9]) != ("OFF", "OFF")


@pytest.mark.slow
def test_a_training_day_that_was_typed_over_is_not_given_again(trained):
    with Workbook(trained) as book:
        book.cell(book.id_of("Guard 1"), training_days(trained)["Guard 1"]).value = "0800"
    assert changed_by_a_replan(trained) == []
    assert any("training day is missing" in note for note in vlsched_xl.build(trained).notes)


@pytest.mark.slow
def test_trading_names_plans_nothing_again(trained):
    with Workbook(trained) as book:
        book.trade("Guard 1", "Guard 2")
    assert not vlsched_xl.build(trained).solved


def leaving(path, name, last_day):
    with Workbook(path) as book:
        book.entry("Staff", name)["Last day"].value = on(last_day)
    result = vlsched_xl.build(path)
    assert not any("training day is missing" in note for note in result.notes)
    return lines(path)[name]


@pytest.mark.slow
def test_a_leaver_gets_no_new_training_day(trained):
    name, day = max(training_days(trained).items(), key=lambda item: item[1])
    assert "TRG" not in leaving(trained, name, day - 1)


@pytest.mark.slow
def test_a_leavers_last_run_may_be_short(trained):
    name, day = find(trained, True, False, False, True)
    before = lines(trained)[name]
    assert leaving(trained, name, day + 3)[day + 1 : day + 4] == before[day + 1 : day + 4]


@pytest.mark.slow
def test_of_equal_changes_the_one_with_most_notice_is_made(tmp_path):
    values = {"Min days in a row": 1, "Min days off": 1, "Max extra hours": 20}
    path = vlsched_xl.build(staff_input(tmp_path / "in.xlsx", values, full_timers(9))).output
    before = lines(path)
    with Workbook(path) as book:
        book.entry("Staff", "Guard 1")["Hours a week"].value = 28
        book.set("Replan from", on(3))
    vlsched_xl.build(path)
    changed = changed_cells(before, lines(path))
    assert len(changed) == 2 and min(day for _, day in changed) > 5
