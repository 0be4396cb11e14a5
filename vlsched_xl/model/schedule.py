"""One period's schedule: the roster on real dates, with names and whatever the scheduler typed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from .clock import HOUR, PERIOD_DAYS, hours
from .codes import HOLIDAY, OFF, TRAINING, is_absence, is_known, parse_duty
from .roster import Roster, squad_order
from .rules import Breach, breaches, is_part_time, longest_shift, paid_work
from .settings import Settings

ALL_OFF = (OFF,) * PERIOD_DAYS


@dataclass(frozen=True)
class Row:
    """A guard on a squad tab. `plan` is what was issued; `cells` is what stands there now."""

    id: str
    squad: str
    name: str
    plan: tuple[str, ...]
    cells: tuple[str, ...]
    # What the Leave sheet put in each cell, if it names this guard.
    booked: tuple[str, ...] = ()

    def shown(self, day: int) -> str:
        """The cell as it was written; anything else there is an edit."""
        return (self.booked and self.booked[day]) or self.plan[day]

    @property
    def training(self) -> int:
        return longest_shift(self.plan)

    @property
    def who(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id


@dataclass(frozen=True)
class Schedule:
    start: date
    roster: Roster
    rows: tuple[Row, ...]
    # By ID, the 14 days before: as worked if this `follows` a period, or else as planned in this one.
    before: Mapping[str, tuple[str, ...]]
    follows: bool = False

    def date(self, day: int) -> date:
        return self.start + timedelta(day)

    @cached_property
    def after(self) -> dict[str, tuple[str, ...]]:
        """By ID, the next period as planned."""
        return {line.id: line.codes for line in self.roster.lines}

    def squads(self) -> dict[str, list[Row]]:
        found: dict[str, list[Row]] = {name: [] for name in self.roster.squads()}
        for row in self.rows:
            found.setdefault(row.squad, []).append(row)
        return {name: found[name] for name in sorted(found, key=squad_order)}

    def open_lines(self) -> int:
        """Rows with duties but no name."""
        return sum(
            not row.name and any(parse_duty(code) or code in (TRAINING, HOLIDAY) for code in row.cells)
            for row in self.rows
        )

    def unknown_codes(self) -> list[tuple[Row, int]]:
        return [(row, day) for row in self.rows for day, code in enumerate(row.cells) if not is_known(code)]

    def breaches(self, row: Row, cells: Sequence[str], settings: Settings) -> list[Breach]:
        """Rest, days in a row and hold-overs, also over both ends of the period."""
        onward = [*cells, *self.after.get(row.id, ())[: settings.max_days_in_a_row]]
        found = breaches(onward, settings, self.before.get(row.id, ()), row.training)
        return [breach._replace(day=min(breach.day, PERIOD_DAYS - 1)) for breach in found]

    def broken_rules(self, settings: Settings) -> Iterator[tuple[Row, Breach]]:
        known: dict[tuple[object, ...], list[Breach]] = {}
        for row in self.rows:
            if (key := (row.cells, row.plan, self.before.get(row.id), self.after.get(row.id))) not in known:
                known[key] = [*self.breaches(row, row.cells, settings), *_hours_breach(row, settings)]
            yield from ((row, breach) for breach in known[key])


def _hours_breach(row: Row, settings: Settings) -> Iterator[Breach]:
    """An absence counts as the duty that it replaced; a blank or an extra day off does not."""

    def minutes(codes: Sequence[str]) -> int:
        return sum(spell.end - spell.start for spell in paid_work(codes, settings, row.training))

    if row.cells != row.plan and not is_part_time(row.plan):
        credited = [planned if is_absence(cell) else cell for cell, planned in zip(row.cells, row.plan, strict=True)]
        due = min(settings.period_minutes, minutes(row.plan))
        if minutes(credited) < due:
            day = next(day for day in range(PERIOD_DAYS) if credited[day] != row.plan[day])
            yield Breach(day, "hours", f"{hours(minutes(credited))} hours in the period, under {hours(due)}")


def overtime_hours(row: Row) -> float:
    """Hold-overs and call-ins so far, as a measure of whose turn it is."""
    duties = ((duty, planned) for cell, planned in zip(row.cells, row.plan, strict=True) if (duty := parse_duty(cell)))
    return sum(duty.hold + duty.length * (planned == OFF) for duty, planned in duties) / HOUR
