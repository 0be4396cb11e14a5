"""The live checks of each row: its hours, its codes, and the rules that formulas keep in their own terms."""

from collections import Counter
from typing import NamedTuple

from ...model import codes, rules
from ...model.clock import DAY, HOUR, hours
from ...model.report import Report
from ...model.row import Row
from ...model.rules.rest import spare_rest
from .calc_guards import Guards
from .calc_people import FREE, WORKED, worked_days
from .page import BLANK, Live


class Shown(NamedTuple):
    """What a row's Hours and Check cells give now."""

    hours: float | str
    check: str


class RowChecks:
    def __init__(self, report: Report, guards: Guards) -> None:
        self.guards = guards
        self.schedule = report.schedule
        self.days = range(report.period.days)
        self.first_open = report.schedule.first_open_day
        self.min_rest = report.inputs.settings.min_rest
        self.max_days = report.inputs.settings.max_days_in_a_row
        self.too_long_a_run = WORKED * (self.max_days + 1)

        # By helper column, each count and its warning, the most urgent first. A rule's column bears its name.
        self._checks = {
            "unknown": (self._unknown_codes, "Unknown code"),
            rules.REST.name: (self._short_rests, f"Rest under {hours(self.min_rest)} h"),
            rules.DAYS_IN_A_ROW.name: (self._long_run, f"Over {self.max_days} days in a row"),
        }
        if self.schedule.is_named:
            self._checks["service"] = (self._outside_service, "Not employed then")
        self._totals: Counter[str] = Counter()
        self.shown = {squad: [self._write(at, row) for at, row in guards.watched(squad)] for squad in guards.squads}

    def total(self, column: str) -> Live:
        """A count over all rows."""
        return self.guards.calc.cell(f"SUM({self.guards.single(column)})", self._totals[column])

    def _put(self, at: int, column: str, live: Live) -> None:
        self.guards.write(at, column, live.formula, live.value)

    def _write(self, at: int, row: Row | None) -> Shown:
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
        formula = f"SUMPRODUCT(({rests}<{self.min_rest})*1)"
        if self.first_open:
            own_last_end = guards.people.last_past_end(guards.own(at, "person"))
            rest = f"{guards.on_day(at, 'start', self.first_open)}-{own_last_end}"
            formula += f"+IF({self._has_moved(at)},IF({rest}<{self.min_rest},1,0),0)"
        short = sum(
            spare_rest(guards.times(row, day - 1).end, guards.times(row, day).start, self.min_rest) < 0
            for day in range(after + 1)
        )
        return Live(formula, short)

    def _worked(self, at: int, row: Row | None) -> Live:
        """A letter for each day. Someone who has moved here brings the days that they have worked."""
        guards, people = self.guards, self.guards.people
        letters = [f'IF({guards.on_day(at, "end", day)}>0,"{WORKED}","{FREE}")' for day in self.days]
        past = people.past_days(guards.with_eve(at))
        if self.first_open:
            on_this_row = "&".join([f"LEFT({past},{self.max_days})", *letters[: self.first_open]])
            past = f"IF({self._has_moved(at)},{people.past_days(guards.own(at, 'person'))},{on_this_row})"
        formula = "&".join([past, *letters[self.first_open :], people.next_days(guards.own(at, "issued"))])
        return Live(formula, self._letters(row))

    def _letters(self, row: Row | None) -> str:
        if not row:
            return FREE * (len(self.days) + 2 * self.max_days)
        people = self.guards.people
        return people.worked_before(row) + worked_days(row.cells) + people.worked_after(row)

    def _long_run(self, at: int, row: Row | None) -> Live:
        formula = f'IF(ISNUMBER(FIND("{self.too_long_a_run}",{self.guards.own(at, "worked")})),1,0)'
        return Live(formula, int(self.too_long_a_run in self._letters(row)))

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
