"""Building again loses nothing that was typed."""

import random

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

import vlsched_xl

from .engines import Calculated, needs_libreoffice, resave
from .helpers import Workbook, on, requirements, small_input, small_need, write_book

SAVERS = [
    pytest.param(lambda path: None, id="openpyxl"),
    pytest.param(resave, marks=needs_libreoffice, id="libreoffice"),
]
NEW_POST = ["Annex", "Mon-Fri", "10:00", "18:00", 2]


def everything(path):
    book = openpyxl.load_workbook(path)
    cells = ((s.title, c) for s in book if s.title != "_Plan" for row in s.iter_rows() for c in row)
    return {
        (name, c.coordinate): (c.value, c.comment and c.comment.text)
        for name, c in cells
        if c.value is not None or c.comment
    }


def unchanged_share(before, after):
    same = sum(a == b for guard, line in before.items() for a, b in zip(line, after.get(guard, ()), strict=False))
    return same / (14 * len(before))


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("saver", SAVERS)
@pytest.mark.parametrize("seed", range(2))
def test_random_edits_survive_and_a_further_build_changes_nothing(small, seed, saver):
    dice = random.Random(seed)
    with Workbook(small) as book:
        for number in range(25):
            guard, day = dice.choice(list(book.rows)), dice.randrange(14)
            book.cell(guard, day).value = dice.choice(
                ["SICK", "LEAVE", "OFF", "0600", "1400+2", "0800-1200", "Jury", None]
            )
            if number % 5 == 0:
                book.cell(guard, day).comment = Comment(f"note {number}", "")
                book.cell(guard, "Name").value = f"Guard {number}"
    notes = {(g, d): book.cell(g, d).comment.text for g in book.rows for d in range(14) if book.cell(g, d).comment}
    saver(small)
    result = vlsched_xl.build(small)
    rebuilt = Workbook(small)
    assert not result.solved
    assert (rebuilt.codes(), rebuilt.names()) == (book.codes(), book.names())
    assert {place: rebuilt.cell(*place).comment.text for place in notes} == notes
    first = everything(small)
    saver(small)
    assert not any("carried" in note for note in vlsched_xl.build(small).notes)
    assert everything(small) == first


@pytest.mark.slow
def test_adding_and_removing_a_post_disturbs_few(zone1):
    for change in (lambda book: book.add("Posts", NEW_POST), lambda book: book.book["Posts"].delete_rows(2)):
        with Workbook(zone1) as book:
            change(book)
        fresh = vlsched_xl.build(zone1, zone1.with_name("fresh.xlsx"), fresh=True)
        result, after = vlsched_xl.build(zone1), Workbook(zone1)
        assert result.short_slots == 0
        assert unchanged_share(book.codes(), after.codes()) >= 0.95
        assert result.weekly_cost_hours <= 1.02 * fresh.weekly_cost_hours
        assert all(book.squads().get(guard, squad) == squad for guard, squad in after.squads().items())
        assert f"After: {result.weekly_cost_hours:,.1f}" in after.text("Changes")
        assert all(guard in after.text("Changes") for guard in set(book.rows) ^ set(after.rows))


@pytest.mark.slow
def test_days_before_replan_from_stay(small):
    with Workbook(small) as book:
        book.add("Posts", ["Annex", "Daily", "14:00", "22:00", 3])
        book.set("Replan from", on(5))
    vlsched_xl.build(small)
    before, after = book.codes(), Workbook(small).codes()
    assert all(line[:5] == before.get(guard, ["OFF"] * 5)[:5] for guard, line in after.items())
    assert {shortage.date for shortage in vlsched_xl.check(small).shortages} <= {on(day) for day in range(6)}
    vlsched_xl.build(small)
    assert Workbook(small).codes() == after


def test_absences_follow_the_person_and_misfits_are_listed(small):
    with Workbook(small) as book:
        away, held = book.working(2, "0600")[:2]
        book.cell(away, "Name").value = "Guard One"
        book.cell(away, 2).value = "SICK"
        book.cell(away, 2).comment = Comment("flu", "")
        book.cell(held, 2).value = "0600+2"
        for row in range(2, 5):
            book.book["Shifts"].cell(row, 2).value = f"{row * 8 - 9}:00"
    vlsched_xl.build(small, fresh=True)
    after = Workbook(small)
    assert (after.cell(away, "Name").value, after.cell(away, 2).value, after.cell(away, 2).comment.text) == (
        "Guard One",
        "SICK",
        "flu",
    )
    assert (
        after.cell(held, 2).value == "0600+2"
        or f"{held} | " in after.text("Changes").split("0600+2")[0].splitlines()[-1]
    )


@pytest.mark.slow
@pytest.mark.parametrize("saver", SAVERS)
def test_own_sheets_and_columns_are_kept(small, saver):
    with Workbook(small) as book:
        own = book.book.create_sheet("Phones")
        own.append(["Title", None, 2, "=C1*2", on(0)])
        own.merge_cells("A1:B1")
        own["A1"].font, own["A1"].fill = Font(bold=True, color="FF0000"), PatternFill("solid", fgColor="00FF00")
        own["C1"].number_format, own["C1"].comment = "0.00", Comment("a note", "")
        own.column_dimensions["A"].width = 31
        chart = BarChart()
        chart.add_data(Reference(own, 3, 1, 3, 1))
        own.add_chart(chart)
        guard = list(book.rows)[-1]
        tab, row = book.rows[guard]
        tab["T9"], tab[f"T{row}"], tab[f"U{row}"] = "Phone", "0123", f'=COUNTIF(C{row}:P{row},"OFF")'
        tab["A40"] = "Remember the keys"
        book.book["Master"]["S6"] = "mine"
        book.book["Requirements"]["K1"] = "Remarks"
        book.book["Posts"]["G1"], book.book["Posts"]["G2"] = "Radio", 7
        book.add("Posts", NEW_POST)
    saver(small)
    result = vlsched_xl.build(small)
    after = Workbook(small)
    own, (new_tab, row) = after.book["Phones"], after.rows[guard]
    assert [cell.value for cell in own[1]][:4] == ["Title", None, 2, "=C1*2"]
    assert own["E1"].value.date() == on(0)
    assert (own["A1"].font.b, own["A1"].font.color.rgb[2:], own["A1"].fill.fgColor.rgb[2:]) == (
        True,
        "FF0000",
        "00FF00",
    )
    assert (str(own.merged_cells), own["C1"].number_format, own["C1"].comment.text) == ("A1:B1", "0.00", "a note")
    assert own.column_dimensions["A"].width == pytest.approx(31, abs=0.3)
    assert [new_tab[at].value for at in ("T9", f"T{row}", f"U{row}")] == [
        "Phone",
        "0123",
        f'=COUNTIF(C{row}:P{row},"OFF")',
    ]
    assert "Remember the keys" in after.text(tab.title)
    assert (
        after.book["Master"]["S6"].value,
        after.book["Requirements"]["K1"].value,
        after.book["Posts"]["G2"].value,
    ) == ("mine", "Remarks", 7)
    (warning,) = [note for note in result.notes if "carried" in note]
    assert 'chart on the sheet "Phones"' in warning
    assert str(result.backup) in warning
    assert Calculated(small).headline.startswith("All covered")


@pytest.mark.slow
def test_an_inserted_column_and_an_added_guard_stay(small):
    with Workbook(small) as book:
        tab = book.book["Squad A"]
        last = max(row for sheet, row in book.rows.values() if sheet is tab)
        tab.insert_cols(3)
        tab["C9"], tab["C10"] = "Badge", 77
        for column, value in enumerate(["AGENCY", "Agency guard", None, "0600", *["OFF"] * 13], 1):
            tab.cell(last + 1, column, value)
    vlsched_xl.build(small)
    after = Workbook(small)
    assert after.book["Squad A"]["C10"].value == 77
    assert after.codes()["AGENCY"][:2] == ["0600", "OFF"]
    assert Calculated(small).headline.startswith("All covered")


def test_a_deleted_row_stays_absent(small):
    with Workbook(small) as book:
        gone = book.working(2, "2200")[0]
        book.rows[gone][0].delete_rows(book.rows[gone][1])
    short = vlsched_xl.check(small).short_slots
    assert vlsched_xl.build(small).short_slots == short > 0
    assert Workbook(small).codes()[gone] == [None] * 14


@pytest.mark.slow
def test_the_next_period_carries_people_leave_and_the_last_night(small):
    with Workbook(small) as book:
        planned = book.codes()
        night, rested = book.working(13, "2200"), next(g for g in book.working(0, "0600") if planned[g][13] == "OFF")
        for guard in night:
            book.cell(guard, 13).value = "SICK"
        book.cell(rested, 13).value = "1400+2"
        book.cell(rested, "Name").value = "Guard One"
        book.add("Leave", ["guard one", on(16), on(17), "Vacation"])
    untouched = small.read_bytes()
    result = vlsched_xl.build(small, next_period=True)
    following = Workbook(result.output)
    assert (result.start, result.solved, small.read_bytes()) == (on(14), False, untouched)
    assert following.codes() == planned | {rested: [*planned[rested][:2], "LEAVE", "LEAVE", *planned[rested][4:]]}
    checked = vlsched_xl.check(result.output)
    first = checked.shortages[0]
    assert (first.date, first.start, first.end, first.missing) == (on(14), "00:00", "06:00", 2)
    assert [(p.id, p.date, p.rule) for p in checked.broken_rules] == [(rested, on(14), "rest")]
    assert Calculated(result.output).short_slots == checked.short_slots

    with following:
        following.cell(night[0], 9).value = "SICK"
    with Workbook(small) as book:
        for guard in night:
            book.cell(guard, 13).value = "2200"
    vlsched_xl.build(small, next_period=True)
    assert Workbook(result.output).cell(night[0], 9).value == "SICK"
    assert vlsched_xl.check(result.output).shortages[0].date > on(14)


@pytest.mark.slow
def test_a_later_start_keeps_edits_on_their_dates(small):
    with Workbook(small) as book:
        guard = next(iter(book.rows))
        book.cell(guard, 1).value, book.cell(guard, 9).value = "LEAVE", "SICK"
    vlsched_xl.build(small, settings={"Start date": on(3)})
    after = Workbook(small)
    assert after.cell(guard, 6).value == "SICK"
    assert "LEAVE | the date is outside the period" in after.text("Changes")


@pytest.mark.slow
def test_building_the_plain_input_again_keeps_both_files_edits(small):
    source = small.with_name("site.xlsx")
    with Workbook(small) as book:
        guard = next(iter(book.rows))
        book.cell(guard, 4).value = "SICK"
        book.add("Posts", ["Typed in the schedule", "Sat", "06:00", "14:00", 1])
        book.book["Requirements"]["B10"] = 5
        book.book.create_sheet("Mine")["A1"] = "kept"
    with Workbook(source) as plain:
        plain.book["Requirements"]["C10"] = 6
        plain.book.create_sheet("Posts").append(["Post", "Days", "From", "To", "Guards"])
        plain.add("Posts", ["Typed in the input", "Sun", "06:00", "14:00", 1])
    untouched = source.read_bytes()
    for _ in range(2):
        assert vlsched_xl.build(source).output == small
        after = Workbook(small)
        assert after.cell(guard, 4).value == "SICK"
        assert [after.book["Requirements"][at].value for at in ("B10", "C10")] == [5, 6]
        assert after.text("Posts").count("Typed in the") == 2
        assert after.text("Mine") == "kept"
    assert source.read_bytes() == untouched


def test_a_set_value_is_recorded(small):
    vlsched_xl.build(small, settings={"hourly wage": "20"})
    assert "Hourly wage | 20" in Workbook(small).text("Settings")
    assert not vlsched_xl.build(small).solved


def test_a_formula_with_no_stored_value_is_refused(small):
    with Workbook(small) as book:
        book.book["Requirements"]["C10"] = "=B10"
    with pytest.raises(vlsched_xl.InputError, match=r"Requirements!C10.*no stored value"):
        vlsched_xl.build(small)


@needs_libreoffice
def test_a_calculated_formula_on_requirements_is_read_and_kept(small):
    with Workbook(small) as book:
        book.book["Requirements"]["C10"] = "=B10"
    resave(small)
    for _ in range(2):
        assert not vlsched_xl.build(small).solved
    assert Workbook(small).book["Requirements"]["C10"].value == "=B10"


@pytest.mark.slow
def test_sheets_with_our_names_are_renamed_not_lost(tmp_path):
    source = write_book(
        tmp_path / "in.xlsx", {"Needs": requirements(small_need), "Summary": [["mine"]], "Squad list": [["a"]]}
    )
    book = Workbook(vlsched_xl.build(source, settings={"Scheme": "Baseline"}).output)
    assert (book.text("My Summary"), book.text("My Squad list")) == ("mine", "a")


@pytest.mark.slow
def test_holidays_replace_training_and_keep_the_cover(tmp_path):
    path = vlsched_xl.build(small_input(tmp_path / "in.xlsx", {"Holidays": "US"})).output
    book = Workbook(path)
    assert all(line.count("HOL") == 1 and "TRG" not in line for line in book.codes().values())
    assert "New Year" in book.book["Squad A"]["A2"].value
    assert "★" in book.book["Squad A"]["C9"].number_format
    assert vlsched_xl.check(path).short_slots == 0
    following = vlsched_xl.build(path, settings={"Holidays": "2046-12-25"}, next_period=True)
    assert all(line.count("TRG") == 1 for line in Workbook(following.output).codes().values())


@pytest.mark.slow
@pytest.mark.parametrize(("day", "fresh"), [(2, False), (4, True), (6, False), (10, True)])
def test_a_replan_never_issues_a_duty_too_soon_after_the_days_worked(small, day, fresh):
    with Workbook(small) as book:
        book.add("Posts", ["Dock", "Daily", "14:00", "06:00", 2])
    vlsched_xl.build(small, settings={"Replan from": on(day)}, fresh=fresh)
    assert vlsched_xl.check(small).broken_rules == ()
