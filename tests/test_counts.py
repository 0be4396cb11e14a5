"""Step 6 and shift design, against the known answers and brute force."""

import random
from itertools import combinations, product

import pytest

import vlsched_xl
from vlsched_xl.model.clock import HOUR
from vlsched_xl.model.demand import Demand
from vlsched_xl.model.pay import Tariff
from vlsched_xl.model.settings import Settings
from vlsched_xl.model.shifts import Scheme, Shift
from vlsched_xl.optimize.counts import solve_counts
from vlsched_xl.optimize.deadline import Deadline
from vlsched_xl.optimize.design import design
from vlsched_xl.optimize.heuristic import heuristic, surge_lengths
from vlsched_xl.pipeline.sources import open_file

from .helpers import START, THREE_SHIFTS, Workbook, requirements, small_input


def billable(result):
    return {scheme.name: scheme.billable_hours for scheme in result.schemes}


def test_zone1_gives_the_recomputed_figures(zone1_input):
    result = vlsched_xl.compare(zone1_input)
    expected = {
        "A": 6664.8,
        "B": 6628.8,
        "C": 6058.0,
        "D": 6388.8,
        "E": 6441.3,
        "Heuristic": 6058.0,
        "Designed": 5861.3,
    }
    assert billable(result) == pytest.approx(expected, abs=0.05)
    assert [scheme.optimal for scheme in result.schemes] == [True] * 6 + [False]
    assert result.schemes[-1].gap <= 1 - 5554.0 / 5861.3
    assert result.schemes[2].yearly_saving == pytest.approx((6628.8 - 6058.0) * 12.15 * 52)


def test_zone1_without_daily_overtime(zone1_input):
    found = billable(vlsched_xl.compare(zone1_input, settings={"Daily overtime after": "none", "Max start times": 3}))
    assert (found["D"], found["E"], found["Designed"]) == pytest.approx((6288.8, 6202.8, 6196.4), abs=0.05)


@pytest.mark.parametrize(
    ("values", "hours", "starts"),
    [
        ({"Max start times": 6}, 5729.9, "04:30 06:00 07:00 12:00 15:00 23:00"),
        ({"Keep starts": "0600, 1400, 2200"}, 5923.2, "05:00 06:00 08:00 14:00 22:00"),
    ],
)
def test_zone1_designs(zone1_input, values, hours, starts):
    designed = vlsched_xl.compare(zone1_input, settings=values).schemes[-1]
    assert designed.billable_hours == pytest.approx(hours, abs=0.05)
    assert [shift.start for shift in designed.shifts] == starts.split()


def test_too_few_starts_say_how_many_would_do(small):
    designed = vlsched_xl.compare(small, settings={"Max start times": 2}).schemes[-1]
    assert designed.billable_hours is None
    assert "Max start times to 3" in designed.problem


def test_a_scheme_with_a_hole_is_reported_and_stops_nothing(tmp_path):
    shifts = [*THREE_SHIFTS, ["Two", "06:00", 8, "Daily"], ["Two", "14:00", 8, "Daily"]]
    source = small_input(tmp_path / "in.xlsx", Shifts=shifts)
    three, two, *_ = vlsched_xl.compare(source).schemes
    assert three.optimal
    assert two.problem == "no shift covers Mon-Sun 00:00–06:00"
    with pytest.raises(vlsched_xl.NoScheduleError, match="00:00–06:00"):
        vlsched_xl.build(source, settings={"Scheme": "Two"})


@pytest.mark.slow
def test_hundreds_of_shifts_fit_a_curve_made_of_them(tmp_path):
    shifts = [["Many", f"{m // 60}:{m % 60:02}", h, "Daily"] for m in range(0, 1440, 15) for h in (8, 8.5, 9)]

    def need(_, minute):
        return 3 * (315 <= minute < 825) + 2 * (600 <= minute < 1140)

    values = {"Scheme": "Many", "Daily overtime after": "none", "Max start times": 2}
    values |= {f"{when} differential": 0 for when in ("Night", "Saturday", "Sunday")}
    source = small_input(
        tmp_path / "in.xlsx", values, Shifts=[THREE_SHIFTS[0], *shifts], Requirements=requirements(need, 15)
    )
    assert vlsched_xl.compare(source).schemes[0].billable_hours == 7 * (3 * 8.5 + 2 * 9)
    assert vlsched_xl.build(source).short_slots == 0


@pytest.mark.parametrize("seed", range(5))
def test_counts_match_brute_force(seed):
    dice = random.Random(seed)
    monday = [dice.randint(0, 2) * (6 <= hour < 20) for hour in range(24)]
    tariff, shifts = Tariff(Settings(max_hold=1), 0), (Shift(6 * HOUR), Shift(11 * HOUR), Shift(13 * HOUR))
    options = list(product(shifts, (0, 1)))
    cheapest = min(
        sum(n * tariff.shift(0, *option) for n, option in zip(people, options, strict=True))
        for people in product(range(3), repeat=len(options))
        if all(
            sum(n for n, (s, hold) in zip(people, options, strict=True) if s.start <= hour * HOUR < s.end + hold * HOUR)
            >= need
            for hour, need in enumerate(monday)
        )
    )
    demand = Demand(60, 0, tuple(monday + [0] * 144) * 2)
    assert solve_counts(demand, Scheme("", shifts), tariff, Deadline(60)).billable == pytest.approx(cheapest)


@pytest.mark.parametrize("seed", range(2))
def test_a_proved_design_matches_trying_every_pair(seed):
    dice = random.Random(seed)
    demand = Demand(60, 0, tuple(dice.randint(1, 9) * (7 <= slot % 24 < 21) for slot in range(168)) * 2)
    tariff = Tariff(Settings(max_starts=2), 0)
    schemes = (Scheme("", tuple(Shift(hour * HOUR) for hour in pair)) for pair in combinations(range(24), 2))
    best = min(solve_counts(demand, scheme, tariff, Deadline(60)).billable or 1e9 for scheme in schemes)
    found = design(demand, tariff, Deadline(60))
    assert found.optimal
    assert found.billable == pytest.approx(best)


@pytest.mark.parametrize(
    ("surge", "shifts"),
    [
        (3, [8]),
        (7, [8]),
        (10, [10]),
        (13, [12]),
        (16, [8, 8]),
        (18, [8, 10]),
        (20, [10, 10]),
        (22, [10, 12]),
        (24, [8, 8, 8]),
    ],
)
def test_the_length_table(surge, shifts):
    assert [length / HOUR for length in surge_lengths(surge * HOUR, Settings())] == shifts


@pytest.mark.parametrize(("premium", "length"), [(0.5, 3), (0.6, 8), (None, 8)])
def test_a_brief_surge_gets_part_timers_up_to_half_as_much_again(premium, length):
    demand = Demand(60, 0, tuple(9 if 13 <= slot % 24 < 16 else 4 for slot in range(336)))
    scheme, _ = heuristic(demand, Tariff(Settings(part_time_premium=premium), 0))
    (added,) = [shift for shift in scheme.shifts if shift.start not in (360, 840, 1320) or shift.part_time]
    assert added.length == length * HOUR


@pytest.mark.slow
def test_the_workbook_shows_counts_reasoning_and_advice(zone1):
    book = Workbook(zone1, values=True)
    counts, advice = book.text("Shift counts"), book.text("Advice")
    assert "6,058.0 billable hours a week (optimal)" in counts
    assert "15.5 consecutive hours" in counts
    assert "gives 8 + 8 hours" in counts
    assert "Mon-Fri | 06:30–09:00 | 50 | 12.5 | 40" in advice
    assert "Mon-Fri | 15:00–16:30 | 51 | 7.5 | 41" in advice
    assert "smallest force" in advice


def test_the_best_starts_do_not_depend_on_the_scale(zone1_input):
    demand = open_file(zone1_input).read({}, START).inputs.requirements
    tenfold = Demand(demand.slot, 0, tuple(10 * need for need in demand.people))
    assert design(tenfold, Tariff(Settings(), 0), Deadline(600)).billable == pytest.approx(58613.25)
