"""The inputs that a roster's file may hold on its other sheets: minimums, posts, staff, leave and requests."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from ....model.demand import Demand
from ....model.spelling.values import name_key
from ....model.spelling.wording import quoted, some_of
from ...layout import LEAVE, POSTS, REQUESTS, REQUIREMENTS, STAFF, TablePlace
from ...sheet import Book, Sheet
from ..lists.names import full_name
from ..log import Log
from ..minimums import read_labels, read_minimums
from ..sheets import Sheets
from ..table import Table


@dataclass
class Beside:
    # By their names in our workbook.
    lists: dict[str, tuple[Sheet, TablePlace]] = field(default_factory=dict)
    minimums: Demand | None = None
    # The names of the sheets that they came from.
    sources: list[str] = field(default_factory=list)


def read_beside(book: Book, others: Sequence[Sheet], names: Collection[str], anchor: date, log: Log) -> Beside:
    """`names` are the roster's. A sheet that cannot be read is passed over, unless it is called Requirements."""
    trial, found = Log(), Beside()
    sheets = Sheets(replace(book, sheets=list(others)), trial)
    tables = sheets.tables()
    for kind in (POSTS, STAFF, LEAVE, REQUESTS):
        table = tables[kind]
        if table.records and (kind != STAFF or _lists_everyone(table, names, log)):
            found.lists[kind] = _values_of(table.sheet, kind), table.place
            _take(found, table.sheet, kind, log)
    trial.problems.clear()
    if source := sheets.requirements(has_posts=POSTS in found.lists):
        labels = read_labels(source.shape, source.sheet, trial)
        demand = read_minimums(source.shape, labels, source.sheet, anchor, trial).demand
        if not trial.problems and any(demand.people):
            found.minimums = demand
            _take(found, source.sheet, REQUIREMENTS, log)
    if any(name_key(sheet.name) == name_key(REQUIREMENTS) for sheet in others):
        log.problems += trial.problems
    return found


def _take(found: Beside, sheet: Sheet, kind: str, log: Log) -> None:
    found.sources.append(sheet.name)
    log.notes.append(f"{kind} was filled in from the sheet {quoted(sheet.name)}.")


def _lists_everyone(staff: Table, names: Collection[str], log: Log) -> bool:
    listed = {name_key(full_name(record, "Name")) for record in staff.records}
    if missing := [name for name in names if name_key(name) not in listed]:
        log.notes.append(
            f"The sheet {quoted(staff.sheet.name)} was not taken for {STAFF}: it lacks {some_of(missing, 3)}."
        )
    return not missing


def _values_of(sheet: Sheet, name: str) -> Sheet:
    """Its formulas may refer to sheets that stay behind."""
    cells = {at: replace(cell, formula="", array="") for at, cell in sheet.cells.items()}
    return Sheet(name, cells, merges=sheet.merges)
