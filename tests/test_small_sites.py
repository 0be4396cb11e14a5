"""Any small site gets a verified roster, or a refusal that names the cause."""

import csv
import random

import pytest

import vlsched_xl

from .audit import faults, promised_steadiness, starts_of
from .helpers import DAYS, START, Workbook, settings, write_book

POST_HEADINGS = ["Post", "Days", "From", "To", "Guards"]
SHIFT_HEADINGS = ["Scheme", "Start", "Hours", "Days", "Premium"]
CAUSES = ("Shifts sheet", "Max start times", " = ")


def clock(minute):
    return f"{minute // 60 % 24:02}:{minute % 60:02}"


def site(path, posts, shifts=(), values=()):
    """Posts are (weekdays, start, length, guards), and shifts (start, hours, days); all times are in minutes."""
    rows = [
        [f"Post {number}", ", ".join(DAYS[day] for day in days), clock(start), clock(start + length), guards]
        for number, (days, start, length, guards) in enumerate(posts)
    ]
    own = [["Own", clock(start), hours, days, "10%" if hours <= 5 else None] for start, hours, days in shifts]
    chosen = {"Start date": START, **({"Scheme": "Own"} if shifts else {}), **dict(values)}
    sheets = {"Posts": [POST_HEADINGS, *rows], "Shifts": [SHIFT_HEADINGS, *own], "Settings": settings(chosen)}
    return write_book(path, sheets)


def need_of(posts):
    def need(weekday, minute):
        at = weekday * 1440 + minute
        return sum(n for days, start, length, n in posts for day in days if (at - day * 1440 - start) % 10080 < length)

    return need


def random_site(dice):
    posts = [(range(7), 0, 1440, dice.randint(1, 2))] if dice.random() < 0.6 else []
    for _ in range(dice.randint(1, 3)):
        days = dice.choice([range(7), range(5), (5, 6), dice.sample(range(7), 2)])
        posts.append((days, dice.randrange(0, 1440, 30), dice.randrange(90, 900, 30), dice.randint(1, 2)))
    first, length = dice.randrange(300, 480, 30), dice.choice([8, 8, 10, 12])
    shifts = [((first + hour * 60) % 1440, length, "Daily") for hour in range(0, 24, 12 if length == 12 else 8)]
    for _ in range(dice.randint(0, 2)):
        shifts.append((dice.randrange(480, 1200, 30), dice.choice([3, 4, 5, 6, 10]), dice.choice(["Daily", "Sat-Sun"])))
    return posts, shifts if dice.random() < 0.8 else []


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_random_small_site_gets_a_roster_or_a_cause(tmp_path, seed):
    posts, shifts = random_site(random.Random(seed))
    try:
        result = vlsched_xl.build(site(tmp_path / "in.xlsx", posts, shifts, {"Time limit": 4}))
    except vlsched_xl.NoScheduleError as refusal:
        assert any(cause in str(refusal) for cause in CAUSES)
        return
    assert not faults(result.output, need_of(posts), 30, steady=promised_steadiness(result))
    assert result.lower_bound <= result.weekly_cost_hours + 1e-6


@pytest.mark.slow
def test_two_guards_round_the_clock_take_three_tabs(tmp_path):
    posts = [(range(7), 0, 1440, 2)]
    result = vlsched_xl.build(site(tmp_path / "in.xlsx", posts))
    assert (result.guards, result.squads) == (14, 3)
    assert not faults(result.output, need_of(posts), 30, reserve=0.125)


@pytest.mark.slow
def test_part_timers_beside_three_shifts(tmp_path):
    posts = [(range(7), 0, 1440, 2), (range(5), 480, 600, 1), ((5, 6), 600, 720, 1)]
    shifts = [(360, 8, "Daily"), (840, 8, "Daily"), (1320, 8, "Daily"), (600, 4, "Daily"), (840, 4, "Daily")]
    result = vlsched_xl.build(site(tmp_path / "in.xlsx", posts, shifts, {"Training days": 0}))
    assert faults(result.output, need_of(posts), 30) == {"training"}
    assert result.gap < 0.03


LONG_NIGHT = [(range(7), 0, 1440, 2)], [(510, 8, "Daily"), (990, 16, "Daily")]


@pytest.mark.slow
@pytest.mark.parametrize(("typed", "hours"), [("auto", {8, 12}), (8, {8})])
def test_training_is_no_longer_than_training_hours(tmp_path, typed, hours):
    result = vlsched_xl.build(site(tmp_path / "in.xlsx", *LONG_NIGHT, {"Training hours": typed}))
    table = vlsched_xl.export(result.output, csv=tmp_path / "pay.csv").files[0]
    days = [row for row in csv.DictReader(table.read_text("utf-8-sig").splitlines()) if row["code"] == "TRG"]
    lengths = {int(row["end"][-5:-3]) - int(row["start"][-5:-3]) for row in days}
    assert max(hours) in lengths
    assert lengths <= hours


@pytest.mark.slow
def test_the_usual_steadiness_gives_way_aloud_and_a_chosen_one_does_not(tmp_path):
    source = site(tmp_path / "in.xlsx", *LONG_NIGHT)
    assert any("Steady shifts of 75% is impossible" in note for note in vlsched_xl.build(source).notes)
    with pytest.raises(vlsched_xl.NoScheduleError, match="Steady shifts = "):
        vlsched_xl.build(source, tmp_path / "steady.xlsx", settings={"Steady shifts": "100%"})


@pytest.mark.slow
def test_a_limit_on_nights_eases_steadiness_rather_than_hire_idle_guards(tmp_path):
    shifts = [(360, 8, "Daily"), (840, 8, "Daily"), (1320, 8, "Daily")]
    source = site(tmp_path / "in.xlsx", [(range(7), 0, 1440, 2)], shifts, {"Max nights in a row": 3})
    result = vlsched_xl.build(source)
    plain = vlsched_xl.build(source, tmp_path / "plain.xlsx", settings={"Steady shifts": "none"})
    assert result.guards <= 1.3 * plain.guards
    assert any("Steady shifts of 75% is impossible" in note for note in result.notes)
    saving = result.weekly_cost_hours - plain.weekly_cost_hours
    assert f"Steady shifts costs {saving:.0f} hours a week here. To save them, set it to none." in result.notes


GATE_AND_DESK = [(range(7), 0, 1440, 2), (range(5), 480, 540, 1)]


def test_best_keeps_plain_shifts_where_a_design_saves_a_trifle(tmp_path):
    assert vlsched_xl.build(site(tmp_path / "in.xlsx", GATE_AND_DESK)).scheme == "Baseline"


@pytest.mark.slow
@pytest.mark.parametrize("scheme", ["best", "Designed for the reserve"])
def test_a_new_post_keeps_the_shifts_and_the_lines(tmp_path, scheme):
    path = vlsched_xl.build(site(tmp_path / "in.xlsx", GATE_AND_DESK, values={"Scheme": scheme})).output
    with Workbook(path) as book:
        before = book.codes()
        book.add("Posts", ["Dock", "Mon-Fri", "14:00", "22:00", 1])
    vlsched_xl.build(path)
    after = Workbook(path).codes()
    assert not faults(path, need_of([*GATE_AND_DESK, (range(5), 840, 480, 1)]), 30, reserve=0.125)
    assert sum(after.get(guard) != line for guard, line in before.items()) <= 2


@pytest.mark.slow
def test_lifting_steady_shifts_moves_nobody_for_a_trifle(tmp_path):
    path = vlsched_xl.build(site(tmp_path / "in.xlsx", GATE_AND_DESK, values={"Scheme": "Baseline"})).output
    before = Workbook(path).codes()
    assert vlsched_xl.build(path, settings={"Steady shifts": "none"}).solved
    assert Workbook(path).codes() == before


@pytest.mark.slow
def test_nobody_is_kept_steady_by_guarding_a_closed_site(tmp_path):
    posts = [(range(7), 360, 960, 1), ((4, 5), 1320, 300, 2)]
    result = vlsched_xl.build(site(tmp_path / "in.xlsx", posts, values={"Scheme": "Baseline"}))
    lines = Workbook(result.output).codes().values()
    assert sum(code == "2200" for line in lines for day, code in enumerate(line) if day % 7 not in (4, 5)) <= 2


def test_surplus_duties_fall_where_a_post_is_open(tmp_path):
    posts = [(range(7), 840, 480, 2), ((5, 6), 360, 480, 1)]
    values = {"Scheme": "Baseline", "Steady shifts": "none"}
    result = vlsched_xl.build(site(tmp_path / "in.xlsx", posts, values=values))
    lines, need = Workbook(result.output).codes().values(), need_of(posts)
    duties = [(day % 7, start) for line in lines for day, code in enumerate(line) for start in starts_of([code])]
    assert all(need(weekday, start) for weekday, start in duties)


def test_short_training_names_the_hours_that_work(tmp_path):
    with pytest.raises(vlsched_xl.NoScheduleError, match="Hours per period = 76"):
        vlsched_xl.build(site(tmp_path / "in.xlsx", GATE_AND_DESK, values={"Scheme": "Baseline", "Training hours": 4}))
