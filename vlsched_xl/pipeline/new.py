"""`new`: a blank template or a sample."""

from pathlib import Path

from ..examples import EXAMPLES
from ..model.demand import Demand
from ..model.errors import did_you_mean, refuse
from ..model.settings import setting_key
from ..workbook import saving
from ..workbook.layout import COLUMNS, REQUIREMENTS, SETTINGS, SHIFTS, Kept
from ..workbook.read.inputs import TEMPLATE_SLOT
from ..workbook.read.minimums import laid_out
from ..workbook.read.settings import recorded
from ..workbook.read.sheets import blank_table
from ..workbook.sheet import sheet_of
from ..workbook.stored.defaults import defaults_by_key
from ..workbook.write.book import template_bytes


def new(path: Path, example: str | None) -> None:
    """See `vlsched_xl.new`."""
    if example is not None and example not in EXAMPLES:
        remedy = f"{did_you_mean(example, EXAMPLES)}Use one of: {', '.join(EXAMPLES)}."
        raise refuse("--example", f'there is no example "{example}"', remedy)
    if path.suffix.lower() != ".xlsx":
        raise refuse(path, "a template is an .xlsx file", "End its name in .xlsx.")
    if saving.stamp(path):
        raise refuse(path, "this file exists, and will not be overwritten", "Choose another name.")
    tables = EXAMPLES[example]() if example else {}
    minimums = laid_out(Demand.empty(TEMPLATE_SLOT, 0))
    sheets = {REQUIREMENTS: sheet_of(REQUIREMENTS, tables[REQUIREMENTS]) if REQUIREMENTS in tables else minimums.sheet}
    places = {REQUIREMENTS: minimums.lookup.place}
    for kind, headings in COLUMNS.items():
        sheets[kind], places[kind] = blank_table(kind)
        if kind in tables and kind != SETTINGS:
            sheets[kind] = sheet_of(kind, [list(headings), *tables[kind]])
    values = [(setting_key(name), value) for name, value in tables.get(SETTINGS, [])]
    sheets[SETTINGS] = recorded(sheets[SETTINGS], places[SETTINGS], {}, values, defaults_by_key(None))
    schemes = list(dict.fromkeys(str(row[0]) for row in tables.get(SHIFTS, [])))
    saving.save(path, template_bytes(Kept(sheets, places, minimums.lookup), schemes), None)
