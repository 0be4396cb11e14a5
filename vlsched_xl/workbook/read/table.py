"""The layer that all lists share: their rows, their cells, and an account of every column."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ...model.errors import nearest
from ...model.spelling.values import Value, name_key, text
from ...model.spelling.wording import quoted
from ...model.spelling.words import Words
from ..layout import COLUMNS, DATE_COLUMNS, NEWER_COLUMNS, TablePlace
from ..sheet import EMPTY, Cell, Sheet, by_row, column_letters
from . import vocabulary
from .columns import FIRST_NAME, LAST_NAME, NEEDED
from .contents import heading, is_date, is_note
from .log import Log, Parse

T = TypeVar("T")
D = TypeVar("D")

_TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt")
_NEARLY = 0.74
_OR_CALL_IT_A_NOTE = "If it has no bearing, add the word Note to its heading."


@dataclass(frozen=True)
class Record:
    """One row of a table."""

    table: "Table"
    row: int
    cells: Mapping[int, Cell]

    def at(self, column: int) -> Cell:
        """By its place on the sheet."""
        return self.cells.get(column, EMPTY)

    def cell(self, name: str) -> Cell:
        """By our name for its column; empty where the table has none."""
        columns = self.table.columns
        return self.at(columns[name]) if name in columns else EMPTY

    def where(self, name: str) -> str:
        """For messages. A column that is not there is shown where it could be added."""
        columns = self.table.columns
        return self.table.sheet.where((self.row, columns.get(name, max(columns.values()) + 1)))

    def optional(self, name: str, parse: Parse[T], default: D) -> T | D:
        """The default for a blank cell, and for one that cannot be read, which is logged."""
        if self.cell(name).blank:
            return default
        found = self.table.log.read(self.cell(name), self.where(name), parse)
        return default if found is None else found

    def required(self, name: str, parse: Parse[T]) -> T | None:
        """None for a blank cell and for one that cannot be read; both are logged."""
        if self.cell(name).blank:
            self.table.log.fault(self.where(name), f"{name} is blank", "Fill it in, or delete the row.")
            return None
        return self.table.log.read(self.cell(name), self.where(name), parse)


@dataclass(frozen=True)
class OtherColumn:
    """A column that no heading of ours fits. It may have none at all."""

    table: "Table"
    at: int
    title: str

    @property
    def words(self) -> Words:
        return vocabulary.heading_words(self.title)

    @property
    def where(self) -> str:
        return self.table.sheet.where((self.table.header, self.at))

    @property
    def label(self) -> str:
        return quoted(self.title) if self.title else f"column {column_letters(self.at)}"

    @property
    def values(self) -> list[Value]:
        return [record.at(self.at).value for record in self.table.records if self.at in record.cells]

    @property
    def is_aside(self) -> bool:
        """Whether its heading shows that it is about something else."""
        return bool(self.words & (vocabulary.NOTE | vocabulary.ASIDE | vocabulary.ID))

    def question(self, cause: str, remedy: str) -> None:
        """Stop the run to ask what it means."""
        self.table.log.fault(self.where, cause, f"{remedy} {_OR_CALL_IT_A_NOTE}")

    def doubt(self, cause: str, remedy: str) -> None:
        """The same question, which in a schedule that is in use is only a note."""
        self.table.log.doubt(self.where, cause, f"{remedy} {_OR_CALL_IT_A_NOTE}", meanwhile="It has no effect.")


class Table:
    def __init__(self, sheet: Sheet, kind: str, place: TablePlace, log: Log) -> None:
        self.sheet = sheet
        self.kind = kind
        self.log = log
        self.header = place.header
        self.columns = dict(place.columns)
        self._taken_as: dict[int, str] = {}
        self.records = list(self._records())
        self._check_headings()

    @property
    def place(self) -> TablePlace:
        """With every column that has been read."""
        return TablePlace(self.header, self.columns)

    def has_any(self, *names: str) -> bool:
        """Of these columns."""
        return any(name in self.columns for name in names)

    def title(self, name: str) -> str:
        """A column's heading as it was typed."""
        return text(self.sheet[self.header, self.columns[name]].value) if name in self.columns else ""

    def values(self, *names: str) -> list[Value]:
        """Of every record, in these columns."""
        return [record.cell(name).value for record in self.records for name in names]

    def others(self) -> list[OtherColumn]:
        """The columns that nothing has read so far, and that have a heading or content."""
        headed = {column for (row, column), cell in self.sheet.cells.items() if row == self.header and not cell.blank}
        filled = {column for record in self.records for column in record.cells}
        unread = sorted((headed | filled) - set(self.columns.values()))
        return [OtherColumn(self, column, text(self.sheet[self.header, column].value)) for column in unread]

    def take(self, other: OtherColumn, name: str) -> str:
        """Read one more column. Returns the name that it goes by, which is numbered if that one is taken."""
        self._taken_as[other.at] = name
        free = name if name not in self.columns else f"{name} {other.at + 1}"
        self.columns[free] = other.at
        return free

    def leave_out(self, name: str) -> None:
        """Give up a column that has turned out to be about something else."""
        self.columns.pop(name, None)

    def _records(self) -> Iterator[Record]:
        rows, our_columns = by_row(self.sheet.filled()), set(self.columns.values())
        total_rows = self.sheet.total_rows()
        for row, cells in rows.items():
            ours = [cell for column, cell in cells.items() if column in our_columns]
            if row <= self.header or not ours or cells == rows.get(self.header) or row in total_rows:
                continue
            where = self.sheet.where((row, min(cells)))
            if self._is_a_note_or_total(ours, follows_a_blank=row - 1 not in rows):
                self.log.notes.append(f"{where}: {quoted(ours[0].value)} was skipped as a note or total.")
                continue
            if all(cell.is_struck_through for cell in ours):
                self.log.gather("Rows that are struck through still count, until you delete them", where)
            yield Record(self, row, cells)

    def _is_a_note_or_total(self, cells: Sequence[Cell], follows_a_blank: bool) -> bool:
        """Where one cell is enough for a record, as a long name is, a note must stand apart."""
        first = cells[0].value
        is_alone = all(text(cell.value) == text(first) for cell in cells)
        stands_apart = follows_a_blank or len(NEEDED[self.kind]) > 1
        return (is_alone and is_note(first) and stands_apart) or heading(first) in _TOTALS

    def _check_headings(self) -> None:
        """A misspelt or repeated heading would otherwise drop its column in silence."""
        in_use = {name_key(self.title(name)) for name in self.columns}
        for other in self.others():
            if other.title and name_key(other.title) in in_use:
                cause = f"the heading {other.label} comes twice"
                self.log.fault(other.where, cause, "Rename it, or use more rows.")
            elif meant := self._misspelt_for(other):
                cause = f"{other.label} is not a known heading"
                remedy = f'Did you mean "{meant}"? Rename it.'
                if meant in NEWER_COLUMNS:
                    self.log.doubt(other.where, cause, remedy, meanwhile="It has no effect.")
                else:
                    self.log.fault(other.where, cause, remedy)

    def _misspelt_for(self, other: OtherColumn) -> str | None:
        if all(map(vocabulary.is_known, other.words)):
            return None
        # A column that is needed is there, if under the name of another that does as well.
        present = {group[0] for group in NEEDED[self.kind]} | set(self.columns)
        absent = [name for name in COLUMNS[self.kind] if name not in present]
        # Short headings such as First aid and Rate are near those of dates.
        if not any(map(is_date, other.values)):
            absent = [name for name in absent if name not in DATE_COLUMNS]
        return nearest(other.title, absent, _NEARLY)

    def account(self) -> Iterator[str]:
        """Which column served for what, where its heading is not ours; and which served for nothing."""
        if not self.records:
            return
        served = []
        for name in sorted(self.columns, key=lambda name: self.columns[name]):
            purpose = self._taken_as.get(self.columns[name], name)
            if self.title(name) and name_key(self.title(name)) != purpose.lower():
                served.append(f"{quoted(self.title(name))} as {purpose}")
        if {FIRST_NAME, LAST_NAME} <= set(self.columns) and not self.has_any("Name", "Person"):
            served.append(f"{quoted(self.title(FIRST_NAME))} and {quoted(self.title(LAST_NAME))} as one name")
        if served:
            yield f"{self.sheet.name}: read {', '.join(served)}."
        if unread := [other.label for other in self.others()]:
            yield f"{self.sheet.name}: these columns are kept, but have no effect: {', '.join(unread)}."
