"""`export`: hand-outs that reflect the scheduler's edits."""

from datetime import UTC, datetime
from pathlib import Path

from ..model.errors import refuse
from ..results import ExportResult
from ..workbook import saving
from ..workbook.handouts import CALENDAR_MARK, PAY_TABLE_MARK, calendars, pay_table
from .as_typed import open_as_typed


def export(path: Path, ics: Path | None, csv: Path | None) -> ExportResult:
    """See `vlsched_xl.export`."""
    typed = open_as_typed(path)
    files: dict[Path, bytes] = {}
    if csv:
        _check_ours(csv, PAY_TABLE_MARK)
        files[csv] = pay_table(typed.schedule, typed.inputs)
    if ics:
        saving.make_folder(ics)
        for name, content in calendars(typed.schedule, typed.inputs, datetime.now(UTC).replace(microsecond=0)):
            _check_ours(ics / name, CALENDAR_MARK)
            files[ics / name] = content
    for file, content in files.items():
        saving.save(file, content, saving.stamp(file), backup=False)
    notes = typed.notes
    if unknown := typed.schedule.unknown_codes():
        notes += (f"Blank or unknown codes, exported as no duty: {len(unknown)}.",)
    return ExportResult(files=tuple(files), read=typed.read, notes=notes)


def _check_ours(file: Path, mark: bytes) -> None:
    saving.check_writable(file)
    if (beginning := saving.beginning(file)) and mark not in beginning:
        raise refuse(
            file, "this file exists and is not an earlier export, so it will not be overwritten", "Name another."
        )
