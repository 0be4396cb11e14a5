"""What the user made comes back whole and consistent, or is named as lost."""

import shutil
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.comments import Comment
from openpyxl.styles import Protection
from openpyxl.workbook.protection import WorkbookProtection
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.table import Table

import vlsched_xl

from .engines import ENGINES, Calculated, needs_libreoffice, resave
from .helpers import NO_ALLOWANCE, ROOT, START, Workbook, on, requirements, settings, small_input
from .soundness import faults_in
from .test_reading import rewritten

LONG_DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"]
SETTINGS = settings({"Start date": str(START), "Scheme": "Baseline", **NO_ALLOWANCE})
GATE = [["Post", "Days", "From", "To", "Guards"], ["Gate", "Daily", "06:00", "22:00", 1]]


def as_excel_writes(path, sheets, more=lambda book, sheets: None):
    """XlsxWriter's files are as Excel's are, and hold the results of their formulas."""
    with xlsxwriter.Workbook(path) as book:
        made = {name: book.add_worksheet(name) for name in {"Settings": SETTINGS} | sheets}
        for name, rows in ({"Settings": SETTINGS} | sheets).items():
            for at, row in enumerate(rows):
                made[name].write_row(at, 0, row)
        more(book, made)
    return path


def replaced(path, part, old, new):
    assert old in zipfile.ZipFile(path).read(part)
    return rewritten(path, lambda name, content: content.replace(old, new) if name == part else content)


def built_twice(path):
    """The first build's notes, and the workbook after a second."""
    first = vlsched_xl.build(path)
    assert "carried over" not in " ".join(vlsched_xl.build(first.output).notes)
    return " ".join(first.notes), openpyxl.load_workbook(first.output), first.output


def kit(book, sheets):
    columns = [
        {"header": "Item", "total_string": "Total"},
        {"header": "Count [each]", "total_function": "sum", "total_value": 5},
        {"header": "Spare\nparts", "formula": "=Kit[[#This Row],[Count '[each']]]*2", "total_function": "=MAX(C2:C3)"},
    ]
    data = [["Radios", 2], ["Torches", 3]]
    sheets["Mine"].add_table("A1:C4", {"name": "Kit", "columns": columns, "data": data, "total_row": True})


@pytest.mark.parametrize(
    ("part", "old", "new", "fault"),
    [
        ("xl/tables/table1.xml", b'name="Item"', b'name="Thing"', "is headed"),
        ("xl/tables/table1.xml", b' totalsRowFunction="sum"', b"", "differs from its cell"),
        ("xl/tables/table1.xml", b'<autoFilter ref="A1:C3"', b'<autoFilter ref="A1:C4"', "another range"),
        ("xl/worksheets/sheet2.xml", b"MAX(C2:C3)", b"[1]Sheet1!A1", "refers to [1]Sheet1"),
        ("xl/worksheets/sheet2.xml", b"MAX(C2:C3)", b"'Gone away'!A1", "refers to 'Gone away'"),
        ("xl/worksheets/sheet2.xml", b"MAX(C2:C3)", b"SUM(Kit[Price])", "refers to Kit[Price]"),
        ("xl/sharedStrings.xml", b"Radios", b"Radios_x000D_", "carriage return"),
    ],
)
def test_the_checker_finds_each_kind_of_fault(tmp_path, part, old, new, fault):
    path = as_excel_writes(tmp_path / "in.xlsx", {"Mine": []}, kit)
    assert faults_in(path.read_bytes()) == []
    assert fault in " ".join(faults_in(replaced(path, part, old, new).read_bytes()))


def test_a_table_keeps_its_totals_formulas_and_filter(tmp_path):
    path = as_excel_writes(tmp_path / "in.xlsx", {"Mine": [], "Posts": GATE}, kit)
    criteria = b'<filterColumn colId="0"><filters><filter val="Radios"/></filters></filterColumn>'
    replaced(path, "xl/tables/table1.xml", b'"A1:C3"/>', b'"A1:C3">' + criteria + b"</autoFilter>")
    table = built_twice(path)[1]["Mine"].tables["Kit"]
    item, count, spare = table.tableColumns
    assert (table.ref, item.totalsRowLabel, count.totalsRowFunction) == ("A1:C4", "Total", "sum")
    assert (spare.name, spare.totalsRowFormula.text) == ("Spare\nparts", "MAX(C2:C3)")
    assert spare.calculatedColumnFormula.text == "Kit[[#This Row],[Count '[each']]]*2"
    assert list(table.autoFilter.filterColumn[0].filters.filter) == ["Radios"]


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_minimums_in_a_table_keep_their_headings_and_stay_live(tmp_path, engine):
    def more(book, sheets):
        columns = [{"header": name} for name in ("Hour", *LONG_DAYS)]
        columns[0]["total_string"], columns[1]["total_function"] = "Ergebnis", "sum"
        sheets["Needs"].add_table("A1:H26", {"columns": columns, "data": requirements()[1:], "total_row": True})
        sheets["Mine"].write_formula("A1", "=SUM(Table1[Monday])+Needs!C2", None, 66)

    _, book, path = built_twice(as_excel_writes(tmp_path / "in.xlsx", {"Needs": [], "Mine": []}, more))
    assert [column.name for column in book["Requirements"].tables["Table1"].tableColumns] == ["Hour", *LONG_DAYS]
    assert Calculated(path, engine).headline.startswith("All covered")
    book["Requirements"]["B2"] = 50
    book.save(path)
    after = Calculated(path, engine)
    assert (after.short_slots, after.value("Mine", 1, 1)) == (3, 66 + 48)


def test_formulas_follow_a_heading_that_was_changed_under_its_table(tmp_path):
    path = as_excel_writes(tmp_path / "in.xlsx", {"Mine": [], "Posts": GATE}, kit)
    book = openpyxl.load_workbook(path)
    book["Mine"]["A1"], book["Mine"]["E1"] = 2046, '=COUNTA(Kit[Item])&"Kit[Item]"'
    book.save(path)
    sheet = built_twice(path)[1]["Mine"]
    assert (sheet["A1"].value, sheet["E1"].value) == ("2046", '=COUNTA(Kit[2046])&"Kit[Item]"')


@pytest.mark.slow
def test_a_table_takes_in_the_rows_that_a_build_adds(tmp_path):
    def write(posts):
        def more(book, sheets):
            sheets["Settings"].add_table(0, 0, len(SETTINGS) - 1, 1, {"columns": [{"header": h} for h in SETTINGS[0]]})
            columns = [{"header": name} for name in GATE[0]]
            columns[0]["total_string"], columns[4]["total_function"] = "All posts", "sum"
            sheets["Posts"].add_table(0, 0, len(posts) + 1, 4, {"columns": columns, "data": posts, "total_row": True})

        return as_excel_writes(tmp_path / "in.xlsx", {"Posts": []}, more)

    with Workbook(vlsched_xl.build(write(GATE[1:])).output) as book:
        book.book["Posts"]["E2"] = 2
    result = vlsched_xl.build(write([GATE[1], ["Dock", "Sat", "06:00", "14:00", 1]]))
    book = openpyxl.load_workbook(result.output)
    assert [(row[0], row[4]) for row in book["Posts"].values][1:] == [
        ("Gate", 2), ("Dock", 1), ("All posts", "=SUBTOTAL(109,[Guards])"),
    ]  # fmt: skip
    assert book["Posts"].tables["Table2"].ref == "A1:E4"
    assert book["Settings"].tables["Table1"].ref == f"A1:B{book['Settings'].max_row}"


@pytest.mark.slow
def test_tables_of_one_name_from_two_files_are_both_kept(tmp_path):
    path = as_excel_writes(tmp_path / "in.xlsx", {"Mine": [], "Posts": GATE}, kit)
    with Workbook(vlsched_xl.build(path).output) as book:
        book.book["Mine"].title = "Older"
    as_excel_writes(path, {"Mine": [[], [], [], [], ["New"]], "Posts": GATE}, kit)
    book = openpyxl.load_workbook(vlsched_xl.build(path).output)
    assert sorted([*book["Older"].tables, *book["Mine"].tables]) == ["Kit", "Kit_2"]


@pytest.mark.slow
def test_outside_links_give_way_to_their_stored_values(tmp_path):
    def write(guards):
        def more(book, sheets):
            book.define_name("Rate", "=[1]Sheet1!$B$1")
            sheets["Mine"].write_formula("A1", "='[1]My sheet'!$A$1", None, 7)
            sheets["Mine"].write_formula("A2", "=Rate*2", None, 30)
            sheets["Mine"].write_formula("A3", '=A1&"[1]Sheet1!A1"', None, "7[1]Sheet1!A1")
            sheets["Mine"].data_validation("B1", {"validate": "list", "source": "=Rate"})
            sheets["Posts"].write_formula("E2", "=[1]Sheet1!A2", None, guards)

        return as_excel_writes(tmp_path / "in.xlsx", {"Mine": [], "Posts": GATE}, more)

    notes, book, _ = built_twice(write(guards=1))
    assert [cell.value for cell in book["Mine"]["A"]] == [7, 30, '=A1&"[1]Sheet1!A1"']
    assert all(words in notes for words in ("Mine!A1, Mine!A2, Posts!E2", 'name "Rate"', "drop-down in Mine!B1"))
    assert "peak 2" in vlsched_xl.build(write(guards=2)).read


@pytest.mark.slow
def test_formulas_names_and_links_follow_a_sheet_to_its_new_name(tmp_path):
    def more(book, sheets):
        book.define_name("Crew", "=Employees!$A$2:$A$9")
        sheets["Summary"].write_formula("A1", '=COUNTA(Employees!A:A)&" Employees!"', None, "9 Employees!")
        sheets["Summary"].write_formula("B1", '=INDIRECT("Employees!A"&2)&COUNTA(Employees:Posts!A1)', None, "x")
        sheets["Summary"].write_url("A2", "internal:Employees!A3", string="Third")
        sheets["Summary"].data_validation("A3", {"validate": "list", "source": "=Employees!$A$2:$A$9"})

    staff = [["Name"], *([f"Guard {number}"] for number in range(8))]
    path = as_excel_writes(tmp_path / "in.xlsx", {"Summary": [], "Employees": staff, "Posts": GATE}, more)
    vlsched_xl.build(path)
    book = built_twice(path)[1]
    sheet = book["My Summary"]
    assert [name for name in book.sheetnames if "Summary" in name] == ["Summary", "My Summary"]
    assert sheet["A1"].value == "=COUNTA('Staff'!A:A)&\" Employees!\""
    assert sheet["B1"].value == "=INDIRECT(\"'Staff'!A\"&2)&COUNTA('Staff:Posts'!A1)"
    assert (sheet["A2"].hyperlink.location, book.defined_names["Crew"].attr_text) == ("'Staff'!A3", "'Staff'!$A$2:$A$9")
    assert sheet.data_validations.dataValidation[0].formula1 == "'Staff'!$A$2:$A$9"


LISTING_STAFF = (
    b'<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}" xmlns:x14="urn:x14"><x14:dataValidations count="1" '
    b'xmlns:xm="urn:xm"><x14:dataValidation type="list" errorStyle="warning" showInputMessage="1" showErrorMessage="1" '
    b'errorTitle="Who?" error="Not &quot;ours&quot;" promptTitle="Name" prompt="Pick one"><x14:formula1>'
    b"<xm:f>Staff!$A$2:$A$9</xm:f></x14:formula1><xm:sqref>A2:A50 A60</xm:sqref></x14:dataValidation>"
    b"</x14:dataValidations></ext></extLst></worksheet>"
)


@pytest.mark.parametrize("saved_again", [False, pytest.param(True, marks=needs_libreoffice)])
def test_drop_downs_keep_their_lists_messages_and_style(tmp_path, saved_again):
    def more(book, sheets):
        sheets["Leave"].data_validation("D2:D9", {"validate": "list", "source": ["Annual", "Sick"]})

    path = as_excel_writes(tmp_path / "in.xlsx", {"Leave": [["Person", "From", "To", "Kind"]], "Posts": GATE}, more)
    output = vlsched_xl.build(replaced(path, "xl/worksheets/sheet2.xml", b"</worksheet>", LISTING_STAFF)).output
    if saved_again:
        resave(output)
    _, book, _ = built_twice(output)
    people, kinds = sorted(book["Leave"].data_validations.dataValidation, key=lambda rule: str(rule.sqref))
    assert (str(people.sqref), people.formula1, people.errorStyle) == ("A2:A50 A60", "Staff!$A$2:$A$9", "warning")
    assert (people.errorTitle, people.error, people.prompt) == ("Who?", 'Not "ours"', "Pick one")
    assert kinds.formula1 == '"Annual,Sick"'
    assert len(book["Posts"].data_validations.dataValidation) == 1


@pytest.mark.slow
@pytest.mark.parametrize("name", ["Mine", "Staff"])
def test_links_filters_and_protection_are_kept(tmp_path, name):
    links = [("../orders 2046.xlsx", "Sheet1!B2"), ("https://example.com/a?b=c%20d", "part"), ("tel:5550100", None)]
    book = openpyxl.load_workbook(small_input(tmp_path / "in.xlsx", **{name: [["Name"], ["A"], ["B"], ["C"]]}))
    sheet = book[name]
    for row, (target, place) in enumerate(links, 2):
        sheet.cell(row, 1).hyperlink = Hyperlink("", target=target, location=place, tooltip="A tip")
    sheet.auto_filter.ref = "A1:A4"
    sheet.auto_filter.add_filter_column(0, ["A", "C"])
    sheet.row_dimensions[3].hidden, sheet.row_dimensions[4].outlineLevel = True, 1
    sheet["A2"].protection = Protection(locked=False)
    sheet.protection.password, sheet.protection.sort = "secret", False
    sheet.protection.algorithmName, sheet.protection.hashValue = "SHA-512", "aGFzaA=="
    book.save(tmp_path / "in.xlsx")

    after = built_twice(tmp_path / "in.xlsx")[1][name]
    assert [(cell.hyperlink.target, cell.hyperlink.location) for cell in after["A"][1:]] == links
    assert after["A2"].hyperlink.tooltip == "A tip"
    assert (after.auto_filter, after.protection) == (sheet.auto_filter, sheet.protection)
    assert (after.row_dimensions[3].hidden, after.row_dimensions[4].outlineLevel) == (True, 1)
    assert (after["A2"].protection.locked, after["A3"].protection.locked) == (False, True)


def test_escaped_characters_are_decoded_once(tmp_path):
    texts = [["one\r\ntwo"], ["a_x000D_b"], ["Guard\r"]]
    path = as_excel_writes(tmp_path / "in.xlsx", {"Mine": texts[:2], "Staff": [["Name"], texts[2]], "Posts": GATE})
    _, book, output = built_twice(path)
    assert [cell.value for cell in book["Mine"]["A"]] == ["one\ntwo", "a_x000D_b"]
    assert b"a_x005F_x000D_b" in zipfile.ZipFile(output).read("xl/sharedStrings.xml")
    assert "Guard" in Workbook(output).names().values()


NOTICES = [
    "[Threaded comment]\n\nYour version of Excel allows you to read this threaded comment; however, any edits to it "
    "will get removed. Learn more: https://go.microsoft.com/fwlink/?linkid=870924\n\n"
    "Comment:\n    Swap agreed:\nsee the log\nReply:\n    Thanks",
    "[Kommentarthread]\n\nWeitere Informationen: https://go.microsoft.com/fwlink/?linkid=870924\n\n"
    "Kommentar:\n    Swap agreed:\nsee the log\nAntwort:\n    Thanks",
]


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("notice", NOTICES)
def test_a_threaded_comment_saved_as_a_note_keeps_its_own_words(small, notice):
    with Workbook(small) as book:
        book.cell("G001", 1).comment = Comment(notice, "tc={1}")
    vlsched_xl.build(small)
    assert Workbook(small).cell("G001", 1).comment.text == "Swap agreed:\nsee the log\nThanks"


@pytest.mark.slow
def test_a_threaded_comment_is_read_from_its_own_part(tmp_path):
    path = as_excel_writes(
        tmp_path / "in.xlsx", {"Mine": [["x"]], "Posts": GATE}, lambda _, s: s["Mine"].write_comment("A1", "[...]")
    )
    link = b'<Relationship Id="rId9" Type="urn:/threadedComment" Target="../threads.xml"/></Relationships>'
    replaced(path, "xl/worksheets/_rels/sheet2.xml.rels", b"</Relationships>", link)
    with zipfile.ZipFile(path, "a") as package:
        comments = "".join(
            f'<threadedComment ref="A1"><text>{text}</text></threadedComment>' for text in ("Ask", "Done")
        )
        package.writestr("xl/threads.xml", f'<ThreadedComments xmlns="urn:t">{comments}</ThreadedComments>')
    notes, book, _ = built_twice(path)
    assert book["Mine"]["A1"].comment.text == "Ask\nDone"
    assert "authors and dates of comments" in notes


def test_what_is_lost_is_named(small):
    with Workbook(small) as book:
        tab, own = book.rows["G001"][0], book.book.create_sheet("Mine")
        tab.protection.sheet, tab.auto_filter.ref = True, "A9:B12"
        tab.add_data_validation(DataValidation("list", '"a,b"', sqref="T10"))
        tab["V30"], tab["V31"] = "Keys", 3
        tab.add_table(Table(displayName="Keys", ref="V30:V31"))
        own["A1"], own.print_area = "=SUM(Keys[Keys])", "A1:B2"
        book.book.security = WorkbookProtection(lockStructure=True)
    notes = " ".join(vlsched_xl.build(small).notes)
    lost = ("protection on", "filter on", "drop-down on", "table on", "print set-up on", "structure", "Mine!A1")
    assert [words for words in lost if words not in notes] == []


@needs_libreoffice
def test_nothing_is_called_lost_in_a_schedule_that_was_only_saved_again(small):
    with Workbook(small) as book:
        book.book.create_sheet("Mine")["A1"] = "x"
    resave(small)
    assert "carried over" not in " ".join(vlsched_xl.build(small).notes)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_formulas_on_input_sheets_do_not_stick_the_flags(tmp_path, engine):
    def more(book, sheets):
        for sheet, cells in {"Posts": ["F2", "A3"], "Leave": ["E2", "A3", "B3"], "Staff": ["A2"]}.items():
            for cell in cells:
                sheets[sheet].write_formula(cell, '=IF(Mine!A1="","",Mine!A1)', None, "EMPTY")
        sheets["Leave"].write_formula("C2", "=NA()", None, "#N/A")
        sheets["Leave"].write_formula("D2", "=TODAY()", None, 1)
        sheets["Requirements"].write_formula("A27", '=""', None, "EMPTY")

    leave = [["Person", "From", "Note", "Updated", "Kind"], ["G001", str(on(30))]]
    sheets = {"Mine": [], "Posts": [[*GATE[0], "Relief"], GATE[1]], "Leave": leave, "Staff": [["Name"]]}
    path = as_excel_writes(tmp_path / "in.xlsx", sheets | {"Requirements": requirements()}, more)
    output = vlsched_xl.build(rewritten(path, lambda _, content: content.replace(b"EMPTY", b""))).output
    assert Calculated(output, engine).headline.startswith("All covered")
    with Workbook(output) as book:
        book.book["Mine"]["A1"] = "yes"
    assert Calculated(output, engine).headline.startswith("Inputs changed")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sheet", "cell", "value"),
    [("Leave", "D2", "Approved"), ("Leave", "F1", "Away until"), ("Staff", "B2", "Left"), ("Posts", "F2", "x")],
)
def test_the_flags_watch_every_column_that_is_read_or_may_be(tmp_path, sheet, cell, value):
    sheets = {
        "Posts": [["Post", "From", "To", "Guards", "Sat", "Sun"], ["Gate", "06:00", "14:00", 1, "x"]],
        "Staff": [["Name", "Status"], *([f"Guard {number}", "Active"] for number in range(3))],
        "Leave": [["Name", "From", "To", "Status"], ["Guard 0", str(on(5)), str(on(6)), "Pending"]],
    }
    with Workbook(vlsched_xl.build(as_excel_writes(tmp_path / "in.xlsx", sheets)).output) as book:
        book.book[sheet][cell] = value
    assert Calculated(book.path).of(book.above("G001", 5, "Cover")) == "Build again"


def test_columns_that_the_first_release_could_not_read_are_no_conflict(tmp_path):
    """It stored the plain input's rows with "To date" as a column of the user's."""
    source = shutil.copy(ROOT / "tests/fixtures/format-1-site/input.xlsx", tmp_path / "in.xlsx")
    schedule = shutil.copy(ROOT / "tests/fixtures/format-1-site/schedule.xlsx", tmp_path / "in-schedule.xlsx")
    with Workbook(schedule) as book:
        book.book["Leave"]["C2"] = on(3)
    assert "both files" not in " ".join(vlsched_xl.build(source).notes)
    after = Workbook(schedule)
    assert [day for day, code in enumerate(after.by_name()["Guard 1"]) if code == "LEAVE"] == [1, 2, 3]
    assert after.book["Leave"].max_row == 2
