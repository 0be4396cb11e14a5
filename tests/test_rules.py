"""Each working-time rule against a plain restatement, and everything that must keep it."""

import random
from dataclasses import replace
from itertools import groupby, pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import vlsched_xl
from vlsched_xl.model import rules
from vlsched_xl.model.codes import Duty
from vlsched_xl.model.demand import Demand
from vlsched_xl.model.roster import Line, Roster
from vlsched_xl.model.settings import DECLARED, Settings
from vlsched_xl.model.shifts import Scheme, Shift
from vlsched_xl.model.timeline import Timeline, spells_of
from vlsched_xl.optimize.cover import limits
from vlsched_xl.optimize.cover.options import OptionFinder
from vlsched_xl.planners.squads.bands import DAY_OFF, TRAIN
from vlsched_xl.planners.squads.spec import RosterSpec
from vlsched_xl.planners.squads.tuning import Tuning
from vlsched_xl.planners.squads.verifier import faults, line_faults

from .audit import changes_in_a_run
from .engines import ENGINES, Calculated
from .helpers import DAY_SHIFT, NIGHT_SHIFT, Workbook, minutes_of, on, small_input, twelves_input

CODES = ["OFF", "OFF", "0600", "1400", "2200", "2200+2", DAY_SHIFT, NIGHT_SHIFT, "0400"]


def line(text):
    return [{".": "OFF", "T": "TRG", "D": "0600", "N": "2200"}.get(code, code) for code in text.split()]


def plainly_broken(codes, settings):
    """The names of the rules that these days from a Monday break, with none of the product's code."""
    times = [minutes_of(code) or ((480, 960) if code == "TRG" else None) for code in codes]
    duties = [(day * 1440 + t[0], day * 1440 + t[1]) for day, t in enumerate(times) if t]
    runs = [(works, len(list(run))) for works, run in groupby(map(bool, times))]
    work_runs = [length for works, length in runs if works]
    nights = [len(list(run)) for night, run in groupby(code[:2] in ("19", "22") for code in codes) if night]
    weeks = [times[first : first + 7] for first in range(0, len(codes), 7)]
    weekends = [any(week[5:]) for week in weeks]
    broken = {
        "rest": any(later[0] - earlier[1] < settings.min_rest for earlier, later in pairwise(duties)),
        "days in a row": max(work_runs, default=0) > settings.max_days_in_a_row,
        "min days in a row": any(length < settings.min_days_in_a_row for length in work_runs[1:-1]),
        "days off": any(length < settings.min_days_off for works, length in runs[1:-1] if not works),
        "nights in a row": max(nights, default=0) > (settings.max_nights_in_a_row or 99),
        "hours a week": max(sum(t[1] - t[0] for t in week if t) for week in weeks) > (settings.max_week_minutes or 1e9),
        "weekends": settings.max_weekends is not None
        and any(sum(weekends[first : first + 4]) > settings.max_weekends for first in range(len(weeks))),
        "hold-over": any(int(code.partition("+")[2] or 0) > settings.max_hold for code in codes),
    }
    return {name for name, yes in broken.items() if yes}


any_settings = st.builds(
    Settings,
    min_rest=st.sampled_from([0, 480, 660]),
    max_days_in_a_row=st.integers(3, 9),
    min_days_in_a_row=st.integers(1, 3),
    min_days_off=st.integers(1, 3),
    max_nights_in_a_row=st.none() | st.integers(1, 4),
    max_week_minutes=st.none() | st.sampled_from([2400, 2880, 3600]),
    max_weekends=st.none() | st.integers(0, 4),
    max_hold=st.integers(0, 2),
)


@given(st.lists(st.sampled_from(CODES), min_size=1, max_size=42), any_settings)
def test_each_rule_says_what_its_plain_statement_does(codes, settings):
    found = rules.breaches(Timeline(spells_of(codes, settings)), settings)
    assert {breach.rule for breach in found} == plainly_broken(codes, settings)


@given(st.lists(st.sampled_from(CODES), min_size=14, max_size=14).filter(lambda codes: "OFF" in codes), any_settings)
def test_a_rules_reach_is_enough_to_judge_a_repeating_line(codes, settings):
    long = rules.breaches(Timeline(spells_of(codes * 7, settings, first_day=-42)), settings)
    expected = {breach.rule for breach in long if 0 <= breach.day < 14}
    for rule in rules.RULES:
        assert bool(rules.cycle_breaches(codes, settings, 0, [rule])) == (rule.name in expected)


def test_every_rule_has_a_setting_that_makes_a_build_plan_again():
    assert {DECLARED[rule.setting].shapes for rule in rules.RULES} <= {"roster", "pay"}


CHANGING = "T D D D D . . 1400 1400 1400 1400 1400 . ."
LEGAL = "T D D D D . . D D D D D . ."


@pytest.mark.parametrize(
    ("text", "values", "fault"),
    [
        ("D D D . . D D T D D . . N N", {}, "0 h of rest"),
        ("T D D D . . . D D D D D . .", {}, "too few hours"),
        ("T D D . D D . D D D D D . .", {}, "back after 1 day off"),
        ("T D D D D D . . D D D D . .", {}, "too many days in a week"),
        (". . T D D D D D D D D D . .", {}, "10 days in a row"),
        ("D D D D D . . D D D D D . .", {}, "number of training days"),
        (". . D D D D T . . D D D D D", {}, "training on a weekend"),
        (". D D D D T . . D D D D D .", {}, "training on a weekend"),
        ("T D D D SICK . . D D D D D . .", {}, "no duty and no day off"),
        ("T D D D 0600+3 . . D D D D D . .", {}, "held over 3 h"),
        ("T . . D D D D . . D D D . .", {"min_days_in_a_row": 2, "period_minutes": 0}, "1 day in a row"),
        (LEGAL, {"min_days_off": 3}, "back after 2 days off"),
        ("T N N N N . . N N N N N . .", {"max_nights_in_a_row": 4}, "5 nights in a row"),
        ("T D D D 0600+1 . . D D D D D . .", {"max_week_minutes": 2400}, "41 hours in a pay week"),
        (". T D D D D . . D D D D D .", {"max_weekends": 3}, "4 of 4 weekends"),
    ],
)
def test_the_verifier_finds_each_fault_of_a_line(text, values, fault):
    assert list(line_faults(line(LEGAL), Settings(), first_weekday=0)) == []
    assert fault in " ".join(line_faults(line(text), Settings(**values), first_weekday=0))


def test_the_verifier_knows_on_which_weekday_a_line_begins():
    assert list(line_faults(line(LEGAL), Settings(), first_weekday=6)) == ["training on a weekend"]


def test_the_verifier_finds_each_fault_of_a_roster():
    minimum = Demand(60, 0, tuple(2 * (30 <= slot < 38) for slot in range(336)))
    spec = RosterSpec(minimum, minimum, Scheme("", (Shift(360),)), Settings())
    first, second = (Line(name, "A", tuple(line(LEGAL))) for name in "12")
    roster = Roster(spec.scheme, (first, second))

    def with_second(text):
        return replace(roster, lines=(first, replace(second, codes=tuple(line(text)))))

    cases = {
        "a slot is below the minimum": (replace(roster, lines=(first,)), spec),
        "a slot is below the target": (roster, replace(spec, target=minimum.with_allowance([0.1] * 336))),
        "squad A has 2 guards": (replace(roster, squad_sizes=(3, 5)), spec),
        "squad A is split up": (with_second("T D D D 1400 . . D D D D D . ."), spec),
        "too many hold-overs": (with_second("T D D 0600+2 0600+2 . . D D D D D . ."), spec),
        "a slot is below the reserve": (roster, replace(spec, reserve=minimum.with_allowance([0.1] * 336))),
        "too few steady guards": (replace(with_second(CHANGING), grouped=True, steady_share=0.75), spec),
        "a change of shift with no day off between": (
            replace(with_second("T D D D 1400 . . D D D D D . ."), grouped=True, steady_share=0.5),
            spec,
        ),
        "more guards than are available": (roster, spec.with_settings(guards_available=1)),
    }
    assert list(faults(roster, spec)) == []
    assert {fault: next(faults(*case)) for fault, case in cases.items()} == {fault: fault for fault in cases}


@pytest.mark.parametrize("seed", range(8))
def test_whatever_the_search_allows_the_verifier_passes(seed):
    """The squads' own forms of the rules: any split of a route's bands, with the longest hold-overs on offer."""
    dice = random.Random(seed)
    settings = Settings(
        min_days_off=dice.choice([1, 2]),
        max_nights_in_a_row=dice.choice([None, 3]),
        max_week_minutes=dice.choice([None, 2580, 2880]),
        max_weekends=dice.choice([None, 2]),
        steady_share=0.75 if seed % 2 else None,
    )
    demand = Demand.empty(60, dice.randrange(7))
    spec = RosterSpec(demand, demand, Scheme("", tuple(Shift(60 * hour) for hour in (6, 7, 14, 19, 21))), settings)
    allowed = 0
    for _ in range(400):
        pattern = dice.choice(spec.patterns)
        steps = [DAY_OFF] * 14
        for run in pattern.runs:
            bands = sorted(dice.choices(spec.steps_on[0], k=len(run)))
            if settings.steady_share and dice.random() < 0.8:
                bands = [dice.choice(bands)] * len(run)
            for day, band in zip(run, bands, strict=True):
                steps[day % 14] = band
        steps[dice.choice([run[0] for run in pattern.runs]) % 14] = TRAIN
        if spec.allows(route := tuple(steps)):
            allowed += 1
            codes = spec.codes(0, route)
            for day, hours in spec.hold_limits(route).items():
                codes[day] = Duty(dice.choice(spec.bands[day, route[day]].shifts).start, hold=60 * hours).code
            assert list(line_faults(codes, settings, demand.first_weekday)) == []
            assert not (settings.steady_share and changes_in_a_run(codes))
    assert allowed > 20


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize(
    ("values", "settings"),
    [
        ({"Min days in a row": 3}, Settings(min_days_in_a_row=3)),
        ({"Min days off": 3}, Settings(min_days_off=3)),
        ({"Max nights in a row": 2}, Settings(max_nights_in_a_row=2)),
        ({"Max hours a week": 48, "Max hold-over": 2}, Settings(max_week_minutes=2880)),
        ({"Max weekends": 2}, Settings(max_weekends=2)),
    ],
)
def test_the_squads_honour_each_new_rule(tmp_path, values, settings):
    result = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", values, staff=0))
    assert result.short_slots == 0
    for codes in Workbook(result.output).codes().values():
        as_long_as_training = ["0800-2000" if code == "TRG" else code for code in codes]
        assert plainly_broken(as_long_as_training * 4, settings) == set()


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize(
    ("values", "remedy"),
    [
        ({"Min days off": 3}, "Min days off = 2"),
        ({"Max hours a week": 36}, "Max hours a week = 40"),
        ({"Max weekends": 1}, "Max weekends = "),
    ],
)
def test_a_rule_that_the_squads_cannot_keep_is_named(tmp_path, values, remedy):
    with pytest.raises(vlsched_xl.NoScheduleError, match=remedy):
        vlsched_xl.build(small_input(tmp_path / "in.xlsx", values))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("setting", "value", "rule"),
    [
        ("Min days in a row", 3, "min days in a row"),
        ("Min days off", 3, "days off"),
        ("Max nights in a row", 2, "nights in a row"),
        ("Max hours a week", 40, "hours a week"),
        ("Max weekends", 1, "weekends"),
    ],
)
def test_check_reports_each_new_rule(named, setting, value, rule):
    assert vlsched_xl.check(named).broken_rules == ()
    with Workbook(named) as book:
        book.set(setting, value)
    assert {problem.rule for problem in vlsched_xl.check(named).broken_rules} == {rule}


def test_the_two_minimums_bind_the_plan_and_not_call_ins_or_absences(tmp_path):
    path = vlsched_xl.build(small_input(tmp_path / "in.xlsx", {"Min days in a row": 3})).output
    with Workbook(path) as book:
        one, other, third = [guard for guard, codes in book.codes().items() if codes[1:6] == ["0600"] * 4 + ["OFF"]][:3]
        book.cell(one, 5).value = "0600"
        book.cell(other, 2).value, book.cell(other, 3).value = "SICK", None
        book.cell(third, 2).value = "OFF"
    found = {(problem.id, problem.rule) for problem in vlsched_xl.check(path).broken_rules if problem.rule != "hours"}
    assert found == {(third, "days off"), (third, "min days in a row")}


TIGHT = {"Max days in a row": 5, "Max nights in a row": 3, "Max hours a week": 60, "Max weekends": 3}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_covers_forms_of_the_rules_agree_with_the_rules(named, monkeypatch, seed):
    """Nothing that the program chooses is struck out afterwards, and typing it all breaks nothing."""
    dice, struck_out, is_legal = random.Random(seed), [], OptionFinder.is_legal

    def watched(finder, row, changed):
        legal = is_legal(finder, row, changed)
        if not legal and sum(a != b for a, b in zip(row.cells, changed.cells, strict=True)) > 1:
            struck_out.append(changed)
        return legal

    monkeypatch.setattr(OptionFinder, "is_legal", watched)
    with Workbook(named) as book:
        for name, value in dice.sample(sorted(TIGHT.items()), 3):
            book.set(name, value)
        for guard, day in product(dice.sample(list(book.rows), 4), range(14)):
            book.cell(guard, day).value = "LEAVE"
    before = vlsched_xl.check(named)
    with Workbook(named) as book:
        for proposal in before.cover:
            book.cell(proposal.id, (proposal.date - on(0)).days).value = proposal.code
    after = vlsched_xl.check(named)
    assert (struck_out, after.shortages) == ([], before.uncovered)
    assert set(after.broken_rules) <= set(before.broken_rules)
    assert len(before.cover) > 5


def test_cover_keeps_a_rule_that_it_has_no_form_for(named, monkeypatch):
    monkeypatch.setattr(limits, "FORMS", {})
    with Workbook(named) as book:
        for guard, day in product(list(book.rows)[::2], range(14)):
            book.cell(guard, day).value = "LEAVE"
    cover = vlsched_xl.check(named).cover
    with Workbook(named) as book:
        for proposal in cover:
            book.cell(proposal.id, (proposal.date - on(0)).days).value = proposal.code
    assert (len(cover) > 5, vlsched_xl.check(named).broken_rules) == (True, ())


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_the_live_forms_of_rest_and_days_in_a_row_agree_with_check(named, engine):
    dice = random.Random(4)
    following = vlsched_xl.build(named, next_period=True).output
    with Workbook(following) as book:
        guards = list(book.rows)
        for guard in guards[:8]:
            first = dice.randrange(10)
            for day in range(first, first + 5):
                book.cell(guard, day).value = dice.choice([DAY_SHIFT] * 9 + [NIGHT_SHIFT])
        book.trade(book.names()[guards[0]], book.names()[guards[3]])
    found = {(problem.id, problem.rule) for problem in vlsched_xl.check(following).broken_rules}
    warnings = {"days in a row": "Over 6 days in a row", "rest": "Rest under 10 h"}
    expected = dict.fromkeys(guards, " ")
    for rule, warning in warnings.items():
        expected |= {guard: warning for guard in guards if (guard, rule) in found}
    live = Calculated(following, engine)
    assert {guard: live.of(book.cell(guard, "Check")) for guard in guards} == expected
    assert set(expected.values()) == {" ", *warnings.values()}
    assert live.value("Summary", 14, 16) == sum(rule == "days in a row" for _, rule in found)


def test_tuning_refuses_values_that_cannot_work():
    for wrong in ({"aim_ratio": 0.9}, {"stretch_prices": ()}, {"first_solves": -1}):
        with pytest.raises(ValueError, match=next(iter(wrong))):
            Tuning(**wrong)
