"""Rosters, judged from the squad tabs by an independent audit."""

import csv
import random

import pytest

import vlsched_xl

from .audit import faults, promised_steadiness
from .helpers import (
    PLAIN,
    ROOT,
    START,
    THREE_SHIFTS,
    Workbook,
    on,
    requirements,
    settings,
    small_input,
    small_need,
    write_book,
)

ZONE1 = list(csv.reader((ROOT / "vlsched_xl/examples/zone1.csv").read_text().splitlines()))


def zone1_need(weekday, minute):
    return int(ZONE1[1 + minute // 30][1 + weekday])


def monday_training(path):
    return sum("TRG" in line[::7] for line in Workbook(path).codes().values())


@pytest.mark.slow
def test_zone1_scheme_c(zone1_built):
    assert not faults(zone1_built.output, zone1_need, 30, sizes=(10, 14), reserve=0.125)
    assert zone1_built.guards <= 196
    assert 8101 <= zone1_built.lower_bound <= zone1_built.weekly_cost_hours <= 8300
    assert monday_training(zone1_built.output) >= 72


@pytest.mark.slow
def test_zone1_scheme_c_with_no_steadiness_and_no_reserve(zone1_plain):
    result = zone1_plain
    assert not faults(result.output, zone1_need, 30, sizes=(10, 14), steady=None)
    assert result.guards <= 194
    assert 8051.4 <= result.lower_bound <= result.weekly_cost_hours <= 8230
    assert monday_training(result.output) >= 85
    days_off = [[code == "OFF" for code in line] for line in Workbook(result.output).codes().values()]
    assert all(days[:7] == days[7:] for days in days_off)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "rules", "guards", "cost"),
    [
        ({}, {"reserve": 0.125}, 196, 8300),
        ({"Scheme": "C", "Leave allowance": "8%"}, {"reserve": 0.08}, 188, 7950),
        ({"Scheme": "C", "Leave allowance": "8%", **PLAIN}, {"steady": None}, 186, 7880),
        (PLAIN, {"steady": None}, 186, 7950),
    ],
)
def test_zone1_under_other_settings(zone1_input, tmp_path, values, rules, guards, cost):
    result = vlsched_xl.build(zone1_input, tmp_path / "out.xlsx", settings={"Start date": START, **values})
    assert not faults(result.output, zone1_need, 30, sizes=(10, 14), **rules)
    assert result.guards <= guards
    assert result.lower_bound <= result.weekly_cost_hours <= cost
    assert monday_training(result.output) >= 72


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_random_demand_gets_a_legal_roster(tmp_path, seed):
    dice = random.Random(seed)
    scale, first = dice.choice([1, 4, 12]), dice.randrange(7)
    levels = [[dice.randint(0, 3) * scale for _ in range(6)] for _ in range(7)]

    def need(weekday, minute):
        return levels[weekday][minute // 240]

    sheets = {"Requirements": requirements(need), "Settings": settings({"Start date": on(first), "Time limit": 3})}
    result = vlsched_xl.build(write_book(tmp_path / "in.xlsx", sheets))
    assert not faults(result.output, need, 60, first_weekday=first, steady=promised_steadiness(result))
    assert result.lower_bound <= result.weekly_cost_hours


@pytest.mark.slow
def test_a_jagged_curve_is_steady_and_near_its_bound(tmp_path):
    levels = ["203101", "023130", "101321", "310131", "100111", "122111", "132023"]

    def need(weekday, minute):
        return 12 * int(levels[weekday][minute // 240])

    shifts = [["Scheme", "Start", "Hours"], *(["Own", f"{hour}:00", 8] for hour in (4, 8, 12, 16, 20))]
    values = {"Start date": START, "Scheme": "Own"}
    sheets = {"Requirements": requirements(need), "Shifts": shifts, "Settings": settings(values)}
    result = vlsched_xl.build(write_book(tmp_path / "in.xlsx", sheets))
    assert not faults(result.output, need, 60)
    assert result.lower_bound <= result.weekly_cost_hours <= 1.02 * result.lower_bound


def test_a_small_site_gets_small_squads_not_idle_people(tmp_path):
    def need(weekday, minute):
        return (5, 4, 4, 6, 4, 3, 4)[weekday] * (540 <= minute < 1020)

    values = {"Scheme": "best", "Training days": 0}
    assert vlsched_xl.build(small_input(tmp_path / "in.xlsx", values, Requirements=requirements(need))).guards == 6


def test_best_looks_past_a_design_that_only_ties_on_billable_hours(tmp_path):
    shop = [2] * 4 + [3] * 2 + [4] * 5 + [3] * 2 + [2] * 7

    def need(weekday, minute):
        return shop[minute // 30 - 18] if weekday < 6 and 540 <= minute < 1140 else 0

    result = vlsched_xl.build(
        write_book(tmp_path / "in.xlsx", {"Requirements": requirements(need, 30)}), settings=PLAIN
    )
    assert result.guards == 8


def build_with(tmp_path, shifts, need, values=(), steady=0.75):
    rows = [["Scheme", "Start", "Hours", "Days", "Premium"], *(["Three", *shift] for shift in shifts)]
    result = vlsched_xl.build(small_input(tmp_path / "in.xlsx", values, Shifts=rows, Requirements=requirements(need)))
    assert not faults(result.output, need, 60, steady=steady)
    assert result.lower_bound <= result.weekly_cost_hours
    return list(Workbook(result.output).codes().values())


def test_four_tens(tmp_path):
    lines = build_with(tmp_path, [("07:00", 10)], lambda day, minute: 4 * (420 <= minute < 1020))
    assert {(line[:7].count("OFF"), line[7:].count("OFF")) for line in lines} == {(3, 3)}


def test_two_two_three_twelves(tmp_path):
    lines = build_with(tmp_path, [("06:00", 12), ("18:00", 12)], lambda day, minute: 6)
    patterns = ["".join("." if code == "OFF" else "x" for code in line) * 2 for line in lines]
    assert sum("xx..xxx..xx..." in pattern for pattern in patterns) > len(lines) / 2
    assert {line.count("OFF") for line in lines} == {7}


@pytest.mark.slow
def test_lines_mix_lengths_where_weekends_have_only_twelves(tmp_path):
    shifts = [(start, 8, "Mon-Fri") for start in ("06:00", "14:00", "22:00")] + [
        (s, 12, "Sat-Sun") for s in ("06:00", "18:00")
    ]
    lines = build_with(tmp_path, shifts, lambda day, minute: 3, PLAIN, steady=None)
    assert any("0600" in line and "0600-1800" in line for line in lines)


@pytest.mark.slow
def test_part_timers_are_exempt_from_the_hours(tmp_path):
    shifts = [("08:00", 8, "Daily"), ("11:00", 3, "Mon-Fri", "10%")]
    lines = build_with(tmp_path, shifts, lambda d, m: 2 * (480 <= m < 960) + 6 * (d < 5 and 660 <= m < 840))
    assert any(set(line) == {"1100-1400", "TRG", "OFF"} for line in lines)


def test_a_hold_over_needed_for_the_minimum_is_in_a_cell(tmp_path):
    values = {"Max hold-over share": "none"}
    lines = build_with(tmp_path, [("08:00", 8)], lambda d, m: 5 * (480 <= m < 960) + (960 <= m < 1020), values)
    assert [sum(line[day] == "0800+1" for line in lines) for day in range(14)] == [1] * 14


@pytest.mark.slow
def test_a_freeze_spends_the_allowance_before_anything_is_short(zone1_input, tmp_path):
    values = {"Start date": START, "Scheme": "C", "Guards available": 170}
    result = vlsched_xl.build(zone1_input, tmp_path / "out.xlsx", settings=values)
    assert result.guards == 170
    assert not faults(result.output, zone1_need, 30)


@pytest.mark.slow
def test_a_deep_freeze_names_the_short_slots(tmp_path):
    result = vlsched_xl.build(small_input(tmp_path / "in.xlsx", {"Guards available": 8}))
    assert result.guards == 8
    assert faults(result.output, small_need, 60) == {"short"}
    assert any("These slots stay short" in note for note in result.notes)
    assert "+" in "".join(code for line in Workbook(result.output).codes().values() for code in line)
    assert result.lower_bound <= result.weekly_cost_hours


@pytest.mark.slow
@pytest.mark.parametrize(
    ("values", "shifts", "remedy"),
    [
        ({"Max days in a row": 4}, THREE_SHIFTS, "Max days in a row"),
        ({"Hours per period": 100}, THREE_SHIFTS, "Hours per period"),
        (
            {},
            [THREE_SHIFTS[0], *(["Three", t, 8, "Daily"] for t in ("06:00", "15:00", "23:00"))],
            "Max hold-over share",
        ),
    ],
)
def test_conflicting_rules_name_a_value_that_works(tmp_path, values, shifts, remedy):
    source = small_input(tmp_path / "in.xlsx", values, Shifts=shifts, Requirements=requirements(lambda d, m: 9))
    with pytest.raises(vlsched_xl.NoScheduleError) as raised:
        vlsched_xl.build(source, settings={"Max hold-over share": "0.5%"})
    value = str(raised.value).split(f"{remedy} = ")[1].split()[0]
    assert vlsched_xl.build(source, settings={remedy: value}).short_slots == 0


def test_the_same_input_gives_the_same_roster(small):
    again = vlsched_xl.build(small.with_name("site.xlsx"), small.with_name("again.xlsx"))
    assert Workbook(again.output).codes() == Workbook(small).codes()


@pytest.mark.slow
def test_no_time_still_gives_a_legal_roster(zone1_input, tmp_path):
    result = vlsched_xl.build(zone1_input, tmp_path / "out.xlsx", settings={"Start date": START, "Time limit": 0.1})
    assert not faults(result.output, zone1_need, 30)
