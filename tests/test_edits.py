"""What people do to a schedule never turns a shortage into "All covered", and loses nothing unsaid."""

import re
import shutil
from datetime import timedelta

import openpyxl
import pytest
from openpyxl.comments import Comment

import vlsched_xl
from vlsched_xl.model.spelling.nobody import FIRST_WORDS, WHOLE_NAMES, is_nobody
from vlsched_xl.workbook.write import theme

from .editors import EDITORS, in_libreoffice, in_openpyxl
from .engines import ENGINES, Calculated, libreoffice_saved, needs_libreoffice
from .helpers import DAY_SHIFT, NO_ALLOWANCE, START, Workbook, on, pay_rows, settings, twelves_input, write_book
from .test_stored import fixture

INPUTS = ["Requirements", "Posts", "Shifts", "Settings", "Staff", "Leave", "Requests", "Sick history"]


@pytest.fixture(scope="module")
def gate_built(tmp_path_factory):
    path = twelves_input(tmp_path_factory.mktemp("gate") / "gate.xlsx", staff=9)
    with Workbook(path) as book:
        book.book.create_sheet("Leave").append(["Person", "From", "To"])
        book.add("Leave", ["Guard 1", on(2), on(8)])
    return vlsched_xl.build(path).output


@pytest.fixture
def gate(gate_built, tmp_path):
    """Nine people for ten lines, and one of them on leave."""
    return tmp_path / shutil.copy(gate_built, tmp_path)


def gaps(path):
    result = vlsched_xl.check(path)
    return result.shortages, result.open_duties


def refusal(command, *arguments):
    with pytest.raises(vlsched_xl.InputError) as error:
        command(*arguments)
    return str(error.value)


def call_off(path, day=4):
    with Workbook(path) as book:
        cell = book.cell(next(g for g in book.working(day, DAY_SHIFT) if book.names()[g] != "(open)"), day)
        cell.value = "SICK"
    return cell.parent.title, cell.row - 1, cell.column - 1


@pytest.mark.parametrize("editor", EDITORS)
def test_every_sheet_is_found_under_a_new_name(gate, editor):
    call_off(gate)
    with Workbook(gate) as book:
        book.book.create_sheet("Mine").append(["='Squad A'!B10", "=Staff!A2"])
    before, names = gaps(gate), Workbook(gate).book.sheetnames
    editor({gate: [["rename", name, f"Page {n}"] for n, name in enumerate(names) if name not in ("Mine", "_Calc")]})
    assert gaps(gate) == before != ((), ())
    result = vlsched_xl.build(gate)
    after = Workbook(gate)
    assert (result.solved, gaps(gate), sorted(after.book.sheetnames)) == (False, before, sorted(names))
    assert [cell.value.replace("'", "") for cell in after.book["Mine"][1]] == ["=Squad A!B10", "=Staff!A2"]
    assert not any("carried over" in note for note in result.notes)


@pytest.mark.parametrize("editor", EDITORS)
def test_a_sheet_that_is_gone_stops_every_command_and_is_named(gate, editor):
    copies = {name: gate.with_name(f"without {name}.xlsx") for name in (*INPUTS, "Squad A")}
    editor({shutil.copy(gate, path): [["delete", name]] for name, path in copies.items()})
    for name, path in copies.items():
        before = path.read_bytes()
        assert f"the sheet {name} is gone" in refusal(vlsched_xl.check, path) == refusal(vlsched_xl.build, path)
        assert path.read_bytes() == before


@needs_libreoffice
def test_an_old_copy_never_stands_in_for_a_deleted_sheet_until_it_is_told_to(gate):
    in_libreoffice({gate: [["copy", "Leave", "Backup"], ["delete", "Leave"]]})
    assert 'If "Backup" should take its place' in refusal(vlsched_xl.check, gate)
    assert not Calculated(gate, "libreoffice").headline.startswith("All")
    in_libreoffice({gate: [["rename", "Backup", "Leave"]]})
    assert "1 leave row" in vlsched_xl.build(gate).read


def test_a_copy_from_before_the_last_build_is_not_taken_for_a_renamed_sheet(gate):
    in_openpyxl({gate: [["copy", "Staff", "Last year"]]})
    vlsched_xl.build(gate)
    in_openpyxl({gate: [["delete", "Staff"]]})
    assert "the sheet Staff is gone" in refusal(vlsched_xl.check, gate)


def test_a_cleared_sheet_is_not_read_as_empty(small):
    with Workbook(small) as book:
        book.book["Requirements"].delete_rows(1, 100)
    assert "it has been cleared" in refusal(vlsched_xl.build, small)


@needs_libreoffice
def test_a_new_empty_sheet_says_that_nothing_is_wanted(gate):
    in_libreoffice({gate: [["delete", "Leave"]]})
    with Workbook(gate) as book:
        book.book.create_sheet("Leave")
    assert vlsched_xl.build(gate).short_slots == 0


@needs_libreoffice
@pytest.mark.parametrize("version", [1, 2, 6])
def test_in_every_format_the_tab_that_the_flags_watch_is_read(tmp_path, version):
    path = fixture(tmp_path, f"format-{version}.xlsx")
    doubled, before = shutil.copy(path, tmp_path / "doubled.xlsx"), gaps(path)
    cell = Workbook(path).cell("G001", 2)
    tab, place = cell.parent.title, (cell.row - 1, cell.column - 1)
    stale = [["copy", tab, "Backup"], ["type", "Backup", *place, "OFF"], ["paste_values", "Backup"]]
    stale += [["copy", "Staff", "People"], ["rename", "Staff", "Crew"], ["rename", tab, "Days"]]
    in_libreoffice({path: stale, doubled: [["rename", tab, "Old"], ["copy", "Old", tab]]})
    assert gaps(path) == before
    assert 'The sheet "Crew" was read as Staff' in " ".join(vlsched_xl.check(path).notes)
    assert 'the live flags watch "Old"' in refusal(vlsched_xl.check, doubled)


@pytest.mark.parametrize("engine", ENGINES)
def test_typing_on_a_copy_of_a_tab_is_flagged_there_and_refused(named, engine):
    tab, row, column = call_off(shutil.copy(named, named.with_name("trial.xlsx")))
    in_openpyxl({named: [["copy", tab, "Spare"]]})
    assert any('"Spare" is a copy of a tab' in note for note in vlsched_xl.check(named).notes)
    in_openpyxl({named: [["type", "Spare", row, column, "SICK"]]})
    live = Calculated(named, engine)
    assert (live.value("Spare", 3, 1)[:14], live.value(tab, 3, 1)[:11]) == ("This is a copy", "All covered")
    assert re.match(r'Spare!G\d+: this sheet is a copy of a tab, and "SICK"', refusal(vlsched_xl.check, named))


NOBODY = ["Vacant", "TBA", "?", "open", "(Vacant 2)", "t.b.a.", "--", "VACANT - nights", "\xa0", "N/A", "#REF!", 0]
NOBODY += ["SICK", "Guard 3 (sick)", "Cover needed"]
SOMEBODY = ["Agency", "1234", "Opener 1", "Guard*", "X", "Guard (tbc)", "Hoff", "~", "Ünal 2"]


@pytest.mark.parametrize("engine", ENGINES)
def test_the_formulas_and_check_agree_on_who_is_nobody(gate, engine):
    names = [*NOBODY, *SOMEBODY, *FIRST_WORDS[4:], *WHOLE_NAMES[2:]]
    assert [name for name in names if not is_nobody(name)] == ["\xa0", *SOMEBODY]
    vlsched_xl.build(gate, settings={"Squad size max": 1, "Squad size min": 1}, fresh=True)
    with Workbook(gate) as book:
        rows = [(sheet, row + spare) for sheet, row in book.rows.values() for spare in range(1, 7)]
        for number, (name, (sheet, row)) in enumerate(zip(names, rows, strict=False)):
            sheet.cell(row, 1, f"X{number}"), sheet.cell(row, 2, name), sheet.cell(row, 15, DAY_SHIFT)
    assert len(rows) >= len(names)
    live = Calculated(gate, engine)
    on_post = sum(live.of(book.above(guard, 12, "This squad on post")) for guard in book.rows)
    planned = [
        guard for guard, line in book.codes().items() if line[12][0].isdigit() and book.names()[guard] != "(open)"
    ]
    assert on_post == len(planned) + len(SOMEBODY)


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("word", ["Vacant", "TBA", "?", "open"])
def test_a_word_for_nobody_leaves_the_line_open(gate, word):
    before = vlsched_xl.check(gate)
    with Workbook(gate) as book:
        book.cell(book.id_of("(open)"), "Name").value = word
    live, after = Calculated(gate), vlsched_xl.check(gate)
    assert (live.named("OpenSlots"), live.short_slots) == (after.open_slots, after.short_slots)
    assert (after.open_slots, after.short_slots) == (before.open_slots, before.short_slots) != (0, 0)
    assert any(f'"{word}" in Squad' in note for note in vlsched_xl.build(gate).notes)
    assert len(Workbook(gate).open_rows()) == 1


def test_an_absence_in_the_place_of_a_name_is_refused_and_a_stranger_is_named(named):
    with Workbook(named) as book:
        book.cell("G001", "Name").value += " (sick)"
    assert Calculated(named).named("OpenSlots") > 0
    assert "tells of an absence, but not on which days" in refusal(vlsched_xl.check, named)
    with Workbook(named) as book:
        book.cell("G001", "Name").value = "Agency"
    assert "count as people who are present: Agency (G001)." in " ".join(vlsched_xl.check(named).notes)


def test_vacant_on_staff_mans_no_line(gate):
    before = gaps(gate)
    with Workbook(gate) as book:
        book.add("Staff", ["Vacant"])
    vlsched_xl.build(gate)
    assert gaps(gate) == before


def test_vacant_is_asked_about_where_every_line_counts(small):
    with Workbook(small) as book:
        book.cell("G001", "Name").value = "Vacant"
    assert "a vacant line counts" in Calculated(small).headline
    assert re.match(r'Squad .!B10: "Vacant" says that nobody works', refusal(vlsched_xl.check, small))


@pytest.mark.parametrize("engine", ENGINES)
def test_names_that_differ_only_in_a_wildcard_are_different_people(named, engine):
    with Workbook(named) as book:
        for number, name in enumerate(["Guard*", "Guard?", "Guard~", "Guard_"], 1):
            book.entry("Staff", f"Guard {number}")["Name"].value = name
    vlsched_xl.build(named, fresh=True)
    assert Calculated(named, engine).headline.startswith("All covered")


@needs_libreoffice
@pytest.mark.parametrize("edit", ["insert_cell", "copy_column"])
def test_the_flags_say_so_when_a_days_column_is_out_of_place(named, edit):
    in_libreoffice({named: [[edit, "Squad A", *([7, 5] if edit == "insert_cell" else [5])]]})
    assert "dates are moved or doubled" in Calculated(named, "libreoffice").headline
    assert refusal(vlsched_xl.check, named).startswith("Squad A!")


def test_an_own_column_may_be_headed_like_one_of_ours(named):
    with Workbook(named) as book:
        tab = book.book["Squad A"]
        tab["T9"], tab["T10"], tab["U9"], tab["U10"] = on(3), "First aid", "Name", "Next of kin"
    vlsched_xl.build(named)
    assert Calculated(named).headline.startswith("All covered")
    assert vlsched_xl.check(named).short_slots == 0


def test_merged_day_cells_are_refused(named):
    in_openpyxl({named: [["type", "Squad A", 9, 3, "LEAVE"], ["merge", "Squad A", 9, 3, 6]]})
    assert "the cells D10:G10 are merged" in refusal(vlsched_xl.check, named)


def test_manual_calculation_is_named_and_undone(named):
    with Workbook(named) as book:
        book.book.calculation.calcMode = "manual"
    assert "set to manual" in vlsched_xl.check(named).cautions[0]
    vlsched_xl.build(named)
    assert vlsched_xl.check(named).cautions == ()


@needs_libreoffice
def test_a_headline_that_was_pasted_over_shows_that_it_is_stale(named):
    """A page of HTML has the colours of conditional formats, though not their words."""
    in_openpyxl({named: [["paste_values", "Summary"]]})
    shown = libreoffice_saved(named, "html").read_text(errors="replace")
    on_the_summary, *on_the_others = re.findall(r'color="(#\w+)">All covered', shown)
    assert (on_the_summary, set(on_the_others)) == (theme.CAUTION["font_color"], {theme.GOOD["font_color"]})


def cells_of(path, sheets):
    book = openpyxl.load_workbook(path)
    return {name: {c.coordinate: c.value for row in book[name].iter_rows() for c in row if c.value} for name in sheets}


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("editor", EDITORS)
@pytest.mark.parametrize("site", ["gate", "small", "staffed"])
def test_pasted_values_give_way_to_the_formulas_and_own_cells_stay(request, site, editor):
    path = request.getfixturevalue(site)
    with Workbook(path) as book:
        book.cell("G002", 3).value, book.cell("G003", 5).value = "SICK", "0300-1900"
        book.book["Squad A"]["V4"], book.book["Master"]["Z5"], book.book["Squad A"]["C40"] = "OK", 7, "Keys"
        book.book["Squad A"]["C4"].comment = Comment("Mine", "")
    if editor is in_openpyxl:
        vlsched_xl.build(path)  # it calculates nothing
    live = [name for name in book.book.sheetnames if name not in INPUTS and name[0] != "_"]
    plain = path.with_name("plain.xlsx")
    editor({shutil.copy(path, plain): [], path: [["paste_values", name] for name in live]})
    assert "Values were pasted" in " ".join(vlsched_xl.check(path).cautions)
    for file in (path, plain):
        vlsched_xl.build(file)
    sheets = Workbook(plain).book.sheetnames[:-2]
    assert cells_of(path, sheets) == cells_of(plain, sheets)
    if editor is in_openpyxl:  # the way in which LibreOffice is made to paste clears the notes
        assert Workbook(path).book["Squad A"]["C4"].comment.text == "Mine"


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "strays",
    [
        {"Leave!B1048576": " ", "Posts!XFD1": "Note"},
        {"Staff!XFD1048576": "x", "Requirements!XFD1": "x", "Settings!F1048576": "x", "Shifts!A1048576": " "},
        {"Squad A!XFD9": "x", "Squad A!XFD10": "y", "Squad A!C1048576": "z", "Summary!XFD1048576": "x"},
    ],
    ids=["lists", "other inputs", "our sheets"],
)
def test_a_stray_cell_at_a_sheets_edge_leaves_a_sound_workbook(named, strays, engine):
    book = openpyxl.load_workbook(named)
    for place, value in strays.items():
        book[place.partition("!")[0]][place.partition("!")[2]] = value
    book.save(named)
    vlsched_xl.build(named)
    live = Calculated(named, engine)
    assert live.headline.startswith("All covered")
    assert {place: live.stored[place.partition("!")[0]][place.partition("!")[2]].value for place in strays} == strays


@needs_libreoffice
def test_a_formula_in_a_days_cell_counts_by_its_value_and_is_named(named):
    tab, row, column = call_off(named)
    with Workbook(named) as book:
        book.book[tab].cell(row + 1, column + 2).value = f"=G{row + 1}"
    in_libreoffice({named: []})
    notes = vlsched_xl.build(named).notes
    assert any(f'"=G{row + 1}" in {tab}!H{row + 1}' in note for note in notes)
    assert Workbook(named).book[tab].cell(row + 1, column + 2).value == "SICK"


def type_sick(book):
    book.cell("G001", 3).value = "SICK"


TYPING = {
    '"SICK" for Guard': type_sick,
    'the sheet "Leave"': lambda book: book.add("Leave", ["Guard 2", on(1), on(2)]),
    "the name of Agency": lambda book: setattr(book.cell("G001", "Name"), "value", "Agency"),
    "the note on Guard": lambda book: setattr(book.cell("G001", 0), "comment", Comment("Late", "")),
    'the sheet "Mine"': lambda book: book.book.create_sheet("Mine").append(["Keys"]),
    '"Keys" beside Summary': lambda book: book.book["Summary"].cell(1, 30, "Keys"),
}


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("built_since", [False, True])
@pytest.mark.parametrize("words", TYPING)
def test_another_schedule_does_not_replace_what_was_typed_in_the_output(named, words, built_since):
    output = vlsched_xl.build(named, named.with_name("other.xlsx")).output
    with Workbook(output) as book:
        TYPING[words](book)
    if built_since:
        vlsched_xl.build(output)
    before = output.read_bytes()
    assert words in refusal(vlsched_xl.build, named, output)
    assert output.read_bytes() == before


@pytest.mark.slow
def test_an_output_that_nobody_typed_in_is_replaced_again_and_again(named):
    output, planned = named.with_name("other.xlsx"), Workbook(named).cell("G001", 3).value
    for code, wage in (("SICK", 20), (planned, 21), ("LEAVE", 22)):
        with Workbook(named) as book:
            book.cell("G001", 3).value = code
            book.book["Summary"]["Z1"] = code
            book.set("Hourly wage", wage)
        vlsched_xl.build(named, output, settings={"Site": f"Gate {wage}"})
        assert Workbook(output).cell("G001", 3).value == code


def test_a_row_that_the_input_drops_is_named_with_what_was_typed_in_it(tmp_path):
    source = twelves_input(tmp_path / "gate.xlsx", staff=11)
    with Workbook(vlsched_xl.build(source).output) as book:
        book.entry("Staff", "Guard 11")["Wage"].value = 77
    with Workbook(source) as book:
        book.delete("Staff", "Guard 11")
    assert any('so it goes, and with it "77"' in note for note in vlsched_xl.build(source).notes)


@pytest.fixture
def typed(tmp_path):
    """A desk from 08:00 to 16:00 whose code D begins an hour late. The Roster starts before the period."""
    rows = [["Name", *map(on, range(-4, 28))], ["Guard 1", *"DDXX" * 8], ["Guard 2", *"XXDD" * 8]]
    sheets = {
        "Roster": rows,
        "Posts": [["Post", "Days", "From", "To", "Guards"], ["Desk", "Daily", "08:00", "16:00", 1]],
        "Shifts": [["Code", "Start", "End", "Means"], ["D", "09:00", "16:00"], ["X", None, None, "off"]],
        "Settings": settings({"Start date": START, "Training days": 0, "Time limit": 5, **NO_ALLOWANCE}),
    }
    return vlsched_xl.build(write_book(tmp_path / "desk.xlsx", sheets)).output


def redefine(path, start, from_day):
    with Workbook(path) as book:
        book.entry("Shifts", "D")["Start"].value = start
        book.set("Replan from", on(from_day))


def short_days(path):
    return {(gap.date - START) // timedelta(1): gap.end for gap in vlsched_xl.check(path).shortages}


def test_past_days_keep_their_times_when_a_code_is_redefined(typed):
    pay = pay_rows(typed)
    redefine(typed, "08:00", from_day=5)
    for _ in range(3):
        assert short_days(typed) == dict.fromkeys(range(5), "09:00")
        notes = vlsched_xl.build(typed).notes
    assert any("D had other times" in note for note in notes)
    assert Workbook(typed).by_name()["Guard 1"][:6] == ["0900-1600", "0900-1600", "X", "X", "0900-1600", "D"]
    then, now = ([row | {"code": ""} for row in rows if row["date"] < str(on(5))] for rows in (pay, pay_rows(typed)))
    assert now == then != []


@pytest.mark.slow
def test_each_day_keeps_the_times_of_its_own_date_until_replan_from_goes_back(typed):
    for start, day in (("08:30", 3), ("08:00", 6)):
        redefine(typed, start, day)
        vlsched_xl.build(typed)
    assert short_days(typed) == dict.fromkeys(range(3), "09:00") | dict.fromkeys(range(3, 6), "08:30")
    with Workbook(typed) as book:
        book.set("Replan from", "today")
    assert short_days(typed) == dict.fromkeys(range(3), "09:00") | dict.fromkeys(range(3, 6), "08:30")
    redefine(typed, "08:00", from_day=1)
    vlsched_xl.build(typed)
    assert short_days(typed) == {0: "09:00"}
