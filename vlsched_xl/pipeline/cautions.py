"""Why a file, as it is read, may lack something that the scheduler has typed."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..workbook import saving
from .file_names import input_of, period_before


def on_the_file(path: Path) -> Iterator[str]:
    if saving.lock_file(path):
        yield f"{path.name} is open in Excel or LibreOffice. What you have typed there counts only once it is saved."
    if (source := input_of(path)) and _was_saved_after(source, path):
        yield f"{source.name} was saved after this schedule. What changed there counts only once you build that file."
    if (before := period_before(path)) and _was_saved_after(before, path):
        yield (
            f"{before.name} was saved after this period. If its last days changed, that counts here only once you "
            "build its next period again."
        )


def _was_saved_after(one: Path, other: Path) -> bool:
    with suppress(OSError):
        return one.stat().st_mtime_ns > other.stat().st_mtime_ns
    return False
