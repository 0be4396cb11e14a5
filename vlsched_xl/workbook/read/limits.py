"""How large a file may be. Each limit is checked before the work it guards."""

from typing import NamedTuple

from ...model.errors import InputError, refuse

MEGABYTE = 1_000_000
MOST_UNPACKED = 100 * MEGABYTE
MOST_TEXT = 5 * MEGABYTE
MOST_CELLS = 400_000


class Limits(NamedTuple):
    """On an .xlsx package."""

    unpacked: int
    # Strings and styles are parsed whole, so they get less room than a sheet whose empty rows can be skipped.
    shared: int
    cells: int
    sheets: int


TO_READ = Limits(unpacked=MOST_UNPACKED, shared=15 * MEGABYTE, cells=MOST_CELLS, sheets=1_000)
# What we write must still be read once a spreadsheet program has saved it, in its own wordier XML.
TO_WRITE = TO_READ._replace(
    unpacked=TO_READ.unpacked * 7 // 10, shared=TO_READ.shared * 7 // 15, cells=TO_READ.cells * 9 // 10
)


def too_large(name: str, what: str) -> InputError:
    return refuse(name, f"the file is too large: {what}", "Copy the scheduling sheets into a new workbook.")


def check_cells(name: str, cells: int, limit: int = MOST_CELLS) -> None:
    if cells > limit:
        raise too_large(name, f"it has over {limit:,} cells")


def check_bytes(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise too_large(name, f"it holds {size / MEGABYTE:,.1f} MB of data, and the limit is {limit // MEGABYTE} MB")
