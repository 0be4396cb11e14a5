"""The groups on Settings, the drop-downs, the printed titles and the tab bar."""

import csv
import shutil

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.worksheet.datavalidation import DataValidation

import vlsched_xl
from vlsched_xl.model.settings import DECLARED, Group

from .engines import ENGINES, Calculated, needs_libreoffice, resave
from .helpers import NO_ALLOWANCE, ROOT, START, Workbook, on, requirements, small_input, write_book

QUICK = {"Start date": START, "Scheme": "Baseline", **NO_ALLOWANCE}
SAVERS = [lambda path: None, pytest.param(resave, marks=needs_libreoffice)]


def folded(path):
    """The headings whose rows are hidden. Each says how to show them, and no other does."""
    sheet = openpyxl.load_workbook(path)["Settings"]
    headings = [cell for cell in sheet["A"] if cell.value in list(Group)]
    found = [cell.value for cell in headings if sheet.row_dimensions[cell.row + 1].hidden]
    assert found == [cell.value for cell in headings if "click the +" in str(sheet.cell(cell.row, 3).value)]
    return found


def visible(path):
    return [sheet.title for sheet in openpyxl.load_workbook(path) if sheet.sheet_state == "visible"]


def rules(path):
    return {
        sheet.title: sorted((str(rule.sqref), rule.formula1) for rule in sheet.data_validations.dataValidation)
        for sheet in openpyxl.load_workbook(path)
    }


def offered(path, sheet, cell, engine=None):
    """What a cell's drop-down lists. It must refuse nothing."""
    book = openpyxl.load_workbook(path, data_only=True)
    (rule,) = (rule for rule in book[sheet].data_validations.dataValidation if cell in rule.sqref)
    assert not rule.showErrorMessage
    if rule.formula1.startswith('"'):
        return rule.formula1.strip('"').split(",")
    source, area = next(book.defined_names[rule.formula1].destinations)
    value_of = Calculated(path, engine).of if engine else lambda cell: cell.value
    return [value for (cell,) in book[source][area] if (value := value_of(cell)) not in (None, "", " ")]


@pytest.fixture
def gate(tmp_path):
    """The template, with one post."""
    with Workbook(vlsched_xl.new(tmp_path / "gate.xlsx")) as book:
        book.add("Posts", ["Gate", "Mon-Fri", "06:00", "14:00", 1])
        for name, value in QUICK.items():
            book.set(name, value)
    return book.path


@pytest.fixture
def brought(tmp_path):
    """An input from a roster that has its own codes, and a gap on its third day."""
    lines = [list("DDXX" * 4), list("XXDD" * 4), list("X" * 16)]
    lines[1][2] = "AL"
    rows = [["Name", *map(on, range(16))], *([f"Guard {n}", *line] for n, line in enumerate(lines, 1))]
    with open(tmp_path / "roster.csv", "w", newline="") as file:
        csv.writer(file).writerows([*rows, [], ["D", "07:00-15:00"], ["X", "day off"], ["AL", "annual leave"]])
    return vlsched_xl.new_from_roster(tmp_path / "site.xlsx", tmp_path / "roster.csv").output


@pytest.mark.parametrize(
    ("path", "groups"),
    [
        ("templates/blank.xlsx", ["Rotation", "Breaks and relief"]),
        ("sample_workbooks/harbour.xlsx", ["Rotation"]),
        ("sample_workbooks/ward.xlsx", ["Squads", "Rotation", "Designing shifts", "Breaks and relief"]),
        ("sample_workbooks/dispatch.xlsx", ["Squads", "Designing shifts", "Breaks and relief"]),
    ],
)
def test_the_groups_that_a_site_does_not_use_are_folded(path, groups):
    names = [cell.value for cell in openpyxl.load_workbook(ROOT / path)["Settings"]["A"][1:] if cell.value]
    assert names[:3] == ["The basics", "Site", "Start date"]
    on_calls = [Group.CALLS, "Handle time", "Service level"]
    assert sorted([*names, *on_calls]) == sorted([*Group, *(setting.name for setting in DECLARED.values())])
    assert folded(ROOT / path) == groups


@pytest.mark.slow
@pytest.mark.parametrize("save", SAVERS)
def test_a_folded_value_is_read_and_its_group_unfolds(gate, save):
    output = vlsched_xl.build(gate).output
    save(output)
    sheet = openpyxl.load_workbook(output)["Settings"]
    hidden = {cell.value for cell in sheet["A"] if sheet.row_dimensions[cell.row].hidden}
    assert {"Pattern", "Meal break"} < hidden and len(hidden) == 10
    with Workbook(output) as book:
        book.set("Walking time", "soon")
    with pytest.raises(vlsched_xl.InputError, match="Walking time"):
        vlsched_xl.build(output)
    with book:
        book.set("Walking time", 15)
    assert vlsched_xl.build(output).notes == ()
    assert folded(output) == ["Rotation"]
    assert Workbook(output).book["Settings"].max_row == sheet.max_row


def test_nothing_is_folded_where_it_could_not_be_unfolded(gate):
    with Workbook(gate) as book:
        book.book["Settings"].protection.sheet = True
    assert folded(vlsched_xl.build(gate).output) == []


def test_a_value_beside_a_heading_is_not_dropped(gate):
    with Workbook(gate) as book:
        book.set("Rotation", "Pitman")
    with pytest.raises(vlsched_xl.InputError, match='"Rotation" is not a setting'):
        vlsched_xl.build(gate)


@pytest.mark.slow
@pytest.mark.parametrize("headings", [[["Setting", "Value"]], []])
def test_settings_of_ones_own_keep_their_rows(tmp_path, headings):
    rows = [*headings, *([name, str(value)] for name, value in QUICK.items())]
    path = write_book(tmp_path / "in.xlsx", {"Requirements": requirements(), "Settings": rows})
    output = vlsched_xl.build(path).output
    first = list(Workbook(output).book["Settings"].values)
    assert [list(row[:2]) for row in first[: len(rows)]] == rows
    for source in (output, path):
        assert vlsched_xl.build(source).notes == ()
        assert list(Workbook(output).book["Settings"].values) == first
    assert folded(output) == ["Rotation", "Breaks and relief"]


def test_a_flat_schedule_takes_changes_from_a_grouped_input_and_no_stray_headings(tmp_path):
    for name in ("input.xlsx", "schedule.xlsx"):
        shutil.copy(ROOT / "tests/fixtures/format-1-site" / name, tmp_path)
    with Workbook(tmp_path / "schedule.xlsx") as book:
        book.set("Site", "North")
    vlsched_xl.build(tmp_path / "input.xlsx", book.path, settings={"Currency": "$"})
    after = Workbook(book.path)
    names = [cell.value for cell in after.book["Settings"]["A"] if cell.value]
    assert len(names) == len(set(names)) and names[-1] not in list(Group)
    assert [after.entry("Settings", name)["Value"].value for name in ("Site", "Currency")] == ["North", "$"]


def test_a_template_serves_as_a_settings_file(gate, tmp_path):
    with Workbook(gate) as book:
        book.set("Period days", 7)
        book.set("Scheme", None)
    assert vlsched_xl.build(small_input(tmp_path / "in.xlsx"), settings_file=gate).days == 7


def test_the_samples_offer_their_names_skills_and_codes():
    ward, harbour = ROOT / "sample_workbooks/ward.xlsx", ROOT / "sample_workbooks/harbour.xlsx"
    nurses = [f"Nurse {number:02}" for number in range(1, 31)]
    assert offered(ward, "Leave", "A20") == offered(ward, "Requests", "A20") == nurses
    assert {"OFF", "N", "not N", "night"} < set(offered(ward, "Requests", "D20"))
    assert offered(harbour, "Posts", "J20") == offered(harbour, "Staff", "J60") == ["armed"]


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_drop_downs_follow_what_is_added(brought, engine):
    assert sorted(offered(brought, "Roster", "Z3")) == ["AL", "D", "X"]
    with Workbook(vlsched_xl.build(brought).output) as book:
        book.add("Staff", ["Guard 4"])
        book.add("Shifts", ["N", "23:00", "07:00"])
    assert offered(book.path, "Roster", "A9")[-2:] == ["Guard 3", "Guard 4"]
    assert {"D", "X", "SICK", "N"} < set(offered(book.path, "Roster", "Z3", engine))
    wishes = offered(book.path, "Requests", "D2", engine)
    assert (wishes[:2], wishes[-1]) == (["OFF", "D"], "N") and "AL" not in wishes


@pytest.mark.slow
@pytest.mark.parametrize("save", SAVERS)
def test_drop_downs_are_renewed_and_never_doubled(gate, save):
    with Workbook(gate) as book:
        book.add("Staff", ["Guard 1", *[None] * 8, "armed until 2050-01-31, driver"])
        book.book["Sick history"].add_data_validation(DataValidation("list", '"0600,1400"', sqref="B2:B9"))
    output = vlsched_xl.build(gate).output
    before = rules(output)
    assert before["Sick history"] == [("B2:B9", '"0600,1400"')]
    save(output)
    assert not any("lost" in note or "cannot" in note for note in vlsched_xl.build(output).notes)
    assert rules(output) == before
    with Workbook(output) as book:
        book.add("Staff", ["Guard 2", *[None] * 8, "first aid"])
    save(output)
    assert offered(vlsched_xl.build(output).output, "Posts", "J2") == ["armed", "driver", "first aid"]


def test_input_sheets_print_with_their_titles(brought):
    for sheet in openpyxl.load_workbook(brought):
        assert sheet.oddHeader.center.text == "&A" and sheet.print_title_rows
        assert sheet.sheet_properties.pageSetUpPr.fitToPage


@pytest.mark.slow
def test_unused_sheets_are_hidden_until_anything_is_typed_on_them(gate):
    output = vlsched_xl.build(gate).output
    assert visible(output) == [
        "Summary", "Master", "Coverage", "Squad A", "Post plan", "Leave", "Staff", "Posts", "Shifts", "Settings",
        "Advice", "Shift counts",
    ]  # fmt: skip
    with Workbook(output) as book:
        assert "Hidden while unused: Requirements, Requests, Sick history." in book.text("Summary")
        book.book["Requirements"]["B16"] = 1
        book.book["Requests"]["A1"].comment = Comment("Ask in March", "")
        book.add("Sick history", [on(-1), None, "4%"])
    vlsched_xl.build(output)
    assert {"Requirements", "Requests", "Sick history"} < set(visible(output))
    assert "Hidden" not in Workbook(output).text("Summary")


def test_a_day_off_is_shown_in_the_sites_own_code(brought):
    book = Workbook(vlsched_xl.build(brought).output)
    assert "| X | D | call-in" in book.text("Cover")
    assert not any("OFF" in book.text(sheet) for sheet in ("Cover", "Advice", "Summary"))
