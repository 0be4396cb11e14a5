"""Designed rotations: the engine against brute force and the rules, and the ring in a workbook."""

import shutil
from dataclasses import replace
from itertools import product
from random import Random

import pytest

import vlsched_xl
from benchmarks import rotation as benchmark
from vlsched_xl import NoScheduleError
from vlsched_xl.model.demand import Demand
from vlsched_xl.model.rules import cycle_breaches
from vlsched_xl.model.settings import Settings
from vlsched_xl.model.shifts import Shift
from vlsched_xl.optimize.deadline import Deadline
from vlsched_xl.optimize.rotation.engine import design_ring
from vlsched_xl.optimize.rotation.network import network_of
from vlsched_xl.optimize.rotation.problem import Cell, Comforts, CoverRow, Problem, Rules, Span, Task
from vlsched_xl.optimize.rotation.steps import Steps
from vlsched_xl.optimize.rotation.walks import Pricer
from vlsched_xl.planners.pattern.ring_problem import RingSpec

from .engines import Calculated
from .helpers import Workbook, on
from .pattern_helpers import EIGHTS, TIMES, pattern_input, people, ring_of, runs_round, shortest_rest, weekends_worked
from .test_formulas import wrong_stored_values


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("seed", range(12))
def test_the_network_takes_exactly_the_rings_that_keep_the_rules(seed):
    dice = Random(seed)
    settings = Settings(
        min_rest=dice.choice([8, 11, 20]) * 60,
        max_days_in_a_row=dice.randint(4, 8),
        min_days_in_a_row=dice.randint(1, 2),
        min_days_off=dice.randint(1, 2),
        max_nights_in_a_row=dice.choice([None, 2, 3]),
        max_week_minutes=dice.choice([None, 40 * 60, 48 * 60]),
        max_weekends=dice.choice([None, 2, 3]),
        training_days=0,
    )
    shifts, pay_weekday = [Shift(360, 600), Shift(840), Shift(1320, 720)], dice.randrange(7)
    spec = RingSpec(
        target=Demand(60, 0, (1,) * 168), shifts=shifts, settings=settings, pay_weekday=pay_weekday, weeks=None
    )
    pricer, verdicts = Pricer(network_of(Steps(spec.problem().rules, Comforts()))), set()
    for _ in range(600):
        days = []
        while len(days) < 21:
            days += [0] * dice.randint(1, 5) + sorted(dice.choices([1, 2, 3], k=dice.randint(1, 5)))
        ring = bytes(days[: dice.choice([7, 14, 21])])
        if any(ring):
            codes = spec.codes(ring[pay_weekday:] + ring[:pay_weekday])
            verdicts.add((pricer.price(ring) is not None, not cycle_breaches(codes, settings, pay_weekday)))
    assert verdicts == {(True, True), (False, False)}


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("seed", range(10))
def test_a_ring_of_two_weeks_is_found_if_there_is_one_and_has_the_most_weekends(seed):
    dice = Random(seed)
    need, work, off = dice.choices([0, 1, 1], k=7), Span(2, dice.randint(3, 5)), Span(dice.randint(1, 2), 4)

    def is_good(days):
        runs = (runs_round(days, bool), work), (runs_round(days, lambda day: not day), off)
        is_legal = 0 < sum(days) < 14 and all(span.least <= run <= span.most for own, span in runs for run in own)
        return is_legal and all(days[day] + days[day + 7] >= need[day] for day in range(7))

    def merit(days):
        return sum(days), any(days[5:7]) + any(days[12:14])

    cover = tuple(CoverRow(frozenset({Cell(day, 1)}), Span(weeks)) for day, weeks in enumerate(need) if weeks)
    problem = Problem(rules=Rules(tasks=(Task(run=off), Task(480)), work=work), cover=cover, weeks=2)
    design = design_ring(replace(problem, comforts=Comforts()), Deadline(60))
    best = min(map(merit, filter(is_good, product([0, 1], repeat=14))), default=None)
    assert (design and is_good(design.ring) and merit(design.ring)) == best


INSTANCE = """% An invented instance.
scheduleLength = 7; numberEmployees = 6; numberShifts = 2;
minDaysOff = 1; maxDaysOff = 3; minDaysWork = 3; maxDaysWork = 6;
shiftNames = ["D", "N"]; minDaysShift = [2, 2]; maxDaysShift = [5, 3];
requirements = [| 3, 3, 3, 3, 3, 2, 2, | 1, 1, 1, 1, 2, 2, 1, |];
numberForbiddenShifts2 = 1; forbiddenShifts2 = [| 2, 1 |];
numberForbiddenShifts3 = 1; forbiddenShifts3 = [| 2, 1 |];
"""


@pytest.mark.parametrize("text", [INSTANCE, INSTANCE.replace("3 = [| 2, 1 |]", "3 = array2d({},1..2, [])")])
def test_the_benchmark_command(tmp_path, text):
    (tmp_path / "in.dzn").write_text(text)
    benchmark.main([str(tmp_path / "in.dzn"), "--out", str(tmp_path / "ring.txt")])
    weeks = (tmp_path / "ring.txt").read_text().split()
    days = "".join(weeks)
    assert len(weeks) == 6
    assert [days[day::7].count(shift) for shift in "DN" for day in range(7)] == [
        3,
        3,
        3,
        3,
        3,
        2,
        2,
        1,
        1,
        1,
        1,
        2,
        2,
        1,
    ]
    assert "ND" not in days * 2 and ("N-D" not in days * 2 or "array2d" in text)
    for letters, lengths in (("D", range(2, 6)), ("N", range(2, 4)), ("DN", range(3, 7)), ("-", range(1, 4))):
        assert set(runs_round(days, letters.__contains__)) <= set(lengths)


@pytest.mark.slow
def test_with_no_staff_the_ring_has_the_fewest_people_and_every_other_weekend_off(tmp_path):
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "designed", values={"Leave allowance": "10%"}))
    ring = ring_of(Workbook(built.output))
    # Three round the clock are 504 hours a week, and six of the twelve work on each day of a weekend.
    assert (built.guards, len(ring), built.squads) == (12, 84, 1)
    assert [ring[day::7].count(shift) for shift in "DN" for day in range(7)] == [3] * 14
    assert runs_round(weekends_worked(ring), bool) == [1] * 6
    assert "No ring with these shifts and rules has fewer" in Workbook(built.output).text("Summary")


@pytest.mark.slow
def test_a_ring_of_eights_keeps_the_rules_and_turns_forward(tmp_path):
    values = {"Min rest": 8, "Max nights in a row": 3, "Max weekends": 3, "Training days": 1, "Period days": 28}
    posts = [["Desk", "Daily", "07:00", "07:00", 2], ["Office", "Mon-Fri", "07:00", "23:00", 2]]
    source = pattern_input(tmp_path / "in.xlsx", "designed", people(14), values, posts=posts, shifts=EIGHTS)
    built = vlsched_xl.build(source)
    book = Workbook(built.output)
    ring = ring_of(book)
    for day in range(7):
        least = {"D": 4, "E": 4, "N": 2} if day < 5 else dict.fromkeys("DEN", 2)
        assert all(ring[day::7].count(shift) >= need for shift, need in least.items())
    assert (len(ring), ring.count("TRG"), ring.count("-")) == (98, 7, 28)
    assert max(runs_round(ring, "N".__eq__)) <= 3 and max(runs_round(ring, "-".__ne__)) <= 6
    assert min(runs_round(ring, "-".__eq__)) >= 2 and max(runs_round(weekends_worked(ring), bool)) <= 3
    assert not any(change in "".join(ring * 2) for change in ("ED", "NE", "ND"))
    # Everyone is on the same ring, each from another week.
    cells = [TIMES[8].get(day, day) for day in ring * 2]
    assert sorted(book.by_name().values()) == sorted(cells[first : first + 28] for first in range(0, 98, 7))
    assert (built.short_slots, vlsched_xl.check(built.output).broken_rules) == (0, ())
    assert wrong_stored_values(built.output, "ironcalc") == []


def test_with_teams_each_has_a_week_and_a_tab(tmp_path):
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "designed", values={"Teams": 4}, need=3))
    book = Workbook(built.output)
    assert (built.guards, built.squads, len(ring_of(book)), built.short_slots) == (12, 4, 28, 0)
    assert len({(book.squads()[guard], *codes) for guard, codes in book.codes().items()}) == 4


@pytest.mark.slow
@pytest.mark.parametrize(
    ("staff", "values"),
    [(people(6), {}), (people(8), {"Max weekends": 1}), ([], {"Max days in a row": 1}), ([], {"Teams": 3})],
)
def test_where_there_is_no_ring_each_remedy_gives_one(tmp_path, staff, values):
    with pytest.raises(NoScheduleError) as error:
        vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "designed", staff, values))
    remedies = str(error.value).partition("Any one of these gives one: ")[2].rstrip(".").split("; ")
    assert any(remedy.startswith("set ") for remedy in remedies)
    for number, remedy in enumerate(remedies):
        name, _, value = remedy.removeprefix("set ").rpartition(" to ")
        more = int(remedy.split()[1]) if remedy.startswith("add") else 0
        eased = values if more else values | {name: value}
        source = pattern_input(tmp_path / f"{number}.xlsx", "designed", people(len(staff) + more), eased)
        assert vlsched_xl.build(source).short_slots == 0


@pytest.fixture(scope="module")
def ring_built(tmp_path_factory):
    source = pattern_input(tmp_path_factory.mktemp("ring") / "in.xlsx", "designed", people(9), {"Start date": on(3)})
    return vlsched_xl.build(source).output


@pytest.fixture
def ring(ring_built, tmp_path):
    """Nine people on twelves, from a Thursday."""
    return tmp_path / shutil.copy(ring_built, tmp_path)


@pytest.mark.slow
def test_everyone_goes_on_down_the_ring_in_the_next_periods(ring):
    cells = [TIMES[12][day] for day in ring_of(Workbook(ring)) * 3]
    worked = Workbook(ring).by_name()
    for period in ("month", 14):
        built = vlsched_xl.build(ring, next_period=True, settings={"Period days": period})
        ring = built.output
        assert (built.solved, built.short_slots) == (False, 0)
        worked = {name: worked[name] + codes for name, codes in Workbook(ring).by_name().items()}
    assert sorted(worked.values()) == sorted(cells[first : first + 59] for first in range(3, 66, 7))
    assert shortest_rest(cells) >= 10 and Calculated(ring).headline.startswith("All covered")


@pytest.mark.slow
def test_a_ring_that_is_being_worked_stays_through_joiners_and_smaller_posts(ring):
    with Workbook(ring) as book:
        before = book.by_name()
        book.add("Staff", ["Joiner", None, on(8)])
        book.entry("Posts", "Desk")["Guards"].value = 1
        book.set("Replan from", on(6))
    built = vlsched_xl.build(ring)
    after = Workbook(ring).by_name()
    assert after.pop("Joiner")[5:] in [codes[5:] for codes in before.values()] and after == before
    assert any("designed for 9 people" in note for note in built.notes)
    vlsched_xl.build(ring, fresh=True)
    assert len(ring_of(Workbook(ring))) == 70


@pytest.mark.slow
def test_a_post_that_no_ring_can_cover_leaves_the_ring_and_is_flagged(ring):
    with Workbook(ring) as book:
        before = book.by_name()
        book.entry("Posts", "Desk")["Guards"].value = 4
        book.set("Replan from", on(6))
    for _ in range(2):
        built = vlsched_xl.build(ring)
        assert built.short_slots > 0 and Workbook(ring).by_name() == before
        assert any("No rotation was found" in note for note in built.notes)
    with Workbook(ring) as book:
        for number in range(7):
            book.add("Staff", [f"Joiner {number}", None, on(6)])
    vlsched_xl.build(ring)
    assert len(ring_of(Workbook(ring))) == 16 * 7
