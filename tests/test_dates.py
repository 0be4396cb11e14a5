"""Posts with dates, days that are past, and periods of any length."""

from collections import Counter
from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

import vlsched_xl
from vlsched_xl.model.period import period_from

from .engines import Calculated, needs_libreoffice
from .helpers import (
    DAY_SHIFT,
    DAYS,
    POST_HEADINGS,
    Workbook,
    minutes_of,
    on,
    pay_rows,
    small_input,
    small_need,
    twelves_input,
    write_book,
)


def gaps(path):
    return [(gap.date, gap.start, gap.end, gap.missing) for gap in vlsched_xl.check(path).shortages]


def minimum_by_hour(path, days=14):
    """What the live formulas ask for: the spare that is left with everyone sick, on a grid of hours."""
    emptied = path.with_name("emptied.xlsx")
    emptied.write_bytes(path.read_bytes())
    with Workbook(emptied) as book:
        for guard in book.rows:
            for day in range(days):
                book.cell(guard, day).value = "SICK"
    return [-spare for spare in Calculated(emptied).spare(60, days)]


@pytest.mark.slow
def test_closing_a_post_leaves_a_past_gap_as_it_was(tmp_path):
    path = vlsched_xl.build(
        twelves_input(tmp_path / "gate.xlsx", staff=0, posts=[["Dock", "Daily", "19:00", "07:00", 1]])
    ).output
    with Workbook(path) as book:
        for guard in book.working(4, "1900-0700")[2:]:
            book.cell(guard, 4).value = "SICK"
    night = [(on(4), "19:00", "24:00", 1), (on(5), "00:00", "07:00", 1)]
    assert gaps(path) == night
    with Workbook(path) as book:
        book.delete("Posts", "Dock")
        book.set("Replan from", on(5))
    for _ in range(3):
        assert gaps(path)[:2] == night
        vlsched_xl.build(path)
    assert Calculated(path).headline.startswith("SHORT in 24 slots, first on Fri 5 Jan at 19:00")


@pytest.mark.slow
@pytest.mark.parametrize("sheet", ["Posts", "Requirements"])
def test_a_new_need_does_not_reach_back(small, sheet):
    with Workbook(small) as book:
        if sheet == "Posts":
            book.add("Posts", ["Dock", "Daily", "22:00", "06:00", 2])
        else:
            for cell in book.book["Requirements"][16][1:8]:
                cell.value += 2
        book.set("Replan from", on(5))
    checked = vlsched_xl.check(small)
    assert min(gap.date for gap in checked.shortages) == on(5)
    assert min(proposal.date for proposal in checked.cover) == on(5)
    assert any("minimum that they had" in note for note in vlsched_xl.build(small).notes)
    assert minimum_by_hour(small)[24 : 5 * 24] == [small_need(h // 24, h % 24 * 60) for h in range(24, 5 * 24)]
    assert all(gap[0] >= on(5) for gap in gaps(small))
    assert Calculated(small).short_slots == vlsched_xl.check(small).short_slots


def test_a_past_gap_gets_no_proposal_by_the_calendar_either(tmp_path):
    start = date.today() - timedelta(5)
    path = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", {"Start date": start})).output
    with Workbook(path) as book:
        for day in (2, 9):
            for guard in book.working(day, DAY_SHIFT)[1:]:
                book.cell(guard, day).value = "SICK"
    checked = vlsched_xl.check(path)
    assert {proposal.date for proposal in checked.cover} == {start + timedelta(9)}
    assert [gap.date for gap in checked.uncovered] == [start + timedelta(2)]


@pytest.mark.slow
def test_a_post_that_opens_in_the_next_period_waits_for_it(small):
    with Workbook(small) as book:
        book.add("Posts", ["Dock", "Daily", "00:00", "08:00", 1, None, on(14)])
    result = vlsched_xl.build(small)
    assert (result.solved, result.short_slots, Workbook(small).codes()) == (False, 0, book.codes())
    assert any("not open in this period" in note for note in result.notes)
    following = vlsched_xl.build(small, next_period=True)
    assert following.guards > result.guards
    assert minimum_by_hour(following.output)[24:32] == [3] * 6 + [5] * 2


@pytest.mark.slow
def test_one_post_gives_way_to_another_without_more_guards(tmp_path):
    def build(name, *posts):
        return vlsched_xl.build(small_input(tmp_path / name, Posts=[POST_HEADINGS, *posts]))

    old = ["Old gate", "Daily", "14:00", "22:00", 2, "yes", None, on(8)]
    result = build("both.xlsx", old, ["New gate", "Daily", "14:00", "22:00", 2, "yes", on(9)])
    assert (result.guards, result.short_slots) == (build("one.xlsx", old[:6]).guards, 0)
    relief = Workbook(result.output).text("Relief")
    assert "until Tue 9 Jan" in relief
    assert "from Wed 10 Jan" in relief


@pytest.mark.slow
@pytest.mark.parametrize("days", [14, 28])
def test_a_post_for_one_evening_counts_on_that_evening_alone(tmp_path, days):
    concert = ["Concert", None, "18:00", "02:00", 3, None, None, None, on(5)]
    result = vlsched_xl.build(small_input(tmp_path / "in.xlsx", {"Period days": days}, Posts=[POST_HEADINGS, concert]))
    assert "24 hours at dated posts" in result.read
    assert result.short_slots == 0
    hours = range(24, days * 24)
    expected = [small_need(h // 24 % 7, h % 24 * 60) + 3 * (138 <= h < 146) for h in hours]
    assert minimum_by_hour(result.output, days)[24 : days * 24] == expected


@pytest.mark.slow
def test_named_staff_get_cover_for_one_evening_and_no_new_lines(named):
    with Workbook(named) as book:
        book.add("Posts", ["Concert", None, "19:00", "23:00", 1, None, None, None, on(5)])
    result = vlsched_xl.build(named)
    assert (result.solved, Workbook(named).codes()) == (False, book.codes())
    checked = vlsched_xl.check(named)
    assert gaps(named) == [(on(5), "19:00", "23:00", 1)]
    assert ([proposal.date for proposal in checked.cover], checked.uncovered) == ([on(5)], ())


def test_a_site_of_one_event_is_staffed(tmp_path):
    posts = [["Post", "Date", "From", "To", "Guards"], ["Concert", on(5), "14:00", "22:00", 4]]
    values = {"Start date": on(0), "Scheme": "Baseline", "Leave allowance": 0, "Sick allowance": 0}
    source = write_book(tmp_path / "in.xlsx", {"Posts": posts})
    result = vlsched_xl.build(source, settings=values)
    assert ("32 hours" in result.read, result.short_slots, result.guards) == (True, 0, 4)
    with pytest.raises(vlsched_xl.InputError, match="no post is open from 2046-01-15"):
        vlsched_xl.build(result.output, next_period=True)


@pytest.mark.parametrize(
    ("post", "message"),
    [
        (["Daily", "06:00", "14:00", 1, None, on(5), on(2)], r"Posts!H2: Last day .* is before First day"),
        (["Daily", "06:00", "14:00", 1, None, on(5), None, on(7)], r"Posts!I2: .* both a Date and"),
        (["Mon-Fri", "06:00", "14:00", 1, None, None, None, on(5)], r"Posts!B2: the post would never open"),
        (["Daily", "06:00", "14:00", 1, None, "soon"], r'Posts!G2: "soon" is not a date'),
    ],
)
def test_dates_that_make_no_sense_are_refused(tmp_path, post, message):
    with pytest.raises(vlsched_xl.InputError, match=message):
        vlsched_xl.build(small_input(tmp_path / "in.xlsx", Posts=[POST_HEADINGS, ["Gate", *post]]))


def test_a_column_near_first_day_is_a_slip_only_above_dates(tmp_path):
    source = small_input(tmp_path / "in.xlsx", Staff=[["Name", "First aid"], ["Guard 1", "yes"]])
    assert any('no effect: "First aid"' in note for note in vlsched_xl.compare(source).notes)
    source = small_input(tmp_path / "in.xlsx", Staff=[["Name", "Frist day"], ["Guard 1", on(3)]])
    with pytest.raises(vlsched_xl.InputError, match='Did you mean "First day"'):
        vlsched_xl.compare(source)


@given(st.dates(date(2020, 1, 1), date(2060, 1, 1)), st.none() | st.integers(7, 56), st.none() | st.integers(0, 6))
def test_periods_follow_each_other_in_step(start, days, pay_weekday):
    first = period = period_from(start, days, pay_weekday)
    for _ in range(4):
        period = period_from(period.next_start, days, pay_weekday, earlier=period)
        elapsed = (period.start - start).days
        assert period.days == days or 28 <= period.days <= 31
        assert period.cycle_day(0) == first.cycle_day(elapsed)
        assert period.fortnight_day(0) == elapsed % 14
        assert period.on(-period.pay_week_lead).weekday() == (start.weekday() if pay_weekday is None else pay_weekday)
        assert days or start.day > 28 or period.start.day == start.day


@pytest.mark.slow
@pytest.mark.parametrize(
    ("length", "lengths", "engine"),
    [
        (7, [7, 7], "ironcalc"),
        (10, [10, 10], "ironcalc"),
        pytest.param("month", [31, 28], "libreoffice", marks=needs_libreoffice),
        (56, [56, 56], "ironcalc"),
    ],
)
def test_any_period_is_a_window_onto_the_same_lines(tmp_path, named_built, engine, length, lengths):
    lines = Workbook(named_built).by_name()
    first = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", {"Period days": length}))
    second = vlsched_xl.build(first.output, next_period=True)
    assert ([first.days, second.days], second.start, second.solved) == (lengths, on(lengths[0]), False)
    days = range(lengths[0], sum(lengths))
    with Workbook(second.output) as book:
        assert book.dates == [on(day) for day in days]
        assert book.by_name() == {name: [line[day % 14] for day in days] for name, line in lines.items()}
        for sick in book.working(len(days) - 1, DAY_SHIFT)[1:]:
            book.cell(sick, len(days) - 1).value = "SICK"
    live = Calculated(second.output, engine)
    assert live.of(book.above(sick, len(days) - 1, "Cover")) == live.value("Master", 6, 2 + len(days)) == "SHORT 1"
    assert live.short_slots == 24
    assert gaps(second.output) == [(on(days[-1]), "07:00", "19:00", 1)]
    assert {row["date"] for row in pay_rows(second.output)} == {str(on(day)) for day in days}


@pytest.mark.slow
def test_a_long_period_prints_on_several_pages_with_its_names(tmp_path):
    book = Workbook(vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", {"Period days": 42})).output).book
    for sheet in (book["Squad A"], book["Master"]):
        assert [cut.id for cut in sheet.col_breaks.brk] == [16, 30]
        assert sheet.print_title_cols == "$A:$B"


@pytest.mark.slow
def test_changing_the_length_keeps_edits_and_own_columns(named):
    with Workbook(named) as book:
        guard = book.id_of("Guard 1")
        tab, row = book.rows[guard]
        tab["T9"], tab[f"T{row}"] = "Phone", "0123"
        book.cell(guard, 3).value, book.cell(guard, 12).value = "SICK", "LEAVE"
        book.set("Period days", 28)
    with pytest.raises(vlsched_xl.InputError, match="Period days"):
        vlsched_xl.check(named)
    assert not vlsched_xl.build(named).solved
    longer = Workbook(named)
    assert (longer.codes()[guard][:14], longer.cell(guard, "Phone").value) == (book.codes()[guard], "0123")
    assert Calculated(named).short_slots == vlsched_xl.check(named).short_slots
    vlsched_xl.build(named, settings={"Period days": 7})
    shorter = Workbook(named)
    assert (shorter.codes()[guard], shorter.cell(guard, "Phone").value) == (book.codes()[guard][:7], "0123")
    assert "LEAVE | the date is outside the period" in shorter.text("Changes")


@pytest.mark.slow
@pytest.mark.parametrize(("pay_week", "weekday"), [("auto", 0), ("Sun", 6)])
def test_weekly_overtime_is_right_in_a_week_that_two_periods_share(tmp_path, pay_week, weekday):
    values = {
        "Period days": 10,
        "Daily overtime after": "none",
        "Weekly overtime after": 30,
        "Pay week starts": pay_week,
    }
    path = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", values)).output
    with Workbook(path) as book:
        book.cell(book.working(8, "OFF")[0], 8).value = DAY_SHIFT
    rows = pay_rows(path)
    for _ in range(2):
        path = vlsched_xl.build(path, next_period=True).output
        rows += pay_rows(path)
    hours = Counter()
    for row in sorted(rows, key=lambda row: row["date"]):
        day = date.fromisoformat(row["date"])
        week = row["name"], day - timedelta((day.weekday() - weekday) % 7)
        hours[week] += 12
        assert float(row["overtime_hours"]) == min(12, max(0, hours[week] - 30)), row


@pytest.mark.slow
@pytest.mark.parametrize("pay_week", ["auto", "Sat"])
def test_two_weeks_of_requirements_alternate_through_short_periods(tmp_path, pay_week):
    heading = ["Time", *(f"{day} {week}" for week in (1, 2) for day in DAYS)]
    rows = [[f"{hour:02}:00", *[(6 <= hour < 14) * week for week in (1, 2) for _ in DAYS]] for hour in range(24)]
    values = {"Period days": 7, "Pay week starts": pay_week}
    result = vlsched_xl.build(small_input(tmp_path / "in.xlsx", values, Requirements=[heading, *rows]))
    for need in (1, 2, 1):
        assert (minimum_by_hour(result.output, 7)[24 + 8], result.short_slots) == (need, 0)
        result = vlsched_xl.build(result.output, next_period=True)
        assert not result.solved


def test_a_holiday_replaces_only_the_training_of_its_own_fortnight(tmp_path):
    values = {"Period days": 28, "Holidays": str(on(20))}
    for line in Workbook(vlsched_xl.build(small_input(tmp_path / "in.xlsx", values)).output).codes().values():
        assert [code for code in line if code != "OFF" and not minutes_of(code)] == ["TRG", "HOL"]


@pytest.mark.slow
def test_a_dated_post_counts_although_replan_from_lies_after_it(tmp_path):
    today = date.today()
    values = {"Start date": today - timedelta(3), "Replan from": today + timedelta(6)}
    path = vlsched_xl.build(twelves_input(tmp_path / "gate.xlsx", values)).output
    with Workbook(path) as book:
        book.add("Posts", ["Concert", None, "20:00", "23:00", 3, None, None, None, today + timedelta(2)])
        book.add("Posts", ["Dock", "Daily", "12:00", "13:00", 1])
    for _ in range(2):
        checked = vlsched_xl.check(path)
        assert (checked.shortages[0].date, checked.shortages[0].start) == (today + timedelta(2), "20:00")
        assert checked.cover[0].date == today + timedelta(2)
        assert any("some are still to come" in note for note in checked.notes)
        vlsched_xl.build(path)
