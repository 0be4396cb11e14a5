"""Bring a roster, and see what a build would make of the workbook."""

from datetime import date, timedelta

import vlsched_xl
from vlsched_xl.workbook.read.files import load_book
from vlsched_xl.workbook.read.inputs import read_inputs
from vlsched_xl.workbook.stored.defaults import defaults_by_key

from .roster_layouts import write_sheets

# A Thursday.
MARCH = date(2046, 3, 1)


def days_from(first, count):
    return [first + timedelta(day) for day in range(count)]


def bring(folder, rows, name="rota.xlsx"):
    """`rows` are those of one sheet, or several by their names."""
    source = write_sheets(folder / name, rows if isinstance(rows, dict) else {"Rota": rows})
    return vlsched_xl.new_from_roster(folder / "site.xlsx", source)


def inputs_of(path):
    return read_inputs(load_book(path), {}, None, date.today(), defaults_by_key(None)).inputs


def duties_in(path):
    """By name and date: the minutes of a duty, or any word but OFF."""
    found = {}
    for line in inputs_of(path).typed.lines:
        for on, said in line.days.items():
            if said.code != "OFF":
                (found[line.name, on],) = [tuple(spell) for spell in said.worked] or [said.code]
    return found


def rows_of(path, sheet):
    """Without the headings, and with an empty text for a blank."""
    found = load_book(path).sheet(sheet)
    rows, columns = found.size
    return [
        [found[row, at].value if not found[row, at].blank else "" for at in range(columns)] for row in range(1, rows)
    ]


def cells_of(result):
    """The sheet Roster: each name's cells, with a bar between."""
    days = (result.last - result.first).days + 1
    return {row[0]: "|".join(row[-days:]) for row in rows_of(result.output, "Roster")}
