"""The live checks of each row: its hours, its codes, and the rules that formulas keep in their own terms."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ...model import codes, rules
from ...model.clock import DAY, HOUR, hours
from ...model.judge import UNAVAILABLE
from ...model.report import Report
from ...model.row import Row
from ...model.rules.rest import spare_rest
from .calc_guards import Guards
from .calc_people import FREE, WORKED, worked_days
from .calc_terms import TermsFormulas
from .page import BLANK, Live

_REST, _DAYS = rules.REST.setting, rules.DAYS_IN_A_ROW.setting


class Shown(NamedTuple):
    """What a row's Hours and Check cells give now."""

    hours: float | str
    check: str


class RowChecks:
    def __init__(self, report: Report, guards: Guards, terms: TermsFormulas | None) -> None:
        self.guards = guards
        self.schedule = report.schedule
        self.days = range(report.period.days)
        self.first_open = report.schedule.first_open_day
        self.settings = report.live_rules
        self.most_days = guards.people.most_days
        staff = self.schedule.people.by_key.values()
        # The limits of which someone has their own. Each has a helper column.
        self.personal = [key for key in (_REST, _DAYS) if any(person.terms.sets(key) for person in staff)]
        rest = "Too little rest" if _REST in self.personal else f"Rest under {hours(self.settings.min_rest)} h"
        days = "Too many days" if _DAYS in self.personal else f"Over {self.settings.max_days_in_a_row} days"

        # By helper column, each count and its warning, the most urgent first. A rule's column bears its name.
        self._checks = {
            "unknown": (self._unknown_codes, "Unknown code"),
            rules.REST.name: (self._short_rests, rest),
            rules.DAYS_IN_A_ROW.name: (self._long_run, f"{days} in a row"),
        }
        if self.schedule.is_named:
            self._checks["service"] = (self._outside_service, "Not employed then")
        if terms:
            self._checks[UNAVAILABLE] = (terms.duties_barred, "Unavailable then")
        self._totals: Counter[str] = Counter()
        self.shown = {squad: [self._write(at, row) for at, row in guards.watched(squad)] for squad in guards.squads}

    def total(self, column: str) -> Live:
        """A count over all rows."""
        return self.guards.calc.cell(f"SUM({self.guards.single(column)})", self._totals[column])

    def limit(self, key: str, own: Callable[[str], str]) -> str:
        """A rule's limit in a formula. `own` gives the row's cell in a helper column."""
        return own(key) if key in self.personal else str(getattr(self.settings, key))

    def too_long_a_run(self, own: Callable[[str], str]) -> str:
        """The letters of one day more than may be worked in a row."""
        if _DAYS in self.personal:
            return f'LEFT("{WORKED * (self.most_days + 1)}",{own(_DAYS)}+1)'
        return f'"{WORKED * (self.most_days + 1)}"'

    def _limit_now(self, key: str, row: Row | None) -> int:
        limit: int = getattr(self.guards.people.settings_of(row) if row else self.settings, key)
        return limit

    def _put(self, at: int, column: str, live: Live) -> None:
        self.guards.write(at, column, live.formula, live.value)

    def _write(self, at: int, row: Row | None) -> Shown:
        for key in self.personal:
            own = self.guards.people.look_up(key, partial(self._limit_now, key), self.guards.own(at, "person"))
            self._put(at, key, Live(own, self._limit_now(key, row)))
        paid = self._paid_hours(at, row)
        self._put(at, "hours", paid)
        self._put(at, "worked", self._worked(at, row))
        if self.schedule.is_named:
            self._count(at, "vacant", self._is_vacant(at, row))

        formula, words = f'"{BLANK}"', BLANK
        for column, (check, warning) in reversed(self._checks.items()):
            if self._count(at, column, check(at, row)):
                words = warning
            formula = f'IF({self.guards.own(at, column)}>0,"{warning}",{formula})'
        self._put(at, "check", Live(f'IF({self.guards.own(at, "twice")}>0,"Listed twice",{formula})', words))
        return Shown(hours=paid.value, check=words)

    def _count(self, at: int, column: str, count: Live) -> int:
        self._put(at, column, count)
        self._totals[column] += int(count.value)
        return int(count.value)

    def _has_moved(self, at: int) -> str:
        return f"{self.guards.own(at, 'person')}<>{self.guards.own(at, 'issued')}"

    def _paid_hours(self, at: int, row: Row | None) -> Live:
        guards = self.guards
        starts, ends = guards.across(at, "start"), guards.across(at, "end")
        holidays = f'{guards.own(at, "training")}*COUNTIF({guards.across(at, "code")},"x{codes.HOLIDAY}")'
        paid = f'(SUMIF({ends},">0")-SUMIF({ends},">0",{starts})+{holidays})/{HOUR}'
        formula = f'IF({guards.own(at, "active")}=0,"{BLANK}",{paid})'
        if not row:
            return Live(formula, BLANK)
        duties = [times for day in self.days if (times := guards.times(row, day)).end > 0]
        minutes = sum(times.end - times.start for times in duties) + row.cells.count(codes.HOLIDAY) * row.training
        return Live(formula, minutes / HOUR)

    def _unknown_codes(self, at: int, row: Row | None) -> Live:
        guards = self.guards
        is_a_note = f'{guards.own(at, "issued")}+COUNTIF({guards.across(at, "code")},"x?*")=0'
        unknown = sum(guards.times(row, day).length < 0 for day in self.days)
        return Live(f"IF({is_a_note},0,COUNTIF({guards.across(at, 'length')},-1))", unknown)

    def _short_rests(self, at: int, row: Row | None) -> Live:
        guards, after = self.guards, len(self.days)
        rests = f"{guards.across(at, 'start', range(after + 1))}-{guards.across(at, 'end', range(-1, after))}"
        least, least_now = self.limit(_REST, partial(guards.own, at)), self._limit_now(_REST, row)
        formula = f"SUMPRODUCT(({rests}<{least})*1)"
        if self.first_open:
            own_last_end = guards.people.last_past_end(guards.own(at, "person"))
            rest = f"{guards.on_day(at, 'start', self.first_open)}-{own_last_end}"
            formula += f"+IF({self._has_moved(at)},IF({rest}<{least},1,0),0)"
        short = sum(
            spare_rest(guards.times(row, day - 1).end, guards.times(row, day).start, least_now) < 0
            for day in range(after + 1)
        )
        return Live(formula, short)

    def _worked(self, at: int, row: Row | None) -> Live:
        """A letter for each day. Someone who has moved here brings the days that they have worked."""
        guards, people = self.guards, self.guards.people
        letters = [f'IF({guards.on_day(at, "end", day)}>0,"{WORKED}","{FREE}")' for day in self.days]
        past = people.past_days(guards.with_eve(at))
        if self.first_open:
            on_this_row = "&".join([f"LEFT({past},{self.most_days})", *letters[: self.first_open]])
            past = f"IF({self._has_moved(at)},{people.past_days(guards.own(at, 'person'))},{on_this_row})"
        formula = "&".join([past, *letters[self.first_open :], people.next_days(guards.own(at, "issued"))])
        return Live(formula, self._letters(row))

    def _letters(self, row: Row | None) -> str:
        if not row:
            return FREE * (len(self.days) + 2 * self.most_days)
        people = self.guards.people
        return people.worked_before(row) + worked_days(row.cells) + people.worked_after(row)

    def _long_run(self, at: int, row: Row | None) -> Live:
        own, unseen = partial(self.guards.own, at), self.most_days - self._limit_now(_DAYS, row)
        worked = own("worked")
        if _DAYS in self.personal:
            # A run that ended before the period is no concern of it.
            worked = f"MID({worked},{self.most_days}-{own(_DAYS)}+1,999)"
        formula = f"IF(ISNUMBER(FIND({self.too_long_a_run(own)},{worked})),1,0)"
        return Live(formula, int(WORKED * (self._limit_now(_DAYS, row) + 1) in self._letters(row)[unseen:]))

    def _outside_service(self, at: int, row: Row | None) -> Live:
        guards = self.guards
        starts, ends = guards.across(at, "start"), guards.across(at, "end")
        within = f"({starts}>={guards.own(at, 'from')}*{DAY})*({starts}<{guards.own(at, 'until')}*{DAY})"
        formula = f"{guards.own(at, 'manned')}*SUMPRODUCT(({ends}>0)*(1-{within}))"
        if not row or not row.name:
            return Live(formula, 0)
        served = self.schedule.days_in_service(row)
        return Live(formula, sum(codes.is_duty(row.cells[day]) for day in self.days if day not in served))

    def _is_vacant(self, at: int, row: Row | None) -> Live:
        """1 for an open line with duties still to come."""
        to_come = self.days[self.first_open :]
        if not to_come:
            return Live("0", 0)
        duties = f'COUNTIF({self.guards.across(at, "end", to_come)},">0")'
        vacant = row is not None and not row.name and self.schedule.has_duties_ahead(row)
        return Live(f"IF(AND({self.guards.own(at, 'manned')}=0,{duties}>0),1,0)", int(vacant))
