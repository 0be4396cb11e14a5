"""Combine a plain input with the input sheets of its schedule, when either may have changed.

The plain input as it was at the last build is the base. Whatever differs from the base on one side is
kept; where both sides changed one cell, the plain input wins and a note says so.
"""

import hashlib
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date, time, timedelta
from typing import NamedTuple

from ...model.settings import DECLARED
from ...model.spelling.values import name_key, text
from ...model.spelling.wording import quoted, some_of
from ..layout import HOW_TO_UNFOLD, POSTS, REQUIREMENTS, ROSTER, SETTINGS, STAFF, Kept, TablePlace
from ..sheet import EMPTY, Cell, Sheet, by_row
from ..sheet_names import unused_name
from ..stored.plan import Entries
from .columns import FIRST_NAME, LAST_NAME
from .settings import is_heading

_OWN_SHEETS = "*"
# Rows of these sheets are known by some of their columns; the others by all.
_KEYED_BY = {
    REQUIREMENTS: ["Time"],
    SETTINGS: ["Setting"],
    STAFF: ["Name", FIRST_NAME, LAST_NAME],
    POSTS: ["Post"],
    ROSTER: ["Name"],
}


class _Row(NamedTuple):
    at: int
    # Those with content, by the name of their column.
    cells: dict[str, Cell]


def snapshot(kept: Kept) -> dict[str, Entries]:
    """The base for the next merge."""
    base = {kind: _entries(_rows(kept, kind)) for kind in kept.inputs}
    return base | {_OWN_SHEETS: {sheet.name: {"digest": digest(sheet)} for sheet in kept.others}}


def merged(
    plain: Kept, built: Kept, base: Mapping[str, Entries], defaults: Mapping[str, str]
) -> tuple[list[Sheet], list[str]]:
    """The sheets to build from, and notes on conflicts."""
    notes: list[str] = []
    base = {**base, SETTINGS: _with_newer_settings(base.get(SETTINGS, {}), plain, defaults)}
    plain, built = _with_its_roster_as_own(plain, built), _with_its_roster_as_own(built, plain)
    sheets = []
    for kind, sheet in plain.inputs.items():
        entries = _as_read_now(kind, base.get(kind, {}), sheet, plain.places[kind])
        sheets.append(_merged_sheet(kind, plain, built, entries, notes))
    own_sheets = {name_key(sheet.name): sheet for sheet in built.others}
    for sheet in plain.others:
        at_the_last_build = base.get(_OWN_SHEETS, {}).get(sheet.name, {}).get("digest")
        in_the_schedule = own_sheets.get(name_key(sheet.name))
        if in_the_schedule and digest(sheet) in (at_the_last_build, digest(in_the_schedule)):
            continue
        if in_the_schedule and digest(in_the_schedule) != at_the_last_build:
            sheets.append(in_the_schedule.copy(unused_name(f"{in_the_schedule.name[:18]} (schedule)", own_sheets)))
            notes.append(f"{quoted(sheet.name)} was changed in both files. Both versions are kept.")
        own_sheets[name_key(sheet.name)] = sheet
        sheets = [_with_results_from(plain.inputs.get(other.name), other) for other in sheets]
    return [*sheets, *own_sheets.values()], notes


def content(cell: Cell) -> str:
    """What must differ for a cell to count as changed."""
    value = cell.value
    if isinstance(value, date):
        value = f"{value:%F}"
    elif isinstance(value, time | timedelta):
        value = str(value)[:20].partition(".")[0]
    typed = cell.formula.upper().replace(" ", "") or text(value)
    return f"{typed}\n{text(cell.note)}" if cell.note else typed


def digest(sheet: Sheet) -> str:
    """It survives saving in another program."""
    cells = sorted((at, typed) for at, cell in sheet.cells.items() if (typed := content(cell)))
    return hashlib.sha256(repr(cells).encode()).hexdigest()[:16]


def _columns(sheet: Sheet, place: TablePlace) -> dict[str, int]:
    """One that is not read goes by a + and its heading, or else its number."""
    known = {column: name for name, column in place.columns.items()}
    filled = {column for (_, column), cell in sheet.cells.items() if content(cell)}
    found = {}
    for column in sorted(filled | set(known)):
        heading = text(sheet[place.header, column].value)
        found[known.get(column) or f"+{heading or column}"] = column
    return found


def _key(kind: str, contents: Mapping[str, str], read: Collection[str], seen: Counter[str]) -> str:
    """Rows that are alike are numbered."""
    names = _KEYED_BY.get(kind) or sorted(read)
    without_notes = (contents[name].partition("\n")[0] for name in names if name in contents)
    key = "|".join(map(name_key, without_notes))
    seen[key] += 1
    return f"{key}#{seen[key]}"


def _rows(kept: Kept, kind: str) -> dict[str, _Row]:
    sheet, place = kept.inputs[kind], kept.places[kind]
    columns, total_rows = _columns(sheet, place), sheet.total_rows()
    seen: Counter[str] = Counter()
    found = {}
    for at, cells in by_row(sheet.cells).items():
        filled = {name: cells[column] for name, column in columns.items() if content(cells.get(column, EMPTY))}
        if not filled or at <= place.header or at in total_rows:
            continue
        if kind == SETTINGS and is_heading(sheet, place, at) and _is_bare(filled):
            continue
        contents = {name: content(cell) for name, cell in filled.items()}
        found[_key(kind, contents, place.columns, seen)] = _Row(at, filled)
    return found


def _is_bare(heading: Mapping[str, Cell]) -> bool:
    """Whether the user has added nothing to the row that heads a group of settings."""
    beside = [cell for name, cell in heading.items() if name != "Setting"]
    return not heading["Setting"].note and all(content(cell) == HOW_TO_UNFOLD for cell in beside)


def _entries(rows: Mapping[str, _Row]) -> Entries:
    return {key: {name: content(cell) for name, cell in row.cells.items()} for key, row in rows.items()}


def _as_read_now(kind: str, base: Entries, sheet: Sheet, place: TablePlace) -> Entries:
    """A base from an earlier release has the columns that it could not read under their headings."""
    names = {f"+{text(sheet[place.header, column].value)}": name for name, column in place.columns.items()}
    if not any(name in names for entry in base.values() for name in entry):
        return base
    seen: Counter[str] = Counter()
    entries = [{names.get(name, name): typed for name, typed in entry.items()} for entry in base.values()]
    return {_key(kind, entry, place.columns, seen): entry for entry in entries}


def _with_its_roster_as_own(kept: Kept, other: Kept) -> Kept:
    """A sheet Roster that is an input in only one of the files is merged whole, like a sheet of the user's."""
    if ROSTER not in kept.inputs or ROSTER in other.inputs:
        return kept
    inputs = {kind: sheet for kind, sheet in kept.inputs.items() if kind != ROSTER}
    return replace(kept, inputs=inputs, others=[*kept.others, kept.inputs[ROSTER]])


def _with_results_from(plain: Sheet | None, sheet: Sheet) -> Sheet:
    """Formulas may draw on a sheet that has just come from the plain input, and only that file has worked them out."""
    found = sheet.copy()
    for position, cell in sheet.cells.items():
        if plain and cell.formula and content(cell) == content(plain[position]):
            found.cells[position] = replace(cell, value=plain[position].value)
    return found


def _with_newer_settings(base: Entries, plain: Kept, defaults: Mapping[str, str]) -> Entries:
    """A setting that did not exist at the last build stood at its default, so that value is no change of the input."""
    usual = {name_key(DECLARED[key].name): value for key, value in defaults.items()}
    found = dict(base)
    for key, entry in _entries(_rows(plain, SETTINGS)).items():
        name = name_key(entry.get("Setting"))
        if key not in base and name in usual and entry.get("Value", "") == usual[name]:
            found[key] = entry
    return found


def _merged_sheet(kind: str, plain: Kept, built: Kept, base: Entries, notes: list[str]) -> Sheet:
    in_plain, in_built = _rows(plain, kind), _rows(built, kind)
    if _entries(in_plain) == base:
        return built.inputs[kind]
    if _entries(in_built) == base:
        above_the_plain = _above_the_rows(plain, kind)
        if lost := [quoted(typed) for typed in _above_the_rows(built, kind) if typed not in above_the_plain]:
            notes.append(f"{kind} is now the input's, which lacks {some_of(lost)}. That is in the backup.")
        return plain.inputs[kind]
    has_same_columns = set(plain.places[kind].columns) == set(built.places[kind].columns)
    if kind == REQUIREMENTS and not (has_same_columns and set(in_plain) == set(in_built)):
        notes.append(
            f"{kind} changed in both files, and in shape. The input's is used; the schedule's is in the backup."
        )
        return plain.inputs[kind]
    merge = _CellByCell(kind, plain, built, notes)
    for key in base:
        if key not in in_plain and key in in_built:
            merge.clear(in_built[key], before=base[key])
    for key, row in in_plain.items():
        merge.take(key, row.cells, before=base.get(key, {}), target=in_built.get(key))
    return merge.sheet


def _above_the_rows(kept: Kept, kind: str) -> list[str]:
    """Titles and remarks above the table, and notes on its headings."""
    header, cells = kept.places[kind].header, kept.inputs[kind].cells
    above = (content(cell) if row < header else cell.note for (row, _), cell in cells.items() if row <= header)
    return list(filter(None, above))


class _CellByCell:
    """Makes the plain input's changes on a copy of the schedule's sheet."""

    def __init__(self, kind: str, plain: Kept, built: Kept, notes: list[str]) -> None:
        self.sheet = built.inputs[kind].copy()
        self._notes = notes
        self._place = built.places[kind]
        self._columns = _columns(self.sheet, built.places[kind])
        source, place = plain.inputs[kind], plain.places[kind]
        self._headings = {name: text(source[place.header, at].value) for name, at in _columns(source, place).items()}

    def clear(self, row: _Row, before: Mapping[str, str]) -> None:
        """For one that was deleted from the plain input."""
        if typed := [quoted(content(cell)) for name, cell in row.cells.items() if content(cell) != before.get(name)]:
            where = self.sheet.where((row.at, 0))
            self._notes.append(
                f"{where}: the input no longer has this row, so it goes, and with it {', '.join(typed)}."
            )
        self.sheet.cells = {(at, column): cell for (at, column), cell in self.sheet.cells.items() if at != row.at}

    def take(self, key: str, cells: Mapping[str, Cell], before: Mapping[str, str], target: _Row | None) -> None:
        """`before` is the plain input's row in the base, and `target` the same row in the schedule."""
        changed = [name for name in {**before, **cells} if before.get(name, "") != content(cells.get(name, EMPTY))]
        if not changed:
            return
        if not target:
            last = max(min(self.sheet.size.rows - 1, self._place.last_row(self.sheet)), self._place.header)
            target = _Row(self.sheet.make_row(after=last, header=self._place.header), cells={})
            changed = list(cells)
        # A build writes the Start date itself, so a difference there is no conflict.
        is_start = key.startswith(name_key(DECLARED["start"].name))
        for name in changed:
            if name not in self._columns and name not in cells:
                continue
            position = target.at, self._column(name)
            # The formula would point at other cells here, so its value stands in.
            cell = self.sheet.cells[position] = replace(cells.get(name, EMPTY), formula="")
            replaced = content(target.cells.get(name, EMPTY))
            if replaced not in (before.get(name, ""), content(cell), "") and not is_start:
                conflict = f"the input's {quoted(cell.value)} replaces {quoted(replaced)}"
                self._notes.append(f"{self.sheet.where(position)} was changed in both files: {conflict}.")

    def _column(self, name: str) -> int:
        """It is added if the schedule lacks it."""
        if name not in self._columns:
            self._columns[name] = max(self._columns.values()) + 1
            self.sheet.put((self._place.header, self._columns[name]), self._headings[name])
        return self._columns[name]
