"""Steady shifts, the Reserve and the limit on tabs, judged from the squad tabs."""

import re
from itertools import pairwise

import pytest

import vlsched_xl

from .audit import faults, is_steady, starts_of
from .helpers import START, Workbook, on, requirements, settings, small_input, twelves_input, write_book
from .test_roster import zone1_need

ALLOWANCES = {"Leave allowance": "12.5%", "Sick allowance": "6%"}


def office_hours(weekday, minute):
    return 14 if weekday < 5 and 420 <= minute < 1140 else 8


def lines_of(path):
    return list(Workbook(path).codes().values())


def build(tmp_path, need, values):
    source = small_input(tmp_path / "in.xlsx", ALLOWANCES | values, Requirements=requirements(need))
    return vlsched_xl.build(source)


@pytest.mark.slow
@pytest.mark.parametrize("share", [0.5, 0.75, 1])
def test_a_share_of_the_guards_is_steady(tmp_path, share):
    result = build(tmp_path, office_hours, {"Steady shifts": f"{share:.0%}"})
    assert not faults(result.output, office_hours, 60, steady=share, reserve=0.125)
    assert result.lower_bound <= result.weekly_cost_hours <= 1.03 * result.lower_bound


def late_peak(_, minute):
    return 16 if 840 <= minute < 900 else 12 if 360 <= minute < 840 else 8


@pytest.mark.slow
@pytest.mark.parametrize(
    ("reserve", "held", "not_held"), [("all", 0.185, 0.3), ("leave", 0.125, None), ("none", 0, 0.125)]
)
def test_the_cells_hold_the_reserve(tmp_path, reserve, held, not_held):
    result = build(tmp_path, late_peak, {"Reserve": reserve, "Max hold-over share": "none"})
    assert not faults(result.output, late_peak, 60, reserve=held)
    if not_held:
        assert faults(result.output, late_peak, 60, reserve=not_held) == {"reserve"}


@pytest.mark.slow
def test_no_training_amid_nights_and_few_changes_backwards(zone1_built):
    lines = lines_of(zone1_built.output)
    after_a_night = sum(then == "TRG" and code.startswith("22") for line in lines for code, then in pairwise(line * 2))
    assert after_a_night == 0
    changes = [(b - a) % 1440 for line in lines if not is_steady(line) for a, b in pairwise(starts_of(line * 2))]
    assert sum(120 < change <= 720 for change in changes) > 0


@pytest.mark.slow
def test_a_replan_keeps_every_rule_and_most_lines(zone1):
    before = Workbook(zone1).codes()
    with Workbook(zone1) as book:
        book.add("Posts", ["Dock", "Mon-Fri", "06:00", "14:00", 2])
    vlsched_xl.build(zone1)

    def need(weekday, minute):
        return zone1_need(weekday, minute) + 2 * (weekday < 5 and 360 <= minute < 840)

    after = Workbook(zone1).codes()
    assert not faults(zone1, need, 30, sizes=(10, 14), reserve=0.125)
    assert sum(after.get(guard) == line for guard, line in before.items()) > 0.75 * len(before)


@pytest.mark.slow
def test_a_small_site_keeps_its_tabs_through_a_replan(tmp_path):
    path = build(tmp_path, lambda *_: 2, {}).output
    before = Workbook(path).squads()
    with Workbook(path) as book:
        book.add("Posts", ["Dock", "Daily", "06:00", "14:00", 1])
    vlsched_xl.build(path)
    after = Workbook(path).squads()
    assert not faults(path, lambda _, minute: 2 + (360 <= minute < 840), 60, reserve=0.125)
    assert len(after) > len(before)
    assert {guard: after[guard] for guard in before} == before


def test_the_summary_counts_what_the_tabs_show(zone1_built):
    book = Workbook(zone1_built.output, values=True)
    lines, summary = list(book.codes().values()), book.text("Summary")
    assert f"{sum(map(is_steady, lines))} of {len(lines)} guards are steady" in summary
    assert f"every weekend for {sum(line[5:7] == line[12:] == ['OFF', 'OFF'] for line in lines)}" in summary
    assert (
        f"{sum(any(start >= 1200 for start in starts_of(line)) for line in lines)} of {len(lines)} work nights"
        in summary
    )
    assert "It assumes these shifts, Steady shifts, the Reserve" in summary


@pytest.mark.slow
def test_advice_prices_both_settings_and_every_scheme(zone1_built, zone1_plain):
    rows = [[value for value in row if value is not None] for row in Workbook(zone1_built.output).book["Advice"].values]
    by_title = {row[0]: row for row in rows if row}
    prices = [by_title[setting][2] for setting in ("Steady shifts", "Reserve")]
    assert min(prices) > 0
    assert sum(prices) == pytest.approx(zone1_built.weekly_cost_hours - zone1_plain.weekly_cost_hours, abs=40)
    assert by_title["Reserve"][3] == pytest.approx(prices[1] * 52 * 12.15)
    assert by_title["C"][-1] == pytest.approx(zone1_built.weekly_cost_hours)
    assert all(by_title[scheme][-1] > 7000 for scheme in "ABDE")


@pytest.mark.parametrize("first_day", [0, 3])
def test_twelves_keep_weekends_whole(tmp_path, first_day):
    book = Workbook(vlsched_xl.build(twelves_input(tmp_path / "in.xlsx", {"Start date": on(first_day)})).output)
    saturdays = [day for day, date in enumerate(book.dates) if date.weekday() == 5]
    for line in book.codes().values():
        assert ["OFF", "OFF"] in [line[day : day + 2] for day in saturdays]


def designed_starts(tmp_path, need, values=()):
    sheets = {"Requirements": requirements(need), "Settings": settings({"Start date": START, **dict(values)})}
    schemes = vlsched_xl.compare(write_book(tmp_path / "in.xlsx", sheets)).schemes
    return [shift.start for scheme in schemes if scheme.name == "Designed" for shift in scheme.shifts]


def test_no_start_in_the_small_hours_unless_asked_for(tmp_path):
    def need(_, minute):
        return 9 if 120 <= minute < 600 else 3

    assert min(designed_starts(tmp_path, need)) >= "04:00"
    assert "02:00" in designed_starts(tmp_path, need, {"Keep starts": "0200"})


@pytest.mark.parametrize(("extra", "starts"), [(1, 3), (40, 4)])
def test_a_start_time_must_earn_its_place(tmp_path, extra, starts):
    def need(weekday, minute):
        return 100 + extra * (weekday == 0 and 600 <= minute < 1080)

    assert len(designed_starts(tmp_path, need)) == starts


def test_a_named_squad_that_overrides_a_preference_is_named(tmp_path):
    staff = [["Name", "Squad", "Prefers"], ["Guard 1", "A", "night"], ["Guard 2", "A", "day"]]
    notes = vlsched_xl.build(small_input(tmp_path / "in.xlsx", Staff=staff)).notes
    overruled = [name for note in notes if "goes before" in note for name in re.findall(r"Guard \d", note)]
    assert overruled == ["Guard 1"]


def test_a_tab_makes_room_for_all_whom_staff_puts_on_it(tmp_path):
    staff = [["Name", "Squad"], *([f"Guard {number}", "C"] for number in range(7))]
    book = Workbook(vlsched_xl.build(small_input(tmp_path / "in.xlsx", Staff=staff)).output)
    assert {book.squads()[book.id_of(name)] for name, _ in staff[1:]} == {"Squad C"}


@pytest.mark.slow
def test_a_replan_names_those_who_lose_their_time_of_day(tmp_path):
    staff = [["Name", "Prefers"], *([f"Guard {number}", "day"] for number in range(1, 10))]
    days = requirements(lambda _, minute: 5 * (360 <= minute < 840))
    path = vlsched_xl.build(small_input(tmp_path / "in.xlsx", Requirements=days, Staff=staff)).output
    with Workbook(path) as book:
        for hour, row in enumerate(book.book["Requirements"].iter_rows(min_row=2, max_row=25, min_col=2, max_col=8)):
            for cell in row:
                cell.value = 3 * (6 <= hour < 14) + 2 * (14 <= hour < 22)
    notes = " ".join(note for note in vlsched_xl.build(path).notes if "No longer" in note)
    late = {name for name, line in Workbook(path).by_name().items() if line.count("1400") > line.count("0600")}
    assert set(re.findall(r"Guard \d", notes)) == late != set()
