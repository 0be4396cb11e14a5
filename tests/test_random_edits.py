"""Whatever is done to a schedule, the result is an independent count or a refusal."""

import random
import shutil

import openpyxl
import pytest

import vlsched_xl

from .editors import EDITORS, in_libreoffice
from .helpers import Workbook, count_spare, twelves_input

INPUTS = ["Requirements", "Posts", "Shifts", "Settings", "Staff", "Leave", "Requests", "Sick history"]
REPORTS = ["Summary", "Everyone", "Master", "Coverage"]
HEADER = 8


class Scheduler:
    """Chooses edits, and keeps its own account of who is on duty after them."""

    def __init__(self, book, seed):
        self.dice, self.edits = random.Random(seed), []
        self.planned = {guard: line for guard, line in book.codes().items() if book.names()[guard] != "(open)"}
        self.codes = {guard: list(line) for guard, line in self.planned.items()}
        tabs = book.squads()
        self.rows = {tab: [guard for guard in tabs if tabs[guard] == tab] for tab in sorted(set(tabs.values()))}
        self.columns = {tab: ["ID", "Name", *range(14)] for tab in self.rows}
        self.names = {name: name for name in (*self.rows, *INPUTS, *REPORTS)}
        self.copied, self.renamed, self.pasted = set(), set(), set()
        self.may_be_refused = False
        harmless = [self.call_off, self.call_off, self.vacate, self.rename, self.rename, self.copy, self.move]
        harmless += [
            self.swap_names,
            self.sort,
            self.insert_row,
            self.insert_column,
            self.delete_row,
            self.paste_values,
        ]
        for _ in range(self.dice.randint(3, 7)):
            self.dice.choice(harmless)()
        if seed % 3 == 2:
            doubtful = [self.delete, self.copy_takes_the_name, self.type_on_a_copy, self.insert_cell]
            self.dice.choice([*doubtful, self.copy_column, self.merge])()
            self.may_be_refused = True

    def do(self, edit, sheet, *arguments):
        self.edits.append([edit, self.names[sheet], *arguments])

    def new_name(self):
        return self.dice.choice(["Days", "Squad Z", "old", "Ann's & Bo's", "Büro"]) + f" {len(self.edits)}"

    def a_duty(self):
        duties = [(guard, day) for guard, line in self.codes.items() for day in range(14) if line[day][0].isdigit()]
        guard, day = self.dice.choice(duties)
        tab = next(tab for tab, rows in self.rows.items() if guard in rows)
        return guard, day, tab, HEADER + 1 + self.rows[tab].index(guard), self.columns[tab].index(day)

    def call_off(self):
        guard, day, *place = self.a_duty()
        self.codes[guard][day] = "SICK"
        self.do("type", *place, "SICK")
        return place

    def vacate(self):
        guard, _, tab, row, _ = self.a_duty()
        del self.codes[guard]
        self.do("type", tab, row, 1, self.dice.choice(["Vacant", "TBA", "?", "open"]))

    def rename(self):
        sheet, name = self.dice.choice(list(self.names)), self.new_name()
        self.do("rename", sheet, name)
        self.names[sheet] = name
        self.renamed.add(sheet)

    def swap_names(self):
        one, other = self.dice.sample(list(self.rows), 2)
        self.do("rename", one, "Meanwhile")
        self.do("rename", other, self.names[one])
        self.edits.append(["rename", "Meanwhile", self.names[other]])
        self.names[one], self.names[other] = self.names[other], self.names[one]
        self.renamed |= {one, other}

    def copy(self):
        sheet = self.dice.choice(list(self.names))
        self.do("copy", sheet, self.new_name())
        self.copied.add(sheet)

    def move(self):
        self.do("move", self.dice.choice(list(self.names)), self.dice.randrange(12))

    def sort(self):
        tab = self.dice.choice(list(self.rows))
        self.do("sort", tab, HEADER + 1, HEADER + len(self.rows[tab]))
        self.rows[tab].sort(reverse=True)

    def insert_row(self):
        tab = self.dice.choice(list(self.rows))
        place = self.dice.randrange(len(self.rows[tab]) + 1)
        self.rows[tab].insert(place, "")
        self.do("insert_row", tab, HEADER + 1 + place)

    def insert_column(self):
        tab, place = self.dice.choice(list(self.rows)), self.dice.randint(2, 15)
        self.columns[tab].insert(place, "")
        self.do("insert_column", tab, place)

    def delete_row(self):
        guard, _, tab, row, _ = self.a_duty()
        if len(self.rows[tab]) > 2:
            del self.codes[guard]
            self.rows[tab].remove(guard)
            self.do("delete_row", tab, row)

    def paste_values(self):
        sheet = self.dice.choice([*self.rows, *REPORTS])
        self.do("paste_values", sheet)
        self.pasted.add(sheet)

    def delete(self):
        self.do("delete", self.dice.choice([*self.rows, *INPUTS]))

    def copy_takes_the_name(self):
        tab, *_ = self.call_off()
        sick, name = self.edits.pop(), self.names[tab]
        self.do("rename", tab, "Before")
        self.edits += [["copy", "Before", name], sick]

    def type_on_a_copy(self):
        tab, *_ = self.call_off()
        _, _, *sick = self.edits.pop()
        self.do("copy", tab, "A copy")
        self.edits.append(["type", "A copy", *sick])

    def insert_cell(self):
        tab, _, column = self.call_off()
        self.edits.insert(-1, ["insert_cell", self.names[tab], HEADER, column])

    def copy_column(self):
        tab, row, column = self.call_off()
        self.edits[-1:] = [["copy_column", self.names[tab], column], ["type", self.names[tab], row, column + 1, "SICK"]]

    def merge(self):
        tab, row, column = self.call_off()
        self.do(
            "merge", tab, row, *sorted((column, self.columns[tab].index(6 if self.columns[tab][column] != 6 else 7)))
        )

    def unmanned_slots(self):
        """The days around the period are as they were planned, but a line that nobody has ends with it."""
        return [slot for slot, spare in enumerate(count_spare(self.codes, self.planned, lambda *_: 2, 30)) if spare < 0]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Ten lines on two tabs or more, of which one is open."""
    path = twelves_input(tmp_path_factory.mktemp("edits") / "gate.xlsx", {"Squad size max": 5}, staff=9)
    return vlsched_xl.build(path).output


def slots_within(shortages, first):
    """Of the period's days but the first and the last, whose edges lie in other periods."""
    found = set()
    for gap in shortages:
        start, end = (2 * int(time[:2]) + int(time[3:]) // 30 for time in (gap.start, gap.end))
        found |= {48 * (gap.date - first).days + slot for slot in range(start, end)}
    return inner(found)


def inner(slots):
    return sorted(slot for slot in slots if 48 <= slot < 13 * 48)


def live(path, name):
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    sheet, cell = next(book.defined_names[name].destinations)
    return book[sheet][cell.replace("$", "")].value


@pytest.mark.slow_after_the_first
@pytest.mark.parametrize("editor", EDITORS)
@pytest.mark.parametrize("seeds", [range(3), range(3, 21), range(21, 39)], ids=str)
def test_the_result_is_our_own_count_or_a_refusal(site, tmp_path, editor, seeds):
    book = Workbook(site)
    cases = {shutil.copy(site, tmp_path / f"{seed}.xlsx"): Scheduler(book, seed) for seed in seeds}
    editor({path: case.edits for path, case in cases.items()})
    for path, case in cases.items():
        try:
            result = vlsched_xl.check(path)
        except vlsched_xl.InputError:
            # No formula follows openpyxl, so a sheet that it has both copied and renamed is in doubt.
            assert case.may_be_refused or (case.copied & case.renamed and editor is not in_libreoffice), case.edits
            continue
        found = slots_within([*result.shortages, *result.open_duties], book.dates[0])
        assert found == inner(case.unmanned_slots()), case.edits
        if editor is in_libreoffice:
            assert live(path, "ShortSlots") + live(path, "OpenSlots") == result.short_slots + result.open_slots, (
                case.edits
            )
        vlsched_xl.build(path)
        after = Workbook(path)
        sick = {(guard, day) for guard, line in case.codes.items() for day in range(14) if line[day] == "SICK"}
        assert {(guard, day) for guard, day in sick if after.cell(guard, day).value == "SICK"} == sick, case.edits
        for name in (*case.rows, *REPORTS):
            ours = {cell.coordinate for row in book.book[name].iter_rows() for cell in row}
            added = [c.value for row in after.book[name].iter_rows() for c in row if c.coordinate not in ours]
            assert not {value for value in added if str(value).startswith(("All", "OK", "SHORT", "OPEN", "Cov"))}
