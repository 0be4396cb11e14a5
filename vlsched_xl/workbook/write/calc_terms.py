"""Where the plan is by staff: helper formulas that hold each row to the terms of the person who is named on it."""

from collections.abc import Callable

from ...model import codes
from ...model.availability import clash_with
from ...model.clock import DAY, HOUR, QUARTER, WEEK_DAYS
from ...model.ledger import Ledger
from ...model.report import Report
from ...model.requests import part_of_day
from ...model.row import Row
from ...model.rules.nights import LEAST_AT_NIGHT, NIGHT_FROM, NIGHT_UNTIL
from ...model.shifts import DAYS, EVENING_FROM, EVENINGS, NIGHTS
from ...model.timeline import spells_of
from .calc_guards import Guards
from .cell_codes import shifts_of
from .page import BLANK, Live, area

# The block "part" holds these, and 0 for no shift.
PARTS = {DAYS: 1, EVENINGS: 2, NIGHTS: 3}
_YES, _NO = "y", "n"
# A duty that starts late in the week ends within so many days of its beginning.
_DAYS_SPELT = WEEK_DAYS + 2


class TermsFormulas:
    def __init__(self, report: Report, guards: Guards) -> None:
        self.guards = guards
        self.people = guards.people
        self.schedule = report.schedule
        self.settings = report.inputs.settings
        self.period = report.period
        self.days = range(self.period.days)
        self.ledger = Ledger(self.schedule, self.settings)
        self._worth = self._write_worth()
        for block in ("part", "barred", "credit"):
            guards.add_block(block)
        for squad in guards.squads:
            for at, row in guards.watched(squad):
                self._write(at, row)

    def _write_worth(self) -> str:
        """By person and day, what an absence takes off the contract."""
        left = self.guards.calc.region(self.period.days)
        for number, row in enumerate(self.people.everyone, 1):
            for day, minutes in enumerate(self.ledger.contract(row).worth):
                self.guards.calc.page.put(number, left + day, minutes, None)
        return area(1, left, len(self.people.everyone), left + self.period.days - 1)

    def _write(self, at: int, row: Row | None) -> None:
        guards, people = self.guards, self.people
        number = people.numbers[row.id] if row and row.name else 0
        named = f"{guards.own(at, 'manned')}*IFERROR(MATCH({guards.own(at, 'name')},{people.names},0),0)"
        guards.write(at, "whose", named, number)
        for column, value_of in (("free times", self._free_times), ("may be called", self._days_callable)):
            owner = row if row and number else people.nobody
            guards.write(at, column, people.look_up(column, value_of, guards.own(at, "whose")), value_of(owner))
        self._write_days(at, row)

        whole = people.look_up("contract", lambda one: self.ledger.contract(one).whole, guards.own(at, "whose"))
        due = f"MAX(0,{whole}-SUM({guards.across(at, 'credit')}))/{HOUR}"
        guards.write(at, "due", f'IF({guards.own(at, "whose")}=0,"{BLANK}",{due})', self.due(row))

    def due(self, row: Row | None) -> float | str:
        """What a row's Contract cell gives now."""
        return self.ledger.contract(row).due / HOUR if row and row.name else BLANK

    def _free_times(self, row: Row) -> str:
        """A letter for each quarter hour of the period's first week, and a little more."""
        unavailable = self.schedule.people.named(row.name).terms.unavailable
        if not unavailable:
            return _YES
        quarters = [(day, minute) for day in range(_DAYS_SPELT) for minute in range(0, DAY, QUARTER)]
        taken = (clash_with(unavailable, self.period.weekday(d), codes.Duty(minute, QUARTER)) for d, minute in quarters)
        return "".join(_NO if clash else _YES for clash in taken)

    def _days_callable(self, row: Row) -> str:
        """A letter for each day: whether their terms allow any of its shifts."""
        terms = self.schedule.people.named(row.name).terms

        def is_allowed(day: int, duty: codes.Duty) -> bool:
            musts = [request.wish for request in terms.requests_on(self.period.on(day)) if request.must]
            is_free = not clash_with(terms.unavailable, self.period.weekday(day), duty)
            return is_free and all(wish.is_met_by(duty.code) for wish in musts)

        shifts = shifts_of(self.schedule)
        return "".join(_YES if any(is_allowed(day, duty) for duty in shifts) else _NO for day in self.days)

    def may_be_called(self, single: Callable[[str], str], day: str) -> str:
        """A condition for a cell of a tab, given how that reaches its row's helper cells."""
        return f'MID({single("may be called")},{day}+1,1)="{_YES}"'

    def _write_days(self, at: int, row: Row | None) -> None:
        guards = self.guards
        whose, free_times = guards.own(at, "whose"), guards.own(at, "free times")
        worth = self.ledger.contract(row).worth if row and row.name else [0] * self.period.days
        barred = self.days_barred(row)
        for day in self.days:
            code, length, start, end = (guards.on_day(at, block, day) for block in ("code", "length", "start", "end"))
            cell = row.cells[day] if row else codes.OFF
            duty = codes.parse_duty(cell)
            part = f"IF({length}>0,{_part_of_day(f'{start}-{day * DAY}', length)},0)"
            guards.write_on_day(at, "part", day, part, PARTS[part_of_day(duty)] if duty else 0)

            quarters = f"MID({free_times},MOD({start},{WEEK_DAYS * DAY})/{QUARTER}+1,({end}-{start})/{QUARTER})"
            overlaps = f'IF({end}>0,IF(ISNUMBER(FIND("{_NO}",{quarters})),1,0),0)'
            guards.write_on_day(at, "barred", day, overlaps, int(day in barred))

            is_absent = f'OR({code}="x{codes.SICK}",{code}="x{codes.LEAVE}",AND({length}<0,{code}<>"x"))'
            credit = f"IF({is_absent},INDEX({self._worth},{whose}+1,{day + 1}),0)"
            guards.write_on_day(at, "credit", day, credit, worth[day] if codes.is_absence(cell) else 0)

    def days_barred(self, row: Row | None) -> set[int]:
        """Those on which the row has a duty while its person is unavailable."""
        if not row:
            return set()
        unavailable = self.schedule.people.named(row.name).terms.unavailable
        spells = spells_of(row.cells, self.settings, training=row.training)
        return {spell.day for spell in spells if clash_with(unavailable, self.period.weekday(spell.day), spell.duty)}

    def duties_barred(self, at: int, row: Row | None) -> Live:
        """How many there are."""
        return Live(f"SUM({self.guards.across(at, 'barred')})", len(self.days_barred(row)))


def _part_of_day(start: str, length: str) -> str:
    """`start` counts from the day's own midnight."""
    end = f"{start}+{length}"
    tonight = f"MIN({end},{NIGHT_UNTIL})-MAX({start},{NIGHT_FROM})"
    this_morning = f"MIN({end},{NIGHT_UNTIL - DAY})-({start})"
    by_its_start = f"IF({start}<{EVENING_FROM},{PARTS[DAYS]},{PARTS[EVENINGS]})"
    return f"IF(MAX({tonight},{this_morning})>={LEAST_AT_NIGHT},{PARTS[NIGHTS]},{by_its_start})"
