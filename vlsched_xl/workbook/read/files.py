"""Open any supported file as a `Book`. A file's content decides how it is read, not its name."""

import io
import re
import zipfile
from dataclasses import replace
from pathlib import Path

from ...model.errors import InputError, did_you_mean, refuse
from ..sheet import Book
from . import limits
from .text_files import load_text
from .value_files import load_values, ods_cells
from .xlsx import load_xlsx

# A text may begin with PK too, but not with a control character after it.
_ZIP = re.compile(rb"PK(?![ -\xff])")
_COMPOUND = b"\xd0\xcf\x11\xe0"
_ENCRYPTED_ENTRY = 0x1
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".xlsb")
_SAVE_AS = "Open it in your spreadsheet program and save it as .xlsx, or use a backup."


def load_book(path: Path) -> Book:
    data = _read(path)
    if not data.strip():
        raise refuse(path.name, "the file is empty", "Start from a template: vlsched-xl new input.xlsx")
    try:
        if data.startswith(_COMPOUND):
            if _ENCRYPTED in data:
                raise _encrypted(path)
            return load_values(path.name, data)
        if _ZIP.match(data):
            return _load_package(path, data)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # The parsers raise many kinds of error on a damaged file, and calamine's panics are no Exception.
    except BaseException as error:
        if "password" in str(error).lower():  # an old .xls shows its encryption only to the parser
            raise _encrypted(path) from error
        raise refuse(path.name, "the file is damaged or cut short", _SAVE_AS) from error
    if path.suffix.lower() in _WORKBOOK_SUFFIXES:
        raise refuse(
            path.name,
            f"it is named {path.suffix} but is not a workbook",
            "If it is a CSV file, rename it to end in .csv. Otherwise save it again as .xlsx.",
        )
    return load_text(path.name, data)


def loaded_as_held(book: Book) -> Book:
    """Our sheets are loaded in their own way, and are told by their names at first. This mends a wrong guess."""
    ours = book.held_as
    are_taken_for_ours = (sheet.name for sheet in book.sheets if sheet.live_cells)
    if not book.data or all(ours.get(name) == name for name in (*ours, *are_taken_for_ours)):
        return book
    with zipfile.ZipFile(io.BytesIO(book.data)) as package:
        return replace(load_xlsx(book.name, package, ours), data=book.data, held=book.held)


def _read(path: Path) -> bytes:
    try:
        if not path.exists():
            neighbours = (other.name for other in path.parent.iterdir()) if path.parent.is_dir() else ()
            raise refuse(
                path, "there is no such file", f"{did_you_mean(path.name, neighbours)}Check the name and folder."
            )
        if not path.is_file():
            raise refuse(path, "this is not a file", "Name a workbook or a CSV file.")
        limits.check_bytes(path.name, path.stat().st_size, limits.MOST_UNPACKED)
        return path.read_bytes()
    except OSError as error:
        raise refuse(path, f"the file cannot be read ({error.strerror})", "Close it elsewhere and try again.") from None


def _encrypted(path: Path) -> InputError:
    return refuse(path.name, "the file is encrypted with a password", "Save a copy without the password and use that.")


def _load_package(path: Path, data: bytes) -> Book:
    with zipfile.ZipFile(io.BytesIO(data)) as package:
        names = package.namelist()
        if any(entry.flag_bits & _ENCRYPTED_ENTRY for entry in package.infolist()) or "encrypted-package" in names:
            raise _encrypted(path)
        if "[Content_Types].xml" in names and any(name.endswith("workbook.xml") for name in names):
            return replace(load_xlsx(path.name, package), data=data)
        limits.check_bytes(path.name, sum(entry.file_size for entry in package.infolist()), limits.MOST_UNPACKED)
        if "content.xml" not in names:
            raise refuse(path.name, "it is not a workbook that can be read", "Export it as .xlsx or .csv.")
        if "META-INF/manifest.xml" in names and b"encryption-data" in package.read("META-INF/manifest.xml"):
            raise _encrypted(path)
        limits.check_cells(path.name, ods_cells(package.read("content.xml")))
    return load_values(path.name, data)
