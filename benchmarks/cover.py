"""Cover where there is a great deal to cover, under a short Time limit and the usual one."""

import random
from datetime import datetime
from pathlib import Path

import openpyxl

from .measure import Rows, run, write_sheets

_STAFF, _POSTS, _DAYS = 1_000, 170, 14
_SHARE_SICK = 0.3


def rows(folder: Path) -> Rows:
    """For the table Cover in time."""
    for plan_by in ("staff", "squads", "pattern"):
        for limit in (5, 60):
            built = run("build", _site(folder / f"{plan_by}-{limit}.xlsx", plan_by, limit), "--json")
            _type_sick(built.result["output"])
            checked = run("check", built.result["output"], "--json", allowing_gaps=True)
            proposals, finished = len(checked.result["cover"]), "no" if checked.result["cover_stopped_at"] else "yes"
            yield plan_by, limit, f"{built.seconds:.0f}", f"{checked.seconds:.0f}", proposals, finished


def _site(path: Path, plan_by: str, limit: int) -> Path:
    values = {"Plan by": plan_by, "Time limit": limit, "Period days": _DAYS, "Scheme": "Three", "Training days": 0}
    values |= {"Leave allowance": 0, "Sick allowance": 0} | ({"Pattern": "Continental"} if plan_by == "pattern" else {})
    return write_sheets(
        path,
        {
            "Posts": [["Post", "Days", "From", "To", "Guards"], ["Gate", "Daily", "06:00", "06:00", _POSTS]],
            "Shifts": [["Scheme", "Start", "Hours"], *(["Three", start, 8] for start in ("06:00", "14:00", "22:00"))],
            "Staff": [["Name", "Hours a week"], *([f"Guard {number}", 32] for number in range(_STAFF))],
            "Settings": [["Setting", "Value"], *values.items()],
        },
    )


def _type_sick(path: str) -> None:
    book, dice = openpyxl.load_workbook(path), random.Random(0)
    for sheet in (sheet for sheet in book if sheet.title.startswith("Squad ")):
        lines = list(sheet.iter_rows())
        top = next(number for number, line in enumerate(lines) if "ID" in [cell.value for cell in line])
        days = [place for place, cell in enumerate(lines[top]) if isinstance(cell.value, datetime)]
        for cell in (line[day] for line in lines[top + 1 :] for day in days):
            if str(cell.value)[:4].isdigit() and dice.random() < _SHARE_SICK:
                cell.value = "SICK"
    book.save(path)
