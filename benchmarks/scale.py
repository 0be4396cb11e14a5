"""Each way to plan on its sample, at the usual size and at ten times that."""

import csv
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path
from typing import Any

from vlsched_xl.examples import EXAMPLES
from vlsched_xl.model.period import usual_start
from vlsched_xl.workbook.layout import COLUMNS

from .measure import Rows, run, write_sheets

_SIZES = (1, 10)
_LISTS_OF_PEOPLE = ("Staff", "Leave", "Requests")
_OWN_ROSTER_PEOPLE, _OWN_ROSTER_DAYS = 20, 28
_OWN_ROSTER_CYCLE = ["0700-1900"] * 4 + [""] * 4 + ["1900-0700"] * 4 + [""] * 4


def rows(folder: Path) -> Rows:
    """For the table Ten times the size."""
    for plan_by, example in (("squads", "zone1"), ("staff", "ward"), ("pattern", "dispatch")):
        for times in _SIZES:
            source = write_sheets(folder / f"{example}-x{times}.xlsx", _multiplied(example, times))
            yield plan_by, f"{example} ×{times}", *_figures(source)
    for times in _SIZES:
        source = folder / f"typed-x{times}.xlsx"
        run("new", source, "--from", _write_own_roster(source.with_suffix(".csv"), _OWN_ROSTER_PEOPLE * times))
        yield "typed", f"4 on 4 off ×{times}", *_figures(source)


def _figures(source: Path) -> Iterator[object]:
    first = run("build", source, "--json")
    built = first.result
    again, checked = run("build", built["output"]), run("check", built["output"], allowing_gaps=True)
    yield from (built["guards"], built["days"], built["short_slots"])
    yield from (f"{done.seconds:.1f}" for done in (first, again, checked))
    yield round(max(done.megabytes for done in (first, again, checked)))


def _multiplied(example: str, times: int) -> dict[str, list[Any]]:
    """So many times the minimums, and a copy of every person with their leave and requests."""
    tables: dict[str, list[Any]] = EXAMPLES[example]()
    for row in tables.get("Requirements", [])[1:]:
        row[1:] = [people * times for people in row[1:]]
    for post in tables.get("Posts", []):
        post[list(COLUMNS["Posts"]).index("Guards")] *= times
    for kind in set(_LISTS_OF_PEOPLE) & set(tables):
        tables[kind] = [[f"{name} {copy + 1}", *rest] for copy in range(times) for name, *rest in tables[kind]]
    for kind in set(COLUMNS) & set(tables):
        tables[kind].insert(0, list(COLUMNS[kind]))
    return tables


def _write_own_roster(path: Path, people: int) -> Path:
    """Four teams, from next Monday."""
    monday = usual_start(date.today(), _OWN_ROSTER_DAYS)
    days = range(_OWN_ROSTER_DAYS)
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["Name", *(monday + timedelta(day) for day in days)])
        for person in range(people):
            codes = [_OWN_ROSTER_CYCLE[(day + 4 * person) % len(_OWN_ROSTER_CYCLE)] for day in days]
            writer.writerow([f"Guard {person + 1}", *codes])
    return path
