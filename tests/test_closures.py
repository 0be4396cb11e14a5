"""Posts that close on dates, and on holidays."""

import random

import pytest

import vlsched_xl
from vlsched_xl.model.minimum import dated_minimum

from .helpers import NO_ALLOWANCE, POST_HEADINGS, START, Workbook, on, settings, write_book
from .roster_helpers import inputs_of
from .staff_helpers import full_timers

DESK = ["Desk", "Mon-Fri", "09:00", "17:00", 2]


def site(tmp_path, posts, values=(), **sheets):
    usual = {"Start date": START, "Training days": 0, "Time limit": 10, **NO_ALLOWANCE, **dict(values)}
    tables = {"Posts": [POST_HEADINGS, *posts], "Settings": settings(usual)}
    return write_book(tmp_path / "site.xlsx", tables | sheets)


def closing(name, day, times=(None, None), last=None, days=None):
    return [name, days, *times, 0, None, *([on(day), on(last)] if last else [None, None, on(day)])]


def needed(path, hour):
    inputs = inputs_of(path)
    total = dated_minimum(inputs.period, inputs.requirements, inputs.posts).total
    return [total.day(day)[hour * 60 // total.slot] for day in range(14)]


def desk_but(*days):
    return [0 if day % 7 > 4 or day in days else 2 for day in range(14)]


@pytest.mark.parametrize(
    ("row", "closed"),
    [
        (closing("Desk", 2), [2]),
        (closing("DESK ", 2, ("09:00", "17:00")), [2]),
        (closing("Desk", 3, last=8), [3, 4, 7, 8]),
        (closing("Desk", -30, last=90, days="Fri"), [4, 11]),
        (closing("Desk", 40), []),
    ],
)
def test_a_dated_row_with_0_closes_the_post_of_that_name(tmp_path, row, closed):
    assert needed(site(tmp_path, [row, DESK]), hour=10) == desk_but(*closed)


def test_a_row_for_the_closed_day_gives_the_hours_that_hold_instead(tmp_path):
    path = site(tmp_path, [DESK, closing("Desk", 2), ["Desk", None, "09:00", "12:00", 1, None, None, None, on(2)]])
    assert (needed(path, hour=10)[2], needed(path, hour=13)[2]) == (1, 0)


def test_times_choose_among_rows_of_one_name_and_never_close_more_than_they_say(tmp_path):
    night = ["Desk", "Daily", "22:00", "06:00", 1]
    path = site(tmp_path, [DESK, night, closing("Desk", 2, ("22:00", "06:00"))])
    assert (needed(path, hour=10), needed(path, hour=3)[2:5]) == (desk_but(), [1, 0, 1])
    with pytest.raises(vlsched_xl.InputError, match="Posts!A3: these times are only a part"):
        inputs_of(site(tmp_path, [DESK, closing("Desk", 2, ("13:00", "17:00"))]))


def test_a_misspelt_name_is_asked_about(tmp_path):
    with pytest.raises(vlsched_xl.InputError, match='Did you mean "Desk"'):
        inputs_of(site(tmp_path, [DESK, closing("Dessk", 2)]))


@pytest.mark.parametrize("days", ["Mon-Fri except holidays", "Weekdays, excl. public holidays", "MTWRF (not holidays)"])
def test_days_may_end_in_except_holidays(tmp_path, days):
    path = site(
        tmp_path, [["Desk", days, *DESK[2:]], ["Gate", "Daily", "18:00", "22:00", 1]], {"Holidays": f"US, {on(9)}"}
    )
    assert (needed(path, hour=10), needed(path, hour=19)) == (desk_but(0, 9), [1] * 14)


@pytest.mark.parametrize("seed", range(10))
def test_a_post_opens_on_all_its_days_that_no_row_closes(tmp_path, seed):
    dice = random.Random(seed)
    first, last = sorted(dice.sample(range(-12, 25), 2))
    spans = [sorted(dice.sample(range(-9, 23), 2)) for _ in range(dice.randint(1, 3))]
    rows = [["Gate", "Daily", "07:00", "07:00", 1, None, on(first - 30), on(last + 9)], DESK]
    path = site(tmp_path, [*rows, *(closing("Gate", a, last=b or 1) for a, b in spans)])
    is_open = [day <= last + 9 and not any(a <= day <= (b or 1) for a, b in spans) for day in range(-1, 14)]
    assert (needed(path, hour=3), needed(path, hour=20)) == (is_open[:-1], is_open[1:])


def test_a_closed_day_in_the_week_is_a_day_off_for_all_and_opens_no_gap(tmp_path):
    rows = [DESK, closing("Desk", 2), closing("Desk", 10), closing("Yard", 3), ["Lobby", "Daily", "09:00", "10:00", 0]]
    shifts = [["Code", "Start", "End"], ["D", "09:00", "17:00"]]
    result = vlsched_xl.build(site(tmp_path, rows, {"Min days in a row": 2}, Shifts=shifts, Staff=full_timers(2)))
    week = ["D" if people else "OFF" for people in desk_but(2, 10)]
    assert list(Workbook(result.output).by_name().values()) == [week, week]
    said = " ".join(result.notes)
    assert all(
        words in said for words in ("Desk on Wed 3 Jan, Thu 11 Jan", "Posts!A5: this row with 0", "Lobby (Posts!A6)")
    )
    with Workbook(result.output) as book:
        book.delete("Posts", "Yard")
        book.set("Max extra hours", 8)
        book.set("Replan from", on(3))
    assert vlsched_xl.build(result.output).short_slots == 0
    assert vlsched_xl.check(result.output).broken_rules == ()
    assert list(Workbook(result.output).by_name().values()) == [week, week]


@pytest.mark.slow
def test_a_closed_post_needs_no_relief_and_no_cover(tmp_path):
    output = vlsched_xl.build(site(tmp_path, [[*DESK, "yes"], closing("Desk", 2)])).output
    for day, is_short in ((2, False), (3, True)):
        with Workbook(output) as book:
            for guard in book.rows:
                book.cell(guard, day).value = "LEAVE"
        assert bool(vlsched_xl.check(output).short_slots) == is_short
