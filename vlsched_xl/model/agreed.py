"""The rules that a given pattern breaks by itself. The site has agreed to it, so they are told only once."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from . import rules
from .period import Period
from .rotation import Rotation
from .rules import Breach, Rule
from .settings import Settings
from .timeline import Spell, Timeline, spells_of


def worst_breaches(rotation: Rotation, pay_weekday: int, settings: Settings) -> dict[Rule, Breach]:
    """For each rule that some team breaks in the whole cycle."""
    cycles = dict.fromkeys(rotation.weeks_of(team, pay_weekday) for team in rotation.teams)
    found = [breach for codes in cycles for breach in rules.cycle_breaches(codes, settings, pay_weekday)]
    worst = {}
    for rule in rules.RULES:
        if own := [breach for breach in found if breach.rule == rule.name]:
            worst[rule] = max(own, key=lambda breach: breach.excess)
    return worst


def broken_by_the_pattern(rotation: Rotation | None, period: Period, settings: Settings) -> Iterator[str]:
    """One sentence, if it breaks any."""
    if not rotation:
        return
    worst = worst_breaches(rotation, period.pay_weekday, settings)
    if broken := [f"{rule.title} ({breach.detail})" for rule, breach in worst.items()]:
        yield f"The pattern itself breaks {' and '.join(broken)}. It is kept, and only what you change is flagged."


def as_lax_as(rotation: Rotation | None, period: Period, settings: Settings) -> Settings:
    """With the limits of the two rules that formulas keep eased to what the pattern does."""
    if not rotation:
        return settings
    worst = worst_breaches(rotation, period.pay_weekday, settings)
    excess = {rule: int(breach.excess) for rule, breach in worst.items()}
    return replace(
        settings,
        min_rest=settings.min_rest - excess.get(rules.REST, 0),
        max_days_in_a_row=settings.max_days_in_a_row + excess.get(rules.DAYS_IN_A_ROW, 0),
    )


class _TeamDays(NamedTuple):
    """A team's duties around the period, and what they break."""

    spells: set[Spell]
    breaches: list[Breach]


class AgreedBreaches:
    def __init__(self, rotation: Rotation | None, period: Period, settings: Settings) -> None:
        self.rotation = rotation
        self.period = period
        self.settings = settings

    @cached_property
    def _by_team(self) -> list[_TeamDays]:
        rotation = self.rotation
        assert rotation
        period, margin = self.period, 2 * rules.reach(self.settings)
        days = range(-margin, period.days + margin)
        found = []
        for team in rotation.teams:
            spells = spells_of([rotation.code_on(team, period.on(day)) for day in days], self.settings, days.start)
            timeline = Timeline(spells, first_weekday=period.start.weekday(), pay_weekday=period.pay_weekday)
            found.append(_TeamDays(set(spells), rules.breaches(timeline, self.settings)))
        return found

    def excuses(self, breach: Breach, timeline: Timeline) -> bool:
        """Whether it is one of the pattern's own, or what an absence or the edge of sight leaves of one."""
        if not self.rotation:
            return False
        at_fault = [spell for spell in timeline.spells if breach.since <= spell.day <= breach.day]
        for team in self._by_team:
            for agreed in team.breaches:
                if _lies_within(breach, agreed) and (agreed == breach or team.spells.issuperset(at_fault)):
                    return True
        return False


def _lies_within(breach: Breach, other: Breach) -> bool:
    return breach.rule == other.rule and other.since <= breach.since and breach.day <= other.day
