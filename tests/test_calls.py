"""Call volumes become agents by Erlang C, and are never read as people."""

import math
import random
from datetime import time
from fractions import Fraction

import pytest

import vlsched_xl
from vlsched_xl.model.calls import ServiceLevel, agents_for, load_of, service_levels
from vlsched_xl.model.settings import DECLARED

from .editors import in_openpyxl
from .engines import ENGINES, Calculated
from .helpers import DAYS, PLAIN, Workbook, on, requirements, settings, small_input, write_book
from .roster_helpers import inputs_of
from .test_formulas import wrong_stored_values
from .test_stored import fixture

HALF_HOURS = [f"{hour:02}:{minute}" for hour in range(8, 16) for minute in ("00", "30")]
CALLS = [["Time", *DAYS], *([start, *[100] * 5, 0, 0] for start in HALF_HOURS)]


def test_the_known_answers():
    levels = service_levels(load_of(100, 30, 180), 180, 20)
    assert [(agents, round(level, 4)) for agents, level in (next(levels) for _ in range(4))][2:] == [
        (13, 0.7956),
        (14, 0.8884),
    ]
    assert agents_for(load_of(100, 30, 180), 180, ServiceLevel(0.8, 20)) == 14
    assert agents_for(load_of(10_000, 30, 180), 180, ServiceLevel(0.9, 20)) == 1015


def by_the_plain_formula(load, agents, handle_time, seconds):
    busy = load**agents / math.factorial(agents) * agents / (agents - load)
    waiting = busy / (busy + sum(load**k / math.factorial(k) for k in range(agents)))
    return 1 - float(waiting) * math.exp(-(agents - load) * seconds / handle_time)


@pytest.mark.parametrize("seed", range(20))
def test_the_agents_are_the_fewest_who_reach_the_level(seed):
    dice = random.Random(seed)
    calls, minutes, handle_time = dice.randint(1, 400), dice.choice([15, 30, 60]), dice.randint(30, 600)
    target, load = (
        ServiceLevel(dice.uniform(0.5, 0.99), dice.randint(0, 90)),
        Fraction(calls * handle_time, 60 * minutes),
    )
    agents = agents_for(load_of(calls, minutes, handle_time), handle_time, target)
    assert by_the_plain_formula(load, agents, handle_time, target.seconds) >= target.share
    assert agents - 1 <= load or by_the_plain_formula(load, agents - 1, handle_time, target.seconds) < target.share


@pytest.mark.parametrize("typed", [180, "180 s", "3 min", "3:00", "00:03:00", time(0, 3)])
def test_ways_to_give_the_handle_time(typed):
    assert DECLARED["handle_time"].parse(typed) == 180


@pytest.mark.parametrize("typed", ["80% in 20", "80/20", "80 % within 20 seconds", "80%/20s"])
def test_ways_to_give_the_service_level(typed):
    assert DECLARED["service_level"].parse(typed) == (0.8, 20)


@pytest.mark.parametrize(
    ("name", "typed"),
    [("Handle time", 3), ("Handle time", time(3)), ("Service level", 0.8), ("Service level", "100/20")],
)
def test_a_doubtful_setting_is_refused(tmp_path, name, typed):
    with pytest.raises(vlsched_xl.InputError, match=rf"Settings!B\d+ \({name}\)"):
        inputs_of(small_input(tmp_path / "site.xlsx", {name: typed}, Calls=CALLS))


def at_ten(path):
    demand = inputs_of(path).requirements
    return demand.day(-demand.first_weekday % 7)[600 // demand.slot]


@pytest.mark.parametrize(
    "rows",
    [
        CALLS,
        [["Calls offered"], *CALLS],
        list(map(list, zip(*CALLS, strict=True))),
        [["Day", "Time", "Agents", "Calls", "AHT"], *(["Mon", start, 3, 100, 200] for start in HALF_HOURS)],
        [["Time", *DAYS], *([f"{hour}:00", *[200] * 7] for hour in range(8, 16))],
        [["From", "To", "Mon-Fri"], ["08:00", "08:30", 5], ["08:30", "12:30", 800]],
    ],
    ids=["plain", "with a title", "turned", "as a list", "by the hour", "in uneven spans"],
)
def test_the_sheet_calls_is_read_in_any_shape(tmp_path, rows):
    assert at_ten(write_book(tmp_path / "site.xlsx", {"Calls": rows})) == 14


@pytest.mark.parametrize(
    ("name", "rows", "where"),
    [
        ("Call volumes", CALLS, 'Sheet "Call volumes"'),
        ("Forecast", [["Calls offered per half hour"], *CALLS], "Forecast!A1"),
        ("Requirements", [["Contact volume"], *CALLS], "Requirements!A1"),
        ("Week", [["Calls", *DAYS], *CALLS[1:]], "Week!A1"),
        ("Week", [["Time", *(f"{day} calls" for day in DAYS)], *CALLS[1:]], "Week!B1"),
    ],
)
def test_any_other_table_of_calls_is_asked_about(tmp_path, name, rows, where):
    with pytest.raises(vlsched_xl.InputError, match=f"{where}: .* name the sheet Calls"):
        inputs_of(write_book(tmp_path / "site.xlsx", {name: rows}))


@pytest.mark.parametrize(
    "rows",
    [
        [[*row, None, *row] for row in CALLS],
        [*CALLS, [], *CALLS],
        [["Queue", "Day", "Time", "Calls"], *([queue, "Mon", start, 20] for queue in "AB" for start in HALF_HOURS)],
        [["Day", "Time", "Sales calls", "Support calls"], *(["Mon", start, 20, 60] for start in HALF_HOURS)],
    ],
    ids=["side by side", "one above the other", "in a column", "a column each"],
)
def test_two_queues_are_never_read_as_one_of_them(tmp_path, rows):
    with pytest.raises(vlsched_xl.InputError, match="Add the calls of all queues up") as error:
        inputs_of(write_book(tmp_path / "site.xlsx", {"Calls": rows}))
    assert len(error.value.problems) <= len(DAYS)


@pytest.mark.parametrize(
    ("rows", "caution"),
    [
        ([["Time", "Calls", "AHT (sec)"], ["08:00", 9, 400], ["08:30", 9, 600]], "a handle time of 400 to 600 s"),
        ([["Calls per hour"], *CALLS], 'says "per hour"'),
        ([["Calls per half hour, AHT 3:00"], *CALLS], None),
    ],
)
def test_what_the_sheet_says_against_the_reckoning_is_a_caution(tmp_path, rows, caution):
    cautions = inputs_of(write_book(tmp_path / "site.xlsx", {"Calls": rows})).cautions
    assert [caution in words for words in cautions] == [True] * bool(caution)


def test_a_handle_time_beside_a_table_of_no_known_kind_is_asked_about(tmp_path):
    path = write_book(tmp_path / "site.xlsx", {"Forecast": CALLS, "Settings": settings({"Handle time": 240})})
    with pytest.raises(vlsched_xl.InputError, match="If its numbers are calls, name the sheet Calls"):
        inputs_of(path)


@pytest.mark.parametrize("title", ["Call centre cover", "On-call nurses", "Agents needed for the call volumes"])
def test_a_table_of_people_is_not(tmp_path, title):
    assert at_ten(write_book(tmp_path / "site.xlsx", {"Week": [[title], *requirements()]})) == 4


@pytest.fixture
def centre(tmp_path):
    """One more at the desk all day, on Requirements."""
    desk = requirements(lambda day, minute: (day < 5 and 480 <= minute < 960 and 1) or 0)
    shifts = [["Scheme", "Start", "Hours", "Days"], ["Day", "08:00", 8, "Mon-Fri"]]
    values = {"Scheme": "Day", "Training days": 0, **PLAIN}
    sheets = {"Requirements": desk, "Shifts": shifts, "Calls": [["AHT 300 s"], *CALLS]}
    return vlsched_xl.build(small_input(tmp_path / "site.xlsx", values, **sheets))


@pytest.mark.parametrize("engine", ENGINES)
def test_the_agents_are_planned_for_shown_and_live(centre, engine):
    assert (centre.guards, centre.short_slots) == (15, 0)
    assert "Calls!A1 gives a handle time of 300 s" in centre.cautions[0]
    assert "10:00 | 14 | 14 | 14 | 14 | 14 | 0 | 0" in Workbook(centre.output).text("Agents needed")
    assert wrong_stored_values(centre.output, engine) == []
    with Workbook(centre.output) as book:
        book.cell("G001", 1).value = "SICK"
    assert Calculated(centre.output, engine).short_slots == vlsched_xl.check(centre.output).short_slots == 16


@pytest.mark.slow
def test_changed_calls_count_at_once_in_check_and_the_flags_ask_for_a_build(centre):
    path = centre.output
    in_openpyxl({path: [["type", "Calls", 2, 1, 200]]})
    assert Calculated(path).headline.startswith("Inputs changed")
    in_openpyxl({path: [["rename", "Calls", "Forecast"]]})
    assert {(gap.date, gap.start) for gap in vlsched_xl.check(path).shortages} == {(on(0), "08:00"), (on(7), "08:00")}
    assert vlsched_xl.build(path).short_slots == 0
    assert vlsched_xl.build(path, settings={"Handle time": 300}).cautions == ()
    assert Workbook(path).book.sheetnames.count("Agents needed") == 1
    in_openpyxl({path: [["delete", "Calls"]]})
    with pytest.raises(vlsched_xl.InputError, match="the sheet Calls is gone"):
        vlsched_xl.check(path)


def test_a_site_without_calls_meets_none_of_it(small):
    book = Workbook(small)
    assert "Handle time" not in book.text("Settings")
    assert not {"Calls", "Agents needed"} & set(book.book.sheetnames)


@pytest.mark.slow
def test_an_own_sheet_calls_in_an_older_schedule_counts_only_once_it_is_asked_for(tmp_path):
    path = fixture(tmp_path, "format-6.xlsx")
    before = vlsched_xl.check(path).short_slots
    with Workbook(path) as book:
        sheet = book.book.create_sheet("Calls")
        for row in CALLS:
            sheet.append(row)
    for _ in range(2):
        result = vlsched_xl.build(path)
        assert (result.solved, result.short_slots) == (False, before)
        assert any('"Calls" has no effect' in note for note in result.notes)
    with Workbook(path) as book:
        book.add("Settings", ["Handle time", 180])
    assert vlsched_xl.check(path).short_slots > before
