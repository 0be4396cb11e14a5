"""Reading skills, planning for them, and proposing cover."""

import random
import re
from collections import Counter
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

import vlsched_xl
from vlsched_xl.model.skill_cover import skill_cover
from vlsched_xl.model.skills import Licence
from vlsched_xl.pipeline.sources import open_file
from vlsched_xl.planners.staff import planner, skill_rows

from .engines import Calculated
from .helpers import Workbook, on
from .skill_helpers import (
    ARMOURY,
    DAY_POSTS,
    GATE,
    POSTS,
    by_name,
    empty_posts,
    posts_filled,
    random_skills,
    skills_input,
)

PLANNERS = ["squads", "staff"]
OWN_HOURS = range(6, 14 * 24)


@given(st.lists(st.integers(0, 3), min_size=4, max_size=4), st.lists(st.integers(0, 15), max_size=9))
def test_the_empty_posts_are_those_that_a_largest_matching_leaves(posts, people):
    def unfilled(posts, people):
        needs = [place + 1 for place, count in enumerate(posts) for _ in range(count)]
        return len(needs) - posts_filled(needs, [{n + 1 for n in range(4) if held >> n & 1} for held in people])

    cover, missing = skill_cover(tuple(posts), Counter(people)), unfilled(posts, people)
    empty = dict(cover.empty_posts())
    assert sum(empty.values()) == missing == max(0, -cover.tightest.spare if any(posts) else 0)
    assert unfilled([count - empty.get(place, 0) for place, count in enumerate(posts)], people) == 0
    for place in range(4) if missing else ():
        assert (unfilled(posts, [*people, 1 << place]) < missing) == bool(cover.tightest.skills >> place & 1)


def read(path):
    return open_file(path).read({}, date.today())


def problems(path):
    with pytest.raises(vlsched_xl.InputError) as error:
        read(path)
    return str(error.value)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("ARMED", [("armed", None)]),
        (" Armed until 2046-03-31 ; driver, first aid", [("armed", date(2046, 3, 31)), ("driver", None)]),
        ("driver\narmed (expires 31/03/2046)", [("driver", None), ("armed", date(2046, 3, 31))]),
        ("armed until Mar 31, 2046, driver", [("armed", date(2046, 3, 31)), ("driver", None)]),
        ("armed + driver", [("armed", None), ("driver", None)]),
        ("armed + driver until 2046-03-31", [("armed", date(2046, 3, 31)), ("driver", date(2046, 3, 31))]),
        ("unarmed", []),
        ("-", []),
    ],
)
def test_lists_of_skills(tmp_path, cell, expected):
    posts = [ARMOURY, ["Van", "Daily", "06:00", "14:00", 1, "driver"]]
    staff = read(skills_input(tmp_path / "in.xlsx", [cell, "armed, driver"], posts)).inputs.staff
    assert staff[0].licences == tuple(Licence(*licence) for licence in expected)


@pytest.mark.parametrize(
    ("on_the_post", "on_staff", "words"),
    [
        ("armd", "armed", ["Posts!F2", 'Did you mean "armed"']),
        ("armed", "amred", ["Staff!B3", 'Did you mean "armed"']),
        ("armed", "armed/driver", ["Staff!B3", "comma"]),
        ("armed", "armed until soon", ["Staff!B3", "soon"]),
        ("armed", "armed until", ["Staff!B3"]),
        ("armed", "armed 2046-03-31", ["Staff!B3", "armed until 2030-03-31"]),
        ("armed", "armed (suspended)", ["Staff!B3"]),
        ("armed", "armed until 03/04/2046", ["Staff!B3"]),
        ("armed", "armed until 2046-03-31, armed", ["Staff!B3", "twice"]),
        ("armed", 7, ["Staff!B3", "not a skill"]),
        ("armed or driver", "armed", ["Posts!F2", "choice"]),
    ],
)
def test_a_doubtful_skill_is_refused(tmp_path, on_the_post, on_staff, words):
    message = problems(skills_input(tmp_path / "in.xlsx", ["armed", on_staff], [[*GATE, on_the_post]]))
    assert [word for word in words if word not in message] == []


def test_six_skills_are_the_limit(tmp_path):
    names = ["armed", "driver", "dogs", "CCTV", "level 1", "level 2", "first aid"]
    posts = [[f"Post {number}", *GATE[1:], name] for number, name in enumerate(names)]
    assert len(read(skills_input(tmp_path / "six.xlsx", [", ".join(names)], posts[:6])).inputs.posts) == 6
    message = problems(skills_input(tmp_path / "seven.xlsx", [", ".join(names)], posts))
    assert "Posts!F8" in message
    assert "the limit is 6" in message


def test_skills_that_no_post_asks_for_are_not_read(tmp_path):
    assert read(skills_input(tmp_path / "in.xlsx", ["armed until soon", 7], [GATE])).inputs.staff[0].licences == ()


@pytest.mark.slow
def test_a_post_with_two_skills_takes_someone_with_both(tmp_path):
    posts = [["Van", "Daily", "06:00", "14:00", 1, "driver, armed"]]
    skills = ["armed", "driver", "armed, driver", "driver, armed"]
    result = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", skills, posts))
    assert (result.short_slots, set(Workbook(result.output).by_name())) == (0, {"Guard 3", "Guard 4"})


def test_a_force_without_names_has_no_skills(tmp_path):
    result = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", [], DAY_POSTS))
    assert result.short_slots == 14 * 16
    assert any('nobody on Staff has the skill "armed"' in note for note in result.notes)


@pytest.mark.slow
@pytest.mark.parametrize("plan_by", PLANNERS)
def test_scarce_skills_are_put_where_they_are_needed(tmp_path, plan_by):
    skills = [None] * 6 + ["armed"] * 6
    result = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", skills, values={"Plan by": plan_by}))
    lines = Workbook(result.output).by_name()
    assert not any(empty_posts(lines, by_name(skills), [GATE, ARMOURY], OWN_HOURS).values())
    assert (result.short_slots, vlsched_xl.build(result.output).solved) == (0, False)
    assert Workbook(result.output).by_name() == lines
    assert vlsched_xl.build(result.output, next_period=True).short_slots == 0


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("plan_by", PLANNERS)
@pytest.mark.parametrize("seed", range(2))
def test_several_skills_at_once(tmp_path, plan_by, seed):
    names = ["armed", "driver", "dogs", "CCTV"]
    posts = [[name.title(), "Daily", "06:00", "22:00", 1, name] for name in names]
    skills = random_skills(random.Random(seed), 15, names, share=0.5)
    result = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", skills, posts, {"Plan by": plan_by}))
    assert not any(empty_posts(Workbook(result.output).by_name(), by_name(skills), posts, OWN_HOURS).values())


def test_a_combination_that_was_left_out_is_added_once_it_is_short(tmp_path, monkeypatch):
    monkeypatch.setattr(skill_rows, "_MOST_COMBINATIONS_AT_FIRST", 0)
    posts = [*DAY_POSTS, ["Van", "Daily", "06:00", "14:00", 1, "driver"]]
    casuals = [[f"Casual {number}", "armed, driver", 0] for number in range(4)]
    staff = [["Name", "Skills", "Hours a week"], *casuals, *([f"Guard {number}"] for number in range(4))]
    path = skills_input(tmp_path / "in.xlsx", [], posts, Staff=staff)
    assert vlsched_xl.build(path).short_slots == 0
    monkeypatch.setattr(planner, "_FURTHER_SEARCHES", 0)
    assert vlsched_xl.build(path, tmp_path / "without.xlsx").short_slots > 0


@pytest.mark.slow
@pytest.mark.parametrize("plan_by", PLANNERS)
def test_too_few_are_told_how_many_more_and_when(tmp_path, plan_by):
    path = skills_input(tmp_path / "in.xlsx", ["armed", None, None, None], DAY_POSTS, {"Plan by": plan_by})
    result = vlsched_xl.build(path)
    note = next(note for note in result.notes if "1 more armed is needed" in note)
    gaps = vlsched_xl.check(result.output).shortages
    assert {gap.skill for gap in gaps} == {"armed"}
    assert f"{gaps[0].date.day} Jan 06:00–14:00" in note
    assert note in Workbook(result.output).text("Summary")

    with Workbook(result.output) as book:
        book.entry("Staff", "Guard 2")["Skills"].value = "armed"
    assert vlsched_xl.build(result.output).short_slots == 0


@pytest.mark.slow
def test_a_licence_ends_at_midnight_and_is_announced_the_period_before(tmp_path):
    posts = [["Vault", "Daily", "22:00", "06:00", 1, "armed"]]
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", ["armed"] * 2, posts)).output
    book = Workbook(path)
    name = book.names()[book.working(3, "2200")[0]]

    def with_licence_until(day):
        with Workbook(path) as book:
            book.entry("Staff", name)["Skills"].value = f"armed until {on(day)}"

    for day, is_announced in ((28, False), (27, True)):
        with_licence_until(day)
        assert any(f"{name} (armed until" in note for note in vlsched_xl.build(path).notes) == is_announced
    with_licence_until(3)
    first = vlsched_xl.check(path).shortages[0]
    assert (first.date, first.start, first.end, first.skill) == (on(4), "00:00", "06:00", "armed")


@pytest.mark.slow
def test_someone_without_a_line_takes_over_when_a_licence_has_ended(tmp_path):
    path = skills_input(tmp_path / "in.xlsx", ["armed"] * 3, DAY_POSTS[1:])
    path = vlsched_xl.build(path).output
    with Workbook(path) as book:
        name = next(iter(book.by_name()))
        book.entry("Staff", name)["Skills"].value = f"armed until {on(13)}"
    assert (vlsched_xl.build(path).short_slots, name in Workbook(path).by_name()) == (0, True)
    following = vlsched_xl.build(path, next_period=True)
    assert (following.short_slots, name in Workbook(following.output).by_name()) == (0, False)


@pytest.mark.slow
def test_a_trade_that_opens_a_gap_stands_and_is_flagged(tmp_path):
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", ["armed", "armed", None], DAY_POSTS[1:])).output
    with Workbook(path) as book:
        book.cell(book.id_of("Guard 1"), "Name").value = "Guard 3"
    result = vlsched_xl.build(path)
    assert result.short_slots > 0
    assert "Guard 3" in Workbook(path).by_name()
    assert any("--fresh does that" in note for note in result.notes)
    assert vlsched_xl.build(path, fresh=True).short_slots == 0


@pytest.mark.slow
def test_as_many_more_as_were_asked_for_close_the_gaps_and_few_people_move(tmp_path):
    path = skills_input(tmp_path / "in.xlsx", ["armed"] * 3 + [None] * 17, [ARMOURY, [*GATE[:4], 3]])
    result = vlsched_xl.build(path)
    more = int(re.search(r"(\d+) more armed", " ".join(result.notes))[1])
    with Workbook(result.output) as book:
        before = book.by_name()
        for number in range(4, 4 + more):
            book.entry("Staff", f"Guard {number}")["Skills"].value = "armed"
    assert (more, vlsched_xl.build(result.output).short_slots) in ((2, 0), (3, 0))
    after = Workbook(result.output).by_name()
    assert sum(after.get(name) != line for name, line in before.items()) <= 2 * (3 + more)


@pytest.mark.slow
def test_a_squad_on_staff_goes_before_the_skills(tmp_path):
    staff = [["Name", "Skills", "Squad"], *([f"Guard {n}", "armed" * (n < 7), "A" * (n < 4)] for n in range(1, 19))]
    path = skills_input(tmp_path / "in.xlsx", [], [ARMOURY, [*GATE[:4], 3]], Staff=staff)
    book = Workbook(vlsched_xl.build(path).output)
    assert {book.squads()[book.id_of(f"Guard {number}")] for number in (1, 2, 3)} == {"Squad A"}


def test_a_stand_in_does_not_inherit_a_licence(tmp_path):
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", ["armed", "armed"], DAY_POSTS[1:])).output
    with Workbook(path) as book:
        book.cell(book.id_of("Guard 1"), "Name").value = "Agency for Guard 1"
    assert {gap.skill for gap in vlsched_xl.check(path).shortages} == {"armed"}


@pytest.mark.slow
@pytest.mark.parametrize("plan_by", PLANNERS)
def test_a_night_that_is_only_assumed_stands_no_new_skilled_post(tmp_path, plan_by):
    posts = [[*POSTS, "Date"], [*GATE[:4], 2], ["Delivery", None, "02:00", "05:00", 1, "driver", None, on(0)]]
    values = {"Plan by": plan_by, "Leave allowance": "50%"}
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", ["driver"] * 14, (), values, Posts=posts)).output
    gaps = [(gap.date, gap.start, gap.end, gap.skill) for gap in vlsched_xl.check(path).shortages]
    assert gaps == [(on(0), "02:00", "05:00", "driver")]
    assert Calculated(path).short_slots == 6


@pytest.mark.slow
def test_a_one_off_post_moves_nobody_and_gets_cover(tmp_path):
    path = skills_input(tmp_path / "in.xlsx", [None] * 7, Posts=[[*POSTS, "Date"], GATE])
    path = vlsched_xl.build(path).output
    with Workbook(path) as book:
        before = book.by_name()
        spare = min(set(by_name([None] * 7)) - set(before))
        book.entry("Staff", spare)["Skills"].value = "first aid"
        book.add("Posts", ["Fair", None, "15:00", "20:00", 1, "first aid", None, on(5)])
    assert not any("more first aid" in note for note in vlsched_xl.build(path).notes)
    checked = vlsched_xl.check(path)
    assert (Workbook(path).by_name(), checked.uncovered) == (before, ())
    assert [proposal.name for proposal in checked.cover] == [spare]


@pytest.mark.slow
def test_a_skilled_joiner_takes_a_leavers_line_and_nobody_moves(tmp_path):
    staff = [["Name", "Skills", "First day", "Last day"], ["Guard 1", "armed"], ["Guard 2", "armed"], ["Guard 3"]]
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", [], DAY_POSTS[1:], Staff=staff)).output
    with Workbook(path) as book:
        before = book.by_name()
        day = next(day for day in range(1, 8) if before["Guard 1"][day] == "OFF")
        book.entry("Staff", "Guard 1")["Last day"].value = on(day - 1)
        book.add("Staff", ["Guard 4", "armed", on(day + 1)])
    for _ in range(2):
        assert vlsched_xl.build(path).short_slots == 0
        after = Workbook(path).by_name()
        assert (after["Guard 2"], after["Guard 4"][day + 1 :]) == (before["Guard 2"], before["Guard 1"][day + 1 :])


@pytest.mark.slow
def test_past_days_keep_their_skills_and_a_renamed_skill_opens_no_gap(tmp_path):
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", ["armed"] * 2 + [None] * 2, DAY_POSTS)).output
    with Workbook(path) as book:
        book.cell(book.id_of("Guard 1"), 0).value = book.cell(book.id_of("Guard 2"), 0).value = "SICK"
        book.set("Replan from", on(5))
    vlsched_xl.build(path)
    assert (on(0), "armed") in {(gap.date, gap.skill) for gap in vlsched_xl.check(path).shortages}
    with Workbook(path) as book:
        book.entry("Posts", "Armoury")["Skill"].value = "firearms"
        for name in ("Guard 1", "Guard 2"):
            book.entry("Staff", name)["Skills"].value = "firearms"
    assert {gap.date for gap in vlsched_xl.check(path).shortages} <= {on(0)}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_cover_does_what_it_says_and_proposes_nobody_in_vain(tmp_path, seed):
    dice = random.Random(seed)
    posts = [GATE, ARMOURY, ["Van", "Daily", "06:00", "22:00", 1, "driver"]]
    skills = by_name(random_skills(dice, 15, ["armed", "driver"]))
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", list(skills.values()), posts)).output
    with Workbook(path) as book:
        for _ in range(12):
            book.cell(dice.choice(list(book.rows)), dice.randrange(1, 13)).value = "SICK"
    checked, lines = vlsched_xl.check(path), book.by_name()

    def missing_hours(proposals):
        changed = {name: list(line) for name, line in lines.items()}
        for proposal in proposals:
            changed.setdefault(proposal.name, ["OFF"] * 14)[(proposal.date - on(0)).days] = proposal.code
        return sum(empty_posts(changed, skills, posts, range(24, 14 * 24)).values())

    left = [gap for gap in checked.uncovered if on(1) <= gap.date <= on(13)]
    assert missing_hours(checked.cover) == sum((int(g.end[:2]) - int(g.start[:2])) * g.missing for g in left)
    within = [proposal for proposal in checked.cover if on(1) <= proposal.date < on(13)]
    assert within
    for proposal in within:
        assert missing_hours([other for other in checked.cover if other != proposal]) > missing_hours(checked.cover)


def test_nobody_unqualified_is_called_to_a_skilled_post(tmp_path):
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", ["armed"] * 2 + [None] * 4, DAY_POSTS[1:])).output
    with Workbook(path) as book:
        for guard in book.rows:
            book.cell(guard, 4).value = "SICK"
    checked = vlsched_xl.check(path)
    assert (checked.cover, [gap.skill for gap in checked.uncovered]) == ((), ["armed"])
