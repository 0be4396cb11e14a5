"""How large a file may be. Each limit is far above real use, and is checked before the work it guards."""

from ...model.errors import InputError, refuse

MEGABYTE = 1_000_000
MOST_UNPACKED = 100 * MEGABYTE
# Strings and styles are parsed whole, so they get less room than a sheet whose empty rows can be skipped.
MOST_SHARED = 15 * MEGABYTE
MOST_TEXT = 5 * MEGABYTE
MOST_CELLS = 400_000
MOST_SHEETS = 1_000


def too_large(name: str, what: str) -> InputError:
    return refuse(name, f"the file is too large: {what}", "Copy the scheduling sheets into a new workbook.")


def check_cells(name: str, cells: int) -> None:
    if cells > MOST_CELLS:
        raise too_large(name, f"it has over {MOST_CELLS:,} cells")


def check_bytes(name: str, size: int, limit: int) -> None:
    if size > limit:
        raise too_large(name, f"it holds {size / MEGABYTE:,.0f} MB of data, and the limit is {limit // MEGABYTE} MB")
