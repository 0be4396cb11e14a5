"""The record of what a new plan changed, and of what was typed that found no place."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from ..clock import day_label
from ..codes import OFF
from ..period import Period
from ..row import Entry, Row
from ..schedule import Schedule
from ..timeline import holiday_as_training

OFF_THE_ROSTER = "no longer on the roster"


@dataclass(frozen=True)
class ChangeRow:
    """A row of the Changes sheet. For a misfit, `was` is what was typed and `now` is why it was not kept."""

    who: str
    squad: str
    when: str
    was: str
    now: str


@dataclass(frozen=True)
class Changes:
    """What the latest change of roster did, and everything typed that found no place."""

    cost_before: float | None = None
    cost_after: float | None = None
    kept_share: float = 1.0
    moves: tuple[ChangeRow, ...] = ()
    misfits: tuple[ChangeRow, ...] = ()


def misfits_of(row: Row, on: date, entry: Entry, reason: str) -> Iterator[ChangeRow]:
    """Whatever was typed or noted in an entry that is given up."""
    if entry.edited:
        yield ChangeRow(who=row.who, squad=row.squad, when=day_label(on), was=entry.cell or "blank", now=reason)
    if entry.note:
        yield ChangeRow(who=row.who, squad=row.squad, when=f"note on {on}", was=entry.note, now=reason)


def differences(prior: Schedule, schedule: Schedule, first_day: int) -> tuple[tuple[ChangeRow, ...], float]:
    """Who is affected, and the share of existing guards' planned cells that stay as they were."""
    period = schedule.period
    days_later = prior.period.day_of(period.start)
    on_lines = (row for row in prior.rows if row.stint and (row.carries_on or not days_later))
    had_a_line = {row.id: row for row in on_lines if row.stint and (row.carries_on or row.stint.days.stop > first_day)}
    has_a_line = {row.id: row for row in schedule.rows if row.stint}
    since = f"from {day_label(period.on(first_day))}"
    moves: list[ChangeRow] = []
    same = 0
    for was in had_a_line.values():
        row = has_a_line.get(was.id)
        if not row:
            moves.append(ChangeRow(was.who, was.squad, since, was="on the roster", now="no longer needed"))
            continue
        before = [*row.plan[:first_day], *_plan_on(period, was, prior)[first_day:]]
        for day, entry in enumerate(row.entries if schedule.has_own_days else ()):
            if entry.edited:
                before[day] = entry.plan  # what is typed stands, whatever lies under it
        same += sum(_alike(old, new) for old, new in zip(before, row.plan, strict=True))
        if row.squad != was.squad:
            moves.append(ChangeRow(row.who, row.squad, since, was=f"Squad {was.squad}", now=f"Squad {row.squad}"))
        moves += _changed_days(schedule, row, before)
    for row in has_a_line.values():
        if row.stint and row.id not in had_a_line:
            joins = f"from {day_label(period.on(row.stint.days.start))}"
            moves.append(ChangeRow(row.who, row.squad, joins, was="", now="new on the roster"))
    return tuple(moves), same / (period.days * len(had_a_line)) if had_a_line else 1.0


def _plan_on(period: Period, row: Row, prior: Schedule) -> list[str]:
    """What a row of `prior` was to work on the dates of `period`."""
    codes = []
    for on in period.dates:
        day = prior.period.day_of(on)
        if 0 <= day < prior.period.days:
            codes.append(row.plan[day])
        else:
            codes.append(prior.line_code(row.stint.line, day) if row.stint else OFF)
    return codes


def _alike(one: str, other: str) -> bool:
    return holiday_as_training(one) == holiday_as_training(other)


def _changed_days(schedule: Schedule, row: Row, before: Sequence[str]) -> Iterator[ChangeRow]:
    period, shown = schedule.period, schedule.codes.shown
    for (was, now), group in groupby(range(period.days), lambda day: (before[day], row.plan[day])):
        days = [day_label(period.on(day)) for day in group]
        if not _alike(was, now):
            when = days[0] if len(days) == 1 else f"{days[0]} – {days[-1]}"
            yield ChangeRow(row.who, row.squad, when, shown(was), shown(now))
