"""Who stands which post: on the sheet, in the export and in the calendars."""

import random
from collections import Counter, defaultdict
from itertools import pairwise

import icalendar
import pytest

import vlsched_xl
from vlsched_xl.cli import main

from .engines import ENGINES
from .helpers import Workbook, minutes_of, on, small_input
from .skill_helpers import (
    ARMOURY,
    DAY_POSTS,
    GATE,
    by_name,
    empty_posts,
    held,
    open_posts,
    random_skills,
    skills_input,
    stands,
)
from .test_skill_formulas import HOURS, TYPED, rule_results


def sheet_lines(path):
    """As the export has them."""
    found, day = [], -1
    for post, start, end, name, guard, *_ in Workbook(path).book["Post plan"].iter_rows(min_row=3, values_only=True):
        day += start is None and post is not None
        if guard and guard != "ID":
            found.append((str(on(day + start.endswith("+1"))), post.partition(" (")[0], start[:5], end, guard, name))
    return sorted(found)


def exported_lines(path):
    return sorted(tuple(row.values())[:6] for row in stands(path))


def by_duty(rows):
    """The posts of each stretch on duty, in order."""
    found = defaultdict(list)
    for row in sorted(rows, key=lambda row: row["start"]):
        duties = found[row["name"]]
        if not duties or duties[-1][-1]["end"] != row["start"]:
            duties.append([])
        duties[-1].append(row)
    return [[row["post"] for row in duty] for duties in found.values() for duty in duties]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_everyone_is_in_one_place_and_as_many_posts_are_stood_as_can_be(tmp_path, seed):
    dice, names = random.Random(seed), ["armed", "driver", "dogs"]
    posts = [[f"Post {n}", "Daily", *dice.choice(HOURS), dice.randint(1, 2), s] for n, s in enumerate([*names, None])]
    skills = by_name(random_skills(dice, 36, names))
    values = {"Steady shifts": "none", "Time limit": 10}
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", list(skills.values()), posts, values)).output
    with Workbook(path) as book:
        for _ in range(60):
            book.cell(dice.choice(list(book.rows)), dice.randrange(1, 14)).value = dice.choice(TYPED)
    rows, lines = stands(path), book.by_name()
    for hour, empty in empty_posts(lines, skills, posts, range(8, 14 * 24)).items():
        now = [row for row in rows if row["start"] <= hour * 60 < row["end"]]
        spells = [(name, day * 1440, minutes_of(code)) for name in lines for day, code in enumerate(lines[name])]
        on_duty = {name for name, day, times in spells if times and times[0] <= hour * 60 - day < times[1]}
        assert sorted(row["name"] for row in now) == sorted(on_duty)
        places = open_posts(posts, hour * 60)
        standing = [row for row in now if row["post"] != "Spare"]
        assert Counter(row["post"] for row in standing) <= Counter(post for post, _ in places)
        assert len(standing) == len(places) - empty
        for row in standing:
            assert dict(places)[row["post"]] in {None, *held(skills[row["name"]], hour // 24)}


@pytest.fixture(scope="module")
def guarded_built(tmp_path_factory):
    posts = [ARMOURY, GATE, ["Dock", *GATE[1:]], ["Yard", *GATE[1:]]]
    path = skills_input(
        tmp_path_factory.mktemp("guarded") / "in.xlsx", ["armed", None] * 12, posts, {"Period days": 28}
    )
    return vlsched_xl.build(path).output


@pytest.fixture
def guarded(guarded_built, tmp_path):
    (path := tmp_path / guarded_built.name).write_bytes(guarded_built.read_bytes())
    return path


def test_nobody_changes_post_without_need_and_posts_are_shared(guarded):
    rows = stands(guarded)
    assert {len(posts) for posts in by_duty(rows)} == {1}
    for name in (f"Guard {number}" for number in range(2, 25, 2)):
        turns = Counter(row["post"] for row in rows if row["name"] == name)
        assert (
            max(turns[post] for post in ("Gate", "Dock", "Yard"))
            - min(turns[post] for post in ("Gate", "Dock", "Yard"))
            <= 3
        )


def test_the_armed_guard_waits_for_the_post_that_opens_later(tmp_path):
    posts = [DAY_POSTS[0], ["Vault", "Daily", "09:00", "14:00", 1, "armed"]]
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", ["armed", "armed", None, None], posts)).output
    assert {tuple(posts) for posts in by_duty(stands(path))} <= {("Gate",), ("Spare", "Vault"), ("Spare",)}


@pytest.mark.slow
def test_the_export_is_the_sheet_and_an_absence_changes_only_its_own_shift(guarded):
    issued = sheet_lines(guarded)
    assert exported_lines(guarded) == issued
    date, _, start, _, guard, _ = next(line for line in issued if line[:3] == (str(on(2)), "Gate", "14:00"))
    with Workbook(guarded) as book:
        book.cell(guard, 2).value = "SICK"
    now = exported_lines(guarded)
    assert {(line[0], line[2]) for line in set(now) ^ set(issued)} == {(date, start)}
    assert [note for note in vlsched_xl.build(guarded).notes if "carried over" in note] == []
    assert sheet_lines(guarded) == now == exported_lines(guarded)


@pytest.mark.slow
def test_an_empty_post_is_shown_and_named(guarded, tmp_path, capsys):
    with Workbook(guarded) as book:
        for guard in book.working(1, "1400"):
            book.cell(guard, 1).value = "SICK"
    assert main(["export", str(guarded), "--posts", str(tmp_path / "posts.csv")]) == 0
    assert "Armoury Tue 2 Jan 14:00-22:00" in capsys.readouterr().out
    vlsched_xl.build(guarded)
    assert "Armoury (armed) | 14:00 | 22:00 | UNMANNED" in Workbook(guarded).text("Post plan")


def test_a_post_goes_before_a_relief_route(tmp_path):
    posts = [[*DAY_POSTS[1], "yes"], ["Van", "Daily", "09:00", "12:00", 1, "driver"]]
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", ["armed, driver"] * 5, posts)).output
    with Workbook(path) as book:
        for guard in book.working(3, "0600")[2:]:
            book.cell(guard, 3).value = "SICK"
    at_ten = 3 * 1440 + 600
    assert {row["post"] for row in stands(path) if row["start"] <= at_ten < row["end"]} == {"Armoury", "Van"}


def test_each_day_has_a_page(guarded):
    sheet = Workbook(guarded).book["Post plan"]
    tops = [cell.row for cell in sheet["A"] if str(cell.value).endswith(" 2046")]
    assert [page.id + 1 for page in sheet.row_breaks.brk] == tops[1:]
    assert len(tops) == 28


@pytest.mark.slow
def test_a_long_day_has_its_date_on_every_page(tmp_path):
    posts = [[*GATE[:4], 50]]
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", [], posts, {"Period days": 7})).output
    sheet = Workbook(path).book["Post plan"]
    tops = [sheet.cell(page.id + 1, 1).value for page in sheet.row_breaks.brk]
    assert tops[:2] == ["Mon 1 Jan 2046, page 2 of 2", "Tue 2 Jan 2046, page 1 of 2"]
    assert sum(cell.value in ("Gate", "Spare") for row in sheet for cell in row) == len(stands(path))


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_a_name_is_struck_through_once_its_cell_changes(guarded, tmp_path, engine):
    book = Workbook(guarded)
    cells = [cell for cell in book.book["Post plan"]["D"][:16] if str(cell.value).startswith("Guard")]
    sick, held_over, respelt, replaced = (book.id_of(cell.value) for cell in cells[:4])
    book.cell(sick, 0).value = "SICK"
    book.cell(held_over, 0).value += "+1"
    book.cell(respelt, 0).value = f" {book.cell(respelt, 0).value} "
    book.cell(respelt, 1).value = "SICK"
    book.cell(replaced, "Name").value = "Somebody else"
    struck = rule_results(book, tmp_path / "typed.xlsx", "Post plan", "code", cells, engine)
    assert struck == [True, True, False, True] + [False] * (len(cells) - 4)


def test_calendar_events_name_the_post(guarded, tmp_path):
    row = next(row for row in stands(guarded) if row["post"] == "Armoury")
    file = next(file for file in vlsched_xl.export(guarded, ics=tmp_path / "ics").files if row["id"] in file.name)
    events = icalendar.Calendar.from_ical(file.read_bytes()).walk("VEVENT")
    event = next(event for event in events if str(event.decoded("dtstart").date()) == row["date"])
    assert event["summary"].endswith(": Armoury")
    assert f"{row['from']}–{row['to']} Armoury" in event["description"]


def test_requirements_alone_give_general_duty_and_no_sheet(small):
    assert "Post plan" not in Workbook(small).book
    assert {row["post"] for row in stands(small)} == {"General duty", "Spare"}


@pytest.mark.slow
def test_text_stays_text_and_nothing_is_overwritten(tmp_path):
    posts = [["Post", "From", "To"], ["=1+1", "06:00", "14:00"]]
    path = vlsched_xl.build(small_input(tmp_path / "in.xlsx", Posts=posts, Post_plan=[["Mine"]])).output
    book = Workbook(path)
    assert book.text("My Post plan") == "Mine"
    assert {cell.data_type for cell in book.book["Post plan"]["A"] if cell.value == "=1+1"} == {"s"}
    assert "'=1+1" in {row["post"] for row in stands(path)}
    (tmp_path / "mine.csv").write_text("mine")
    with pytest.raises(vlsched_xl.InputError, match="not an earlier export"):
        vlsched_xl.export(path, posts=tmp_path / "mine.csv")


@pytest.mark.slow
def test_relief_guards_are_named_and_the_armed_post_is_relieved_by_the_armed(tmp_path):
    skills = ["armed"] * 12 + [None] * 6
    path = vlsched_xl.build(skills_input(tmp_path / "in.xlsx", skills, [[*GATE, None, "yes"], [*ARMOURY, "yes"]]))
    rows = [row for row in stands(path.output) if row["post"].startswith("Relief")]
    assert path.short_slots == 0
    assert {row["post"] for row in rows} == {"Relief early 1", "Relief late 1", "Relief night 1"}
    assert {by_name(skills)[row["name"]] for row in rows} == {"armed"}
    assert {b["start"] - a["start"] for a, b in pairwise(sorted(rows, key=lambda row: row["start"]))} == {480}
    assert "Relief night 1 (armed) | Armoury" in Workbook(path.output).text("Relief")
