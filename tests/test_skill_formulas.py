"""The live flags of a site with skills, recalculated, against a matching made here."""

import random
from collections import Counter

import openpyxl
import pytest

import vlsched_xl

from .engines import ENGINES, Calculated
from .helpers import Workbook, on
from .skill_helpers import DAY_POSTS, GATE, POSTS, by_name, empty_posts, random_skills, skills_input
from .test_formulas import wrong_stored_values

SKILLS = ["armed", "driver", "first aid", "dogs", "CCTV", "=fire*"]
HOURS = [("06:00", "06:00"), ("06:00", "22:00"), ("08:00", "16:00"), ("20:00", "04:00")]
TYPED = ["SICK", "LEAVE", "OFF", "TRG", "?", "0600", "0400-2000", "2200+2", "2000-1200", "1000"]
# The first morning and the one after the period are partly the lines' own.
OWN_HOURS = range(8, 14 * 24)


def formula_count(path):
    return sum(cell.data_type == "f" for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row)


def random_site(path, dice, skills, values):
    posts = [GATE, *([f"Post {n}", "Daily", *dice.choice(HOURS), 1, skill] for n, skill in enumerate(skills))]
    cells = [", ".join(skills), *random_skills(dice, 5 * len(posts), skills)]
    return vlsched_xl.build(skills_input(path, cells, posts, values)).output, posts, by_name(cells)


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("count", "plan_by"), [(1, "squads"), (3, "staff"), (4, "squads"), (6, "squads")])
def test_every_slot_matches_an_independent_matching(tmp_path, engine, count, plan_by):
    dice = random.Random(f"{count} {engine}")
    values = {"Plan by": plan_by, "Steady shifts": "none", "Time limit": 10}
    path, posts, skills = random_site(tmp_path / "in.xlsx", dice, SKILLS[:count], values)
    with Workbook(path) as book:
        names = list(book.by_name())
        for _ in range(3 * len(names)):
            book.cell(book.id_of(dice.choice(names)), dice.randrange(14)).value = dice.choice(TYPED)
        book.trade(*dice.sample(names, 2))
        book.cell(book.id_of(names[-1]), "Name").value = "A stranger"
    lines = Workbook(path).by_name()
    lines |= {f"open {number}": line for number, line in enumerate(book.open_rows())}
    expected = empty_posts(lines, skills, posts, OWN_HOURS)

    live = Calculated(path, engine)
    spare = live.spare(30)
    short = [-value if not isinstance(value, str) and value < 0 else 0 for value in spare]
    assert {hour: short[2 * hour] for hour in OWN_HOURS} == expected
    assert live.short_slots == sum(map(bool, short)) > 0


@pytest.mark.slow
def test_check_matches_an_independent_matching(tmp_path):
    dice = random.Random(5)
    path, posts, skills = random_site(tmp_path / "in.xlsx", dice, SKILLS[:4], {"Plan by": "staff"})
    with Workbook(path) as book:
        for _ in range(300):
            book.cell(dice.choice(list(book.rows)), dice.randrange(14)).value = dice.choice([*TYPED, *["SICK"] * 9])
    found = Counter()
    for gap in (checked := vlsched_xl.check(path)).shortages:
        for hour in range(int(gap.start[:2]), int(gap.end[:2])):
            found[(gap.date - on(0)).days * 24 + hour] += gap.missing
    assert {hour: found[hour] for hour in OWN_HOURS} == empty_posts(book.by_name(), skills, posts, OWN_HOURS)
    assert {gap.skill for gap in checked.shortages} > {""}


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("plan_by", ["squads", "staff"])
def test_stored_values_are_right_in_a_later_period_under_way(tmp_path, engine, plan_by):
    dice = random.Random(2)
    first, _, _ = random_site(tmp_path / "in.xlsx", dice, SKILLS[-3:], {"Plan by": plan_by, "Steady shifts": "none"})
    assert wrong_stored_values(first, "ironcalc") == []
    path = vlsched_xl.build(first, next_period=True).output
    with Workbook(path) as book:
        for _ in range(60):
            book.cell(dice.choice(list(book.rows)), dice.randrange(14)).value = dice.choice(TYPED)
        book.entry("Staff", "Guard 1")["Last day"].value = on(22)
        book.entry("Staff", "Guard 2")["Skills"].value = f"dogs until {on(19)}, CCTV until {on(24)}"
        book.set("Replan from", on(17))
    assert vlsched_xl.build(path).short_slots
    assert wrong_stored_values(path, engine) == []


@pytest.fixture(scope="module")
def days_built(tmp_path_factory):
    """Two of the seven are armed, and there are heads to spare."""
    path = tmp_path_factory.mktemp("days") / "in.xlsx"
    values = {"Leave allowance": "90%", "Plan by": "staff"}
    return vlsched_xl.build(skills_input(path, ["armed"] * 2 + [None] * 5, DAY_POSTS, values)).output


def only_armed_guard(book):
    lines = book.by_name()
    day = next(day for day in range(14) if (lines["Guard 1"][day], lines["Guard 2"][day]) == ("0600", "OFF"))
    return book.id_of("Guard 1"), day


@pytest.mark.parametrize("engine", ENGINES)
def test_the_only_armed_guard_falls_sick(days_built, tmp_path, engine):
    book, path = Workbook(days_built), tmp_path / "sick.xlsx"
    guard, day = only_armed_guard(book)
    before = Calculated(days_built)
    assert before.headline.startswith("All covered")
    assert len(book.working(day, "0600")) > 2
    assert (before.of(book.above(guard, day, "Cover")), before.of(book.above(guard, day, "More may"))) == (
        "No spare",
        0,
    )
    book.cell(guard, day).value = "SICK"
    book.book.save(path)

    live = Calculated(path, engine)
    flags = [live.value("Summary", 6, 3 + day), live.value("Master", 6, 3 + day), live.value("Coverage", 7, 2 + day)]
    assert {live.of(book.above(guard, day, "Cover")), *flags} == {"SHORT 1 armed"}
    assert (live.short_slots, live.headline[-16:]) == (16, "at 06:00 (armed)")
    checked = vlsched_xl.check(path)
    assert [(gap.date, gap.missing, gap.skill) for gap in checked.shortages] == [(on(day), 1, "armed")]
    assert [(proposal.name, proposal.code) for proposal in checked.cover] == [("Guard 2", "0600")]


def rule_results(book, path, sheet, marker, cells, engine):
    """A conditional format's formula, worked out for these cells."""
    formats = book.book[sheet].conditional_formatting
    area, rule = next((area, rule) for area in formats for rule in area.rules if marker in rule.formula[0])
    origin = str(area.sqref).partition(":")[0]
    for number, cell in enumerate(cells):
        formula = openpyxl.formula.translate.Translator(f"={rule.formula[0]}", origin).translate_formula(
            cell.coordinate
        )
        book.book[sheet].cell(1 + number, 60).value = formula.replace("ROW()", str(cell.row))
    book.book.save(path)
    live = Calculated(path, engine)
    return [bool(live.value(sheet, 1 + number, 60)) for number in range(len(cells))]


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_only_those_who_would_fill_the_gap_are_green(days_built, tmp_path, engine):
    book = Workbook(days_built)
    guard, day = only_armed_guard(book)
    book.cell(guard, day).value = "SICK"
    off = [name for name, line in book.by_name().items() if line[day] == "OFF"]
    cells = [book.cell(book.id_of(name), day) for name in off]
    green = rule_results(book, tmp_path / "one.xlsx", "Squad A", "wanted", cells, engine)
    assert len(off) > 1
    assert green == [name == "Guard 2" for name in off]
    for other in book.working(day, "0600"):
        book.cell(other, day).value = "SICK"
    assert all(rule_results(book, tmp_path / "all.xlsx", "Squad A", "wanted", cells, engine))
    assert Calculated(tmp_path / "all.xlsx").of(book.above(guard, day, "Cover")) == "SHORT 2 (1 armed)"


@pytest.mark.slow
def test_skills_follow_the_name_on_the_row(days_built, tmp_path):
    book, path = Workbook(days_built), tmp_path / "traded.xlsx"
    guard, day = only_armed_guard(book)
    unarmed = next(name for name, line in book.by_name().items() if line[day] == "OFF" and name != "Guard 2")
    book.trade("Guard 1", unarmed)
    book.book.save(path)
    assert Calculated(path).of(book.above(guard, day, "Cover")) == "SHORT 1 armed"
    book.trade("Guard 2", unarmed)
    book.book.save(path)
    assert Calculated(path).of(book.above(guard, day, "Cover")) == "No spare"


@pytest.mark.slow
def test_one_guard_with_two_skills_stands_one_post(tmp_path):
    posts = [DAY_POSTS[1], ["Van", "Daily", "06:00", "14:00", 1, "driver"]]
    skills = ["armed, driver", "armed", "armed", "driver", "driver", None]
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", skills, posts, {"Plan by": "staff"})).output
    with Workbook(path) as book:
        for name in book.by_name():
            book.cell(book.id_of(name), 3).value = "0600" if name in ("Guard 1", "Guard 6") else "SICK"
    assert Calculated(path).value("Summary", 6, 6) == "SHORT 1 armed / driver"
    assert [(gap.missing, gap.skill) for gap in vlsched_xl.check(path).shortages] == [(1, "driver")]


@pytest.mark.slow
def test_a_squad_without_skills_may_take_leave_as_heads_allow(tmp_path):
    staff = [["Name", "Skills", "Squad"], *([f"Guard {n}", "armed" * (n < 3), "AB"[n > 2]] for n in range(1, 8))]
    values = {"Leave allowance": "90%", "Plan by": "staff"}
    book = Workbook(vlsched_xl.build(skills_input(tmp_path / "in.xlsx", [], DAY_POSTS, values, Staff=staff)).output)
    guard, day = only_armed_guard(book)
    live = Calculated(book.path)
    assert live.of(book.above(guard, day, "More may")) == 0
    assert live.of(book.above(book.id_of("Guard 7"), day, "More may")) == len(book.working(day, "0600")) - 2 > 0


@pytest.mark.slow
def test_a_site_without_skills_has_no_more_formulas_and_still_sees_one_typed(tmp_path):
    posts, names = [[*POSTS[:5], "Relief"], GATE], [["Name"], *([f"Guard {n}"] for n in range(1, 7))]
    plain = vlsched_xl.build(skills_input(tmp_path / "plain.xlsx", [], Posts=posts, Staff=names))
    unasked = vlsched_xl.build(
        skills_input(tmp_path / "a.xlsx", [], [GATE], Staff=[["Name", "Skills"], ["Guard 1", "armed"], *names[2:]])
    )
    assert formula_count(plain.output) == formula_count(unasked.output)
    assert Workbook(plain.output).codes() == Workbook(unasked.output).codes()
    with Workbook(unasked.output) as book:
        book.entry("Posts", "Gate")["Skill"].value = "armed"
    assert Calculated(unasked.output).headline.startswith("Inputs changed")
    assert {gap.skill for gap in vlsched_xl.check(unasked.output).shortages} == {"armed"}
