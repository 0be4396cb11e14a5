"""What a build says of the people whose days it changes."""

from dataclasses import replace

import pytest

import vlsched_xl
from vlsched_xl.model.edits.changes import differences
from vlsched_xl.model.row import Entry
from vlsched_xl.pipeline.sources import open_file

from .helpers import DAY_SHIFT, Workbook, on


def calls(result):
    return [note for note in result.notes if "tell these people now" in note]


@pytest.mark.slow
def test_those_whose_duty_changes_today_or_tomorrow_are_named(small):
    with Workbook(small) as book:
        for row in range(2, 5):
            book.book["Shifts"].cell(row, 2).value = f"{row * 8 - 9}:00"
    notes = calls(vlsched_xl.build(small, settings={"Replan from": on(5)}))
    before, after = book.codes(), Workbook(small).codes()
    for note, day in zip(notes, (5, 6), strict=True):
        assert f"{on(day).day} Jan" in note
        for guard in {*before, *after}:
            was, now = (codes[guard][day] if guard in codes else "OFF" for codes in (before, after))
            assert (f"{guard} {was} to {now}" in note) == (was != now)
    assert not calls(vlsched_xl.build(small))


@pytest.mark.slow
def test_nobody_needs_a_call_for_a_period_far_ahead_or_for_their_own_leave(named):
    with Workbook(named) as book:
        book.add("Leave", [book.names()[book.working(5, DAY_SHIFT)[0]], on(5), on(5)])
    assert not calls(vlsched_xl.build(named, settings={"Replan from": on(5)}))
    assert not calls(vlsched_xl.build(named, settings={"Replan from": "today", "Holidays": str(on(0))}))


@pytest.mark.slow
def test_training_that_becomes_a_holiday_is_a_change_and_one_cell_is_never_rounded_away(small):
    issued = open_file(small).stored.schedule
    row = issued.rows[0]
    holiday = row.with_entries(Entry("HOL", "HOL") if entry.plan == "TRG" else entry for entry in row.entries)
    others = [replace(row, id=f"X{number}") for number in range(200)]
    (move,), share = differences(issued.with_rows([row, *others]), issued.with_rows([holiday, *others]), first_day=0)
    assert (move.was, move.now, f"{share:.1%}") == ("TRG", "HOL", "99.9%")


@pytest.mark.slow
def test_a_new_holiday_is_listed_on_changes_and_stays_there(small):
    assert not vlsched_xl.build(small, settings={"Holidays": str(on(2))}).solved
    listed = Workbook(small).text("Changes")
    assert listed.count("TRG | HOL") == len(Workbook(small).rows)
    vlsched_xl.build(small)
    assert Workbook(small).text("Changes") == listed


@pytest.mark.slow
def test_a_trade_that_alters_hours_and_training_is_noted_once(named):
    with Workbook(named) as book:
        trains_on = {name: codes.index("TRG") for name, codes in book.by_name().items()}
        early, late = min(trains_on, key=trains_on.get), max(trains_on, key=trains_on.get)
        book.trade(early, late)
    notes = vlsched_xl.build(named, settings={"Replan from": on(trains_on[late])}).notes
    (note,) = [note for note in notes if "change of lines" in note]
    assert "2 training days instead of 1)" in note.partition(f"{early} (")[2].partition(",")[0]
    assert "0 training days instead of 1)" in note.partition(f"{late} (")[2].partition(",")[0]
    assert not any("change of lines" in note for note in vlsched_xl.build(named).notes)


@pytest.mark.slow
def test_an_open_line_is_not_taken_for_a_person(named, tmp_path):
    with Workbook(named) as book:
        book.entry("Staff", "Guard 1")["Last day"].value = on(3)
    vlsched_xl.build(named, settings={"Replan from": on(2)})
    vlsched_xl.export(named, ics=tmp_path / "used")
    with Workbook(named) as book:
        open_line = book.id_of("(open)")
        assert open_line not in book.text("Changes")
        book.add("Staff", ["Guard 11", 20, on(4)])
    vlsched_xl.build(named)
    assert "Guards affected: 1." in Workbook(named).text("Changes")
    vlsched_xl.build(named)
    for folder in ("used", "new"):
        assert not any("off the roster" in note for note in vlsched_xl.export(named, ics=tmp_path / folder).notes)
    assert not (tmp_path / "new" / f"{open_line}.ics").exists()
