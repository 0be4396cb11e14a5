"""Whole builds of a designed rotation, for an invented site that is manned round the clock."""

from pathlib import Path
from typing import Any

from .measure import Rows, run, write_sheets

_STAFF_FOR_A_POST = 6


def rows(folder: Path) -> Rows:
    """For the table Designed rotations in a build."""
    for people in (20, 200):
        for hours in (12, 8):
            tables: dict[str, list[Any]] = {
                "Posts": [["Post", "From", "To", "Guards"], ["Desk", "07:00", "07:00", people // _STAFF_FOR_A_POST]],
                "Shifts": [["Start", "Hours"], *([f"{start}:00", hours] for start in range(7, 24, hours))],
                "Staff": [["Name"], *([f"Guard {number + 1}"] for number in range(people))],
                "Settings": [["Setting", "Value"], ["Pattern", "designed"], ["Training days", 0]],
            }
            done = run("build", write_sheets(folder / f"ring-{hours}-{people}.xlsx", tables), "--json")
            again = run("build", done.result["output"])
            seconds = f"{done.seconds:.1f}", f"{again.seconds:.1f}"
            yield hours, people, done.result["short_slots"], *seconds, round(done.megabytes)
