"""The record of what a new plan changed, and of what was typed that found no place."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from operator import eq

from ..clock import day_label
from ..codes import HOLIDAY, OFF, TRAINING
from ..period import Period
from ..row import Entry, Row
from ..schedule import Schedule

OFF_THE_ROSTER = "no longer on the roster"
# The highest share that is not shown as 100.0%.
_NEARLY_ALL = 0.999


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


def with_cleared_names(issued: Schedule, typed: Schedule) -> Schedule:
    """`typed` with the names that were only cleared put back: their people had been told of those rows' days."""
    on_the_tabs = {row.key for row in typed.rows}
    cleared = {row.id: row.name for row in issued.rows if row.key not in on_the_tabs}
    return typed.with_rows([replace(row, name=row.name or cleared.get(row.id, "")) for row in typed.rows])


def differences(prior: Schedule, schedule: Schedule, first_day: int) -> tuple[tuple[ChangeRow, ...], float]:
    """Who is affected, and the share of existing guards' planned cells that stay as they were."""
    period = schedule.period
    had_a_line = _guards_among(_still_on_lines(prior, period, first_day), prior, schedule)
    successors = _successors(had_a_line, schedule)
    since = _from(period, first_day)
    moves: list[ChangeRow] = []
    same = 0
    for was in had_a_line:
        row = successors.get(was.id)
        if not row:
            moves.append(ChangeRow(was.who, was.squad, since, was="on the roster", now="no longer needed"))
            continue
        before = [*row.plan[:first_day], *_plan_on(period, was, prior, row)[first_day:]]
        if schedule.has_own_days:
            # What is typed stands, whatever lies under it.
            before = [entry.plan if entry.edited else code for entry, code in zip(row.entries, before, strict=True)]
        same += sum(map(eq, before, row.plan))
        if row.squad != was.squad:
            moves.append(ChangeRow(row.who, row.squad, since, was=f"Squad {was.squad}", now=f"Squad {row.squad}"))
        moves += _changed_days(schedule, row, before)
    moves += _newcomers(schedule, successors.values())
    cells = period.days * len(had_a_line)
    kept_share = 1.0 if same == cells else min(same / cells, _NEARLY_ALL)
    return tuple(moves), kept_share


def _guards_among(rows: Iterable[Row], prior: Schedule, schedule: Schedule) -> list[Row]:
    """Not the open lines of `prior`, nor its nameless rows that a first Staff list leaves open."""
    open_now = {row.id for row in schedule.rows if schedule.is_open(row)}
    return [row for row in rows if row.name or not (prior.is_open(row) or row.id in open_now)]


def _from(period: Period, day: int) -> str:
    return f"from {day_label(period.on(day))}"


def _still_on_lines(prior: Schedule, period: Period, first_day: int) -> list[Row]:
    """The rows of `prior` that were to work a line in `period`, from its `first_day` on."""
    if prior.period.start != period.start:
        return [row for row in prior.rows if row.carries_on]
    return [row for row in prior.rows if row.carries_on or (row.stint and row.stint.days.stop > first_day)]


def _successors(earlier: Sequence[Row], schedule: Schedule) -> dict[str, Row]:
    """By the earlier row's ID: the new row that its person has come back on, or else the one with that ID."""
    on_lines = {row.id: row for row in schedule.rows if row.stint and not schedule.is_open(row)}
    earlier_ids = {was.id for was in earlier}
    new_rows = {row.key: row for row in on_lines.values() if row.id not in earlier_ids}
    return {was.id: row for was in earlier if (row := new_rows.get(was.key) or on_lines.get(was.id))}


def _newcomers(schedule: Schedule, successors: Iterable[Row]) -> Iterator[ChangeRow]:
    continuing = {row.id for row in successors}
    for row in schedule.rows:
        if row.stint and row.id not in continuing and not schedule.is_open(row):
            joins = _from(schedule.period, row.stint.days.start)
            yield ChangeRow(row.who, row.squad, joins, was="", now="new on the roster")


def _plan_on(period: Period, row: Row, prior: Schedule, successor: Row) -> list[str]:
    """What a row of `prior` was to work on the dates of `period`. A holiday on a date never issued is no change."""
    codes = []
    for on, planned_now in zip(period.dates, successor.plan, strict=True):
        day = prior.period.day_of(on)
        if 0 <= day < prior.period.days:
            codes.append(row.plan[day])
        else:
            code = prior.line_code(row.stint.line, day) if row.stint else OFF
            codes.append(HOLIDAY if code == TRAINING and planned_now == HOLIDAY else code)
    return codes


def _changed_days(schedule: Schedule, row: Row, before: Sequence[str]) -> Iterator[ChangeRow]:
    period, shown = schedule.period, schedule.codes.shown
    for (was, now), group in groupby(range(period.days), lambda day: (before[day], row.plan[day])):
        days = [day_label(period.on(day)) for day in group]
        if was != now:
            when = days[0] if len(days) == 1 else f"{days[0]} – {days[-1]}"
            yield ChangeRow(row.who, row.squad, when, shown(was), shown(now))
