"""Hold a schedule's rows to the rules, person by person and across both ends of the period."""

from collections.abc import Hashable, Iterator, Sequence

from . import rules
from .clock import day_label, hours
from .codes import OFF, is_duty
from .period import CYCLE_DAYS
from .row import Entry, Row
from .rules import RULES_FOR_ANY_DUTY, RULES_FOR_THE_PLAN, Breach, Rule
from .schedule import Schedule
from .settings import Settings
from .timeline import Timeline, holiday_as_training, is_part_time, paid_spells, spells_of


class Judge:
    def __init__(self, schedule: Schedule, settings: Settings) -> None:
        self.schedule = schedule
        self.settings = settings
        self._reach = max(1, rules.reach(settings))

    def broken_rules(self) -> Iterator[tuple[Row, Breach]]:
        """Everything that `check` reports. What shows only in the next period is reported on the last day."""
        last_day = self.schedule.period.days - 1
        known: dict[Hashable, list[Breach]] = {}
        for row in self.schedule.rows:
            case = self.case(row)
            if case not in known:
                known[case] = [*self.breaches(row), *self._too_few_hours(row), *self._outside_service(row)]
            for breach in known[case]:
                yield row, breach._replace(day=min(breach.day, last_day))

    def case(self, row: Row) -> Hashable:
        """Equal for rows that the rules cannot tell apart, of which a large force has many."""
        return self._days(row), row.training, self.schedule.days_in_service(row)

    def breaches(self, row: Row) -> list[Breach]:
        """Of all the working-time rules."""
        return sorted(self.duty_breaches(row) + self.plan_breaches(row))

    def duty_breaches(self, row: Row) -> list[Breach]:
        """Of the rules that bind every duty, planned or typed."""
        return self._touching_the_period(self.timeline(row), RULES_FOR_ANY_DUTY)

    def plan_breaches(self, row: Row) -> list[Breach]:
        """Of the rules that call-ins and absences cannot break. A call-in can still mend one, as in a swap."""
        days = self._days(row)
        with_call_ins = [_as_planned(entry) for entry in days]
        without = [OFF if entry.is_call_in else code for entry, code in zip(days, with_call_ins, strict=True)]
        found = self._touching_the_period(self._timeline(row, without), RULES_FOR_THE_PLAN)
        if not found or without == with_call_ins:
            return found
        still_there = self._touching_the_period(self._timeline(row, with_call_ins), RULES_FOR_THE_PLAN)
        return [breach for breach in found if any(_overlap(breach, other) for other in still_there)]

    def timeline(self, row: Row) -> Timeline:
        """The row's cells, with the person's days before the period and those planned after it."""
        return self._timeline(row, [entry.cell for entry in self._days(row)])

    def _days(self, row: Row) -> tuple[Entry, ...]:
        before = self.schedule.history.of(row)[-self._reach :]
        after = tuple(Entry(code, code) for code in self.schedule.onward(row, self._reach))
        return before + row.entries + after

    def _timeline(self, row: Row, codes: Sequence[str]) -> Timeline:
        period = self.schedule.period
        days_before = len(codes) - period.days - self._reach
        spells = spells_of(codes, self.settings, first_day=-days_before, training=row.training)
        return Timeline(spells, first_weekday=period.start.weekday(), pay_weekday=period.pay_weekday)

    def _touching_the_period(self, timeline: Timeline, chosen: Sequence[Rule]) -> list[Breach]:
        found = rules.breaches(timeline, self.settings, chosen)
        return [breach for breach in found if breach.day >= 0 and breach.since < self.schedule.period.days]

    def _too_few_hours(self, row: Row) -> Iterator[Breach]:
        """An absence counts as the duty that it replaced; a blank or an extra day off does not."""
        if row.cells == row.plan or is_part_time(row.plan):
            return
        credited = [entry.credited for entry in row.entries]
        contracted = self.settings.period_minutes * self.schedule.period.days // CYCLE_DAYS
        due = min(contracted, self._paid_minutes(row, row.plan))
        paid = self._paid_minutes(row, credited)
        if paid < due:
            day = next(day for day, code in enumerate(credited) if code != row.plan[day])
            yield Breach(day, "hours", f"{hours(paid)} hours in the period, under {hours(due)}", day)

    def _paid_minutes(self, row: Row, codes: Sequence[str]) -> int:
        return sum(spell.minutes for spell in paid_spells(codes, self.settings, training=row.training))

    def _outside_service(self, row: Row) -> Iterator[Breach]:
        service = self.schedule.people.named(row.name).service
        for day, on in enumerate(self.schedule.period.dates):
            if not is_duty(row.cells[day]):
                continue
            if service.first and on < service.first:
                yield Breach(day, "service", f"a duty before their first day, {day_label(service.first)}", day)
            elif service.last and on > service.last:
                yield Breach(day, "service", f"a duty after their last day, {day_label(service.last)}", day)


def _as_planned(entry: Entry) -> str:
    """A blank is an absence too."""
    return holiday_as_training(entry.credited if entry.cell.strip() else entry.plan)


def _overlap(one: Breach, other: Breach) -> bool:
    return one.rule == other.rule and one.since <= other.day and other.since <= one.day
