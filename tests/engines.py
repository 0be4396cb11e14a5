"""Recalculate a workbook in a real spreadsheet engine."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import ironcalc
import openpyxl
import pytest
from openpyxl.utils import coordinate_to_tuple

SOFFICE = shutil.which("soffice")
needs_libreoffice = pytest.mark.libreoffice
ENGINES = ["ironcalc", pytest.param("libreoffice", marks=needs_libreoffice)]

# LibreOffice trusts stored values unless told to recalculate on loading.
_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>"""
_WORK = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)


def libreoffice_saved(path, kind="xlsx"):
    """The file as LibreOffice saves it after recalculating."""
    profile = Path(_WORK.name, "profile")
    if not profile.exists():
        (profile / "user").mkdir(parents=True)
        (profile / "user/registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)
    folder = Path(tempfile.mkdtemp(dir=_WORK.name))
    options = [f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", kind, "--outdir", folder]
    subprocess.run([SOFFICE, *options, path], check=True, capture_output=True, timeout=300)
    return folder / f"{Path(path).stem}.{kind}"


def resave(path):
    shutil.copyfile(libreoffice_saved(path), path)


class Calculated:
    """`change` may restructure the ironcalc model, as a user would in Excel."""

    def __init__(self, path, engine="ironcalc", change=None):
        self.stored = openpyxl.load_workbook(
            libreoffice_saved(path) if engine == "libreoffice" else path, data_only=True
        )
        self.model = None
        if engine == "ironcalc":
            self.model = ironcalc.load_from_xlsx(str(path), "en", "UTC")
            if change:
                change(self.model, self.stored.sheetnames.index)
            self.model.evaluate()

    def value(self, sheet, row, column):
        if self.model:
            return self.model.get_cell_value(self.stored.sheetnames.index(sheet), row, column)
        return self.stored[sheet].cell(row, column).value

    def of(self, cell):
        return self.value(cell.parent.title, cell.row, cell.column)

    def named(self, name):
        sheet, cell = next(self.stored.defined_names[name].destinations)
        return self.value(sheet, *coordinate_to_tuple(cell.replace("$", "")))

    @property
    def short_slots(self):
        return self.named("ShortSlots")

    @property
    def headline(self):
        return self.value("Summary", 3, 1)

    def spare(self, slot, days=14):
        """The Coverage map, slot by slot. A closed slot shows a blank."""
        top = next(cell.row for cell in self.stored["Coverage"]["A"] if cell.value == "00:00")
        cells = (self.value("Coverage", top + row, day + 2) for day in range(days + 1) for row in range(1440 // slot))
        return [0 if value == " " else value for value in cells if value not in (None, "")]
