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
        if not part:
            return
        for day, code in enumerate(row.cells):
            if (duty := parse_duty(code)) and part_of_day(duty) != part:
                yield self._unmet(row, day, Request(self.site.period.on(day), Wish(f"Prefers {part}", part=part)))

    def _unmet(self, row: Row, day: int, request: Request) -> UnmetWish:
        why = self._why(row, day, request)
        wanted = request.wish.words
        return UnmetWish(name=row.name, on=request.on, wanted=wanted, code=row.cells[day], must=request.must, why=why)

    def _why(self, row: Row, day: int, request: Request) -> str:
        site, wish = self.site, request.wish
        if reason := self._not_planned(row, day):
            return reason
        granting = self._codes_granting(wish, day)
        if not granting:
            return "no such shift is worked that day"
        if other := self._met_instead(row, day, granting):
            return f"it clashes with their request for {other.words} on the same day"
        possible = [code for code in granting if not site.obstacle(row, day, code)]
        if not possible:
            return site.obstacle(row, day, granting[0])
        is_barred = wish.is_for_a_shift and all(self.verifier.objection(row, day, code) for code in possible)
        # A Must gives way to no post, only to a rule.
        reason = "" if request.must or is_barred else self._needed(row, day, possible)
        return reason or self._against(row, day, possible[0])

    def _not_planned(self, row: Row, day: int) -> str:
        if is_absence(row.cells[day]):
            return "they are absent"
        if row.entries[day].edited:
            return "the cell was typed by hand"
        return "the day is past" if day < self.site.first_day else ""

    def _codes_granting(self, wish: Wish, day: int) -> list[str]:
        offered = [OFF, *(duty.code for duty in self.site.duties[day] if not duty.hold)]
        return [code for code in offered if wish.is_met_by(code)]

    def _met_instead(self, row: Row, day: int, granting: list[str]) -> Wish | None:
        """Another of their wishes that the cell meets, and none of these codes would."""
        for request in self.site.person(row).terms.requests_on(self.site.period.on(day)):
            if request.wish.is_met_by(row.cells[day]) and not any(map(request.wish.is_met_by, granting)):
                return request.wish
        return None

    def _needed(self, row: Row, day: int, instead: list[str]) -> str:
        if row.cells[day] == TRAINING:
            return "their training day had to go here"
        now = self.coverage.slots_of(row)
        lost = (now - self.coverage.slots_of(row.with_cells({day: code})) for code in instead)
        duty = parse_duty(row.cells[day])
        if duty and all(self.margins.would_harm(self.margins.effect(row, lost=slots)) for slots in lost):
            return f"they are needed {span(duty.start, duty.end)}, with nobody to spare"
        return ""

    def _musts_met(self, row: Row) -> dict[int, Request]:
        """By day."""
        requests = self.site.ledger.requests(row)
        return {day: request for day, request in requests if request.must and request.wish.is_met_by(row.cells[day])}

    def _clash(self, row: Row, day: int, code: str) -> str:
        """With the days that no planning could change: those that are past or typed, and the Musts that are met."""
        site, judge = self.site, self.verifier.judge
        musts = self._musts_met(row)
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
        aim = aim_of(site, row)
        away_now = contract.worked() - aim
        away = contract.worked(row.with_cells({day: code})) - aim
        if contract.is_casual and away > away_now:
            return "a casual works only when needed"
        if abs(away) > abs(away_now):
            return f"they would be {hours(abs(away))} hours {'over' if away > 0 else 'under'} their contract"
        return "no roster was found that grants it without costing something more important"
