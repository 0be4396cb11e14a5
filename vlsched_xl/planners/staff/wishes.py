"""The wishes that a roster does not meet, and why."""

from collections.abc import Iterator

from ...model.clock import day_label, hours, span
from ...model.codes import OFF, TRAINING, is_absence, parse_duty
from ...model.coverage import Coverage
from ...model.judge import MUST
from ...model.margins import Margins
from ...model.requests import Request, UnmetWish, Wish, part_of_day
from ...model.row import Row
from .hours import aim_of
from .site import Site
from .verifier import Verifier


def unmet_wishes(site: Site, coverage: Coverage) -> tuple[UnmetWish, ...]:
    """Requests first, those marked Must ahead of the others; then the shifts that go against Prefers."""
    reasons = _Reasons(site, coverage)
    requests = [unmet for row in site.rows for unmet in reasons.of_requests(row)]
    requests.sort(key=lambda unmet: (not unmet.must, unmet.on))
    return (*requests, *(unmet for row in site.rows for unmet in reasons.of_prefers(row)))


class _Reasons:
    def __init__(self, site: Site, coverage: Coverage) -> None:
        self.site = site
        self.coverage = coverage
        self.margins = Margins(coverage)
        self.verifier = Verifier(site)

    def of_requests(self, row: Row) -> Iterator[UnmetWish]:
        for day, request in self.site.ledger.requests(row):
            if not request.wish.is_met_by(row.cells[day]):
                yield self._unmet(row, day, request)

    def of_prefers(self, row: Row) -> Iterator[UnmetWish]:
        part = self.site.person(row).prefers
        for day, code in enumerate(row.cells if part else ()):
            if (duty := parse_duty(code)) and part_of_day(duty) != part:
                yield self._unmet(row, day, Request(self.site.period.on(day), Wish(f"Prefers {part}", part=part)))

    def _unmet(self, row: Row, day: int, request: Request) -> UnmetWish:
        why = self._why(row, day, request)
        wanted = request.wish.words
        return UnmetWish(name=row.name, on=request.on, wanted=wanted, code=row.cells[day], must=request.must, why=why)

    def _why(self, row: Row, day: int, request: Request) -> str:
        site, wish = self.site, request.wish
        if is_absence(row.cells[day]):
            return "they are absent"
        if row.entries[day].edited:
            return "the cell was typed by hand"
        if day < site.first_day:
            return "the day is past"
        offered = [OFF, *(duty.code for duty in site.duties[day] if not duty.hold)]
        granting = [code for code in offered if wish.is_met_by(code)]
        if not granting:
            return "no such shift is worked that day"
        for other in site.person(row).terms.requests_on(request.on):
            if other.wish.is_met_by(row.cells[day]) and not any(map(other.wish.is_met_by, granting)):
                return f"it clashes with their request for {other.wish.words} on the same day"
        possible = [code for code in granting if not site.obstacle(row, day, code)]
        if not possible:
            return site.obstacle(row, day, granting[0])
        # A Must gives way to no post, only to a rule.
        is_barred = wish.is_for_a_shift and all(self.verifier.objection(row, day, code) for code in possible)
        reason = "" if request.must or is_barred else self._needed(row, day, possible)
        return reason or self._against(row, day, possible[0])

    def _needed(self, row: Row, day: int, instead: list[str]) -> str:
        if row.cells[day] == TRAINING:
            return "their training day had to go here"
        now = self.coverage.slots_of(row)
        lost = (now - self.coverage.slots_of(row.with_cells({day: code})) for code in instead)
        duty = parse_duty(row.cells[day])
        if duty and all(self.margins.would_harm(self.margins.effect(row, lost=slots)) for slots in lost):
            return f"they are needed {span(duty.start, duty.end)}, with nobody to spare"
        return ""

    def _clash(self, row: Row, day: int, code: str) -> str:
        """With the days that no planning could change: those that are past or typed, and the Musts that are met."""
        site, judge = self.site, self.verifier.judge
        requests = site.ledger.requests(row)
        musts = {on: other for on, other in requests if other.must and other.wish.is_met_by(row.cells[on])}
        fixed = site.cleared(row).with_cells({on: row.cells[on] for on in musts if musts[on].wish.is_for_a_shift})
        known = set(judge.duty_breaches(fixed))
        for breach in judge.duty_breaches(fixed.with_cells({day: code})):
            if breach in known or breach.rule == MUST:
                continue
            near = [musts[on] for on in sorted(musts) if on != day and breach.since <= on <= breach.day]
            others = [f"their request for {other.wish.words} on {day_label(other.on)}" for other in near]
            if breach.since < site.first_day:
                others.append("the days that they worked before")
            return f"it clashes with {' and '.join(others) or 'days that are fixed'}: {breach.detail}"
        return ""

    def _against(self, row: Row, day: int, code: str) -> str:
        site, contract = self.site, self.site.contract(row)
        if reason := self._clash(row, day, code):
            return reason
        if breach := self.verifier.objection(row, day, code):
            return f"beside their other days it would mean {breach.detail}"
        away = contract.worked(row.with_cells({day: code})) - aim_of(site, row)
        if contract.is_casual and away > contract.worked() - aim_of(site, row):
            return "a casual works only when needed"
        if abs(away) > abs(contract.worked() - aim_of(site, row)):
            return f"they would be {hours(abs(away))} hours {'over' if away > 0 else 'under'} their contract"
        return "no roster was found that grants it without costing something more important"
