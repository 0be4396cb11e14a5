"""The live formulas, recalculated, against an independent count."""

import random
import zipfile

import openpyxl
import pytest

import vlsched_xl

from .engines import ENGINES, Calculated, needs_libreoffice
from .helpers import Workbook, count_spare, on, requirements, small_input, small_need, twelves_input

TYPED = [
    "SICK", " sick ", "Leave", "OFF", "off", "TRG", "HOL", None, " ", "JURY", "0600", 600, "600", " 1400\xa0", "22:00",
    "0600+1", "2200 + 2", "1400+0.5", "0600-1600", "600-1800+2", "2200-600", "0630", "0415-0945", "1800-2400",
    "????", "*", "06*", "0600+", "0600-", "-0600", "0600-0600", "2500", "2400",
    "0610", 6, 0, "6e2", "0600x600", "0600+1-2",
    "0600–1600", "600 — 1800+1", "2200−0600", "1400‑2200", "0600－1400", "0600–", "0600–-1400",
]  # fmt: skip


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("seed", [1, 2])
def test_every_slot_matches_an_independent_count(small, engine, seed):
    dice = random.Random(seed)
    with Workbook(small) as book:
        planned = book.codes()
        places = dice.sample([(guard, day) for guard in planned for day in range(14)], 2 * len(TYPED))
        for place, code in zip(places, TYPED * 2, strict=True):
            book.cell(*place).value = code
    expected = count_spare(book.codes(), planned, small_need, 60)
    live, checked = Calculated(small, engine), vlsched_xl.check(small)
    assert live.spare(60) == expected
    assert live.short_slots == checked.short_slots == sum(spare < 0 for spare in expected) > 0
    assert live.value("Summary", 12, 16) == len(checked.unknown_codes)
    by_check = {
        ((s.date - on(0)).days * 24 + hour): -s.missing
        for s in checked.shortages
        for hour in range(int(s.start[:2]), int(s.end[:2]))
    }
    assert by_check == {slot: spare for slot, spare in enumerate(expected) if spare < 0}


def wrong_stored_values(path, engine):
    live, stored = Calculated(path, engine), openpyxl.load_workbook(path, data_only=True)
    cells = [
        c for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for c in row if c.data_type == "f"
    ]
    assert len(cells) > 5000
    return [
        (c.parent.title, c.coordinate, was, live.of(c))
        for c in cells
        if (was := stored[c.parent.title][c.coordinate].value) != live.of(c) != pytest.approx(was, rel=1e-14)
    ]


@pytest.mark.parametrize("engine", ENGINES)
def test_stored_values_are_what_an_engine_computes(small, engine):
    dice = random.Random(3)
    with Workbook(small) as book:
        for code in TYPED:
            book.cell(dice.choice(list(book.rows)), dice.randrange(14)).value = code
        book.add("Staff", ["=1+1"])
        book.add("Staff", ["Guard *"])
        book.add("Posts", ["Gate", "Sat", "22:30", "02:00", 1])
        book.set("Replan from", on(20))
    vlsched_xl.build(small)
    assert wrong_stored_values(small, engine) == []


@pytest.mark.parametrize("engine", ENGINES)
def test_the_engine_really_recalculates(small, tmp_path, engine):
    planted = tmp_path / "planted.xlsx"
    with zipfile.ZipFile(small) as source, zipfile.ZipFile(planted, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b"<v>All covered", b"<v>Planted"))
    assert Workbook(planted, values=True).book["Summary"]["A3"].value.startswith("Planted")
    assert Calculated(planted, engine).headline.startswith("All covered")


def leave_short(book, day, code, by, need):
    """Send people home until the shift is `by` short."""
    people = book.working(day, code)
    for guard in people[need - by :]:
        book.cell(guard, day).value = "SICK"
    return people[-1]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_shortage_shows_everywhere_and_a_call_in_clears_it(small, engine):
    with Workbook(small) as book:
        sick = leave_short(book, 2, "0600", 2, need=4)
    live = Calculated(small, engine)
    assert live.of(book.above(sick, 2, "Cover")) == "SHORT 2"
    assert live.of(book.above(sick, 2, "When")) == "06:00–14:00"
    assert live.headline == "SHORT in 8 slots, first on Wed 3 Jan at 06:00"
    master = [live.value("Master", row, 5) for row in range(6, 11)]
    assert (master[0], master[3], master[4]) == ("SHORT 2", 2, "SHORT 2")
    with Workbook(small) as book:
        for guard in book.working(2, "OFF")[:2]:
            book.cell(guard, 2).value = 600
    live = Calculated(small, engine)
    assert live.short_slots == 0
    assert live.of(book.above(sick, 2, "Cover")) == "No spare"


def test_the_last_night_is_flagged_on_the_last_day_only(small):
    with Workbook(small) as book:
        sick = leave_short(book, 13, "2200", 1, need=2)
    live = Calculated(small)
    assert live.short_slots == 8
    assert live.of(book.above(sick, 13, "When")) == "22:00–06:00"
    assert not live.of(book.above(sick, 0, "Cover")).startswith("SHORT")


@pytest.mark.slow
def test_hours_rest_and_room_for_leave_are_live(tmp_path):
    path = vlsched_xl.build(small_input(tmp_path / "in.xlsx", {"Leave allowance": "50%", "Max hold-over": 0})).output
    before = Workbook(path, values=True)
    guard = next(g for g in before.working(2, "0600") if before.cell(g, 3).value == "0600")
    squad = [g for g in before.working(2, "0600") if before.squads()[g] == before.squads()[guard]]
    room = before.above(guard, 2, "More may").value
    assert room == min(len(squad), len(before.working(2, "0600")) - 4) > 0
    with Workbook(path) as book:
        book.cell(guard, 2).value = "1400+2"
    live = Calculated(path)
    assert live.of(book.cell(guard, "Hours")) == 82
    assert live.of(book.cell(guard, "Check")) == "Rest under 10 h"
    assert live.headline.startswith("CHECK")
    with Workbook(path) as book:
        book.cell(guard, 2).value = "LEAVE"
    assert Calculated(path).of(book.above(guard, 2, "More may")) in (room - 1, "–")


def test_an_edit_on_requirements_flows_into_the_flags(small):
    with Workbook(small) as book:
        book.book["Requirements"]["C12"] = "30"
    live = Calculated(small)
    assert live.short_slots == 2 == vlsched_xl.check(small).short_slots
    assert "Requirements" in live.value("Summary", 4, 1)


# ironcalc loads the empty cell that openpyxl writes as 0.
@pytest.mark.slow_after_the_first
@pytest.mark.parametrize(
    ("value", "engine"),
    [
        (" ", "ironcalc"),
        ("many", "ironcalc"),
        (-1, "ironcalc"),
        pytest.param(None, "libreoffice", marks=needs_libreoffice),
    ],
)
def test_an_unreadable_minimum_is_never_covered(small, value, engine):
    with Workbook(small) as book:
        book.book["Requirements"]["C12"] = value
    live = Calculated(small, engine)
    assert live.short_slots == 2
    assert live.headline.startswith("CHECK Requirements")


@pytest.mark.parametrize("engine", ENGINES)
def test_saving_alone_raises_no_alarm(small, engine):
    with Workbook(small):
        pass
    assert Calculated(small, engine).headline.startswith("All covered")


@pytest.mark.parametrize("engine", ENGINES)
def test_a_new_post_says_that_inputs_changed(small, engine):
    with Workbook(small) as book:
        book.add("Posts", ["Gate", "Daily", "10:00", "18:00", 3])
    assert Calculated(small, engine).headline.startswith("Inputs changed")
    assert vlsched_xl.check(small).short_slots > 0


@pytest.mark.slow
def test_deleting_and_inserting_rows(small):
    book = Workbook(small)
    planned = book.codes()
    gone = book.working(2, "0600")[0]
    sheet, row = book.rows[gone]
    live = Calculated(small, change=lambda model, index: model.delete_rows(index(sheet.title), row, 1))
    assert live.spare(60) == count_spare({g: c for g, c in planned.items() if g != gone}, planned, small_need, 60)
    assert not live.headline.startswith("All")

    def insert(model, index):
        model.insert_columns(index(sheet.title), 3, 1)
        model.insert_rows(index(sheet.title), row, 2)
        model.update_cell_with_text(index(sheet.title), row, 1, "EXTRA")
        model.update_cell_with_text(index(sheet.title), row, 4, "1400")
        model.insert_rows(index("Requirements"), 5, 1)

    assert Calculated(small, change=insert).spare(60) == count_spare(
        planned | {"EXTRA": ["1400"]}, planned, small_need, 60
    )


@pytest.mark.slow
def test_sorted_rows_count_the_same_and_a_copied_row_counts_once(small):
    with Workbook(small) as book:
        planned = book.codes()
        one, other = next((a, b) for a in planned for b in planned if a < b and book.rows[a][0] is book.rows[b][0])
        for column in ("ID", *range(14)):
            book.cell(one, column).value, book.cell(other, column).value = (
                book.cell(other, column).value,
                book.cell(one, column).value,
            )
    assert Calculated(small).spare(60) == count_spare(planned, planned, small_need, 60)
    with Workbook(small) as book:
        for column in ("ID", *range(14)):
            book.cell(one, column).value = book.cell(other, column).value
    live = Calculated(small)
    assert live.spare(60) == count_spare({g: c for g, c in planned.items() if g != one}, planned, small_need, 60)
    assert not live.headline.startswith("All")
    with pytest.raises(vlsched_xl.InputError, match="duplicate"):
        vlsched_xl.check(small)


def test_a_tab_that_lost_its_dates_counts_nobody(small):
    with Workbook(small) as book:
        row, _, days = book.header["Squad A"]
        book.book["Squad A"].cell(row, days[3]).value = None
    assert Calculated(small).short_slots > 0


@pytest.mark.slow
def test_quarter_hours_from_a_thursday(tmp_path):
    def need(weekday, minute):
        return (weekday + 1) // 2 * (375 <= minute < 1245)

    source = small_input(tmp_path / "in.xlsx", {"Start date": on(3)}, Requirements=requirements(need, 15))
    path = vlsched_xl.build(source).output
    with Workbook(path) as book:
        planned = book.codes()
        book.cell(book.working(1, "0600")[0], 1).value = "0645-1315"
    assert Calculated(path).spare(15) == count_spare(book.codes(), planned, need, 15, first_weekday=3)


@needs_libreoffice
def test_stored_values_are_right_for_named_people_in_a_month_under_way(tmp_path):
    first = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", {"Period days": "month"}, staff=9)).output
    path = vlsched_xl.build(first, next_period=True).output
    with Workbook(path) as book:
        book.trade("Guard 1", "Guard 8")
        book.entry("Staff", "Guard 2")["Last day"].value = on(45)
        book.add("Staff", ["Joiner", 20, on(50)])
        book.add("Posts", ["Concert", None, "18:15", "23:00", 1, None, None, None, on(40)])
        for day in range(8):
            book.cell(book.id_of("Guard 5"), day).value = "0700-1900"
        book.set("Replan from", on(36))
    assert vlsched_xl.build(path).open_slots > 0
    assert wrong_stored_values(path, "libreoffice") == []
