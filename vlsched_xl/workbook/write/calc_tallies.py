"""Helper formulas that count, for each person on Staff, what `Ledger` counts."""

from ...model.clock import DAY, HOUR
from ...model.codes import is_duty
from ...model.requests import Wish
from ...model.row import Row
from ...model.shifts import NIGHTS
from ..sheet import address
from .calc import HERE
from .calc_terms import PARTS, TermsFormulas
from .page import Live, area

_COLUMNS = ("place", "due", "worked", "balance", "nights", "weekends", "holidays", "wishes_met")


class TallyFormulas:
    """Each person's row is found by their name, wherever it has been moved. Without one, all their counts are 0."""

    def __init__(self, terms: TermsFormulas) -> None:
        self.guards = terms.guards
        self.calc = terms.guards.calc
        self.ledger = terms.ledger
        self._left = self.calc.region(len(_COLUMNS))
        self._nights = self.calc.region(1)
        self._wishes = self.calc.region(1)
        self._wishes_written = 0
        self._places: dict[str, int] = {}
        for squad in self.guards.squads:
            for at, row in self.guards.watched(squad):
                nights = f"COUNTIF({self.guards.across(at, 'part')},{PARTS[NIGHTS]})"
                self.calc.formula(at, self._nights, nights, self.ledger.of(row).nights if row else 0)
                self._places |= {row.id: at} if row else {}

    def of(self, row: Row) -> dict[str, Live]:
        """By the names of a `Tally`'s fields, with hours for minutes."""
        guards, tally = self.guards, self.ledger.of(row)
        number = guards.people.numbers[row.id]
        own = {name: address((number, self._left + column)) for column, name in enumerate(_COLUMNS)}
        place = own["place"]
        self.calc.formula(
            number, self._left, f"IFERROR(MATCH({number},{guards.single('whose')},0),0)", self._places[row.id]
        )
        is_casual = self.ledger.contract(row).is_casual
        holidays = [f"IF({self._on('length', day, place)}>0,1,0)" for day in self.ledger.holidays]
        formulas = {
            "due": Live(f"INDEX({guards.single('due')},{place})", tally.due / HOUR),
            "worked": Live(f"INDEX({guards.single('hours')},{place})", tally.worked / HOUR),
            "balance": Live("0" if is_casual else f"{own['worked']}-{own['due']}", tally.balance / HOUR),
            "nights": Live(f"INDEX({area(1, self._nights, guards.last_row, self._nights)},{place})", tally.nights),
            "weekends": Live(self._weekends(row, place), tally.weekends),
            "holidays": Live("+".join(holidays) or "0", tally.holidays),
            "wishes_met": Live(self._wishes_met(row, place), tally.wishes_met),
        }
        for name, live in formulas.items():
            self.calc.formula(number, self._left + _COLUMNS.index(name), f"IF({place}=0,0,{live})", live.value)
        return {name: Live(HERE + own[name], live.value) for name, live in formulas.items()}

    def _on(self, block: str, day: int, place: str) -> str:
        return f"INDEX({self.guards.day(block, day)},{place})"

    def _weekends(self, row: Row, place: str) -> str:
        before = self.ledger.schedule.history.of(row)
        counted_already = bool(before) and is_duty(before[-1].cell)
        terms = []
        for days in self.ledger.weekends:
            if not (-1 in days and counted_already):
                worked = ",".join(f"{self._on('end', day, place)}>0" for day in days if day >= 0)
                terms.append(f"IF(OR({worked}),1,0)")
        return "+".join(terms) or "0"

    def _wishes_met(self, row: Row, place: str) -> str:
        first = self._wishes_written + 1
        for day, request in self.ledger.requests(row):
            self._wishes_written += 1
            formula = f"IF({place}=0,0,IF({self._is_met(request.wish, day, place)},1,0))"
            self.calc.formula(self._wishes_written, self._wishes, formula, int(request.wish.is_met_by(row.cells[day])))
        if self._wishes_written < first:
            return "0"
        return f"SUM({area(first, self._wishes, self._wishes_written, self._wishes)})"

    def _is_met(self, wish: Wish, day: int, place: str) -> str:
        if wish.is_for_a_day_off:
            return f"{self._on('end', day, place)}<0"
        start, length = self._on("start", day, place), self._on("length", day, place)
        cases = [f"AND({start}={day * DAY + duty.start},{length}={duty.length})" for duty in wish.shifts]
        if wish.part:
            cases.append(f"{self._on('part', day, place)}={PARTS[wish.part]}")
        is_that_shift = f"OR({','.join(cases)})"
        return f"NOT({is_that_shift})" if wish.against else is_that_shift
