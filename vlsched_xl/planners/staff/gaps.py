"""Why these people cannot man every post, in the scheduler's terms."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ...model import rules
from ...model.clock import HOUR, LONG_DAY_NAMES, WEEK_DAYS, day_label, span
from ...model.codes import OFF, Duty, parse_duty
from ...model.coverage import Coverage
from ...model.requests import part_of_day
from ...model.row import Row
from ...model.shifts import DAYS, EVENINGS, NIGHTS
from ...model.spelling.wording import some_of
from ...model.timeline import paid_spells
from .site import Site
from .verifier import EXTRA_HOURS, Verifier

_PARTS = {DAYS: " day shifts", EVENINGS: " evenings", NIGHTS: " nights"}
_MOST_CAUSES, _MOST_DUTIES_STUDIED, _MOST_RULES_NAMED = 6, 8, 3
_RULE_TITLES = {rule.name: rule.title for rule in rules.RULES} | {
    rules.HOURS_A_WEEK.name: "Max extra hours or Max hours a week",
    EXTRA_HOURS: "Max extra hours",
}


class _DatedDuty(NamedTuple):
    day: int
    duty: Duty


class _Scarcity(NamedTuple):
    weekday: int
    # Empty for the whole day.
    part: str
    available: int
    needed: int


def why_short(site: Site, coverage: Coverage) -> Iterator[str]:
    """Of the days that are planned."""
    if not coverage.is_complete:
        yield from _Gaps(site, coverage).causes()


class _Gaps:
    def __init__(self, site: Site, coverage: Coverage) -> None:
        self.site = site
        self.coverage = coverage
        self.reaching: dict[int, list[_DatedDuty]] = defaultdict(list)
        for day in site.open_days:
            for duty in site.duties[day]:
                for slot in site.slots(day, duty):
                    self.reaching[slot].append(_DatedDuty(day, duty))
        self._able = cache(self._able_to_work)
        self._on_post: dict[int, set[str]] = defaultdict(set)
        for row in site.rows:
            for slot in coverage.slots_of(row):
                self._on_post[slot].add(row.id)

    def causes(self) -> Iterator[str]:
        short = self._short_slots()
        if unreached := [slot for slot in short if slot not in self.reaching]:
            yield f"No shift covers {self.site.grid.describe(unreached)}. Add one on the sheet Shifts."
        scarce, unexplained = self._explained([slot for slot in short if slot in self.reaching])
        sentences = [self._scarcity_in_words(scarcity, days) for scarcity, days in scarce.items()]
        yield from sentences[:_MOST_CAUSES]
        if len(sentences) > _MOST_CAUSES:
            yield f"Too few people are available at {len(sentences) - _MOST_CAUSES} other times too."
        if unexplained:
            yield self._want_of_hours(unexplained)

    def _short_slots(self) -> list[int]:
        """Not those that only the night before reaches, as nothing could have been planned for them."""
        site, eve = self.site, self.site.first_day - 1
        of_the_eve = {slot for shift in site.shifts_on(eve) for slot in site.slots(eve, shift)}
        beyond_help = of_the_eve - self.reaching.keys()
        slots = range(site.slots_to_plan.start, len(self.coverage.minimum))
        return [slot for slot in slots if self.coverage.spare_heads[slot] < 0 and slot not in beyond_help]

    def _explained(self, short: list[int]) -> tuple[dict[_Scarcity, set[int]], dict[int, int]]:
        """The days of each scarcity; and by slot, the people who are missing though enough are available."""
        scarce: dict[_Scarcity, set[int]] = defaultdict(set)
        unexplained: dict[int, int] = {}
        of_the_day = cache(self._scarcity_all_day)
        for slot in short:
            day, duty = self.reaching[slot][0]
            if scarcity := of_the_day(day):
                scarce[scarcity].add(day)
                continue
            available, needed = self._available(slot), self.coverage.minimum[slot]
            if available < needed:
                scarce[_Scarcity(self.site.period.weekday(day), self._part(day, duty), available, needed)].add(day)
            if (missing := min(available, needed) - self.coverage.on_post[slot]) > 0:
                unexplained[slot] = missing
        return scarce, unexplained

    def _part(self, day: int, duty: Duty) -> str:
        """The words after a weekday's name. Where two shifts are of one kind, only their times tell them apart."""
        alike = [other for other in self.site.shifts_on(day) if part_of_day(other) == part_of_day(duty)]
        return _PARTS[part_of_day(duty)] if len(alike) == 1 else f"s, in the shift {span(duty.start, duty.end)}"

    def _available(self, slot: int) -> int:
        """Those on post, and those whom only their other duties keep from it."""
        reaching = tuple(self.reaching[slot])
        return self.coverage.on_post[slot] + len(self._able(reaching) - self._on_post.get(slot, set()))

    def _able_to_work(self, reaching: tuple[_DatedDuty, ...]) -> set[str]:
        return {row.id for row in self.site.rows if any(self._could_work(row, *dated) for dated in reaching)}

    def _scarcity_all_day(self, day: int) -> _Scarcity | None:
        """Nobody works two shifts in a day, so there may be enough people for each shift and too few for all."""
        site = self.site
        free = {row.id for row in site.rows if any(self._could_work(row, day, duty) for duty in site.duties[day])}
        typed = [row for row in site.schedule.rows if row.name and row.id not in free and parse_duty(row.cells[day])]
        available, needed = len(free) + len(typed), self._fewest_for(day)
        return _Scarcity(site.period.weekday(day), "", available, needed) if available < needed else None

    def _fewest_for(self, day: int) -> int:
        """The people for the slots that only this day's shifts reach, if each stays as long as anyone may."""
        site = self.site
        present: Counter[int] = Counter()
        needed = 0
        for slot, reaching in sorted(self.reaching.items()):
            if slot < len(self.coverage.minimum) and all(dated.day == day for dated in reaching):
                more = max(self.coverage.minimum[slot] - present[slot], 0)
                longest = max((dated.duty for dated in reaching), key=lambda duty: duty.end)
                present.update(dict.fromkeys(site.slots(day, longest.held(site.settings.max_hold * HOUR)), more))
                needed += more
        return needed

    def _could_work(self, row: Row, day: int, duty: Duty) -> bool:
        site = self.site
        musts = [request.wish for request in site.person(row).terms.requests_on(site.period.on(day)) if request.must]
        is_allowed = all(wish.is_met_by(duty.code) for wish in musts) and not site.obstacle(row, day, duty.code)
        return site.is_free(row, day) and is_allowed

    def _scarcity_in_words(self, scarcity: _Scarcity, days: set[int]) -> str:
        period, weekday = self.site.period, LONG_DAY_NAMES[scarcity.weekday]
        when = weekday + (scarcity.part or "s")
        if len(days) < sum(period.weekday(day) == scarcity.weekday for day in self.site.open_days):
            when += f" ({some_of([day_label(period.on(day)) for day in sorted(days)])})"
        needed = f"the minimum is {scarcity.needed}" if scarcity.part else f"the day's shifts take {scarcity.needed}"
        return f"{when}: {_only(scarcity.available)} available, and {needed}."

    def _want_of_hours(self, missing: dict[int, int]) -> str:
        site = self.site

        def weekly(minutes: float, days: int) -> int:
            return math.ceil(minutes / HOUR * WEEK_DAYS / days)

        unmanned = weekly(sum(missing.values()) * site.grid.slot, len(site.open_days))
        needed = weekly(site.minutes_needed(site.grid), site.period.days)
        contracted = weekly(sum(map(self._contract_on_post, site.rows)), site.period.days)
        words = f"With these people, about {unmanned} more hours a week are needed."
        if contracted < needed:
            words += (
                f" The posts take {needed}, and the contracts give {contracted} after leave and training; "
                "overtime and casuals are already used."
            )
        if obstacles := self._obstacles(missing):
            words += f" Those who are off then are held back by: {', '.join(obstacles)}."
        return words

    def _contract_on_post(self, row: Row) -> int:
        contract = self.site.contract(row)
        spells = paid_spells(row.cells, contract.settings, training=row.training)
        return max(0, contract.due - sum(spell.minutes for spell in spells if not spell.on_post))

    def _obstacles(self, missing: dict[int, int]) -> list[str]:
        """The rules that most often keep someone who is off from filling a gap."""
        verifier, found = Verifier(self.site), Counter[str]()
        duties = list(dict.fromkeys(self.reaching[slot][0] for slot in missing))
        for day, duty in duties[:_MOST_DUTIES_STUDIED]:
            for row in self.site.rows:
                if row.cells[day] == OFF and self._could_work(row, day, duty):
                    breach = verifier.objection(row, day, duty.code)
                    if breach and breach.rule in _RULE_TITLES:
                        found[_RULE_TITLES[breach.rule]] += 1
        return [title for title, _ in found.most_common(_MOST_RULES_NAMED)]


def _only(people: int) -> str:
    if not people:
        return "nobody is"
    return "only 1 person is" if people == 1 else f"only {people} people are"
