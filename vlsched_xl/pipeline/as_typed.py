"""A built workbook as it stands now, for the commands that change nothing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from ..model.agreed import broken_by_the_pattern
from ..model.calendar_entries import CalendarEntry
from ..model.errors import refuse
from ..model.inputs import Inputs
from ..model.minimum import NOT_RECORDED, Minimum, Opening
from ..model.period import Period
from ..model.post_plan import StandsByPerson
from ..model.schedule import Schedule
from ..model.settings import TYPED
from ..planners.typed.laying import Laying
from ..workbook.layout import REQUIREMENTS
from .file_names import schedule_for
from .minimum import as_inputs_stand, keeping_the_past, past_minimum_notes
from .receipt import what_was_read
from .relief import Relief
from .sources import open_file


@dataclass(frozen=True, kw_only=True)
class ScheduleAsTyped:
    inputs: Inputs
    # By person and date. It has rows of its own for days that a build would move off the tabs' rows.
    schedule: Schedule
    ids_on_the_tabs: frozenset[str]
    earlier_entries: Sequence[CalendarEntry]
    posts_stood: StandsByPerson
    read: str
    notes: tuple[str, ...]
    # Those of the notes that qualify an "all covered".
    cautions: tuple[str, ...]


def open_as_typed(path: Path) -> ScheduleAsTyped:
    """Posts, people and leave that changed since the last build count here, although the formulas only warn of them."""
    opened = open_file(path)
    if not opened.stored or not opened.typed:
        built = schedule_for(path)
        remedy = f"Use its schedule, {built.name}." if built.exists() else "Build it, and use the file that is written."
        raise refuse(path.name, "this is an input, not a built schedule", remedy)
    typed, reading = opened.typed, opened.read({}, date.today())
    inputs = reading.inputs
    _check_same_period(inputs.period, typed.period)
    if reading.unlisted:
        raise refuse(REQUIREMENTS, f"it gives no minimum for {reading.unlisted}", "Put the numbers back, or type 0.")

    settled = opened.settled(inputs)
    assert settled
    schedule = settled.with_leave(inputs.leave)
    on_codes: list[str] = []
    if inputs.plan_by == TYPED and schedule.has_own_days:
        laying = Laying(inputs)
        if schedule.brought:
            schedule = replace(schedule, brought=laying.with_former_codes(schedule.brought, schedule))
        schedule, _ = laying.on(schedule)
        on_codes += laying.on_former_codes(schedule)
    relief = Relief(inputs, opened.stored.solved).expected()
    if schedule.first_open_day or schedule.history.known:
        minimum = keeping_the_past(inputs, relief, typed, schedule.first_open_day)
    else:
        minimum = as_inputs_stand(inputs, relief)
    schedule = replace(schedule, minimum=minimum)

    cautions = (*opened.cautions, *inputs.cautions)
    notes = [*reading.notes, *cautions, *settled.notes, *on_codes, *past_minimum_notes(inputs, relief, schedule)]
    notes += broken_by_the_pattern(schedule.roster.given_pattern, schedule.period, inputs.settings)
    other_posts = typed.minimum != NOT_RECORDED and _posts(minimum) != _posts(typed.minimum)
    if other_posts or _as_seen(schedule) != _as_seen(typed):
        what = "The Roster, posts" if inputs.typed else "Posts"
        notes.append(
            f"{what}, people or booked leave have changed. That is counted here; build again to update the workbook."
        )
    return ScheduleAsTyped(
        inputs=inputs,
        schedule=schedule,
        ids_on_the_tabs=frozenset(row.id for row in typed.rows),
        earlier_entries=opened.calendar_entries(),
        posts_stood=opened.stored.posts_stood,
        read=what_was_read(path.name, inputs),
        notes=tuple(notes),
        cautions=cautions,
    )


def _posts(minimum: Minimum) -> list[tuple[Opening, str]]:
    return sorted((opening.unnamed, opening.skill) for opening in minimum.openings)


def _as_seen(schedule: Schedule) -> list[object]:
    return [(row.key, row.cells, schedule.people.named(row.name).licences) for row in schedule.rows]


def _check_same_period(asked: Period, built: Period) -> None:
    remedy = "Build again first, or put it back."
    if asked.start != built.start:
        cause = f"it is {asked.start} now, but the squad tabs start on {built.start}"
        raise refuse("Settings (Start date)", cause, remedy)
    if asked.days != built.days:
        cause = f"it gives {asked.days} days now, but the squad tabs have {built.days}"
        raise refuse("Settings (Period days)", cause, remedy)
    if asked.pay_weekday != built.pay_weekday:
        raise refuse("Settings (Pay week starts)", "it has changed since the last build", remedy)
