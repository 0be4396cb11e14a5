"""Cover day by day, and what is said when the Time limit ends it. No test here depends on the clock."""

import json
import random
from itertools import product

import pytest

import vlsched_xl
from vlsched_xl.app import reports
from vlsched_xl.cli import main
from vlsched_xl.optimize.cover import day_by_day, options, propose
from vlsched_xl.optimize.deadline import Deadline

from .helpers import DAY_SHIFT, Workbook, on
from .test_check import apply_cover


@pytest.fixture
def by_day(monkeypatch):
    """As for a site that is too large for one program."""
    monkeypatch.setattr(propose, "_TRIED_A_SECOND", 0)


@pytest.fixture
def stops_at_day_5(by_day, monkeypatch):
    slots_of = day_by_day.DayByDay._slots_of

    def watched(search, day):
        monkeypatch.setattr(Deadline, "passed", day >= 5)
        return slots_of(search, day)

    monkeypatch.setattr(day_by_day.DayByDay, "_slots_of", watched)


def call_off(path, days):
    with Workbook(path) as book:
        for day in days:
            for guard in book.working(day, DAY_SHIFT):
                book.cell(guard, day).value = "SICK"


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize(("seed", "site"), list(product(range(3), ["small", "named", "staffed"])))
def test_day_by_day_is_legal_repeats_and_leaves_only_what_it_says(request, by_day, seed, site):
    path, dice = request.getfixturevalue(site), random.Random(seed)
    with Workbook(path) as book:
        for _ in range(12 + 10 * seed):
            book.cell(dice.choice(list(book.rows)), dice.randrange(14)).value = "SICK"
    first = vlsched_xl.check(path)
    before, _ = apply_cover(path)
    after = vlsched_xl.check(path)
    assert before == first and before.cover and not before.cover_stopped_at
    assert after.shortages == before.uncovered == before.without_cover
    assert set(after.broken_rules) <= set(before.broken_rules)


def test_day_by_day_costs_no_more_where_the_gaps_are_far_apart(named, monkeypatch):
    call_off(named, [2, 10])
    at_once = vlsched_xl.check(named)
    monkeypatch.setattr(propose, "_TRIED_A_SECOND", 0)
    by_day = vlsched_xl.check(named)
    assert by_day.uncovered == at_once.uncovered
    assert sum(one.cost for one in by_day.cover) == pytest.approx(sum(one.cost for one in at_once.cover))


def test_those_whom_the_program_left_out_are_tried_before_a_gap_is_given_up(named, monkeypatch):
    call_off(named, [2])
    monkeypatch.setattr(options, "_CANDIDATES_PER_GAP", 0)
    checked = vlsched_xl.check(named)
    assert checked.cover and not checked.uncovered


def test_check_says_where_the_time_ran_out(named, stops_at_day_5, capsys):
    call_off(named, [2, 5, 10])
    checked = vlsched_xl.check(named)
    assert (checked.cover_stopped_at, checked.without_cover) == (on(5), ())
    assert checked.cover and all(proposal.date < on(5) for proposal in checked.cover)
    assert {gap.date for gap in checked.unsearched} == {on(5), on(10)}
    in_the_window = [section.title for section in reports._checked(checked).sections if section.rows]
    assert "No legal cover was found for" not in in_the_window

    main(["check", str(named), "--json"])
    data, words = capsys.readouterr()
    assert json.loads(data)["cover_stopped_at"] == str(on(5))
    assert "gaps from Sat 6 Jan on may have cover" in words and "raise Time limit" in words
    assert "No legal cover" not in words and "cheapest" not in words


@pytest.mark.slow
def test_so_does_a_build(named, stops_at_day_5):
    call_off(named, [2, 10])
    built = vlsched_xl.build(named)
    assert any("The Time limit ended the search for cover" in note for note in built.notes)
    sheet = Workbook(named).text("Cover")
    assert "What was not searched" in sheet and "raise Time limit" in sheet
    assert "no legal cover" not in sheet


def test_with_no_time_at_all_no_gap_is_said_to_have_no_cover(named, monkeypatch):
    call_off(named, [2])
    monkeypatch.setattr(Deadline, "remaining", 0.0)
    checked = vlsched_xl.check(named)
    assert (checked.cover, checked.without_cover, checked.unsearched) == ((), (), checked.shortages)
