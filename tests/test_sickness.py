import random
from datetime import timedelta

import numpy as np
import pytest

import vlsched_xl
from vlsched_xl.model.demand import Demand
from vlsched_xl.model.roster import Line, Roster
from vlsched_xl.model.shifts import Scheme
from vlsched_xl.model.sick_study import study
from vlsched_xl.model.sickness import SickRecord, chance_of_shortage

from .helpers import Workbook, on, small_input

SHIFTS = {"day": 360, "evening": 840, "night": 1320}


def history(extra, days=210):
    dice = random.Random(5)
    dates = (on(0) - timedelta(days - day) for day in range(days))
    return [SickRecord(d, dice.uniform(0, 0.06) + extra(d, s), s, start) for d in dates for s, start in SHIFTS.items()]


def test_one_allowance_where_nothing_differs():
    records = history(lambda day, shift: 0)
    found = study(records)
    assert found.fitted == 567
    assert list(found.groups) == [(None, None)]
    allowance = found.groups[None, None].allowance
    assert allowance == pytest.approx(np.percentile([r.rate for r in records[:567]], found.percentile))
    assert found.exceeded == sum(r.rate > allowance for r in records[567:]) <= 6


def test_separate_allowances_where_the_difference_is_real():
    grid = Demand.empty(60, 0)
    mondays = study(history(lambda day, shift: 0.06 * (day.weekday() == 0))).per_slot(grid)
    assert mondays[10].allowance > 0.1 > mondays[34].allowance
    nights = study(history(lambda day, shift: 0.06 * (shift == "night"))).per_slot(grid)
    assert nights[23].allowance == nights[2].allowance > 0.1 > nights[10].allowance


def test_a_failed_hold_out_raises_the_percentile_or_asks_for_more():
    found = study(history(lambda day, shift: 0.1 * (day > on(-21))))
    assert found.percentile == 100
    assert "more data" in found.warnings[0]


def test_a_short_history_says_so():
    assert "too short" in study(history(lambda day, shift: 0, days=4)).warnings[0]


def test_the_chance_of_a_short_slot():
    lines = tuple(Line(str(n), "A", ("0800",) + ("OFF",) * 13) for n in range(5))
    minimum = Demand(60, 0, tuple(4 * (8 <= slot < 16) for slot in range(336)))
    chances = chance_of_shortage(Roster(Scheme("", ()), lines).duties(), minimum, [0.2] * 336)
    assert chances[0] == pytest.approx(1 - 0.8**5 - 5 * 0.2 * 0.8**4, abs=0.03)
    assert chances[1:] == [0] * 13


def test_a_build_uses_the_history_and_shows_the_working(small, tmp_path):
    rows = [["Date", "Sick", "Scheduled"], *([on(-day), 1 + day % 3, 10] for day in range(1, 121))]
    result = vlsched_xl.build(small_input(tmp_path / "in.xlsx", {"Sick allowance": "history"}, Sick_history=rows))
    book = Workbook(result.output)
    assert "All | 108 | 0.2" in book.text("Sickness")
    assert "withstands" in book.text("Sickness")
    assert result.guards > len(Workbook(small).rows)


def counted(seed, rate, people=3, days=365):
    dice = random.Random(seed)
    dates = [on(-day) for day in range(1, days + 1)]
    sick = {(d, shift): sum(dice.random() < rate(d) for _ in range(people)) for d in dates for shift in SHIFTS}
    return [SickRecord(d, count / people, shift, SHIFTS[shift], people) for (d, shift), count in sick.items()]


@pytest.mark.parametrize("seed", range(5))
def test_small_counts_from_one_rate_give_one_modest_allowance(seed):
    allowances = {group.allowance for group in study(counted(seed, lambda day: 0.03)).groups.values()}
    assert len(allowances) == 1
    assert 0.03 < allowances.pop() < 0.08


def test_one_bad_weekday_leaves_the_others_pooled():
    found = study(counted(0, lambda day: 0.2 if day.weekday() == 0 else 0.03)).per_slot(Demand.empty(60, 0))
    monday, *others = (found[24 * day + 10].allowance for day in range(7))
    assert len(set(others)) == 1
    assert monday > 0.2 > 0.08 > others[0]
