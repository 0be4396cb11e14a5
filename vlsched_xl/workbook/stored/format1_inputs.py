"""The input sheets of a format-1 workbook as they were built.

Its helper sheet keeps a copy of each, for the formulas that say "Inputs changed". Whatever cannot be
read from there is taken as it stands now.
"""

import io
import re
from datetime import date

from openpyxl.utils import range_boundaries

from ...model.demand import Demand, Post
from ...model.period import Period
from ...model.person import Person
from ...model.spelling.values import Value
from ..layout import CALC, POSTS, REQUIREMENTS, STAFF
from ..read.headings import find_table
from ..read.lists.posts import read_posts
from ..read.lists.staff import read_staff
from ..read.log import Log
from ..read.minimums import read_labels, read_minimums
from ..read.shapes import find_shape
from ..read.table import Table
from ..sheet import Book, Sheet, sheet_of
from .format6 import helper_xml

_RANGE = rb"\$[A-Z]+\$\d+:\$[A-Z]+\$\d+"


def _helper_sheet(book: Book) -> tuple[bytes, list[list[Value]]]:
    """Its XML, for the formulas, and its values. Loading it like any other sheet would take seconds."""
    from python_calamine import CalamineError, CalamineWorkbook  # only this and older file types need it

    if not (formulas := helper_xml(book)):
        return b"", []
    try:
        sheet = CalamineWorkbook.from_filelike(io.BytesIO(book.data)).get_sheet_by_name(CALC)
    except CalamineError:
        return b"", []
    return formulas, [list(row) for row in sheet.to_python(skip_empty_area=False)]


class InputsAsBuilt:
    def __init__(self, book: Book) -> None:
        self._formulas, self._values = _helper_sheet(book)

    def _copy_of(self, name: str) -> Sheet:
        compared = re.search(
            name.encode() + rb"(?:'|&apos;)?!" + _RANGE + rb"&lt;&gt;(" + _RANGE + rb")", self._formulas
        )
        if not compared:
            return Sheet(name)
        left, top, right, bottom = (edge or 1 for edge in range_boundaries(compared[1].decode()))
        return sheet_of(name, [row[left - 1 : right] for row in self._values[top - 1 : bottom]])

    def _table(self, name: str) -> Table | None:
        sheet = self._copy_of(name)
        place = find_table(sheet, name)
        return Table(sheet, name, place, Log(in_use=True)) if place else None

    def staff(self, period: Period) -> list[Person]:
        """With their wages."""
        table = self._table(STAFF)
        return read_staff(table, period, terms=None, skills=None, has_leave=lambda _: True).people if table else []

    def posts(self) -> list[Post]:
        """As far as they can be read; a digest tells whether that is all of them."""
        table = self._table(POSTS)
        return read_posts(table, date.max, skills=None).posts if table else []

    def requirements(self, start: date) -> Demand | None:
        """None where the copy is gone."""
        sheet, log = self._copy_of(REQUIREMENTS), Log()
        shape = find_shape(sheet, named=True)
        if not shape:
            return None
        minimums = read_minimums(shape, read_labels(shape, sheet, log), sheet, start, log)
        return None if log.problems else minimums.demand
