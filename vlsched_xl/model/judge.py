"""Hold a schedule's rows to the rules, person by person and across both ends of the period."""

import math
from collections.abc import Hashable, Iterator, Sequence

from . import rules
from .agreed import AgreedBreaches
from .availability import clash_with
from .clock import day_label, hours
from .codes import OFF, is_absence, is_duty
from .contract import Contract
from .period import CYCLE_DAYS
from .row import Entry, Row
from .rules import RULES_FOR_ANY_DUTY, RULES_FOR_THE_PLAN, Breach, Rule
from .schedule import Schedule
from .settings import Settings
from .terms import NO_TERMS, Terms
from .timeline import Timeline, holiday_as_training, is_part_time, paid_spells, spells_of

# As `check` reports them.
UNAVAILABLE, MUST = "unavailable", "request"


class Judge:
    """With `to_contracts`, for duties that we plan or propose, Max extra hours is a rule too."""

    def __init__(self, schedule: Schedule, settings: Settings, to_contracts: bool = False) -> None:
        self.schedule = schedule
        self.settings = settings
        with_terms = [row for row in schedule.rows if self._terms(row) != NO_TERMS]
        self._contracts = {row.key: Contract(schedule, row, settings) for row in with_terms}
        self._own_settings = {
            key: contract.limits if to_contracts else contract.settings for key, contract in self._contracts.items()
        }
        self._reach = max(1, *map(rules.reach, (settings, *self._own_settings.values())))
        self._agreed = AgreedBreaches(schedule.roster.given_pattern, schedule.period, settings)

    def _terms(self, row: Row) -> Terms:
        return self.schedule.people.named(row.name).terms

    def settings_for(self, row: Row) -> Settings:
        """With the person's own values."""
        return self._own_settings.get(row.key, self.settings)

    def spare_minutes(self, row: Row) -> float:
        """What Max extra hours leaves of the period, for someone who has a contract or is a casual."""
        contract = self._contracts.get(row.key)
        return contract.most - contract.worked(row) if contract else math.inf

    def goes_beyond_contract(self, row: Row, changed: Row) -> bool:
        """Whether a change adds hours that Max extra hours does not leave."""
        spare = self.spare_minutes(changed)
        return spare < 0 and spare < self.spare_minutes(row)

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
        return self._days(row), row.training, self.schedule.days_in_service(row), self._terms(row)

    def breaches(self, row: Row) -> list[Breach]:
        """Of all the working-time rules, and of the person's terms."""
        return sorted(self.duty_breaches(row) + self.plan_breaches(row))

    def duty_breaches(self, row: Row) -> list[Breach]:
        """Of the rules that bind every duty, planned or typed."""
        timeline = self.timeline(row)
        found = self._touching_the_period(row, timeline, RULES_FOR_ANY_DUTY)
        return [*found, *self._while_unavailable(row, timeline), *self._musts_unmet(row)]

    def _while_unavailable(self, row: Row, timeline: Timeline) -> Iterator[Breach]:
        unavailable = self._terms(row).unavailable
        if not unavailable:
            return
        for spell in timeline.spells:
            clash = clash_with(unavailable, timeline.weekday(spell.day), spell.duty)
            if clash and 0 <= spell.day < self.schedule.period.days:
                yield Breach(spell.day, UNAVAILABLE, f"a duty while unavailable ({clash})", spell.day)

    def _musts_unmet(self, row: Row) -> Iterator[Breach]:
        period = self.schedule.period
        for request in self._terms(row).requests:
            day = period.day_of(request.on)
            # Whoever is absent cannot work the shift that they asked for.
            is_binding = request.must and 0 <= day < period.days and not is_absence(row.cells[day])
            if is_binding and not request.wish.is_met_by(row.cells[day]):
                yield Breach(day, MUST, f"the request marked Must ({request.wish.words}) is not met", day)

    def plan_breaches(self, row: Row) -> list[Breach]:
        """Of the rules that call-ins and absences cannot break. A call-in can still mend one, as in a swap."""
        days = self._days(row)
        with_call_ins = [as_planned(entry) for entry in days]
        without = [OFF if entry.is_call_in else code for entry, code in zip(days, with_call_ins, strict=True)]
        found = self._touching_the_period(row, self._timeline(row, without), RULES_FOR_THE_PLAN)
        if not found or without == with_call_ins:
            return found
        still_there = self._touching_the_period(row, self._timeline(row, with_call_ins), RULES_FOR_THE_PLAN)
        return [breach for breach in found if any(_overlap(breach, other) for other in still_there)]

    def timeline(self, row: Row) -> Timeline:
        """The row's cells, with the person's days before the period and those planned after it."""
        codes = [entry.cell for entry in self._days(row)]
        for days_after, code in self._musts_ahead(row):
            codes[len(codes) - self._reach + days_after] = code
        return self._timeline(row, codes)

    def _musts_ahead(self, row: Row) -> Iterator[tuple[int, str]]:
        """A shift that someone must work just after the period is as good as planned."""
        terms, period = self._terms(row), self.schedule.period
        for request in terms.requests:
            days_after, wish = period.day_of(request.on) - period.days, request.wish
            is_for_one_shift = wish.is_for_a_shift and len(wish.shifts) == 1
            if request.must and is_for_one_shift and 0 <= days_after < self._reach:
                yield days_after, wish.shifts[0].code

    def _days(self, row: Row) -> tuple[Entry, ...]:
        before = self.schedule.history.of(row)[-self._reach :]
        after = tuple(Entry(code, code) for code in self.schedule.onward(row, self._reach))
        return before + row.entries + after

    def _timeline(self, row: Row, codes: Sequence[str]) -> Timeline:
        period = self.schedule.period
        days_before = len(codes) - period.days - self._reach
        spells = spells_of(codes, self.settings, first_day=-days_before, training=row.training)
        return Timeline(spells, period.start.weekday(), period.pay_weekday, self.schedule.minimum.closed_days)

    def _touching_the_period(self, row: Row, timeline: Timeline, chosen: Sequence[Rule]) -> list[Breach]:
        found = rules.breaches(timeline, self.settings_for(row), chosen)
        found = [breach for breach in found if breach.day >= 0 and breach.since < self.schedule.period.days]
        return [breach for breach in found if not self._agreed.excuses(breach, timeline)]

    def _too_few_hours(self, row: Row) -> Iterator[Breach]:
        """An absence counts as the duty that it replaced; a blank or an extra day off does not."""
        if row.cells == row.plan:
            return
        credited = [entry.credited for entry in row.entries]
        due = min(self._least_minutes(row, credited), self._paid_minutes(row, row.plan))
        paid = self._paid_minutes(row, credited)
        if paid < due:
            day = next(day for day, code in enumerate(credited) if code != row.plan[day])
            yield Breach(day, "hours", f"{hours(paid)} hours in the period, under {hours(due)}", day)

    def _least_minutes(self, row: Row, credited: Sequence[str]) -> int:
        if not self.schedule.has_own_days:
            full_time = self.settings.period_minutes * self.schedule.period.days // CYCLE_DAYS
            return 0 if is_part_time(row.plan) else full_time
        contract = Contract(self.schedule, row, self.settings)
        absent_from_duties = self._paid_minutes(row, credited) - contract.worked()
        return contract.due + absent_from_duties - contract.one_shift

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


def as_planned(entry: Entry) -> str:
    """The cell, with an absence or a blank as the duty that it replaced, and HOL as training."""
    return holiday_as_training(entry.credited if entry.cell.strip() else entry.plan)


def _overlap(one: Breach, other: Breach) -> bool:
    return one.rule == other.rule and one.since <= other.day and other.since <= one.day
