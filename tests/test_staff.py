"""Plan by staff: what is never broken, and the order of the rest."""

import random
from datetime import date

import pytest

import vlsched_xl
from vlsched_xl.planners.staff.verifier import Verifier

from .helpers import Workbook, on, pay_rows
from .staff_helpers import (
    DESK_STAFF,
    full_timers,
    hours,
    least_rest,
    lines,
    nights,
    run_lengths,
    staff_input,
    table,
    times_of,
    weekends,
    works_during,
)


def built(tmp_path, *arguments, **options):
    return vlsched_xl.build(staff_input(tmp_path / "desk.xlsx", *arguments, **options))


@pytest.mark.slow
def test_exactly_the_staff_get_their_contracts_on_their_terms(staffed):
    found, checked = lines(staffed), vlsched_xl.check(staffed)
    assert (checked.short_slots, checked.open_slots, checked.broken_rules) == (0, 0, ())
    assert [hours(line) for line in found.values()] == [80, 80, 80, 64, 48, 32, 0]
    assert set(Workbook(staffed).squads().values()) == {"Squad A"}
    assert all({"E", "L", "N"} <= set(day) for day in zip(*found.values(), strict=True))
    assert not any(works_during(found["Guard 2"], 24 * day, 24 * day + 24) for day in (6, 13))
    assert nights(found["Guard 3"]) == 0 and max(run_lengths(found["Guard 3"])[0]) <= 4
    assert least_rest(found["Guard 4"]) >= 16
    assert {code for day, code in enumerate(found["Guard 5"]) if day % 7 < 5} <= {"N", "OFF"}


def random_staff(dice):
    headings = ["Name", "Hours a week", "Unavailable", "Max days in a row", "Min rest", "Max nights in a row"]
    headings += ["Max weekends", "Max hours a week", "Min days off", "Min days in a row", "First day", "Last day"]
    choices = [(40, 40, 32, 20, 0), (None, None, "Sun", "nights", "Tue, Wed 12:00-16:00"), (6, 3, 5), (10, 12, 17, 24)]
    choices += [(7, 2), (4, 2, 1), (60, 40, 24), (2, 1, 3), (1, 1, 2, 3), (None, None, on(3)), (None, None, on(20))]
    people = [[f"Guard {number}", *map(dice.choice, choices)] for number in range(1, dice.randint(4, 9))]
    return [headings, *people]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_random_staff_never_break_a_rule_across_two_periods(tmp_path, monkeypatch, seed):
    """The engine's own lines are judged: the verifier is not let mend them."""
    monkeypatch.setattr(Verifier, "made_legal", lambda self, row: row)
    dice = random.Random(seed)
    staff = random_staff(dice)
    asked_off = [(dice.choice(staff[1:])[0], dice.randrange(3, 20)) for _ in range(4)]
    away, first_away = dice.choice(staff[1:])[0], dice.randrange(3, 16)
    first = built(
        tmp_path,
        {"Training days": seed % 2},
        staff,
        [[name, on(day), None, "OFF", "yes"] for name, day in asked_off],
        Leave=[["Person", "From", "To"], [away, on(first_away), on(first_away + 3)]],
    )
    second = vlsched_xl.build(first.output, next_period=True)
    assert vlsched_xl.check(first.output).broken_rules == vlsched_xl.check(second.output).broken_rules == ()
    found = {name: line + lines(second.output)[name] for name, line in lines(first.output).items()}
    assert found[away][first_away : first_away + 4] == ["LEAVE"] * 4
    assert not any(times_of(found[name][day]) for name, day in asked_off)
    for name, contract, unavailable, run, rest, night_run, most_weekends, week, off, shortest, start, end in staff[1:]:
        line = found[name]
        worked, between = run_lengths(line)
        assert max(worked, default=0) <= run and min(worked[1:-1], default=9) >= shortest
        assert min(between, default=9) >= off and least_rest(line) >= rest
        assert max(run_lengths(line, lambda code: code.startswith("N"))[0], default=0) <= night_run
        assert sum(weekends(line)) <= most_weekends
        assert max(hours(line[day : day + 7]) for day in range(0, 28, 7)) <= min(week, (contract or 28) + 12)
        assert not any(map(times_of, [*line[: 3 if start else 0], *line[21 if end else 28 :]]))
        barred = {"Sun": [(144, 168)], "nights": [(24 * d, 24 * d + 5) for d in range(1, 8)], None: []}
        for opens, closes in barred.get(unavailable, [(24, 48), (60, 64)]):
            assert not any(works_during(line, opens + 168 * later, closes + 168 * later) for later in range(4))


@pytest.mark.slow
def test_overtime_and_casuals_come_before_a_gap(tmp_path):
    staff = [["Name", "Hours a week"], *([f"Guard {number}", 32] for number in range(1, 5)), ["Guard 5", 0]]
    result = built(tmp_path, {"Max extra hours": 8}, staff)
    worked = [hours(line) for line in lines(result.output).values()]
    assert (result.short_slots, sum(worked)) == (0, 336)
    assert max(worked[:4]) <= 80 and worked[4] > 0
    assert any("Casuals with duties: Guard 5" in note for note in result.notes)


def test_too_few_people_still_get_a_legal_roster_and_the_reason(tmp_path):
    result = built(tmp_path, {"Max extra hours": 0, "Max hold-over": 0}, full_timers(3))
    checked = vlsched_xl.check(result.output)
    assert (result.short_slots, checked.broken_rules, checked.cover) == (2 * (336 - 240), (), ())
    assert any("about 48 more hours a week are needed" in note for note in result.notes)
    assert "about 48 more hours a week" in Workbook(result.output).text("Summary")


def test_a_hold_over_narrows_a_gap_that_no_shift_can_fill(tmp_path):
    result = built(tmp_path, {"Max extra hours": 4}, full_timers(3))
    worked = [hours(line) for line in lines(result.output).values()]
    assert sum(worked) > 240 and max(worked) <= 88
    assert (result.short_slots, vlsched_xl.check(result.output).broken_rules) == (2 * (336 - sum(worked)), ())


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize(
    ("unavailable", "words"),
    [
        ("Sun nights", "Sunday nights: only 1 person is available, and the minimum is 2."),
        ("Wed 14:00-15:00", "Wednesday evenings: only 1 person is available, and the minimum is 2."),
    ],
)
def test_a_gap_for_want_of_available_people_is_named(tmp_path, unavailable, words):
    staff = [["Name", "Unavailable"], ["Guard 1"], *([f"Guard {number}", unavailable] for number in range(2, 12))]
    assert words in built(tmp_path, staff=staff, guards=2).notes


def test_enough_people_for_each_shift_may_be_too_few_for_the_day(tmp_path):
    staff = [["Name", "Unavailable"], ["Guard 1"], ["Guard 2"], *([f"Guard {n}", "Wed"] for n in range(3, 7))]
    assert "Wednesdays: only 2 people are available, and the day's shifts take 3." in built(tmp_path, staff=staff).notes


def test_a_slot_that_no_shift_reaches_is_short_and_says_so(tmp_path):
    result = built(tmp_path, {"Max hold-over": 0}, Shifts=[["Start"], ["06:00"], ["14:00"]])
    assert result.short_slots == 14 * 16
    assert any(note.startswith("No shift covers Mon-Sun 00:00–06:00") for note in result.notes)


def test_the_last_night_counts_even_if_nobody_can_work_it(tmp_path):
    requests = [[row[0], on(13), None, "not N", "yes"] for row in DESK_STAFF[1:]]
    result = built(tmp_path, {"Max hold-over": 0}, requests=requests)
    gaps = [(gap.date, gap.start, gap.end) for gap in vlsched_xl.check(result.output).shortages]
    assert gaps == [(on(13), "22:00", "24:00"), (on(14), "00:00", "06:00")]


def test_wishes_are_met_and_the_others_explained(tmp_path):
    requests = [
        ["Guard 1", on(2), on(3), "OFF"],
        ["Guard 4", on(8), None, "2200"],
        ["Guard 6", on(0), on(13), "not late"],
        ["Guard 3", on(4), None, "N"],
        ["Guard 2", on(1), None, "N", "yes"],
        ["Guard 2", on(2), None, "E", "yes"],
        ["Guard 5", on(5), None, "L", "yes"],
        ["Guard 5", on(5), None, "OFF", "yes"],
    ]
    result = built(tmp_path, requests=requests)
    found = lines(result.output)
    assert (found["Guard 1"][2:4], found["Guard 4"][8], found["Guard 5"][5]) == (["OFF", "OFF"], "N", "OFF")
    assert "L" not in found["Guard 6"]
    assert (found["Guard 2"][1] == "N") != (found["Guard 2"][2] == "E")
    why = {row["Name"]: row["Why not"] for row in table(result.output, "Wishes")}
    assert why.keys() == {"Guard 2", "Guard 3", "Guard 5"}
    assert why["Guard 3"] == "They are unavailable (nights)."
    assert why["Guard 5"] == "It clashes with their request for OFF on the same day."
    assert "It clashes with their request for" in why["Guard 2"] and "0 h of rest" in why["Guard 2"]
    assert sum(note.startswith("A request marked Must is not met") for note in result.notes) == 2


@pytest.mark.slow
def test_a_post_goes_before_a_wish_but_not_before_a_must(tmp_path):
    def with_all_asking(must):
        requests = [[f"Guard {number}", on(2), None, "OFF", must] for number in range(1, 7)]
        path = staff_input(tmp_path / f"{must}.xlsx", {"Max hold-over": 0}, full_timers(6), requests)
        return vlsched_xl.build(path)

    wished, demanded = with_all_asking("no"), with_all_asking("yes")
    assert (wished.short_slots, demanded.short_slots) == (0, 48)
    assert [row["Why not"][:15] for row in table(wished.output, "Wishes")] == ["They are needed"] * 3


def test_prefers_is_met(tmp_path):
    staff = [["Name", "Hours a week", "Prefers"], ["Guard 1", 32, "night"], ["Guard 2", 32, "day"]]
    found = lines(built(tmp_path, staff=[*staff, *([f"Guard {number}", 36] for number in (3, 4, 5))]).output)
    assert (set(found["Guard 1"]), set(found["Guard 2"])) == ({"N", "OFF"}, {"E", "OFF"})


def test_leave_and_dates_of_service_come_off_the_contract(tmp_path):
    staff = [["Name", "Hours a week", "First day"], *full_timers(5)[1:], ["Guard 6", 32, on(7)]]
    result = built(tmp_path, staff=staff, Leave=[["Person", "From", "To"], ["Guard 1", on(3), on(9)]])
    found = lines(result.output)
    assert (hours(found["Guard 1"]), hours(found["Guard 6"][:7]), hours(found["Guard 6"])) == (40, 0, 32)
    assert found["Guard 1"][2] != "N"
    vlsched_xl.export(result.output, csv=tmp_path / "pay.csv", absences=True)
    absent = [row.split(",")[-1] for row in (tmp_path / "pay.csv").read_text().splitlines() if ",LEAVE," in row]
    assert (len(absent), round(sum(map(float, absent)))) == (7, 40)


@pytest.mark.slow
def test_training_is_placed_on_a_weekday_of_each_fortnight_and_a_holiday_replaces_it(tmp_path):
    values = {"Training days": 1, "Period days": 28, "Holidays": str(on(16))}
    found = lines(built(tmp_path, values, [*full_timers(5), ["Guard 6", 0]]).output)
    for line in list(found.values())[:5]:
        days = [(day, code) for day, code in enumerate(line) if code in ("TRG", "HOL")]
        assert [(day // 14, day % 7 < 5, code) for day, code in days] == [(0, True, "TRG"), (1, True, "HOL")]
    assert set(found["Guard 6"]) == {"OFF"}


def test_spare_hours_build_the_allowance(tmp_path):
    found = lines(built(tmp_path, {"Leave allowance": "10%"}, full_timers(8)).output)
    assert {day.count(code) for day in zip(*found.values(), strict=True) for code in "ELN"} == {1, 2}


@pytest.mark.slow
def test_three_periods_share_nights_and_weekends_and_carry_the_balance(tmp_path):
    staff = [["Name", "Hours a week"], *([f"Guard {number}", 35] for number in range(1, 6))]
    result = built(tmp_path, {"Period days": 28}, staff)
    so_far = lines(result.output)
    for _ in range(2):
        result = vlsched_xl.build(result.output, next_period=True)
        so_far = {name: so_far[name] + line for name, line in lines(result.output).items()}
        assert result.short_slots == 0
    by_nights, by_weekends = sorted(map(nights, so_far.values())), sorted(sum(weekends(x)) for x in so_far.values())
    assert by_nights[-1] - by_nights[0] <= 4 and by_weekends[-1] - by_weekends[0] <= 2
    assert all(abs(hours(line) - 35 * 12) < 8 and least_rest(line) >= 10 for line in so_far.values())
    for row in table(result.output, "Fairness"):
        line = so_far[row["Name"]]
        shown = row["Nights so far"], row["Weekends so far"], row["Over or under so far"]
        assert shown == (nights(line), sum(weekends(line)), hours(line) - 35 * 12)


@pytest.mark.slow
def test_the_next_period_has_its_own_requests_and_does_not_backdate_a_contract(staffed):
    with Workbook(staffed) as book:
        book.add("Requests", ["Guard 1", on(16), on(18), "OFF", "yes"])
        book.add("Requests", ["Guard 4", on(22), None, "L", "yes"])
        book.entry("Staff", "Guard 6")["Hours a week"].value = 24
    result = vlsched_xl.build(staffed, next_period=True)
    found = lines(result.output)
    assert (found["Guard 1"][2:5], found["Guard 4"][8], hours(found["Guard 6"])) == (["OFF"] * 3, "L", 48)
    assert "Changes" not in Workbook(result.output).book


@pytest.mark.slow
def test_a_month_with_odd_shifts_and_pay(tmp_path):
    shifts = [["Start", "End", "Code"], ["07:00", "19:30", "LD"], ["19:00", "07:30", "N"]]
    staff = [["Name", "Hours a week", "Wage"], *([f"Guard {number}", "37:30", 20] for number in range(1, 6))]
    result = built(tmp_path, {"Start date": date(2046, 3, 1), "Period days": "month"}, staff, Shifts=shifts)
    assert (result.days, result.short_slots, vlsched_xl.check(result.output).broken_rules) == (31, 0, ())
    for line in lines(result.output).values():
        assert abs(12.5 * (31 - line.count("OFF")) - 37.5 * 31 / 7) < 12.5
    pay = pay_rows(result.output)
    assert {row["code"] for row in pay} == {"LD", "N"}
    assert sum(float(row["pay"]) for row in pay) / 20 * 7 / 31 == pytest.approx(result.weekly_cost_hours, abs=0.05)


def test_tabs_follow_the_squad_column(tmp_path):
    staff = [["Name", "Hours a week", "Squad"], *([f"Guard {n}", 36, "AABB "[n - 1]] for n in range(1, 6))]
    result = built(tmp_path, staff=staff)
    assert list(Workbook(result.output).squads().values()) == [f"Squad {letter}" for letter in "AABBC"]
    assert (result.plan_by, result.guards, result.squads) == ("staff", 5, 3)


@pytest.mark.slow
def test_the_same_input_gives_the_same_roster(staffed, tmp_path):
    assert lines(built(tmp_path).output) == lines(staffed)


def test_a_post_that_opens_on_the_first_morning_is_not_taken_as_manned(tmp_path):
    posts = [
        ["Post", "From", "To", "Guards", "Date"],
        ["Desk", "06:00", "06:00", 1],
        ["Dock", "02:00", "06:00", 4, on(0)],
    ]
    (gap,) = vlsched_xl.check(built(tmp_path, Posts=posts).output).shortages
    assert (gap.date, gap.start, gap.end, gap.missing) == (on(0), "02:00", "06:00", 4)


@pytest.mark.slow
def test_musts_just_after_the_period_are_planned_for_and_bind_typed_cells(tmp_path):
    requests = [[f"Guard {number}", on(14), on(17), "E", "yes"] for number in (1, 2)]
    first = built(tmp_path, {"Max days in a row": 4}, full_timers(6), requests).output
    following = lines(vlsched_xl.build(first, next_period=True).output)
    assert following["Guard 1"][:4] == following["Guard 2"][:4] == ["E"] * 4
    with Workbook(first) as book:
        book.cell(book.id_of("Guard 1"), 13).value = "N"
    assert ("Guard 1", "rest") in {(fault.name, fault.rule) for fault in vlsched_xl.check(first).broken_rules}
    why = table(vlsched_xl.build(first, next_period=True).output, "Wishes")[0]["Why not"]
    assert "the days that they worked before" in why


def test_every_hour_of_a_hold_over_mans_a_post(tmp_path):
    posts = [["Post", "From", "To", "Guards"], ["Desk", "06:00", "14:00", 2], ["Till", "14:00", "16:00", 1]]
    staff = [["Name", "Unavailable"], *([f"Guard {number}", "after 17:00"] for number in range(1, 4))]
    result = built(tmp_path, staff=staff, Posts=posts)
    held = [[code for code in day if "+" in code] for day in zip(*lines(result.output).values(), strict=True)]
    assert (result.short_slots, held) == (0, [["E+2"]] * 14)
