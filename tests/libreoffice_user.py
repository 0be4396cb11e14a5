"""Make edits in LibreOffice, as a user would. It runs under the Python that has LibreOffice's own bridge.

Standard input has a JSON list of files, each with its edits. Each file is edited, calculated and saved in place.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import uno

PIPE = f"pipe,name=vlsched_tests_{os.getpid()};urp;"


def options(**values):
    found = []
    for name, value in values.items():
        found.append(uno.createUnoStruct("com.sun.star.beans.PropertyValue"))
        found[-1].Name, found[-1].Value = name, value
    return tuple(found)


def connect():
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(600):
        try:
            context = resolver.resolve(f"uno:{PIPE}StarOffice.ComponentContext")
        except uno.getClass("com.sun.star.connection.NoConnectException"):
            time.sleep(0.2)
        else:
            return context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
    sys.exit("LibreOffice did not start.")


class User:
    """Rows and columns count from 0."""

    def __init__(self, book):
        self.book, self.sheets = book, book.Sheets

    def type(self, sheet, row, column, value):
        self.sheets[sheet].getCellByPosition(column, row).setString(value)

    def rename(self, sheet, name):
        self.sheets[sheet].Name = name

    def copy(self, sheet, name):
        self.sheets.copyByName(sheet, name, 0)

    def move(self, sheet, place):
        self.sheets.moveByName(sheet, place)

    def delete(self, sheet):
        self.sheets.removeByName(sheet)

    def insert_row(self, sheet, row):
        self.sheets[sheet].Rows.insertByIndex(row, 1)

    def delete_row(self, sheet, row):
        self.sheets[sheet].Rows.removeByIndex(row, 1)

    def insert_column(self, sheet, column):
        self.sheets[sheet].Columns.insertByIndex(column, 1)

    def insert_cell(self, sheet, row, column):
        cell = self.sheets[sheet].getCellRangeByPosition(column, row, column, row)
        self.sheets[sheet].insertCells(cell.RangeAddress, uno.Enum("com.sun.star.sheet.CellInsertMode", "DOWN"))

    def copy_column(self, sheet, column):
        self.insert_column(sheet, column + 1)
        source = self.sheets[sheet].getCellRangeByPosition(column, 8, column, 60)
        self.sheets[sheet].copyRange(
            self.sheets[sheet].getCellByPosition(column + 1, 8).CellAddress, source.RangeAddress
        )

    def merge(self, sheet, row, left, right):
        self.sheets[sheet].getCellRangeByPosition(left, row, right, row).merge(True)

    def sort(self, sheet, top, bottom):
        """By the first column, downwards."""
        key = uno.createUnoStruct("com.sun.star.table.TableSortField")
        key.Field, key.IsAscending = 0, False
        fields = uno.Any("[]com.sun.star.table.TableSortField", (key,))
        self.sheets[sheet].getCellRangeByPosition(0, top, 60, bottom).sort(
            options(SortFields=fields, ContainsHeader=False)
        )

    def paste_values(self, sheet):
        self.book.calculateAll()
        self.sheets[sheet].unprotect("")
        cursor = self.sheets[sheet].createCursor()
        cursor.gotoStartOfUsedArea(False)
        cursor.gotoEndOfUsedArea(True)
        cursor.setDataArray(cursor.getDataArray())


def edit(desktop, path, edits):
    book = desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, options(Hidden=True))
    for name, *arguments in edits:
        getattr(User(book), name)(*arguments)
    book.calculateAll()
    book.storeToURL(Path(path).as_uri(), options(FilterName="Calc MS Excel 2007 XML"))
    book.close(True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        flags = [f"-env:UserInstallation={Path(profile).as_uri()}", "--headless", f"--accept={PIPE}"]
        with subprocess.Popen([sys.argv[1], *flags], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
            desktop = connect()
            try:
                for path, edits in json.load(sys.stdin):
                    edit(desktop, path, edits)
            finally:
                desktop.terminate()
