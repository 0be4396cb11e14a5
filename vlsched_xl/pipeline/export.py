"""`export`: hand-outs that reflect the scheduler's edits."""

from datetime import UTC, datetime
from pathlib import Path

from ..model.errors import refuse
from ..results import ExportResult
from ..workbook import saving
from ..workbook.handouts import CALENDAR_MARK, PAY_TABLE_MARK, calendars, pay_table
from .current import open_current
from .needs import period_tariff


def export(path: Path, ics: Path | None, csv: Path | None) -> ExportResult:
    current = open_current(path)
    files: dict[Path, bytes] = {}
    if csv:
        _check_ours(csv, PAY_TABLE_MARK)
        files[csv] = pay_table(current.schedule, current.inputs, period_tariff(current.inputs))
    if ics:
        saving.make_folder(ics)
        for name, content in calendars(current.schedule, current.inputs, datetime.now(UTC).replace(microsecond=0)):
            _check_ours(ics / name, CALENDAR_MARK)
            files[ics / name] = content
    for file, content in files.items():
        saving.save(file, content, saving.stamp(file), backup=False)
    notes = current.notes
    if unknown := current.schedule.unknown_codes():
        notes += (f"Blank or unknown codes, exported as no duty: {len(unknown)}.",)
    return ExportResult(files=tuple(files), read=current.read, notes=notes)


def _check_ours(file: Path, mark: bytes) -> None:
    saving.check_writable(file)
    if (beginning := saving.beginning(file)) and mark not in beginning:
        raise refuse(
            file, "this file exists and is not an earlier export, so it will not be overwritten", "Name another."
        )
