"""The rules that a given pattern breaks by itself. The site has agreed to it, so they are told only once."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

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


class AgreedBreaches:
    def __init__(self, rotation: Rotation | None, period: Period, settings: Settings) -> None:
        self.rotation = rotation
        self.period = period
        self.settings = settings

    @cached_property
    def _by_team(self) -> list[tuple[set[Spell], list[Breach]]]:
        """Each team's duties around the period, and what they break."""
        rotation = self.rotation
        assert rotation
        period, margin = self.period, 2 * rules.reach(self.settings)
        days = range(-margin, period.days + margin)
        found = []
        for team in rotation.teams:
            spells = spells_of([rotation.code_on(team, period.on(day)) for day in days], self.settings, days.start)
            timeline = Timeline(spells, first_weekday=period.start.weekday(), pay_weekday=period.pay_weekday)
            found.append((set(spells), rules.breaches(timeline, self.settings)))
        return found

    def excuses(self, breach: Breach, timeline: Timeline) -> bool:
        """Whether it is one of the pattern's own, or what an absence or the edge of sight leaves of one."""
        if not self.rotation:
            return False
        at_fault = [spell for spell in timeline.spells if breach.since <= spell.day <= breach.day]
        for spells, own in self._by_team:
            around = (b for b in own if b.rule == breach.rule and b.since <= breach.since and breach.day <= b.day)
            if any(agreed == breach or spells.issuperset(at_fault) for agreed in around):
                return True
        return False
