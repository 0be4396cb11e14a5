"""Issue a roster for a period, carrying over what the scheduler typed on the one before."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import groupby

from .clock import PERIOD_DAYS, day_label
from .codes import HOLIDAY, OFF, TRAINING, is_absence, parse_duty
from .inputs import Inputs
from .people import Leave
from .roster import Roster
from .rules import breaches
from .schedule import ALL_OFF, Row, Schedule
from .spelling import name_key


@dataclass(frozen=True)
class Change:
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
    moves: tuple[Change, ...] = ()
    misfits: tuple[Change, ...] = ()


def first_open_day(inputs: Inputs, today: date) -> int:
    """Days before this one never change."""
    return min(max(((inputs.settings.replan_from or today) - inputs.start).days, 0), PERIOD_DAYS)


class Issue:
    """`schedule` is the result, and `misfits` lists the edits that could not be kept."""

    def __init__(
        self, inputs: Inputs, roster: Roster, names: Mapping[str, str], prior: Schedule | None, first_day: int
    ) -> None:
        self.inputs, self.prior, self.first_day = inputs, prior, first_day
        self.offset = (inputs.start - prior.start).days if prior else 0
        self.has_holiday = bool(inputs.settings.holidays.among(inputs.dates))
        self.misfits: list[Change] = []
        self.unplaced_leave: list[Leave] = []
        old = {row.id: row for row in prior.rows} if prior else {}
        old_lines = {line.id: line for line in prior.roster.lines} if prior else {}
        rows = []
        for line in roster.lines:
            was, was_line = old.get(line.id), old_lines.get(line.id)
            # A row that was moved to another tab by hand stays there.
            squad = was.squad if was and was_line and was_line.squad == line.squad else line.squad
            codes = was.plan if was and was_line == line and not self.offset else line.codes
            rows.append(self._planned(Row(line.id, squad, names.get(line.id, ""), codes, codes), was))
        placed, named = {row.id for row in rows}, set(map(name_key, names.values()))
        for was in (row for row in old.values() if row.id not in placed):
            codes = was.plan if was.id not in old_lines and not self.offset else ALL_OFF
            row = self._planned(
                Row(was.id, was.squad, "" if name_key(was.name) in named else was.name, codes, codes), was
            )
            by_hand = was.id not in old_lines and abs(self.offset) < PERIOD_DAYS
            if by_hand or any(code != OFF for code in row.plan):
                rows.append(row)
            else:
                self._drop_edits(was, range(PERIOD_DAYS), "no longer on the roster")
        order = {guard: index for index, guard in enumerate(old)}
        rows.sort(key=lambda row: order.get(row.id, len(order)))
        before, follows = self._before(roster)
        self.schedule = Schedule(inputs.start, roster, tuple(rows), before, follows)
        bookings = self._bookings(rows)
        edited = (self._edited(row, old.get(row.id), bookings.get(row.id, {})) for row in rows)
        self.schedule = replace(self.schedule, rows=tuple(edited))

    def _old_day(self, day: int) -> int | None:
        return day + self.offset if self.prior and 0 <= day + self.offset < PERIOD_DAYS else None

    def _planned(self, row: Row, was: Row | None) -> Row:
        swap = {TRAINING: HOLIDAY} if self.has_holiday else {HOLIDAY: TRAINING}
        plan = tuple(
            (was.plan[old_day] if was else OFF)
            if day < self.first_day and (old_day := self._old_day(day)) is not None
            else swap.get(code, code)
            for day, code in enumerate(row.plan)
        )
        if self.first_day and was and row.plan != was.plan:
            plan = self._joined_legally(plan, row.training)
        return replace(row, plan=plan, cells=plan)

    def _joined_legally(self, plan: tuple[str, ...], training: int) -> tuple[str, ...]:
        """Where a new line follows the days worked on an old one, a duty that comes too soon becomes a day off."""
        for breach in breaches(plan, self.inputs.settings, training=training):
            if breach.day >= self.first_day and breach.rule != "hold-over":
                return self._joined_legally((*plan[: breach.day], OFF, *plan[breach.day + 1 :]), training)
        return plan

    def _before(self, roster: Roster) -> tuple[dict[str, tuple[str, ...]], bool]:
        prior, offset = self.prior, self.offset
        if prior and 0 < offset <= PERIOD_DAYS:
            return {r.id: (*prior.before.get(r.id, ALL_OFF), *r.cells)[offset:][:PERIOD_DAYS] for r in prior.rows}, True
        if prior and not offset and (prior.follows or self.first_day):
            return dict(prior.before), prior.follows
        return {line.id: line.codes for line in roster.lines}, False

    def _bookings(self, rows: Sequence[Row]) -> dict[str, dict[int, str]]:
        """The Leave sheet's codes by guard and day."""
        ids = {name_key(row.id): row.id for row in rows} | {name_key(row.name): row.id for row in rows if row.name}
        found: dict[str, dict[int, str]] = {}
        for leave in self.inputs.leave:
            days = {day: leave.code for day, on in enumerate(self.inputs.dates) if leave.first <= on <= leave.last}
            if name_key(leave.person) in ids:
                found.setdefault(ids[name_key(leave.person)], {}).update(days)
            elif days:
                self.unplaced_leave.append(leave)
        return found

    def _edited(self, row: Row, was: Row | None, booked: Mapping[int, str]) -> Row:
        cells = [booked.get(day, code) for day, code in enumerate(row.plan)]
        row = replace(row, booked=tuple(booked.get(day, "") for day in range(PERIOD_DAYS)) if booked else ())
        if not was:
            return replace(row, cells=tuple(cells))
        left = self.prior and was.id in self.prior.after and row.id not in self.schedule.after
        if left or (was.name and name_key(was.name) != name_key(row.name)):
            was = self._without_future(was)
        outside = [day for day in range(PERIOD_DAYS) if not 0 <= day - self.offset < PERIOD_DAYS]
        self._drop_edits(was, outside, "the date is outside the period")
        doubtful = []
        for day in range(PERIOD_DAYS):
            old_day = self._old_day(day)
            if old_day is None or (typed := was.cells[old_day]) in (was.shown(old_day), cells[day]):
                continue
            newly_booked = day in booked and was.shown(old_day) != booked[day]
            replanned = _kind(was.plan[old_day]) != _kind(row.plan[day])
            if is_absence(typed) or not (newly_booked or (replanned and parse_duty(typed))):
                cells[day] = typed
            elif newly_booked:
                self._drop_edits(was, [old_day], f"{booked[day]} is booked on the Leave sheet")
            elif row.plan[day] == OFF:
                cells[day] = typed
            else:
                self._drop_edits(was, [old_day], f"now planned for {row.plan[day]}")
            if cells[day] == typed and parse_duty(typed) and day >= self.first_day and row.plan != was.plan:
                doubtful.append(day)
        return replace(row, cells=self._rested(row, was, cells, doubtful))

    def _without_future(self, was: Row) -> Row:
        """For a person who is off the line: what is past stays, and the rest no longer applies."""
        first = self.first_day + self.offset
        self._drop_edits(was, range(first, PERIOD_DAYS + min(self.offset, 0)), "no longer on the roster")
        return replace(was, cells=tuple(code if day < first else was.shown(day) for day, code in enumerate(was.cells)))

    def _rested(self, row: Row, was: Row, cells: list[str], doubtful: list[int]) -> tuple[str, ...]:
        """Give up typed duties that were legal on the old line and are not on the new one."""
        assert self.prior
        settings = self.inputs.settings
        allowed = len(self.prior.breaches(was, was.cells, settings)) if doubtful else 0
        for day in doubtful:
            without = [*cells[:day], row.shown(day), *cells[day + 1 :]]
            found = len(self.schedule.breaches(row, cells, settings))
            if found > allowed and len(self.schedule.breaches(row, without, settings)) < found:
                cells = without
                self._drop_edits(was, [day + self.offset], "it would break a rest rule on the new line")
        return tuple(cells)

    def _drop_edits(self, was: Row, days: Sequence[int], reason: str) -> None:
        assert self.prior
        for day in days:
            if 0 <= day < PERIOD_DAYS and was.cells[day] != was.shown(day):
                when = day_label(self.prior.date(day))
                self.misfits.append(Change(was.who, was.squad, when, was.cells[day] or "blank", reason))


def _kind(code: str) -> str:
    """Training and the holiday that replaces it are the same plan."""
    return TRAINING if code == HOLIDAY else code


def differences(prior: Schedule, schedule: Schedule, first_day: int) -> tuple[tuple[Change, ...], float]:
    """Who is affected, and the share of existing guards' planned cells that stay as they were."""
    offset = (schedule.start - prior.start).days
    carried = {line.id: line.codes for line in prior.roster.moved(offset).lines}
    old, new = {row.id: row for row in prior.rows}, {row.id: row for row in schedule.rows}
    moves: list[Change] = []
    same = 0
    for guard, was in old.items():
        if guard in carried and guard not in schedule.after:
            moves.append(Change(was.who, was.squad, _from(schedule, first_day), "on the roster", "no longer needed"))
        elif guard in carried:
            row, before = new[guard], carried[guard] if offset else was.plan
            same += sum(_kind(a) == _kind(b) for a, b in zip(before, row.plan, strict=True))
            if row.squad != was.squad:
                moves.append(
                    Change(row.who, row.squad, _from(schedule, first_day), f"Squad {was.squad}", f"Squad {row.squad}")
                )
            moves += _cell_changes(schedule, row, before)
    for guard in (guard for guard in schedule.after if guard not in carried):
        moves.append(Change(new[guard].who, new[guard].squad, _from(schedule, first_day), "", "new on the roster"))
    return tuple(moves), same / (PERIOD_DAYS * len(carried))


def _from(schedule: Schedule, day: int) -> str:
    return f"from {day_label(schedule.start + timedelta(day))}"


def _cell_changes(schedule: Schedule, row: Row, before: Sequence[str]) -> Iterator[Change]:
    for (was, now), group in groupby(range(PERIOD_DAYS), lambda day: (before[day], row.plan[day])):
        days = [day_label(schedule.date(day)) for day in group]
        if _kind(was) != _kind(now):
            yield Change(row.who, row.squad, days[0] if len(days) == 1 else f"{days[0]} – {days[-1]}", was, now)
