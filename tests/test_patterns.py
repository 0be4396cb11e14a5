"""A given pattern: what it is read as, how its teams are staggered, and how it runs through the calendar."""

from collections import Counter
from datetime import date, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import vlsched_xl
from vlsched_xl import InputError
from vlsched_xl.model.demand import Demand
from vlsched_xl.model.errors import Unreadable
from vlsched_xl.model.named_patterns import NAMED_PATTERNS, pattern_as_typed
from vlsched_xl.model.pattern import SiteShifts
from vlsched_xl.model.settings import Settings
from vlsched_xl.planners.pattern.given import given_rotation

from .engines import ENGINES, Calculated
from .helpers import START, Workbook, minutes_of, on, pay_rows
from .pattern_helpers import EIGHTS, SHIFT_HEADINGS, TABLE, TWELVES, days_of, pattern_input, people
from .test_formulas import wrong_stored_values

NO_SHIFTS = SiteShifts(Settings(baseline_starts=(420, 900, 1380)), (), {})
FLAT = Demand(60, 0, (2,) * 14 * 24)


def rotation_of(typed, teams=None, minimum=FLAT):
    return given_rotation(NO_SHIFTS.pattern(typed), teams, START, minimum)


def teams_on_duty(rotation, days):
    """For each hour, counted minute by minute from the cells."""
    present = Counter()
    for team in rotation.teams:
        for day in range(-1, days):
            if times := minutes_of(rotation.code_on(team, on(day))):
                present.update(range(day * 24 + times[0] // 60, day * 24 + times[1] // 60))
    return [present[hour] for hour in range(days * 24)]


def test_the_table_is_the_products():
    assert [pattern.name for pattern in NAMED_PATTERNS] == list(TABLE)


@pytest.mark.parametrize("name", TABLE)
def test_a_named_pattern_has_one_team_on_at_every_hour_and_42_hours_a_week(name):
    rotation = rotation_of(name)
    days = rotation.days * 7
    assert set(teams_on_duty(rotation, days)) == {1}
    for team in rotation.teams:
        spells = filter(None, (minutes_of(rotation.code_on(team, on(day))) for day in range(days)))
        assert sum(end - start for start, end in spells) / 60 * 7 / days == 42


@pytest.mark.slow
@pytest.mark.parametrize("period", [14, "month"])
@pytest.mark.parametrize("name", TABLE)
def test_a_named_pattern_runs_on_through_the_periods(tmp_path, name, period):
    hours, teams = TABLE[name]
    values = {"Period days": period, "Start date": on(31), "Pattern start": on(-700)}
    source = pattern_input(tmp_path / "in.xlsx", name, people(8, "AABBCCDD"), values, shifts=TWELVES)
    result, worked = vlsched_xl.build(source), {f"Guard {number}": [] for number in range(1, 9)}
    for number in range(3):
        result = vlsched_xl.build(result.output, next_period=True) if number else result
        assert (result.plan_by, result.squads, result.short_slots, result.open_slots) == ("pattern", 4, 0, 0)
        assert result.solved == (number == 0)
        for person, codes in Workbook(result.output).by_name().items():
            worked[person] += codes
    days = range(731, 731 + (42 if period == 14 else 28 + 31 + 30))
    assert list(worked.values()) == [days_of(*team, days, hours) for team in teams for _ in range(2)]
    assert vlsched_xl.check(result.output).broken_rules == ()
    assert teams[0][0] in result.pattern


@pytest.mark.slow
@pytest.mark.parametrize(("pattern", "begins"), [("DDNN----", on(2)), ("4 on 4 off", on(2)), ("Pitman", on(0))])
def test_pattern_start_is_written_down_and_kept(tmp_path, pattern, begins):
    source = pattern_input(tmp_path / "in.xlsx", pattern, values={"Start date": on(2), "Period days": 9}, need=1)
    following = Workbook(vlsched_xl.build(vlsched_xl.build(source).output, next_period=True).output)
    assert following.entry("Settings", "Pattern start")["Value"].value.date() == begins
    sequence = TABLE.get(pattern, TABLE["DDNN"])[1][0][0]
    assert following.codes()["G001"] == days_of(sequence, (on(11) - begins).days, range(9))


@pytest.mark.parametrize("name", [name for name in TABLE if name != "Pitman"])
def test_a_named_sequence_typed_out_is_staggered_as_well(name):
    sequence = TABLE[name][1][0][0]
    rotation = rotation_of(sequence)
    assert len(rotation.teams) == 4
    assert set(teams_on_duty(rotation, len(sequence))) == {1}


@settings(max_examples=25)
@given(st.text("DN-", min_size=3, max_size=10).filter(lambda text: set(text) == set("DN-")), st.integers(2, 3))
def test_no_other_stagger_leaves_fewer_hours_bare(sequence, teams):
    def bare(offsets):
        days = [{sequence[(day + offset) % len(sequence)] for offset in offsets} for day in range(len(sequence))]
        return 12 * sum(len(set("DN") - shifts) for shifts in days)

    places = range(len(sequence))
    least = min(bare([0, second, third][:teams]) for second in places for third in places)
    assert teams_on_duty(rotation_of(sequence, teams), len(sequence)).count(0) == least


@pytest.mark.parametrize(
    ("typed", "teams", "offsets"),
    [
        ("DD--DDD--DD---; NN--NNN--NN---", None, [0, 7, 0, 7]),
        ("DDNN----; --DDNN--; ----DDNN; NN----DD", None, [0, 0, 0, 0]),
        ("DDNN----; --DDNN--; ----DDNN", None, [0, 0, 0]),
        ("DDNN----; --DDNN--; ----DDN-; NN----D-", None, [0, 0, 0, 0]),
        ("DDNN------", None, [0, 2, 4, 6, 8]),
        ("DDNN", 8, list(range(8))),
    ],
)
def test_teams_and_their_offsets(typed, teams, offsets):
    assert [team.offset for team in rotation_of(typed, teams).teams] == offsets


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize(
    ("typed", "squads"),
    [
        ("DD--DDS--DD---; --DD---DD--DDS; NN--NNT--NN---; --NN---NN--NNT", "AABBCCDD"),
        ("DD--DDS--DD---; --DD---DD--DDS; NN--NNT--NN---; --NN---NN--NNT", ""),
        ("DD--DDS--DD---; --SD---DD--DDD; TN--NNN--NN---; --NN---NT--NNN", ""),
        ("DD--DD---DD---; --D----DD--DD-; NN--N----NN---; --NN---NN--N--", "AABBCCDD"),
    ],
)
def test_teams_that_are_written_out_stay_as_written_though_they_leave_gaps(tmp_path, typed, squads):
    times = {"D": ("07:00", 12), "N": ("19:00", 12), "S": ("07:00", 8), "T": ("19:00", 8)}
    shifts = [["Start", "Hours", "Code"], *([*shift, code] for code, shift in times.items())]
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", typed, people(8, squads), shifts=shifts))
    book = Workbook(built.output)
    worked = {(book.squads()[row], "".join(codes).replace("OFF", "-")) for row, codes in book.codes().items()}
    assert worked == {(f"Squad {team}", days) for team, days in zip("ABCD", typed.split("; "), strict=True)}
    assert built.short_slots


def test_a_site_that_shuts_at_weekends_keeps_its_teams_whole_weeks_apart():
    weekdays = Demand(60, 0, tuple(2 * (day % 7 < 5 and 7 <= hour < 23) for day in range(14) for hour in range(24)))
    assert [team.offset for team in rotation_of("DDDDD--EEEEE--", minimum=weekdays).teams] == [0, 7]


def test_a_weekly_sequence_from_a_wednesday_is_queried_and_staggered_anew_from_a_monday(tmp_path):
    posts, values = [["Desk", "Mon-Fri", "07:00", "23:00", 2]], {"Start date": on(2)}
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDDDD--EEEEE--", people(4), values, 0, posts, EIGHTS))
    assert any(f"set Pattern start to {START}" in note for note in built.notes)
    built = vlsched_xl.build(built.output, settings={"Pattern start": START})
    assert (built.squads, built.short_slots, built.open_slots) == (2, 0, 0)


def test_the_longest_sequence(tmp_path):
    sequence = "DD--DDD--DD---" * 6 + "NN--NNN--NN---" * 6 + "DD--DDD--NN---"
    result = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", sequence, values={"Teams": 26}))
    assert (len(sequence), result.squads, result.short_slots) == (182, 26, 0)


@pytest.mark.parametrize(
    ("typed", "written"),
    [
        ("pitman schedule", "DD--DDD--DD---; NN--NNN--NN---"),
        ("4-on-4-off", "DDDD----NNNN----"),
        ("Four on four off", "DDDD----NNNN----"),
        ("Du Pont", "NNNN---DDD-NNN---DDDD-------"),
        (datetime(2003, 2, 2), "DD--DDD--DD---NN--NNN--NN---"),
        ("DD-NN", "DD-NN"),
        ("d, d, n, n, off, off", "DDNN--"),
        ("DDE / NN\u2013\u2013", "DDENN--"),
        ("D D TRG - -", "D D TRG - -"),
    ],
)
def test_spellings(typed, written):
    assert rotation_of(pattern_as_typed(typed)).written == written


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("Pittman", 'Did you mean "Pitman"?'),
        ("DDNNXXXX", '"X" in it is no shift'),
        ("DD\u2014NN--", "one day off or two"),
        ("DEN", "no day off"),
        ("----", "no shift in it"),
        ("DD--; NNN--", "4 and 5 days"),
        ("D-" * 92, "the most is 182"),
    ],
)
def test_a_pattern_that_cannot_be_read(typed, said):
    with pytest.raises(Unreadable) as error:
        NO_SHIFTS.pattern(typed)
    assert said in f"{error.value.cause} {error.value.remedy}"


@pytest.mark.parametrize(
    ("pattern", "values", "said"),
    [("DDEENN--", {}, "E stands for the evening shift"), (None, {"Plan by": "pattern"}, "no pattern is given")],
)
def test_an_error_names_the_cell(tmp_path, pattern, values, said):
    with pytest.raises(InputError) as error:
        vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", pattern, values=values))
    (problem,) = error.value.problems
    assert "Settings" in problem.where and "B3" in problem.where and said in problem.cause


def test_letters_are_the_sites_codes_but_a_named_pattern_goes_by_the_clock(tmp_path):
    shifts = [
        SHIFT_HEADINGS,
        *([*row, None, None, code] for row, code in zip(EIGHTS[1:], ("E", "L", "ND"), strict=True)),
    ]
    for pattern, first_week in (("EELLNDND--", "E E L L ND ND OFF"), ("Continental", "E E L L L ND ND")):
        source = pattern_input(
            tmp_path / f"{len(pattern)}.xlsx", pattern, values={"Max days in a row": 3}, shifts=shifts
        )
        assert Workbook(vlsched_xl.build(source).output).codes()["G001"][:7] == first_week.split()


@pytest.fixture(scope="module")
def swing(tmp_path_factory):
    """Its runs of 7 days break the usual limit of 6."""
    values = {"Max nights in a row": 5, "Period days": 28}
    return vlsched_xl.build(
        pattern_input(tmp_path_factory.mktemp("swing") / "in.xlsx", "Southern Swing", people(8), values)
    )


@pytest.mark.slow
def test_a_rule_that_the_pattern_breaks_is_told_once(swing):
    checked = vlsched_xl.check(swing.output)
    for notes in (swing.notes, checked.notes):
        (note,) = [note for note in notes if "in a row" in note]
        assert "Max days in a row (7 days in a row, over 6) and Max nights in a row (7 nights in a row, over 5)" in note
    assert checked.broken_rules == ()


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_the_flags_pass_the_pattern_and_catch_what_is_typed(swing, tmp_path, engine):
    assert wrong_stored_values(swing.output, engine) == []
    assert Calculated(swing.output, engine).headline.startswith("All covered")
    book = Workbook(swing.output)
    book.path = tmp_path / "typed.xlsx"
    with book:
        book.cell("G001", 7).value = "0700"
        book.cell("G002", 2).value = "0700+1"
        book.cell("G002", 18).value = "SICK"
    assert [(p.id, p.detail) for p in vlsched_xl.check(book.path).broken_rules] == [("G001", "8 days in a row, over 6")]
    calculated = Calculated(book.path, engine)
    assert [calculated.of(book.cell(guard, "Check")).strip() for guard in ("G001", "G002")] == [
        "Over 7 days in a row",
        "",
    ]


@pytest.mark.slow
def test_short_rest_in_a_pattern_is_kept_for_a_joiner_too(tmp_path):
    staff = [*people(4), ["Joiner", "A", on(3)]]
    result = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "NNDD----", staff, need=1))
    assert sum("Min rest (0 h of rest, under 10)" in note for note in result.notes) == 1
    following = vlsched_xl.build(result.output, next_period=True)
    assert Workbook(following.output).by_name()["Joiner"] == days_of("NNDD----", 0, range(14, 28))
    assert Calculated(following.output).headline.startswith("All covered")


def test_only_training_on_a_holiday_itself_gives_way(tmp_path):
    source = pattern_input(tmp_path / "in.xlsx", "TRG D D D - - -", values={"Holidays": str(on(7)), "Teams": 1})
    assert Workbook(vlsched_xl.build(source).output).codes()["G001"][::7] == ["TRG", "HOL"]


def test_a_pattern_has_no_effect_under_another_way_to_plan(tmp_path):
    result = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "Pitman", values={"Plan by": "squads"}))
    assert (result.plan_by, result.pattern) == ("squads", None)
    assert any("Pattern has no effect" in note for note in result.notes)


@pytest.fixture(scope="module")
def dispatch(tmp_path_factory):
    source = vlsched_xl.new(tmp_path_factory.mktemp("dispatch") / "dispatch.xlsx", example="dispatch")
    return vlsched_xl.build(source, settings={"Replan from": date(2027, 3, 1)})


@pytest.mark.slow
def test_the_sample_is_covered_and_its_duties_are_exported(dispatch):
    assert (dispatch.guards, dispatch.squads, dispatch.short_slots, dispatch.open_slots) == (20, 4, 0, 0)
    paid = [(row["date"], row["code"]) for row in pay_rows(dispatch.output) if row["name"] == "Dispatcher 01"]
    days = enumerate(TABLE["2-2-3"][1][0][0], 1)
    assert paid == [(f"2027-03-{day:02}", letter) for day, letter in days if letter != "-"]


def test_the_rotation_sheet_has_a_year_for_each_team(dispatch):
    rows = list(Workbook(dispatch.output).book["Rotation"].values)
    tops = [at for at, row in enumerate(rows) if "the year from" in str(row[0])]
    assert [rows[top][0][:6] for top in tops] == ["Team A", "Team B", "Team C", "Team D"]
    for (sequence, offset), top, end in zip(TABLE["2-2-3"][1], tops, [*tops[1:], len(rows)], strict=True):
        shown = {}
        for at in range(top, end):
            for column, cell in enumerate(rows[at]):
                if isinstance(cell, datetime):
                    assert rows[top + 2][column] == f"{cell:%a}"[:2]
                    shown[cell.date()] = rows[at + 1][column] or "-"
        assert shown == {date(2027, 3, 1) + timedelta(day): sequence[(day + offset) % 28] for day in range(365)}


def advice_of(path):
    return {row[0]: row[3:] for row in Workbook(path).book["Advice"].values if isinstance(row[3], int)}


def test_advice_has_each_patterns_own_figures(tmp_path):
    plain = dict.fromkeys(["Night differential", "Saturday differential", "Sunday differential"], 0)
    source = pattern_input(tmp_path / "in.xlsx", "Pitman", people(9), plain | {"Daily overtime after": "none"})
    advice = advice_of(vlsched_xl.build(source).output)
    assert set(advice) == {*TABLE, "Designed", "Pitman, as staffed"}
    for name, (hours, teams) in TABLE.items():
        days = [sequence[(day + offset) % len(sequence)] for sequence, offset in teams for day in range(112)]
        weeks = ["".join(days[first : first + 7]) for first in range(0, len(days), 7)]
        overtime = 8 * sum(max(0, (7 - week.count("-")) * hours - 40) for week in weeks) / len(weeks)
        weekends = 52 * sum(week.endswith("--") for week in weeks) / len(weeks)
        nights = max(run for run in range(9) if any("N" * run in sequence for sequence, _ in teams))
        cost = 8 * 42 + overtime / 2
        assert advice[name][:7] == pytest.approx((8, 42, cost, cost * 52 * 12.15, overtime, weekends, nights))
    assert (advice["DuPont"][7], advice["Pitman"][7]) == ("Min days off", "None")
    assert "With Pay week starts set to" in Workbook(tmp_path / "in-schedule.xlsx").text("Advice")


def test_advice_leaves_out_what_does_not_fit(tmp_path):
    posts = [["Desk", "Mon-Fri", "07:00", "23:00", 2]]
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDDDD--EEEEE--", posts=posts, shifts=EIGHTS))
    assert (built.guards, built.squads, set(advice_of(built.output))) == (4, 2, {"Own pattern", "Designed"})
    assert "while nobody is needed: Pitman, 2-2-3" in Workbook(built.output).text("Advice")


@pytest.mark.slow
def test_a_sheet_of_the_users_may_be_called_rotation(tmp_path):
    source = pattern_input(tmp_path / "in.xlsx", "Pitman", Rotation=[["Mine"]])
    built = vlsched_xl.build(source).output
    again = vlsched_xl.build(built)
    assert (Workbook(built).text("My Rotation"), again.solved) == ("Mine", False)
    assert again.notes == ('Sheets that were not read, and are only kept: "My Rotation".',)


@pytest.mark.slow
def test_the_masters_title_cuts_a_long_scheme_short_and_leaves_a_long_sequence_out(tmp_path):
    shifts = [SHIFT_HEADINGS, *(["S" * 60, *row[1:]] for row in TWELVES[1:])]
    source = pattern_input(tmp_path / "in.xlsx", "Panama", values={"Scheme": "S" * 60}, shifts=shifts)
    for way, title in (("pattern", "Master schedule"), ("squads", "Master schedule, scheme " + "S" * 46)):
        assert Workbook(vlsched_xl.build(source, settings={"Plan by": way}).output).book["Master"]["A1"].value == title
