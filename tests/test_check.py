"""`check` and its proposals."""

import random

import pytest

import vlsched_xl
from vlsched_xl.model.settings import Settings
from vlsched_xl.model.timeline import Timeline, spells_of
from vlsched_xl.optimize.cover import choice
from vlsched_xl.optimize.cover.hardship import hardship

from .helpers import DAY_SHIFT, NIGHT_SHIFT, Workbook, count_spare, on, small_need, twelves_input


def apply_cover(path):
    checked = vlsched_xl.check(path)
    with Workbook(path) as book:
        for proposal in checked.cover:
            cell = book.cell(proposal.id, (proposal.date - on(0)).days)
            assert cell.value not in ("SICK", "LEAVE")
            cell.value = proposal.code
    return checked, book


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("seed", range(6))
def test_typing_the_proposals_leaves_only_what_was_said_to_remain(small, seed):
    dice = random.Random(seed)
    with Workbook(small) as book:
        planned = book.codes()
        for _ in range(3 + 8 * seed):
            book.cell(dice.choice(list(planned)), dice.randrange(14)).value = dice.choice(["SICK", "LEAVE"])
    before, book = apply_cover(small)
    after = vlsched_xl.check(small)
    assert after.shortages == before.uncovered
    assert after.broken_rules == ()
    assert sum(spare < 0 for spare in count_spare(book.codes(), planned, small_need, 60)) == after.short_slots
    assert after.short_slots < before.short_slots or not before.short_slots


@pytest.mark.slow
def test_a_two_hour_gap_costs_a_hold_over_shared_out_in_turn(small):
    with Workbook(small) as book:
        for column in "BCD":
            for row in (16, 17):
                book.book["Requirements"][f"{column}{row}"] = len(book.working(0, "1400")) + 1
    checked, _ = apply_cover(small)
    assert checked.cover
    assert all(proposal.cost <= 2 * 1.5 * 12.15 + 0.01 for proposal in checked.cover)
    held = [proposal.id for proposal in checked.cover if proposal.kind == "hold-over"]
    assert len(held) == len(set(held)) > 1
    assert vlsched_xl.check(small).short_slots == 0


def test_with_everyone_away_it_says_what_remains(small):
    with Workbook(small) as book:
        for guard in book.rows:
            book.cell(guard, 2).value = "SICK"
    checked = vlsched_xl.check(small)
    assert (on(2), "14:00", 2) in [(s.date, s.start, s.missing) for s in checked.uncovered]


def test_hand_edits_that_break_rules_are_reported_and_nothing_changes(small):
    with Workbook(small) as book:
        tired, busy, idle = book.working(3, "2200")[0], *book.working(3, "0600")[:2]
        book.cell(tired, 4).value = "0600"
        book.cell(idle, 3).value = "OFF"
        book.cell(idle, 4).value = "xyz"
        for day in range(7):
            book.cell(busy, day).value = "0600"
    untouched = small.read_bytes()
    checked = vlsched_xl.check(small)
    assert {(tired, "rest"), (busy, "days in a row"), (idle, "hours")} <= {(p.id, p.rule) for p in checked.broken_rules}
    assert [(p.id, p.date, p.code) for p in checked.unknown_codes] == [(idle, on(4), "xyz")]
    assert small.read_bytes() == untouched


def test_a_cleared_day_on_requirements_is_not_taken_as_closed(small):
    with Workbook(small) as book:
        for cell in book.book["Requirements"]["H"][1:]:
            cell.value = None
    with pytest.raises(vlsched_xl.InputError, match="no minimum for Sun"):
        vlsched_xl.check(small)


@pytest.mark.slow
def test_a_build_lists_the_same_proposals(small):
    with Workbook(small) as book:
        for guard in book.working(2, "1400"):
            book.cell(guard, 2).value = "SICK"
    cover = vlsched_xl.check(small).cover
    vlsched_xl.build(small)
    listed = [line.split(" | ") for line in Workbook(small).text("Cover").splitlines() if " | G0" in line]
    assert [(row[1], row[4]) for row in listed] == [(proposal.id, proposal.code) for proposal in cover] != []


@pytest.mark.slow
def test_no_proposal_or_hour_of_hold_over_is_needless(tmp_path, monkeypatch):
    monkeypatch.setattr(choice, "_MOST_OPTIONS_PROVED", 0)
    path = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", {"Max hold-over": 2})).output
    with Workbook(path) as book:
        planned = book.codes()
        book.add("Posts", ["Dock", "Daily", "07:00", "20:00", 1])
    checked, book = apply_cover(path)

    def missing(codes):
        spare = count_spare(codes, planned, lambda day, minute: 2 + (420 <= minute < 1200), 60)
        return sum(min(0, people) for people in spare)

    covered = book.codes()
    for proposal in checked.cover:
        day, (shift, _, hold) = (proposal.date - on(0)).days, proposal.code.partition("+")
        less = list(covered[proposal.id])
        less[day] = f"{shift}+{int(hold) - 1}" if hold else planned[proposal.id][day]
        assert missing(covered | {proposal.id: less}) < missing(covered)
    assert len(checked.cover) > 10


@pytest.mark.slow
def test_staff_with_no_line_are_offered_and_nameless_lines_are_not(tmp_path):
    path = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", staff=11)).output
    with Workbook(path) as book:
        (left_over,) = {f"Guard {number}" for number in range(1, 12)} - set(book.by_name())
        for guard in book.rows:
            book.cell(guard, 2).value = "SICK"
    (proposal,) = vlsched_xl.check(path).cover
    assert (proposal.name, proposal.date, proposal.new_row) == (left_over, on(2), True)
    assert proposal.id not in book.rows

    short_staffed = vlsched_xl.build(twelves_input(tmp_path / "few.xlsx", staff=7)).output
    cover = vlsched_xl.check(short_staffed).cover
    assert cover
    assert all(proposal.name.startswith("Guard") for proposal in cover)


def test_someone_on_training_is_offered(small):
    with Workbook(small) as book:
        trainee = next(guard for guard, line in book.codes().items() if "TRG" in line and "0600" in line)
        day = book.codes()[trainee].index("TRG")
        for guard in book.working(day, "OFF") + book.working(day, "0600"):
            book.cell(guard, day).value = "SICK"
    checked, _ = apply_cover(small)
    assert (trainee, on(day), "out of training") in [(p.id, p.date, p.kind) for p in checked.cover]
    assert vlsched_xl.check(small).broken_rules == ()


@pytest.mark.slow
def test_an_early_start_is_proposed_where_last_night_is_past(small):
    vlsched_xl.build(small, settings={"Replan from": on(5)})
    with Workbook(small) as book:
        for guard in book.working(4, "2200"):
            book.cell(guard, 4).value = "2000"
    checked, _ = apply_cover(small)
    assert (on(5), "04:00") in [(gap.date, gap.start) for gap in checked.shortages]
    assert on(5) not in [gap.date for gap in vlsched_xl.check(small).shortages]


@pytest.mark.slow
def test_a_day_that_was_given_off_is_the_last_resort(named):
    with Workbook(named) as book:
        swapped = book.working(2, DAY_SHIFT)[0]
        book.cell(swapped, 2).value = "OFF"
    (proposal,) = vlsched_xl.check(named).cover
    assert proposal.id != swapped

    with Workbook(named) as book:
        for guard in set(book.rows) - {swapped, *book.working(2, DAY_SHIFT), *book.working(2, NIGHT_SHIFT)}:
            book.cell(guard, 2).value = "SICK"
    checked = vlsched_xl.check(named)
    assert ([proposal.id for proposal in checked.cover], checked.uncovered) == ([swapped], ())


@pytest.mark.slow
def test_of_two_moves_that_cost_nothing_the_smaller_is_proposed(small):
    with Workbook(small) as book:
        on_duty_first = sorted(book.rows, key=lambda guard: book.cell(guard, 2).value == "OFF")
        for guard in book.rows:
            for day in range(7):
                book.cell(guard, day).value = "SICK"
        codes = ["2200", "1400"] * 3 + ["0600"] * 3
        for guard, code in zip(on_duty_first, codes, strict=False):
            book.cell(guard, 2).value = code
    (moved,) = [proposal for proposal in vlsched_xl.check(small).cover if proposal.date == on(2)]
    assert (book.cell(moved.id, 2).value, moved.code) == ("1400", "0600")


@pytest.mark.slow
def test_a_call_in_is_harder_for_lone_days_off_and_for_short_rest():
    def of_calling_in(day, code):
        codes = ["0600", "OFF", "OFF", "OFF", "0600"]
        called = [*codes[:day], code, *codes[day + 1 :]]
        return hardship(*(Timeline(spells_of(days, Settings())) for days in (codes, called)), day)

    assert 0 == of_calling_in(3, "0600") < of_calling_in(3, "1000") < of_calling_in(2, "0600")
