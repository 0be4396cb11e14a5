"""A built workbook as it stands now, for the commands that change nothing."""

from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from ..model.clock import PERIOD_DAYS
from ..model.demand import Demand
from ..model.edits import Issue
from ..model.errors import refuse
from ..model.inputs import Inputs
from ..model.schedule import Schedule
from ..optimize.solver import Deadline
from ..workbook.layout import REQUIREMENTS
from .needs import digest, minimum_of, with_relief_solved
from .sources import open_file, what_was_read


@dataclass(frozen=True)
class Current:
    inputs: Inputs
    schedule: Schedule
    minimum: Demand
    read: str
    notes: tuple[str, ...]


def open_current(path: Path) -> Current:
    """Posts and leave typed since the last build count here, although the formulas only warn of them."""
    opened = open_file(path)
    if not opened.state or not opened.schedule:
        raise refuse(
            path.name, "this is an input, not a built schedule", "Build it, and name the file that the build writes."
        )
    typed, reading = opened.schedule, opened.read({}, date.today())
    inputs, notes = reading.inputs, reading.notes
    if inputs.start != typed.start:
        cause = f"it is {inputs.start} now, but the squad tabs start on {typed.start}"
        raise refuse("Settings (Start date)", cause, "Build again first, or put the date back.")
    if reading.unlisted:
        raise refuse(REQUIREMENTS, f"it gives no minimum for {reading.unlisted}", "Put the numbers back, or type 0.")
    relief = with_relief_solved(inputs, opened.state.solved, Deadline(inputs.settings.time_limit)).relief
    names = {row.id: row.name for row in typed.rows if row.id in typed.after}
    booked = {row.id: row.cells for row in Issue(inputs, typed.roster, names, typed, PERIOD_DAYS).schedule.rows}
    schedule = replace(typed, rows=tuple(replace(row, cells=booked.get(row.id, row.cells)) for row in typed.rows))
    if schedule.rows != typed.rows or digest(inputs.posts) != opened.state.solved.keys.get("posts"):
        notes.append(
            "Posts or booked leave have changed or moved. That is counted here; build again to update the workbook."
        )
    return Current(inputs, schedule, minimum_of(inputs, relief), what_was_read(path.name, inputs), tuple(notes))
