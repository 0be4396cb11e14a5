"""The people of a plan by pattern: the sizes of the teams, and who is in which as life goes on."""

import shutil
from collections import Counter
from random import Random

import pytest

import vlsched_xl

from .engines import Calculated
from .helpers import Workbook, on
from .pattern_helpers import TABLE, days_of, more_people_said, pattern_input, people, shortest_rest, teams_of

BY_DAY_AND_NIGHT = [["Desk", "Daily", "07:00", "19:00", 4], ["Watch", "Daily", "19:00", "07:00", 2]]
DDNN = dict(zip("ABCD", TABLE["DDNN"][1], strict=True))


def sizes(path):
    return dict(Counter(tab[-1] for tab in Workbook(path).squads().values()))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("staff", "values", "expected"),
    [
        ([], {}, [4, 4, 2, 2]),
        ([], {"Leave allowance": "10%"}, [5, 5, 3, 3]),
        (people(12), {"Leave allowance": "10%"}, [4, 4, 2, 2]),
        (people(18), {}, [6, 6, 3, 3]),
        (people(13, "CCC"), {}, [4, 4, 3, 2]),
    ],
)
def test_teams_are_sized_from_the_minimum_and_the_staff(tmp_path, staff, values, expected):
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "Pitman", staff, values, posts=BY_DAY_AND_NIGHT))
    assert (list(sizes(built.output).values()), built.short_slots, more_people_said(built.notes)) == (expected, 0, 0)
    assert set(teams_of(Workbook(built.output))) == {row[0] for row in staff}


@pytest.mark.slow
@pytest.mark.parametrize("staff", [people(10), people(12, "AAAAAABBBCCD"), people(2)])
def test_as_many_more_as_it_says_close_the_gaps_and_one_fewer_do_not(tmp_path, staff):
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDNN", staff, {"Max hours a week": 84}, need=3))
    assert built.short_slots > 0 and Calculated(built.output).short_slots == built.short_slots
    assert built.squads == 4 and vlsched_xl.check(built.output).cover
    before = teams_of(Workbook(built.output))
    for newcomers, is_short in ((range(1, more_people_said(built.notes)), True), ([0], False)):
        with Workbook(built.output) as book:
            for number in newcomers:
                book.add("Staff", [f"Newcomer {number}"])
        again = vlsched_xl.build(built.output)
        assert (again.short_slots + again.open_slots > 0, more_people_said(again.notes)) == (is_short, int(is_short))
    assert teams_of(Workbook(built.output)).items() >= before.items()


def test_a_time_that_no_team_works_is_not_put_down_to_too_few_people(tmp_path):
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDDD----"))
    assert built.short_slots > 0 and more_people_said(built.notes) == 0
    assert any("no team is on duty: Mon-Sun 00:00–07:00; Mon-Sun 19:00–24:00" in note for note in built.notes)


def test_a_hiring_freeze_caps_the_teams(tmp_path):
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDNN", values={"Guards available": 7}))
    assert (built.guards, more_people_said(built.notes)) == (7, 1)


def test_staff_may_letter_its_own_teams_and_prefer_nights(tmp_path):
    staff = [
        *people(4, "RGBY"),
        *([f"Owl {n}", None, None, None, None, "night"] for n in range(2)),
        ["Lark 1"],
        ["Lark 2"],
    ]
    teams = teams_of(Workbook(vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "Pitman", staff)).output))
    assert [teams[f"Guard {number}"] for number in range(1, 5)] == list("RGBY")
    assert {teams["Owl 0"], teams["Owl 1"]} == set("RY")


@pytest.fixture(scope="module")
def crews_built(tmp_path_factory):
    return vlsched_xl.build(pattern_input(tmp_path_factory.mktemp("crews") / "in.xlsx", "DDNN", people(8))).output


@pytest.fixture
def crews(crews_built, tmp_path):
    """Guards 1 and 2 are in team A, 3 and 4 in B, and so on. Nobody is spare."""
    return tmp_path / shutil.copy(crews_built, tmp_path)


@pytest.mark.slow
def test_a_joiner_takes_a_leavers_line_unless_staff_names_another_team(crews):
    with Workbook(crews) as book:
        book.entry("Staff", "Guard 3")["Last day"].value = on(4)
        book.entry("Staff", "Guard 7")["Last day"].value = on(4)
        book.add("Staff", ["Successor", "B", on(5)])
        book.add("Staff", ["Extra", "A", on(9)])
    built = vlsched_xl.build(crews)
    book = Workbook(crews)
    assert book.by_name()["Successor"] == ["OFF"] * 5 + days_of(*DDNN["B"], range(5, 14))
    assert book.by_name()["Extra"] == ["OFF"] * 9 + days_of(*DDNN["A"], range(9, 14))
    assert (built.short_slots, built.open_slots > 0) == (0, True)
    assert any("1 in team D" in note for note in built.notes)
    following = vlsched_xl.build(crews, next_period=True)
    assert (sizes(following.output), Workbook(following.output).open_rows()) == ({"A": 3, "B": 2, "C": 2, "D": 1}, [])
    assert following.short_slots > 0


@pytest.mark.slow
def test_a_trade_against_the_squads_on_staff_outlasts_other_changes(tmp_path):
    path = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDNN", people(8, "AABBCCDD"))).output
    with Workbook(path) as book:
        book.trade("Guard 1", "Guard 8")
    for joiner in ("One", "Two"):
        with Workbook(path) as book:
            book.add("Staff", [joiner, None, on(9)])
        notes, book = vlsched_xl.build(path).notes, Workbook(path)
        assert (teams_of(book)["Guard 1"], teams_of(book)["Guard 8"], book.open_rows()) == ("D", "A", [])
        assert "Traded into another team than Staff names: Guard 8, Guard 1. Change their Squad there too." in notes


@pytest.mark.slow
def test_a_hold_over_goes_with_its_shift(crews):
    with Workbook(crews) as book:
        book.cell(book.id_of("Guard 1"), 11).value = "1900-0700+1"
        book.entry("Staff", "Guard 1")["Squad"].value = "C"
    vlsched_xl.build(crews)
    book = Workbook(crews)
    assert book.by_name()["Guard 1"][11] == "OFF" and "1900-0700+1 | now a day off" in book.text("Changes")


@pytest.mark.slow
def test_a_run_that_a_new_pattern_makes_too_long_loses_no_more_duties_than_it_must(tmp_path):
    path = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDDDD-----", people(1), {"Teams": 1})).output
    vlsched_xl.build(path, settings={"Pattern": "-----DDDDD", "Replan from": on(5)})
    assert Workbook(path).by_name()["Guard 1"] == days_of("DDDDDD--DD----", 0, range(14))


@pytest.mark.slow
def test_a_joiner_gets_a_line_of_their_own_when_the_leaver_stays_on(crews):
    with Workbook(crews) as book:
        book.entry("Staff", "Guard 3")["Last day"].value = on(4)
        book.add("Staff", ["Successor", "B", on(5)])
    vlsched_xl.build(crews)
    with Workbook(crews) as book:
        book.entry("Staff", "Guard 3")["Last day"].value = on(9)
    vlsched_xl.build(crews)
    lines = Workbook(crews).by_name()
    assert lines["Guard 3"] == days_of(*DDNN["B"], range(10)) + ["OFF"] * 4
    assert lines["Successor"] == ["OFF"] * 5 + days_of(*DDNN["B"], range(5, 14))


@pytest.mark.slow
def test_of_two_open_lines_a_joiner_takes_the_one_that_is_missed(crews):
    with Workbook(crews) as book:
        book.add("Staff", ["Spare", "A"])
    vlsched_xl.build(crews)
    with Workbook(crews) as book:
        book.entry("Staff", "Spare")["Last day"].value = book.entry("Staff", "Guard 5")["Last day"].value = on(2)
    vlsched_xl.build(crews)
    assert not vlsched_xl.build(crews, settings={"Replan from": on(4)}).solved
    with Workbook(crews) as book:
        book.add("Staff", ["Joiner", None, on(4)])
    built = vlsched_xl.build(crews)
    assert (teams_of(Workbook(crews))["Joiner"], built.guards, built.open_slots) == ("C", 9, 0)


@pytest.mark.slow
def test_a_new_squad_moves_that_person_alone_and_keeps_the_past(crews):
    with Workbook(crews) as book:
        before = book.by_name()
        book.cell(book.id_of("Guard 1"), 1).value = book.cell(book.id_of("Guard 1"), 12).value = "SICK"
        book.entry("Staff", "Guard 1")["Squad"].value = "C"
        book.set("Replan from", on(4))
    built = vlsched_xl.build(crews)
    after = Workbook(crews).by_name()
    moved = after.pop("Guard 1")
    assert after.items() <= before.items() and teams_of(Workbook(crews))["Guard 1"] == "C"
    # The new team's two days would follow straight on a night, and then on one day off.
    assert moved[:6] == ["0700-1900", "SICK", "1900-0700", "1900-0700", "OFF", "OFF"]
    assert moved[6:] == [*before["Guard 5"][6:12], "SICK", before["Guard 5"][13]]
    assert any("So would teams of other sizes" in note for note in built.notes)
    assert not vlsched_xl.build(crews).solved


@pytest.mark.slow
def test_traded_names_and_typed_cells_stay_through_rebuilds(crews):
    with Workbook(crews) as book:
        book.trade("Guard 1", "Guard 8")
        book.cell("G003", 3).value = "0700-1900"
        book.add("Leave", ["Guard 5", on(4), on(5)])
    vlsched_xl.build(crews)
    book = Workbook(crews)
    assert (teams_of(book)["Guard 1"], teams_of(book)["Guard 8"], book.cell("G003", 3).value) == ("D", "A", "0700-1900")
    assert book.by_name()["Guard 5"][4:6] == ["LEAVE"] * 2
    assert teams_of(Workbook(vlsched_xl.build(crews, next_period=True).output)) == teams_of(book)


@pytest.mark.slow
@pytest.mark.parametrize("change", [{"Pattern": "2-2-3"}, {"Pattern": "DDNN------"}, {"Pattern": "designed"}])
def test_a_new_pattern_begins_on_replan_from_with_no_rule_broken(crews, change):
    before = Workbook(crews).by_name()
    assert vlsched_xl.build(crews, settings=change | {"Replan from": on(5)}).solved
    after = Workbook(crews).by_name()
    assert {name: codes[:5] for name, codes in after.items()} == {name: codes[:5] for name, codes in before.items()}
    assert after != before and min(map(shortest_rest, after.values())) >= 10
    assert vlsched_xl.check(crews).broken_rules == ()
    assert not vlsched_xl.build(crews).solved and Workbook(crews).by_name() == after


@pytest.mark.slow
@pytest.mark.parametrize("way", ["squads", "staff"])
def test_to_another_way_to_plan_and_back(crews, way):
    with Workbook(crews) as book:
        book.cell(book.id_of("Guard 2"), 9).value = "SICK"
    assert vlsched_xl.build(crews, settings={"Plan by": way}).plan_by == way
    assert "Rotation" not in Workbook(crews).book
    assert vlsched_xl.build(crews, settings={"Plan by": "auto"}).plan_by == "pattern"
    book = Workbook(crews)
    assert (len(book.by_name()), book.by_name()["Guard 2"][9], set(sizes(crews).values())) == (8, "SICK", {2})


@pytest.mark.slow
def test_with_no_staff_teams_follow_the_posts_and_typed_names_stay(tmp_path):
    path = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDNN")).output
    with Workbook(path) as book:
        book.cell("G002", "Name").value = "Typed"
        book.cell("G004", 0).value = "SICK"
    for need in (3, 1):
        with Workbook(path) as book:
            book.entry("Posts", "Desk")["Guards"].value = need
        vlsched_xl.build(path)
        book = Workbook(path)
        assert sizes(path) == dict.fromkeys("ABCD", need)
        assert (book.names()["G002"], book.cell("G004", 0).value) == ("Typed", "SICK")


ARMED = [
    ["Gate", "Daily", "07:00", "07:00", 1],
    ["Vault", "Daily", "07:00", "07:00", 1, None, None, None, None, "armed"],
]


def armed(count, squads=""):
    return [[*row, None, None, "armed" if place < count else None] for place, row in enumerate(people(8, squads))]


def test_skills_are_shared_among_the_teams(tmp_path):
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDNN", armed(4), posts=ARMED))
    teams = teams_of(Workbook(built.output))
    assert ({teams[f"Guard {number}"] for number in range(1, 5)}, built.short_slots) == (set("ABCD"), 0)


@pytest.mark.slow
def test_a_joiner_with_a_skill_takes_nobodys_place(tmp_path):
    staff = [*armed(3), ["Joiner", None, on(4), None, "armed"]]
    book = Workbook(vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDNN", staff, posts=ARMED)).output)
    teams = teams_of(book)
    assert all(book.by_name()[name] == days_of(*DDNN[teams[name]], range(14)) for name, *_ in armed(3))
    assert {teams[name] for name in ("Guard 1", "Guard 2", "Guard 3", "Joiner")} == set("ABCD")


@pytest.mark.slow
def test_fresh_evens_out_the_teams_with_the_fewest_moves(crews):
    with Workbook(crews) as book:
        before = teams_of(book)
        book.delete("Staff", "Guard 1")
        book.add("Staff", ["Extra", "D"])
    assert vlsched_xl.build(crews).short_slots > 0
    assert vlsched_xl.build(crews, fresh=True).short_slots == 0
    assert sum(before.get(name, team) != team for name, team in teams_of(Workbook(crews)).items()) == 1


def test_a_period_that_is_all_past_lacks_nobody(crews):
    assert more_people_said(vlsched_xl.build(crews, settings={"Replan from": on(20)}).notes) == 0


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("pattern", ["DDNN", "designed"])
def test_with_nobody_here_yet_every_line_is_open(tmp_path, pattern):
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", pattern, [["Joiner", None, on(40)]], need=1))
    assert len(Workbook(built.output).open_rows()) == 4 and built.open_slots > 0


@pytest.mark.slow
@pytest.mark.parametrize(("staff", "more"), [(armed(3), "1 more armed is"), (armed(4, "AABBCCDD"), "2 more armed are")])
def test_it_says_how_many_more_of_a_skill_the_teams_need(tmp_path, staff, more):
    built = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDNN", staff, posts=ARMED))
    assert any(f"{more} needed" in note for note in built.notes)
    assert {gap.skill for gap in vlsched_xl.check(built.output).shortages} == {"armed"}
    with Workbook(built.output) as book:
        for number in range(int(more[0])):
            book.add("Staff", [f"Newcomer {number}", None, None, None, "armed"])
    assert vlsched_xl.build(built.output).short_slots == 0


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_whoever_comes_and_goes_everyone_works_their_teams_days(tmp_path, seed):
    dice, service, staff = Random(seed), {}, []
    for number in range(12):
        first = dice.choice([0, 0, dice.randrange(20)])
        last = dice.choice([99, 99, first + dice.randrange(15)])
        service[f"Guard {number}"] = range(first, last + 1)
        staff.append([f"Guard {number}", dice.choice([None, *"ABCD"]), on(first), on(last)])
    path = vlsched_xl.build(pattern_input(tmp_path / "in.xlsx", "DDNN", staff)).output
    homes = {name: squad for name, squad, *_ in staff if squad}
    for days in (range(14), range(14, 28)):
        path = vlsched_xl.build(path, next_period=True).output if days.start else path
        for today in (days.start, days.start + 6):
            vlsched_xl.build(path, settings={"Replan from": on(today)})
            book = Workbook(path)
            assert set(book.by_name()) >= {
                name for name in service if set(service[name]) & set(range(today, days.stop))
            }
            for name, codes in book.by_name().items():
                team = DDNN[homes.setdefault(name, teams_of(book)[name])]
                assert codes == [days_of(*team, [day])[0] if day in service[name] else "OFF" for day in days]
