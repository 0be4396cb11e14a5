"""How many teams a pattern takes, and how far apart they work it."""

import math
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from ...model.clock import WEEK_DAYS
from ...model.demand import Demand
from ...model.rotation import Codes
from .day_parts import Counts, DayParts

_MOST_TEAMS_TRIED = 12
# More teams are taken only where the fewer would need this much of their people.
_WORTH_MORE_TEAMS = 1.25
# Teams that are whole weeks apart keep a sequence's weekends, so other offsets must be this much more even.
_WORTH_OTHER_WEEKDAYS = 0.97
_RANDOM_STARTS = 40
# Counted for a time with no team, in place of none.
_NEXT_TO_NOBODY = 1e-3


class _Outcome(NamedTuple):
    """The hours with no team, and the people that equal teams need for the others."""

    bare_hours: float
    people: float


class Stagger:
    """Team number n works sequence n, round and round. The demand's first day is the first of the sequences."""

    def __init__(self, sequences: Sequence[Codes], demand: Demand) -> None:
        self.days, parts = len(sequences[0]), DayParts(sequences)
        self._on_duty = [
            np.array([parts.later(on_duty, offset) for offset in range(self.days)])
            for on_duty in map(parts.on_duty, sequences)
        ]
        over_all_weekdays = parts.needed(demand, math.lcm(self.days, demand.days))
        self._needed = over_all_weekdays.reshape(-1, self.days * parts.per_day).max(axis=0)
        self._hours = parts.hours(self.days)

    def usual_teams(self) -> int:
        """The fewest that reach as much of the minimum as any number does, and that need few people more."""
        kinds = len(self._on_duty)
        most_of_each = max(1, min(self.days, _MOST_TEAMS_TRIED // kinds))
        tried = {kinds * each for each in range(1, most_of_each + 1)}
        if kinds == 1 and self.days % WEEK_DAYS == 0:
            tried.add(self.days // WEEK_DAYS)
        outcomes = {teams: self._outcome(teams) for teams in sorted(tried)}
        best = min(outcomes.values())
        good = _Outcome(best.bare_hours, best.people * _WORTH_MORE_TEAMS)
        return next(teams for teams, outcome in outcomes.items() if outcome <= good)

    def bare_share(self) -> float:
        """Of the hours that need anyone and that a shift could reach, those that the sequences miss as they stand."""
        is_in_reach = (self._needed > 0) & np.any([on_duty.any(axis=0) for on_duty in self._on_duty], axis=0)
        is_bare = is_in_reach & (self._present([0] * len(self._on_duty)) == 0)
        return float(self._hours[is_bare].sum() / self._hours[is_in_reach].sum()) if is_bare.any() else 0.0

    def _outcome(self, teams: int) -> _Outcome:
        present = self._present(self.offsets(teams))
        size = np.ceil(self._needed[present > 0] / present[present > 0]).max(initial=1)
        is_bare = (present == 0) & (self._needed > 0)
        return _Outcome(bare_hours=float(self._hours[is_bare].sum()), people=teams * int(size))

    def offsets(self, teams: int) -> list[int]:
        """Those with the most even cover against the minimum. The first is 0."""
        best = self._searched(teams, step=1)
        if self.days % WEEK_DAYS == 0:
            weekly = self._searched(teams, step=WEEK_DAYS)
            if self._strain(self._present(best)) >= _WORTH_OTHER_WEEKDAYS * self._strain(self._present(weekly)):
                best = weekly
        kinds = len(self._on_duty)
        in_order = [sorted(best[kind::kinds]) for kind in range(kinds)]
        return [in_order[team % kinds][team // kinds] for team in range(teams)]

    def _searched(self, teams: int, step: int) -> list[int]:
        """From even spacing, and then from random offsets, which win only if they end up better."""
        dice, choices, kinds = Random(0), range(0, self.days, step), len(self._on_duty)
        each = math.ceil(teams / kinds)
        evenly = [choices[team // kinds * len(choices) // each] for team in range(teams)]
        at_random = [[0, *dice.choices(choices, k=teams - 1)] for _ in range(_RANDOM_STARTS)]
        found = (self._improved(offsets, step) for offsets in (evenly, *at_random))
        return min(found, key=lambda offsets: self._strain(self._present(offsets)))

    def _improved(self, offsets: list[int], step: int) -> list[int]:
        """Move one team at a time to its best offset, until none gains."""
        present, has_gained = self._present(offsets), True
        while has_gained:
            has_gained = False
            for team in range(1, len(offsets)):
                on_duty = self._on_duty[team % len(self._on_duty)]
                others = present - on_duty[offsets[team]]
                gain = self._weight * (1 / (others + _NEXT_TO_NOBODY) - 1 / (others + 1 + _NEXT_TO_NOBODY))
                gains = (on_duty[::step] @ gain).round(6)
                if gains.max() > gains[offsets[team] // step]:
                    offsets[team], has_gained = int(gains.argmax()) * step, True
                    present = others + on_duty[offsets[team]]
        return offsets

    def _present(self, offsets: Sequence[int]) -> Counts:
        return np.sum([self._on_duty[team % len(self._on_duty)][offset] for team, offset in enumerate(offsets)], axis=0)

    @property
    def _weight(self) -> Counts:
        return self._hours * self._needed**2

    def _strain(self, present: Counts) -> float:
        """It is least where the teams on duty are in proportion to the need."""
        return round(float(np.sum(self._weight / (present + _NEXT_TO_NOBODY))), 6)
