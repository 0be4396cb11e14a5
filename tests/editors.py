"""The same edits of a workbook in LibreOffice, which keeps its formulas in step, and in openpyxl, which does not."""

import json
import os
import subprocess
from functools import cache
from pathlib import Path

import openpyxl
import pytest

from .engines import SOFFICE, needs_libreoffice


@cache
def python_with_uno():
    """Debian has the bridge for its own Python, and other systems have a Python beside LibreOffice."""
    for python in ("/usr/bin/python3", Path(SOFFICE).resolve().with_name("python")):
        if Path(python).exists() and not subprocess.run([python, "-c", "import uno"], capture_output=True).returncode:
            return python
    assert not os.environ.get("REQUIRE_LIBREOFFICE"), "python3-uno is not installed"
    pytest.skip("LibreOffice's bridge to Python is not installed")


def in_libreoffice(edits_by_file):
    jobs = json.dumps([(str(path), edits) for path, edits in edits_by_file.items()])
    command = [python_with_uno(), "-P", Path(__file__).with_name("libreoffice_user.py"), SOFFICE]
    subprocess.run(command, input=jobs, text=True, check=True, timeout=900)


def in_openpyxl(edits_by_file):
    for path, edits in edits_by_file.items():
        user, shown = Script(openpyxl.load_workbook(path)), Script(openpyxl.load_workbook(path, data_only=True))
        for name, *arguments in edits:
            if name == "paste_values":
                user.paste_values(*arguments, shown.book)
            else:
                getattr(user, name)(*arguments)
                getattr(shown, name)(*arguments)
        user.book.save(path)


EDITORS = [in_openpyxl, pytest.param(in_libreoffice, marks=needs_libreoffice)]


class Script:
    """Like `libreoffice_user.User`."""

    def __init__(self, book):
        self.book = book

    def type(self, sheet, row, column, value):
        self.book[sheet]._cells.pop((row + 1, column + 1), None)
        self.book[sheet].cell(row + 1, column + 1, value)

    def rename(self, sheet, name):
        self.book[sheet].title = name

    def copy(self, sheet, name):
        self.book.copy_worksheet(self.book[sheet]).title = name
        self.move(name, 0)

    def move(self, sheet, place):
        self.book.move_sheet(sheet, place - self.book.sheetnames.index(sheet))

    def delete(self, sheet):
        del self.book[sheet]

    def insert_row(self, sheet, row):
        self.book[sheet].insert_rows(row + 1)

    def delete_row(self, sheet, row):
        self.book[sheet].delete_rows(row + 1)

    def insert_column(self, sheet, column):
        self.book[sheet].insert_cols(column + 1)

    def insert_cell(self, sheet, row, column):
        letter = openpyxl.utils.get_column_letter(column + 1)
        self.book[sheet].move_range(f"{letter}{row + 1}:{letter}60", rows=1)

    def copy_column(self, sheet, column):
        self.insert_column(sheet, column + 1)
        for row in range(8, 60):
            self.type(sheet, row, column + 1, self.book[sheet].cell(row + 1, column + 1).value)

    def merge(self, sheet, row, left, right):
        self.book[sheet].merge_cells(None, row + 1, left + 1, row + 1, right + 1)

    def sort(self, sheet, top, bottom):
        rows = list(self.book[sheet].iter_rows(top + 1, bottom + 1, values_only=True))
        for row, values in enumerate(sorted(rows, key=lambda values: values[0] or "", reverse=True), top):
            for column, value in enumerate(values):
                self.type(sheet, row, column, value)

    def paste_values(self, sheet, shown):
        for cell in (cell for row in self.book[sheet].iter_rows() for cell in row if cell.data_type == "f"):
            cell.value = shown[sheet][cell.coordinate].value
