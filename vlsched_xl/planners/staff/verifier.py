"""The rules have the last word over the engine's form of them."""

from collections.abc import Iterator

from ...model.codes import OFF, is_duty
from ...model.judge import MUST, Judge
from ...model.row import Row
from ...model.rules import Breach
from .site import Site

# As the rule of a breach.
EXTRA_HOURS = "extra hours"


class Verifier:
    """It answers only for the free cells: what was typed or worked may break anything."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.judge = Judge(site.schedule, site.settings, to_contracts=True)

    def _faults(self, row: Row) -> Iterator[Breach]:
        """The breaches that a planned duty has a part in. A Must that cannot be met is reported elsewhere."""
        for breach in self.judge.duty_breaches(row):
            if breach.rule != MUST and self._planned_within(row, breach):
                yield breach

    def _planned_within(self, row: Row, breach: Breach) -> list[int]:
        """The days in a breach whose planned duty, if it were cleared, would change what breaks that rule."""
        days = range(max(breach.since, self.site.first_day), min(breach.day + 1, self.site.period.days))
        planned = [day for day in days if self.site.is_free(row, day) and is_duty(row.cells[day])]
        if not planned:
            return []
        as_it_is = {other for other in self.judge.duty_breaches(row) if other.rule == breach.rule}
        return [day for day in planned if not as_it_is <= set(self.judge.duty_breaches(row.with_cells({day: OFF})))]

    def made_legal(self, row: Row) -> Row:
        """Where typed cells leave no line that keeps every rule, rest comes before the shape of the line."""
        while fault := next(self._faults(row), None):
            row = self.site.planned(row, {self._planned_within(row, fault)[-1]: OFF})
        return row

    def objection(self, row: Row, day: int, code: str) -> Breach | None:
        """The first new breach, of a rule or of the contract, if this one free cell were changed."""
        changed = self.site.planned(row, {day: code})
        now = set(self.judge.breaches(row))
        if found := [breach for breach in self.judge.breaches(changed) if breach not in now]:
            return found[0]
        if self.judge.goes_beyond_contract(row, changed):
            return Breach(day, EXTRA_HOURS, "more than Max extra hours beyond their contract", since=day)
        return None
