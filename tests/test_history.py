"""Days, absences, wages and rest follow the person, whichever row they are on."""

import pytest
from openpyxl.comments import Comment

import vlsched_xl
from vlsched_xl.cli import main
from vlsched_xl.model.edits.respelling import is_respelling

from .engines import ENGINES, Calculated, needs_libreoffice, resave
from .helpers import DAY_SHIFT, NIGHT_SHIFT, Workbook, on, pay_rows, twelves_input


def who(book, **codes):
    """The first name with these codes, given as day3="OFF"."""
    wanted = {int(day.removeprefix("day")): code for day, code in codes.items()}
    return next(name for name, line in book.by_name().items() if all(line[d] == c for d, c in wanted.items()))


def broken(path):
    return {(problem.name, problem.date, problem.rule) for problem in vlsched_xl.check(path).broken_rules}


def paid(path, name):
    return {row["date"]: (row["code"], row["wage"]) for row in pay_rows(path) if row["name"] == name}


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_rest_follows_a_name_that_is_traded_in_the_next_period(named, engine):
    tired = who(Workbook(named), day13=NIGHT_SHIFT)
    following = vlsched_xl.build(named, next_period=True).output
    with Workbook(following) as book:
        book.trade(tired, who(book, day0=DAY_SHIFT))
    live = Calculated(following, engine)
    assert live.of(book.cell(book.id_of(tired), "Check")) == "Rest under 10 h"
    assert live.headline.startswith("CHECK")
    assert (tired, on(14), "rest") in broken(following)
    vlsched_xl.build(following)
    assert (tired, on(14), "rest") in broken(following)
    assert Workbook(following, values=True).cell(book.id_of(tired), "Check").value == "Rest under 10 h"


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_days_in_a_row_follow_the_person_over_the_periods_start(named, engine):
    with Workbook(named) as book:
        busy = who(book, day1="OFF", day13=DAY_SHIFT)
        for day in range(9, 13):
            book.cell(book.id_of(busy), day).value = DAY_SHIFT
        book.cell(book.id_of(busy), 8).value = "OFF"
    following = vlsched_xl.build(named, next_period=True).output
    with Workbook(following) as book:
        assert broken(following) == set()
        book.trade(busy, who(book, day0=DAY_SHIFT, day1=DAY_SHIFT, day2=DAY_SHIFT, day3=DAY_SHIFT))
    assert Calculated(following, engine).of(book.cell(book.id_of(busy), "Check")) == "Over 6 days in a row"
    assert (busy, on(17), "days in a row") in broken(following)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_a_trade_in_mid_period_keeps_the_past_and_is_judged_on_it(named, engine):
    vlsched_xl.build(named, settings={"Replan from": on(8)})
    with Workbook(named) as book:
        before, pay = book.by_name(), pay_rows(named)
        tired, other = who(book, day7=NIGHT_SHIFT), who(book, day8=DAY_SHIFT)
        book.trade(tired, other)
    live = Calculated(named, engine)
    assert live.of(book.cell(book.id_of(tired), "Check")) == "Rest under 10 h"
    assert "names on the tabs" in live.value("Summary", 4, 1)
    assert (tired, on(8), "rest") in broken(named)

    def past(rows):
        return sorted((row["name"], row["date"], row["pay"]) for row in rows if row["date"] < str(on(8)))

    assert past(pay_rows(named)) == past(pay)
    assert any("count from Tue 9 Jan" in note for note in vlsched_xl.build(named).notes)
    after = Workbook(named)
    assert after.names() == book.names()
    assert after.by_name()[tired] == before[tired][:8] + before[other][8:]
    assert after.by_name()[other] == before[other][:8] + before[tired][8:]


@pytest.mark.slow
def test_past_cells_that_were_moved_with_the_name_are_not_moved_back(named):
    vlsched_xl.build(named, settings={"Replan from": on(8)})
    with Workbook(named) as book:
        before = book.by_name()
        one, other = who(book, day7=NIGHT_SHIFT), who(book, day8=DAY_SHIFT)
        book.trade(one, other)
        for name in (one, other):
            for day in range(8):
                book.cell(book.id_of(name), day).value = before[name][day]
    vlsched_xl.build(named)
    assert Workbook(named).by_name() == book.by_name()


def cover_the_last_night_with_a_spare(tmp_path, spares):
    path = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", staff=10 + spares)).output
    with Workbook(path) as book:
        sick, leaver = who(book, day13=NIGHT_SHIFT), who(book, day0=DAY_SHIFT)
        book.cell(book.id_of(sick), 13).value = "SICK"
        tab, row = max((place for place in book.rows.values() if place[0].title == "Squad A"), key=lambda at: at[1])
        for column, value in enumerate(["SPARE", "Guard 11", *["OFF"] * 13, NIGHT_SHIFT], 1):
            tab.cell(row + 1, column, value)
        book.entry("Staff", leaver)["Last day"].value = on(13)
        book.add("Staff", ["Starts next year", 20, on(400)])
    return vlsched_xl.build(path, next_period=True), book.by_name()[leaver]


@pytest.mark.slow
def test_a_spare_who_worked_the_last_night_does_not_start_a_leavers_line_that_morning(tmp_path):
    result, line = cover_the_last_night_with_a_spare(tmp_path, spares=1)
    assert Workbook(result.output).by_name()["Guard 11"] == ["OFF", *line[1:]]
    before, after = Workbook(tmp_path / "gate-schedule.xlsx").by_name(), Workbook(result.output).by_name()
    assert [name for name in after if after[name][:13] != before[name][:13]] == ["Guard 11"]
    assert any("Guard 11" in note and "is off on Mon 15 Jan" in note for note in result.notes)
    checked = vlsched_xl.check(result.output)
    assert (checked.broken_rules, [shortage.date for shortage in checked.shortages]) == ((), [on(14)])
    vlsched_xl.build(result.output)
    assert broken(result.output) == set()


@pytest.mark.slow
def test_a_rested_spare_is_preferred_to_a_cheaper_one(tmp_path):
    result, line = cover_the_last_night_with_a_spare(tmp_path, spares=2)
    assert Workbook(result.output).by_name()["Guard 12"] == line
    assert result.short_slots == 0


@pytest.mark.slow
def test_typed_leave_and_its_note_stay_with_their_owner(named):
    with Workbook(named) as book:
        before = book.by_name()
        away, other = who(book, day9=DAY_SHIFT), who(book, day9=NIGHT_SHIFT)
        book.cell(book.id_of(away), 9).value = "LEAVE"
        book.cell(book.id_of(away), 9).comment = Comment("wedding", "")
        book.set("Replan from", on(3))
    vlsched_xl.build(named)
    with Workbook(named) as book:
        book.trade(away, other)
    assert [(s.date, s.start) for s in vlsched_xl.check(named).shortages] == [(on(9), "19:00"), (on(10), "00:00")]
    for _ in range(2):
        vlsched_xl.build(named)
        after = Workbook(named)
        assert (after.by_name()[away][9], after.by_name()[other][9]) == ("LEAVE", before[away][9])
        assert after.cell(after.id_of(away), 9).comment.text == "wedding"


@pytest.mark.slow
def test_leave_on_a_day_off_that_moves_onto_a_shift_is_not_all_covered(named):
    with Workbook(named) as book:
        away, other = who(book, day10="OFF"), who(book, day10=DAY_SHIFT)
        assert len(book.working(10, DAY_SHIFT)) == 2
        book.cell(book.id_of(away), 10).value = "LEAVE"
    vlsched_xl.build(named)
    with Workbook(named) as book:
        book.trade(away, other)
    assert Calculated(named).headline.startswith("Inputs changed")
    assert vlsched_xl.check(named).short_slots > 0


@pytest.mark.slow
@pytest.mark.parametrize("places", [("tab", "Staff", "Leave"), ("tab", "Staff"), ("tab",), ("Staff",)])
def test_a_corrected_name_keeps_everything(named, places):
    with Workbook(named) as book:
        guard = book.id_of("Guard 3")
        book.cell(guard, 10).value = "SICK"
        book.add("Leave", ["Guard 3", on(12), on(15)])
        book.set("Replan from", on(5))
    vlsched_xl.build(named)
    pay = paid(named, "Guard 3")
    with Workbook(named) as book:
        cells = {"tab": book.cell(guard, "Name"), "Staff": book.entry("Staff", "Guard 3")["Name"]}
        cells["Leave"] = book.entry("Leave", "Guard 3")["Person"]
        for place in places:
            cells[place].value = "Gaurd 3"
    for _ in range(2):
        vlsched_xl.build(named)
        after = Workbook(named)
        assert (after.codes(), after.names()) == (book.codes(), book.names() | {guard: "Gaurd 3"})
    assert paid(named, "Gaurd 3") == pay
    assert Workbook(vlsched_xl.build(named, next_period=True).output).by_name()["Gaurd 3"][:2] == ["LEAVE"] * 2


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("Gaurd Three", "Guard Three", True),
        ("Guard 3", "Guard 03", True),
        ("Three, Guard", "Guard Three", True),
        ("Guard Three", "Guard Three-Four", True),
        ("GuardThree", "Guard Three", True),
        ("Güard Three", "Guard Three", True),
        ("Guard 03", "Guard 13", False),
        ("Guard A", "Guard B", False),
        ("Guard One", "Guard Two", False),
        ("护卫 一", "护卫 二", False),
    ],
)
def test_what_counts_as_a_new_spelling(one, other, same):
    assert is_respelling(one, other) == is_respelling(other, one) == same


def test_another_name_typed_over_is_another_person(named):
    with Workbook(named) as book:
        before, pay = book.by_name(), paid(named, "Guard 3")
        book.cell(book.id_of("Guard 3"), "Name").value = "Guard 11"
        book.entry("Staff", "Guard 3")["Name"].value = "Guard 11"
        book.set("Replan from", on(6))
    vlsched_xl.build(named)
    assert Workbook(named).by_name()["Guard 11"] == ["OFF"] * 6 + before["Guard 3"][6:]
    assert paid(named, "Guard 3") == {day: duty for day, duty in pay.items() if day < str(on(6))}


@pytest.mark.slow
def test_a_deleted_staff_row_keeps_its_wage_before_and_after_a_build(named):
    worked = {day: duty for day, duty in paid(named, "Guard 7").items() if day < str(on(8))}
    assert {wage for _, wage in worked.values()} == {"17.00"}
    with Workbook(named) as book:
        book.delete("Staff", "Guard 7")
        book.set("Replan from", on(8))
    for _ in range(3):
        assert paid(named, "Guard 7") == worked
        vlsched_xl.build(named)


@pytest.mark.slow
@pytest.mark.parametrize(("first_day", "paid_from"), [(None, 6), (on(3), 3), (on(9), 9)])
@pytest.mark.parametrize("typed_on_the_tab", [False, True])
def test_a_joiner_is_paid_from_the_day_that_they_came(tmp_path, first_day, paid_from, typed_on_the_tab):
    path = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", staff=9)).output
    with Workbook(path) as book:
        (line,) = book.open_rows()
        book.add("Staff", ["Joiner", 30, first_day])
        book.set("Replan from", on(6))
        if typed_on_the_tab:
            book.cell(book.id_of("(open)"), "Name").value = "Joiner"
    for _ in range(2):
        vlsched_xl.build(path)
        after = Workbook(path)
        assert after.by_name()["Joiner"] == ["OFF"] * paid_from + line[paid_from:]
        assert after.open_rows() == [line[:paid_from] + ["OFF"] * (14 - paid_from)]
    assert set(paid(path, "Joiner")) == {str(on(day)) for day in range(paid_from, 14) if line[day] != "OFF"}


@pytest.mark.slow
def test_a_last_day_hands_the_line_to_a_joiner_and_can_be_taken_back(named):
    with Workbook(named) as book:
        before = book.by_name()
        leaver = who(book, day8=DAY_SHIFT, day9=DAY_SHIFT)
        book.entry("Staff", leaver)["Last day"].value = on(7)
        book.add("Staff", ["Joiner", 30, on(9)])
    assert Calculated(named).of(book.above(book.id_of(leaver), 8, "Cover")) == "Build again"
    vlsched_xl.build(named)
    line = before[leaver]
    with Workbook(named) as book:
        assert book.by_name() == before | {leaver: line[:8] + ["OFF"] * 6, "Joiner": ["OFF"] * 9 + line[9:]}
        assert book.open_rows() == [["OFF"] * 8 + [DAY_SHIFT] + ["OFF"] * 5]
        following = Workbook(vlsched_xl.build(named, next_period=True).output).by_name()
        assert (following["Joiner"], leaver in following) == (line, False)
        book.entry("Staff", leaver)["Last day"].value = None
    vlsched_xl.build(named)
    assert Workbook(named).by_name() == before


@pytest.mark.slow
def test_someone_named_for_the_days_before_a_joiner_makes_way(tmp_path):
    source = twelves_input(tmp_path / "gate.xlsx", staff=9)
    with Workbook(source) as plain:
        plain.add("Staff", ["Joiner", 30, on(7)])
    path = vlsched_xl.build(source).output
    with Workbook(path) as book:
        book.cell(book.id_of("(open)"), "Name").value = "Agency guard"
    vlsched_xl.build(path)
    assert Workbook(path).by_name() == book.by_name()
    assert vlsched_xl.check(path).open_slots == 0


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_a_duty_typed_after_the_last_day_mans_nothing(named, engine):
    with Workbook(named) as book:
        book.entry("Staff", "Guard 1")["Last day"].value = on(7)
    vlsched_xl.build(named)
    with Workbook(named) as book:
        guard = book.id_of("Guard 1")
        book.cell(book.working(10, NIGHT_SHIFT)[0], 10).value = "SICK"
        book.cell(guard, 10).value = NIGHT_SHIFT
    live, checked = Calculated(named, engine), vlsched_xl.check(named)
    assert live.of(book.cell(guard, "Check")) == "Not employed then"
    assert live.of(book.above(guard, 10, "Cover")) == "OPEN 1"
    assert (live.named("OpenSlots"), on(10) in [gap.date for gap in checked.open_duties]) == (checked.open_slots, True)
    assert ("Guard 1", on(10), "service") in broken(named)


@pytest.mark.slow
@pytest.mark.parametrize("how", ["deleted", "last day"])
def test_a_leavers_later_leave_is_set_aside(named, how):
    with Workbook(named) as book:
        book.add("Leave", ["Guard 2", on(30), on(33)])
        book.set("Replan from", on(6))
        if how == "deleted":
            book.delete("Staff", "Guard 2")
        else:
            book.entry("Staff", "Guard 2")["Last day"].value = on(5)
    path = named
    for _ in range(2):
        result = vlsched_xl.build(path, next_period=True)
        path = result.output
        assert any("Leave!A2: Guard 2" in note and "set aside" in note for note in result.notes)
        assert vlsched_xl.check(path).open_lines == 1
        assert not any("LEAVE" in line for line in Workbook(path).codes().values())


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_a_day_that_only_an_open_line_covers_says_so(named, engine, capsys):
    with Workbook(named) as book:
        leaver = who(book, day7=DAY_SHIFT, day10=DAY_SHIFT, day11=DAY_SHIFT)
        book.delete("Staff", leaver)
        book.set("Replan from", on(8))
    assert not Calculated(named, engine).headline.startswith("All")
    unbuilt = vlsched_xl.check(named)
    assert vlsched_xl.build(named).open_slots == unbuilt.open_slots == 2 * 24
    with Workbook(named) as book:
        guard = book.id_of("(open)")
    live, checked = Calculated(named, engine), vlsched_xl.check(named)
    assert [live.of(book.above(guard, day, "Cover")) for day in (7, 10)] == ["No spare", "OPEN 1"]
    assert live.of(book.above(guard, 10, "When")) == "07:00–19:00"
    assert "OPEN in 48 slots, first on Thu 11 Jan at 07:00" in live.headline
    assert live.spare(30).count("open 1") == 48
    assert [(gap.date, gap.start, gap.end, gap.missing) for gap in checked.open_duties] == [
        (on(day), "07:00", "19:00", 1) for day in (10, 11)
    ]
    assert (main(["check", str(named)]), "All covered" in capsys.readouterr().out) == (1, False)

    assert checked.cover == unbuilt.cover != ()
    assert {proposal.name for proposal in checked.cover}.isdisjoint({"", leaver})
    with Workbook(named) as book:
        for proposal in checked.cover:
            book.cell(proposal.id, (proposal.date - on(0)).days).value = proposal.code
    assert main(["check", str(named)]) == 0
    assert Calculated(named, engine).headline.startswith("All covered")


@pytest.mark.slow
def test_a_name_on_an_open_line_does_not_man_its_past_days(tmp_path):
    path = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", staff=8)).output
    vlsched_xl.build(path, settings={"Replan from": on(7)})
    with Workbook(path) as book:
        for number, guard in enumerate(guard for guard, name in book.names().items() if name == "(open)"):
            book.cell(guard, "Name").value = f"Agency guard {number}"
    checked = vlsched_xl.check(path)
    assert Calculated(path).named("OpenSlots") == checked.open_slots > 0
    assert max(gap.date for gap in checked.open_duties) <= on(7)


@pytest.mark.slow
def test_clearing_a_name_opens_its_days_at_once(named):
    with Workbook(named) as book:
        guard = book.id_of(who(book, day10=DAY_SHIFT))
        book.cell(guard, "Name").value = None
    assert Calculated(named).of(book.above(guard, 10, "Cover")) == "OPEN 1"


def test_a_leavers_own_columns_do_not_pass_to_the_successor(named):
    with Workbook(named) as book:
        tab, row = book.rows[book.id_of("Guard 4")]
        tab["T9"], tab[f"T{row}"] = "Phone", "0123"
        book.delete("Staff", "Guard 4")
        book.add("Staff", ["Joiner"])
    vlsched_xl.build(named)
    after = Workbook(named)
    assert after.cell(after.id_of("Joiner"), "Phone").value is None
    assert "Phone | 0123" in after.text("Changes")


@needs_libreoffice
def test_a_formula_that_leaves_last_day_empty_raises_no_alarm(named):
    with Workbook(named) as book:
        book.entry("Staff", "Guard 1")["Last day"].value = '=IF(B2>99,1,"")'
    resave(named)
    vlsched_xl.build(named)
    assert Calculated(named, "libreoffice").headline.startswith("All covered")
