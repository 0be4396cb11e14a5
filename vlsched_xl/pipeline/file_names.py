"""The usual names of a site's files: its input, its first schedule, and those of the periods after."""

import glob
import re
from datetime import date
from pathlib import Path

SUFFIX = ".xlsx"
_SCHEDULE = "-schedule"
_START = re.compile(r"-\d{4}-\d\d-\d\d$")


def schedule_for(source: Path) -> Path:
    """Of an input."""
    return source.with_name(f"{source.stem}{_SCHEDULE}{SUFFIX}")


def period_after(schedule: Path, start: date) -> Path:
    return schedule.with_name(f"{_START.sub('', schedule.stem)}-{start}{SUFFIX}")


def input_of(schedule: Path) -> Path | None:
    """The file that a first schedule is named after, if there is one."""
    if not schedule.stem.endswith(_SCHEDULE):
        return None
    stem = schedule.stem.removesuffix(_SCHEDULE)
    beside = sorted(schedule.parent.glob(f"{glob.escape(stem)}.*"))
    return next((file for file in beside if _is_input(file, stem)), None)


def _is_input(file: Path, stem: str) -> bool:
    return file.stem == stem and file.suffix.lower() in (SUFFIX, ".xlsm", ".xls", ".ods", ".csv")


def period_before(schedule: Path) -> Path | None:
    """The latest of the site's schedules whose name has an earlier date, or none."""
    site = _START.sub("", schedule.stem)
    beside = schedule.parent.glob(f"{glob.escape(site)}*{SUFFIX}")
    earlier = [file for file in beside if _START.sub("", file.stem) == site and file.stem < schedule.stem]
    return max(earlier, key=lambda file: file.stem, default=None)
