"""`new`: a blank template or a sample."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ..examples import EXAMPLES
from ..model.demand import Demand
from ..model.errors import did_you_mean, refuse
from ..model.settings import setting_key
from ..model.spelling.values import Value
from ..workbook import saving
from ..workbook.layout import COLUMNS, REQUIREMENTS, SETTINGS, SHIFTS, Kept, TablePlace
from ..workbook.read.inputs import TEMPLATE_SLOT
from ..workbook.read.minimums import Minimums, laid_out
from ..workbook.read.settings import recorded
from ..workbook.read.sheets import blank_table
from ..workbook.sheet import Sheet, sheet_of
from ..workbook.stored.defaults import defaults_by_key
from ..workbook.write.book import template_bytes
from .file_names import SUFFIX


def new(path: Path, example: str | None) -> None:
    """See `vlsched_xl.new`."""
    if example is not None and example not in EXAMPLES:
        remedy = f"{did_you_mean(example, EXAMPLES)}Use one of: {', '.join(EXAMPLES)}."
        raise refuse("--example", f'there is no example "{example}"', remedy)
    check_new_name(path)
    tables = EXAMPLES[example]() if example else {}
    minimums = laid_out(Demand.empty(TEMPLATE_SLOT, 0))
    if REQUIREMENTS in tables:
        minimums = replace(minimums, sheet=sheet_of(REQUIREMENTS, tables[REQUIREMENTS]))
    lists = {
        kind: (sheet_of(kind, [list(headings), *tables[kind]]), blank_table(kind)[1])
        for kind, headings in COLUMNS.items()
        if kind in tables and kind != SETTINGS
    }
    values = [(setting_key(name), value) for name, value in tables.get(SETTINGS, [])]
    schemes = list(dict.fromkeys(str(row[0]) for row in tables.get(SHIFTS, [])))
    write_template(path, minimums, lists, values, schemes)


def check_new_name(path: Path) -> None:
    """Refuse a file that exists, or that is no workbook."""
    if path.suffix.lower() != SUFFIX:
        raise refuse(path, "a template is an .xlsx file", "End its name in .xlsx.")
    if saving.stamp(path):
        raise refuse(path, "this file exists, and will not be overwritten", "Choose another name.")


def write_template(
    path: Path,
    minimums: Minimums,
    lists: Mapping[str, tuple[Sheet, TablePlace]],
    settings: Iterable[tuple[str, Value]],
    schemes: Sequence[str] = (),
) -> None:
    """The lists that are not given are blank. `settings` are by key."""
    placed = {REQUIREMENTS: (minimums.sheet, minimums.lookup.place)}
    placed |= {kind: blank_table(kind) for kind in COLUMNS} | dict(lists)
    sheets = {kind: sheet for kind, (sheet, _) in placed.items()}
    places = {kind: place for kind, (_, place) in placed.items()}
    sheets[SETTINGS] = recorded(sheets[SETTINGS], places[SETTINGS], {}, settings, defaults_by_key(None))
    saving.save(path, template_bytes(Kept(sheets, places, minimums.lookup), schemes), None)
