import random
from functools import cache
from itertools import count, pairwise

import pytest

import vlsched_xl
from vlsched_xl.model.breaks import OWN_MEAL, breaks_due
from vlsched_xl.model.demand import Post
from vlsched_xl.model.settings import Settings
from vlsched_xl.optimize.relief import relief_routes
from vlsched_xl.optimize.solver import Deadline

from .helpers import Workbook, small_input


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
