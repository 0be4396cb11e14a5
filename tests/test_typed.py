"""Building from a brought roster: the same duties, with flags, cover, exports, advice and the periods after."""

import random
from datetime import timedelta

import pytest

import vlsched_xl
from vlsched_xl import InputError
from vlsched_xl.model.shift_codes import NO_CODES
from vlsched_xl.model.typed.cells import CellReader
from vlsched_xl.model.typed.cycle import continued, find_cycle
from vlsched_xl.model.typed.roster import TypedLine, TypedRoster

from .engines import ENGINES, Calculated, needs_libreoffice, resave
from .helpers import START, Workbook, on, pay_rows
from .roster_helpers import bring, days_from
from .test_formulas import wrong_stored_values

LEGEND = [[], ["D = 07:00-19:00"], ["N = 19:00-07:00"], ["X = off"], ["AL = Annual leave"], ["K = sick"]]
NAMES = ["Guard A", "Guard B", "Guard C", "Guard D"]
QUICK = {"Time limit": 3, "Leave allowance": 0, "Sick allowance": 0}
# One guard by day and one by night, in no cycle.
IRREGULAR = ["DDDXXNNNXXXDDX", "NNXXDDXXXDDXXD", "XXNNXXDDNNXXXX", "XXXDNXXXDXNNNN"]


def rotation(days, first=0):
    return ["".join("DDNNXXXX"[(day + 2 * team) % 8] for day in range(first, first + days)) for team in range(4)]


def site(folder, lines, names=NAMES):
    """An input workbook from these lines. `a` stands for AL."""
    rows = [[name, *("AL" if code == "a" else code for code in line)] for name, line in zip(names, lines, strict=True)]
    return bring(folder, [["Name", *days_from(START, len(lines[0]))], *rows, *LEGEND]).output


def built(folder, lines, names=NAMES, **settings):
    return vlsched_xl.build(site(folder, lines, names), settings=QUICK | settings)


def lines_in(path):
    return ["".join(codes).replace("AL", "a").replace("OFF", "X") for codes in Workbook(path).by_name().values()]


def retype(path, row, day, value):
    with Workbook(path) as book:
        book.book["Roster"].cell(2 + row, 2 + day).value = value


@pytest.mark.slow
def test_the_tabs_have_the_same_cells_in_the_sites_own_codes(tmp_path):
    lines = [IRREGULAR[0][:9] + "aa" + IRREGULAR[0][11:], *IRREGULAR[1:]]
    result = built(tmp_path, lines)
    assert (result.plan_by, result.start, result.days, result.guards) == ("typed", START, 14, 4)
    expected = {name: ["AL" if code == "a" else code for code in line] for name, line in zip(NAMES, lines, strict=True)}
    assert Workbook(result.output).by_name() == expected
    assert "inferred from what your roster usually provides" in Workbook(result.output).text("Summary")
    assert "INFERRED" in Workbook(result.output).text("Requirements")
    paid = [row for row in pay_rows(result.output) if row["name"] == "Guard A"]
    assert [row["date"] for row in paid] == [str(on(day)) for day, code in enumerate(lines[0]) if code in "DN"]
    assert not vlsched_xl.build(result.output).solved


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_flags_answer_to_their_codes_for_absence(tmp_path, engine):
    path = built(tmp_path, rotation(14)).output
    assert not wrong_stored_values(path, engine)
    assert Calculated(path, engine).short_slots == 0
    with Workbook(path) as book:
        book.cell(book.id_of("Guard A"), 0).value = "k"
        book.cell(book.id_of("Guard A"), 2).value = "AL"
    checked = vlsched_xl.check(path)
    assert Calculated(path, engine).short_slots == checked.short_slots == 48
    assert not checked.unknown_codes
    assert {proposal.code for proposal in checked.cover} <= {"D", "N"}


@pytest.mark.slow
def test_a_gap_and_a_broken_rule_in_their_roster_are_found_and_not_mended(tmp_path):
    lines = rotation(28)
    lines[0] = "DXNNDXXX" + lines[0][8:]
    checked = vlsched_xl.check(path := built(tmp_path, lines).output)
    assert lines_in(path) == lines
    assert [(gap.date, gap.start, gap.end) for gap in checked.shortages] == [(on(1), "07:00", "19:00")]
    assert ("Guard A", on(4), "rest") in {(one.name, one.date, one.rule) for one in checked.broken_rules}
    advice = {row[0]: [cell for cell in row[1:] if cell is not None] for row in Workbook(path).book["Advice"].values}
    assert advice["Gaps: unmanned hours"] == [12, 0, -12]
    assert advice["Broken rules"][:2] == [len(checked.broken_rules), 0]
    assert advice["Hours worked"][0] == 12 * sum(code in "DN" for line in lines for code in line)
    assert {"Overtime hours", "Cost in money", "Spread of nights: fewest to most"} <= set(advice)


def test_a_duty_that_nobody_has_is_open_and_not_covered(tmp_path):
    checked = vlsched_xl.check(built(tmp_path, rotation(14), [*NAMES[:3], "Vacant"]).output)
    assert checked.open_slots > 0


@pytest.mark.slow
@pytest.mark.parametrize("saver", [pytest.param(resave, marks=needs_libreoffice), lambda path: None])
def test_changes_on_the_roster_and_on_the_tabs_both_stay(tmp_path, saver):
    path = built(tmp_path, rotation(14)).output
    with Workbook(path) as book:
        book.cell(book.id_of("Guard A"), 0).value = "K"
        book.cell(book.id_of("Guard C"), 0).value = "D"
    retype(path, row=0, day=8, value="X")
    saver(path)
    assert [gap.date for gap in vlsched_xl.check(path).shortages] == [on(8)]
    assert vlsched_xl.build(path).short_slots == 24
    first, _, third, _ = lines_in(path)
    assert (first, third) == ("KDNNXXXXXDNNXX", "D" + rotation(14)[2][1:])


@pytest.mark.slow
def test_a_change_in_the_plain_input_reaches_its_schedule(tmp_path):
    source = site(tmp_path, rotation(14))
    path = vlsched_xl.build(source, settings=QUICK).output
    with Workbook(path) as book:
        book.cell(book.id_of("Guard B"), 0).value = "SICK"
    retype(source, row=0, day=4, value="D")
    vlsched_xl.build(source, settings=QUICK)
    assert [line[:5] for line in lines_in(path)[:2]] == ["DDNND", "SICKN"]


@pytest.mark.slow
def test_fresh_takes_the_roster_anew_but_keeps_absences(tmp_path):
    path = built(tmp_path, rotation(14)).output
    with Workbook(path) as book:
        book.cell(book.id_of("Guard A"), 0).value = "K"
        book.cell(book.id_of("Guard C"), 0).value = "D"
    vlsched_xl.build(path, fresh=True)
    assert lines_in(path) == ["K" + rotation(14)[0][1:], *rotation(14)[1:]]


@pytest.mark.slow
def test_a_new_code_on_the_roster_is_named_with_its_cell(tmp_path):
    path = built(tmp_path, rotation(14)).output
    retype(path, row=1, day=3, value="Z")
    with pytest.raises(InputError, match='Roster!E3: "Z" is neither times nor a code on Shifts'):
        vlsched_xl.build(path)


def test_cells_that_a_tab_cannot_hold_as_typed_are_named(tmp_path):
    path = site(tmp_path, rotation(14))
    retype(path, row=0, day=0, value="06:00-10:00, 14:00-20:00")
    retype(path, row=0, day=1, value="07:10-19:00")
    retype(path, row=0, day=3, value="19:00-13:00")
    notes = " ".join(vlsched_xl.build(path, settings=QUICK).notes)
    assert "That is so in 1 cell: Guard A on Mon 1 Jan." in notes
    assert "rounded inwards, also for pay: Guard A on Tue 2 Jan." in notes
    assert "counts as a shift with a hold-over" in notes


@pytest.mark.slow
def test_a_leavers_duties_are_nobodys(tmp_path):
    path = built(tmp_path, rotation(14)).output
    with Workbook(path) as book:
        book.entry("Staff", "Guard A")["Last day"].value = on(6)
    assert vlsched_xl.build(path).open_slots == 4 * 24


@pytest.mark.slow
def test_a_long_roster_is_taken_a_period_at_a_time(tmp_path):
    lines = [line + other for line, other in zip(rotation(14), IRREGULAR, strict=True)]
    first = built(tmp_path, lines, **{"Period days": 14})
    second = vlsched_xl.build(first.output, next_period=True)
    assert (lines_in(first.output), second.start, lines_in(second.output)) == (rotation(14), on(14), IRREGULAR)


@pytest.mark.slow
def test_next_continues_a_cycle_past_an_absence_and_a_swap(tmp_path):
    lines = rotation(28)
    lines[0] = lines[0][:16] + "aaaa" + lines[0][20:]
    lines[1], lines[2] = "X" + lines[1][1:], "N" + lines[2][1:]
    following = vlsched_xl.build(built(tmp_path, lines).output, next_period=True)
    assert (lines_in(following.output), following.short_slots) == (rotation(28, first=28), 0)
    assert any("it repeats every 8 days" in note for note in following.notes)


@pytest.mark.slow
def test_next_plans_by_staff_from_their_history_where_there_is_no_cycle(tmp_path):
    first = built(tmp_path, IRREGULAR, **{"Max nights in a row": 4})
    following = vlsched_xl.build(first.output, next_period=True)
    checked = vlsched_xl.check(following.output)
    assert (following.plan_by, checked.short_slots, checked.broken_rules) == ("staff", 0, ())
    # Guard D has just worked four nights.
    assert lines_in(following.output)[3][0] == "X"
    assert vlsched_xl.build(following.output, next_period=True).start == on(28)


@pytest.mark.slow
def test_the_days_after_the_roster_ends_are_planned_by_staff(tmp_path):
    result = built(tmp_path, IRREGULAR, **{"Period days": 21})
    assert [line[:14] for line in lines_in(result.output)] == IRREGULAR
    assert not [gap for gap in vlsched_xl.check(result.output).shortages if gap.date >= on(14)]


@pytest.mark.slow
def test_a_roster_of_weekdays_repeats_every_week(tmp_path):
    week = ["Mon", "Tue", "Wed", "Thu", "Fri"]
    brought = bring(tmp_path, [["Name", *week], ["Guard A", *"DDDXX"], ["Guard B", *"XXXDD"], *LEGEND])
    following = vlsched_xl.build(vlsched_xl.build(brought.output, settings=QUICK).output, next_period=True)
    following = vlsched_xl.build(following.output, next_period=True)
    assert (following.start.weekday(), lines_in(following.output)) == (0, ["DDDXXXX", "XXXDDXX"])


def typed(lines):
    reader, times = CellReader(NO_CODES), {"E": "06:00-14:00", "L": "14:00-22:00", "N": "22:00-06:00", "X": ""}
    days = [{on(day): reader.read(times[code]) for day, code in enumerate(line)} for line in lines]
    return TypedRoster(START, on(len(lines[0]) - 1), tuple(TypedLine(f"Guard {n}", one) for n, one in enumerate(days)))


@pytest.mark.parametrize("seed", range(30))
def test_any_cycle_that_shows_twice_is_continued_exactly(seed):
    rng = random.Random(seed)
    ring = "".join(rng.choice("ELN") * rng.randint(2, 4) + "X" * rng.randint(1, 3) for _ in range(rng.randint(2, 4)))
    starts, days = rng.sample(range(len(ring)), 5), 2 * len(ring) + rng.randrange(7)

    def lines(length):
        return ["".join(ring[(start + day) % len(ring)] for day in range(length)) for start in starts]

    roster = typed(lines(days))
    longer = continued(roster, find_cycle(roster, {}), roster.last + timedelta(30))
    assert longer.lines == typed(lines(days + 30)).lines


@pytest.mark.parametrize("day", range(20))
def test_a_swap_in_either_of_two_rounds_is_not_continued(day):
    def lines(length):
        return [["EELLNNXXXX"[(later + 2 * team) % 10] for later in range(length)] for team in range(5)]

    swapped = lines(20)
    swapped[0][day], swapped[2][day] = swapped[2][day], swapped[0][day]
    roster = typed(swapped)
    longer = continued(roster, find_cycle(roster, {}), on(39))
    assert longer.lines == typed([was + true[20:] for was, true in zip(swapped, lines(40), strict=True)]).lines


@pytest.mark.parametrize("seed", range(30))
def test_a_random_roster_has_no_cycle(seed):
    rng = random.Random(seed)
    days = rng.choice([14, 28, 31])
    assert find_cycle(typed(["".join(rng.choices("ELNXX", k=days)) for _ in range(rng.randint(3, 12))]), {}) is None
