"""Whole builds by pattern, for an invented site that is manned round the clock."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .measure import run, write_sheets

_STAFF_FOR_A_POST = 6
_PLANS = (("2-2-3", 12), ("designed", 12), ("designed", 8))


def rows(folder: Path) -> Iterator[tuple[object, ...]]:
    """For the table Builds by pattern."""
    for people in (20, 200):
        for pattern, hours in _PLANS:
            tables: dict[str, list[Any]] = {
                "Posts": [["Post", "From", "To", "Guards"], ["Desk", "07:00", "07:00", people // _STAFF_FOR_A_POST]],
                "Shifts": [["Start", "Hours"], *([f"{start}:00", hours] for start in range(7, 24, hours))],
                "Staff": [["Name"], *([f"Guard {number + 1}"] for number in range(people))],
                "Settings": [["Setting", "Value"], ["Pattern", pattern], ["Training days", 0]],
            }
            done = run("build", write_sheets(folder / f"{pattern}-{hours}-{people}.xlsx", tables), "--json")
            again = run("build", done.result["output"])
            seconds = f"{done.seconds:.1f}", f"{again.seconds:.1f}"
            yield pattern, hours, people, done.result["short_slots"], *seconds, round(done.megabytes)
