import random
from functools import cache
from itertools import count, pairwise

import pytest

import vlsched_xl
from vlsched_xl.model.breaks import OWN_MEAL, breaks_due
from vlsched_xl.model.clock import EVERY_DAY
from vlsched_xl.model.demand import Post
from vlsched_xl.model.settings import Settings
from vlsched_xl.model.shifts import Shift
from vlsched_xl.model.tours import tours_of
from vlsched_xl.optimize.deadline import Deadline
from vlsched_xl.optimize.relief import relief_routes

from .helpers import START, Workbook, settings, small_input, write_book
from .skill_helpers import stands


def assert_legal(routes, due, settings):
    waiting = list(due)
    for route in routes:
        assert all(b.start - a.end >= settings.walk_minutes for a, b in pairwise(route))
        assert sum(stop.kind == OWN_MEAL for stop in route) == settings.meals
        for stop in (stop for stop in route if stop.kind != OWN_MEAL):
            fits = (
                b
                for b in waiting
                if (b.post, b.kind) == (stop.post, stop.kind) and b.opens <= stop.start <= b.closes - b.length
            )
            item = next(fits)
            assert stop.end - stop.start == item.length
            waiting.remove(item)
    assert waiting == []


def brute_force(due, settings):
    """Every split of the breaks among guards, and every order within a guard's share."""
    meal = (360 + settings.meal_window[0], 360 + settings.meal_window[1], settings.meal_minutes)
    jobs = [(item.opens, item.closes, item.length) for item in due]

    @cache
    def can_do(left, free=360):
        return not left or any(
            (end := max(free, opens) + length) <= closes
            and can_do(left[:i] + left[i + 1 :], end + settings.walk_minutes)
            for i, (opens, closes, length) in enumerate(left)
        )

    def share_out(left, shares):
        return not left or any(
            can_do(more := tuple(sorted((*share, left[0]))))
            and share_out(left[1:], (*shares[:i], more, *shares[i + 1 :]))
            for i, share in enumerate(shares)
            if share not in shares[:i]
        )

    return next(guards for guards in count(1) if share_out(jobs, ((meal,),) * guards))


@pytest.mark.parametrize("seed", range(12))
def test_the_fewest_guards_match_brute_force(seed):
    dice = random.Random(seed)
    settings = Settings(
        meal_minutes=dice.choice([20, 30, 45]),
        meal_window=(180, dice.choice([300, 315, 345])),
        personal_minutes=dice.choice([10, 25]),
        personal_breaks=dice.choice([0, 1]),
        personal_window=(dice.choice([120, 150]), 180),
        walk_minutes=dice.choice([0, 10, 15]),
    )
    posts = [Post(f"P{n}", (0,), 360, dice.choice([300, 480]), 1, True) for n in range(dice.randint(2, 5))]
    due = list(breaks_due(posts, settings))
    routes, bound = relief_routes(due, settings, Deadline(60))
    assert_legal(routes, due, settings)
    assert len(routes) == bound == brute_force(due, settings)


def test_fifty_posts_with_staggered_hours():
    dice = random.Random(0)
    posts = [
        Post(f"P{n}", (0,), dice.choice([360, 420, 480, 840]), dice.choice([480, 720, 1440]), 1, True)
        for n in range(50)
    ]
    due = list(breaks_due(posts, Settings()))
    routes, bound = relief_routes(due, Settings(), Deadline(60))
    assert_legal(routes, due, Settings())
    assert len(routes) == bound


def test_relief_joins_the_minimum_and_gets_a_sheet(tmp_path):
    posts = [["Post", "Days", "From", "To", "Guards", "Relief"], ["Gate", "Daily", "06:00", "14:00", 3, "yes"]]
    with_relief = small_input(tmp_path / "a.xlsx", Posts=posts)
    without = small_input(tmp_path / "b.xlsx", Posts=[row[:5] for row in posts])
    result = vlsched_xl.build(with_relief)
    assert result.billable_hours > vlsched_xl.compare(without).schemes[0].billable_hours
    assert Workbook(result.output).text("Relief").count("| Gate (2) |") == 3


def meals(path):
    """The minutes at which each meal at a post begins."""
    rows = Workbook(path).book["Relief"].iter_rows(values_only=True)
    return [int(row[2][:2]) * 60 + int(row[2][3:5]) for row in rows if row[4] == "Meal"]


@pytest.mark.slow
@pytest.mark.parametrize("plan_by", ["squads", "staff"])
@pytest.mark.parametrize(
    ("shifts", "scheme"),
    [([("06:00", 8), ("14:00", 8), ("22:00", 8)], "Own"), ([("07:00", 12), ("19:00", 12)], "Own"), ([], "Designed")],
)
def test_meals_are_counted_from_the_shifts_that_are_rostered(tmp_path, plan_by, shifts, scheme):
    sheets = {
        "Posts": [["Post", "From", "To", "Guards", "Relief"], ["Gate", "00:00", "24:00", 2, "yes"]],
        "Shifts": [["Scheme", "Start", "Hours"], *(["Own", *shift] for shift in shifts)],
        "Staff": [["Name"], *([f"Guard {number}"] for number in range(18))],
        "Settings": settings({"Start date": START, "Plan by": plan_by, "Scheme": scheme, "Keep starts": "0530"}),
    }
    path = vlsched_xl.build(write_book(tmp_path / "in.xlsx", sheets)).output
    starts = {row["start"] % 1440 for row in stands(path) if row["post"] == "Gate"}
    assert len(meals(path)) == 2 * len(starts) == 2 * (len(shifts) or 3)
    assert [meal for meal in meals(path) if not any(180 <= (meal - start) % 1440 <= 300 for start in starts)] == []
    assert not vlsched_xl.build(path).solved


@pytest.mark.parametrize("weekdays", [EVERY_DAY, (0, 1, 2, 3, 4), (1, 5, 6)])
@pytest.mark.parametrize(("opens", "length"), [(0, 1440), (480, 1440), (300, 700)])
def test_the_tours_of_a_week_stand_the_post_exactly_once(weekdays, opens, length):
    shifts = [Shift(360), Shift(840), Shift(1320), Shift(240, weekdays=(0, 1, 2)), Shift(360, 720, (0, 4))]
    post = Post("Gate", weekdays, opens, length, 1, True)
    tours = [(day * 1440, tour) for day in weekdays for tour in tours_of(post, shifts, day)]
    stood = [(day + minute) % 10080 for day, tour in tours for minute in range(tour.takes_over, tour.hands_over)]
    assert sorted(stood) == sorted(
        (day * 1440 + opens + minute) % 10080 for day in weekdays for minute in range(length)
    )
