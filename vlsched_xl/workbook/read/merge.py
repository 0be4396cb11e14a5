"""Combine a plain input with the input sheets of its schedule, when either may have changed.

The plain input as it was at the last build is the base. Whatever differs from the base on one side is
kept; where both sides changed one cell, the plain input wins and a note says so.
"""

import hashlib
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date, time, timedelta

from ...model.settings import DECLARED
from ...model.spelling import name_key, quoted, text
from ..layout import POSTS, REQUIREMENTS, ROSTER, SETTINGS, STAFF, Kept, TablePlace
from ..sheet import Cell, Sheet, by_row
from ..sheet_names import unused_name
from ..stored.plan import Entries
from .columns import FIRST_NAME, LAST_NAME

_OWN_SHEETS = "*"
# Rows of these sheets are known by some of their columns; the others by all.
_KEYED_BY = {
    REQUIREMENTS: ["Time"],
    SETTINGS: ["Setting"],
    STAFF: ["Name", FIRST_NAME, LAST_NAME],
    POSTS: ["Post"],
    ROSTER: ["Name"],
}

Rows = dict[str, tuple[int, dict[str, Cell]]]


def _content(cell: Cell) -> str:
    value = cell.value
    if isinstance(value, date | time | timedelta):
        value = f"{value:%F}" if isinstance(value, date) else str(value)[:20].partition(".")[0]
    return (cell.formula.upper().replace(" ", "") or text(value)) + (f"\n{text(cell.note)}" if cell.note else "")


def _columns(sheet: Sheet, place: TablePlace) -> dict[str, int]:
    known = {column: name for name, column in place.columns.items()}
    used = sorted({column for (_, column), cell in sheet.cells.items() if _content(cell)} | set(known))
    return {known.get(c) or f"+{text(sheet[place.header, c].value) or c}": c for c in used}


def _headings(sheet: Sheet, place: TablePlace) -> dict[str, str]:
    return {name: text(sheet[place.header, column].value) for name, column in _columns(sheet, place).items()}


def _key(kind: str, contents: Mapping[str, str], read: Collection[str], seen: Counter[str]) -> str:
    names = _KEYED_BY.get(kind) or sorted(read)
    key = "|".join(name_key(contents[name].partition("\n")[0]) for name in names if name in contents)
    seen[key] += 1
    return f"{key}#{seen[key]}"


def _rows(kind: str, sheet: Sheet, place: TablePlace) -> Rows:
    columns, seen, found = _columns(sheet, place), Counter[str](), {}
    total_rows = sheet.total_rows()
    for row, cells in by_row(sheet.cells).items():
        own = {name: cells[column] for name, column in columns.items() if column in cells and _content(cells[column])}
        if own and row > place.header and row not in total_rows:
            contents = {name: _content(cell) for name, cell in own.items()}
            found[_key(kind, contents, place.columns, seen)] = row, own
    return found


def _as_read_now(kind: str, base: Entries, sheet: Sheet, place: TablePlace) -> Entries:
    """A base from an earlier release has the columns that it could not read under their headings."""
    names = {f"+{text(sheet[place.header, column].value)}": name for name, column in place.columns.items()}
    if not any(name in names for entry in base.values() for name in entry):
        return base
    seen = Counter[str]()
    entries = [{names.get(name, name): content for name, content in entry.items()} for entry in base.values()]
    return {_key(kind, entry, place.columns, seen): entry for entry in entries}


def _entries(rows: Rows) -> Entries:
    return {key: {name: _content(cell) for name, cell in cells.items()} for key, (_, cells) in rows.items()}


def _digest(sheet: Sheet) -> str:
    cells = sorted((at, content) for at, cell in sheet.cells.items() if (content := _content(cell)))
    return hashlib.sha256(repr(cells).encode()).hexdigest()[:16]


def snapshot(kept: Kept) -> dict[str, Entries]:
    base = {kind: _entries(_rows(kind, sheet, kept.places[kind])) for kind, sheet in kept.inputs.items()}
    return base | {_OWN_SHEETS: {sheet.name: {"digest": _digest(sheet)} for sheet in kept.others}}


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
    theirs = {name_key(sheet.name): sheet for sheet in built.others}
    for sheet in plain.others:
        was, other = (base.get(_OWN_SHEETS, {}).get(sheet.name, {}).get("digest"), theirs.get(name_key(sheet.name)))
        if other and _digest(sheet) in (was, _digest(other)):
            continue
        if other and _digest(other) != was:
            sheets.append(other.copy(unused_name(f"{other.name[:18]} (schedule)", theirs)))
            notes.append(f"{quoted(sheet.name)} was changed in both files. Both versions are kept.")
        theirs[name_key(sheet.name)] = sheet
        sheets = [_with_results_from(plain.inputs.get(merged.name), merged) for merged in sheets]
    return [*sheets, *theirs.values()], notes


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
        if plain and cell.formula and _content(cell) == _content(plain[position]):
            found.cells[position] = replace(cell, value=plain[position].value)
    return found


def _with_newer_settings(base: Entries, plain: Kept, defaults: Mapping[str, str]) -> Entries:
    """A setting that did not exist at the last build stood at its default, so that value is no change of the input."""
    usual = {name_key(DECLARED[key].name): value for key, value in defaults.items()}
    found = dict(base)
    for key, entry in _entries(_rows(SETTINGS, plain.inputs[SETTINGS], plain.places[SETTINGS])).items():
        name = name_key(entry.get("Setting"))
        if key not in base and name in usual and entry.get("Value", "") == usual[name]:
            found[key] = entry
    return found


def _merged_sheet(kind: str, plain: Kept, built: Kept, base: Entries, notes: list[str]) -> Sheet:
    place = built.places[kind]
    new, kept = _rows(kind, plain.inputs[kind], plain.places[kind]), _rows(kind, built.inputs[kind], place)
    if _entries(new) == base:
        return built.inputs[kind]
    if _entries(kept) == base:
        return plain.inputs[kind]
    if kind == REQUIREMENTS and (set(plain.places[kind].columns) != set(place.columns) or set(new) != set(kept)):
        notes.append(
            f"{kind} changed in both files, and in shape. The input's is used; the schedule's is in the backup."
        )
        return plain.inputs[kind]
    sheet = built.inputs[kind].copy()
    columns = _columns(sheet, place)
    headings = _headings(plain.inputs[kind], plain.places[kind])
    for key in [key for key in base if key not in new and key in kept]:
        sheet.cells = {at: cell for at, cell in sheet.cells.items() if at[0] != kept[key][0]}
    for key, (_, cells) in new.items():
        before = base.get(key, {})
        changed = [name for name in {**before, **cells} if before.get(name, "") != _content(cells.get(name, Cell()))]
        if key not in kept and changed:
            last = max(sheet.size[0] - 1, place.header)
            kept[key], changed = (sheet.make_row(after=last, header=place.header), {}), list(cells)
        for name in changed:
            row, now = kept[key][0], _content(kept[key][1].get(name, Cell()))
            if name not in columns and name not in cells:
                continue
            if name not in columns:
                columns[name] = max(columns.values()) + 1
                sheet.put((place.header, columns[name]), headings[name])
            # The formula would point at other cells here, so its value stands in.
            cell = sheet.cells[row, columns[name]] = replace(cells.get(name, Cell()), formula="")
            is_start = key.startswith(name_key(DECLARED["start"].name))
            if now not in (before.get(name, ""), _content(cell), "") and not is_start:
                where = sheet.where((row, columns[name]))
                notes.append(
                    f"{where} was changed in both files: the input's {quoted(cell.value)} replaces {quoted(now)}."
                )
    return sheet
