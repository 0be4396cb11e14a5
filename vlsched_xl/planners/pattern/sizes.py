"""How many people each team of a rotation needs, and where one more does most good."""

import math
from collections import Counter
from collections.abc import Mapping
from datetime import date

import numpy as np
import pulp

from ...model.demand import Demand
from ...model.rotation import Rotation
from ...optimize.deadline import Deadline
from ...optimize.solver import solve, sum_of
from .day_parts import Counts, DayParts

# People by the team's name.
Sizes = Counter[str]
# Of equally few people, the most even teams are taken.
_FOR_THE_LARGEST = 0.01
_SECONDS = 10
_NEXT_TO_NOBODY = 0.1


class TeamSizes:
    """Over the whole cycle, whatever part of it a period shows. Both demands begin on `cycle_start`."""

    def __init__(self, rotation: Rotation, minimum: Demand, target: Demand, cycle_start: date) -> None:
        self.rotation = rotation
        self._names = [team.name for team in rotation.teams]
        self._parts = parts = DayParts(rotation.sequences)
        self._demand = minimum
        days = math.lcm(rotation.days, minimum.days)
        whole = [np.tile(parts.on_duty(sequence), days // rotation.days) for sequence in rotation.sequences]
        # By team and part of a day.
        self._on_duty = np.array(
            [parts.later(whole[team.sequence], rotation.place_of(team, cycle_start)) for team in rotation.teams]
        )
        self._hours = parts.hours(days)
        self._is_reached = self._on_duty.any(axis=0)
        self.minimum = parts.needed(minimum, days)
        self.target = parts.needed(target, days)

    def out_of_reach(self) -> str:
        """The times at which people are needed and, in some week, no team is on duty."""
        return self._demand.describe(self._parts.slots_in(self._demand, np.flatnonzero(~self._is_reached)))

    def idle_share(self) -> float:
        """Of the teams' hours, those at which nobody is needed."""
        on_duty = self._on_duty.sum(axis=0) * self._hours
        return float(on_duty[self.minimum == 0].sum() / on_duty.sum())

    def _present(self, sizes: Mapping[str, int]) -> Counts:
        return np.array([sizes.get(name, 0) for name in self._names]) @ self._on_duty

    def more_for(self, needed: Counts, sizes: Sizes) -> Sizes:
        """The fewest people to add, for all that is within reach."""
        lacking = (needed - self._present(sizes)) * self._is_reached
        most_lacking: Counter[tuple[int, ...]] = Counter()
        for part in np.flatnonzero(lacking > 0):
            teams = tuple(np.flatnonzero(self._on_duty[:, part]).tolist())
            most_lacking[teams] = max(most_lacking[teams], int(lacking[part]))
        if not most_lacking:
            return Counter()
        problem = pulp.LpProblem("teams", pulp.LpMinimize)
        more = [problem.add_variable(f"more_{team:03}", 0, cat=pulp.LpInteger) for team in range(len(self._names))]
        largest = problem.add_variable("largest", 0, cat=pulp.LpInteger)
        problem += sum_of(more) + _FOR_THE_LARGEST * largest
        for number, (teams, people) in enumerate(most_lacking.items()):
            problem += sum_of(more[team] for team in teams) >= people, f"enough_on_duty_{number}"
        for name, added in zip(self._names, more, strict=True):
            problem += added + sizes[name] <= largest, f"largest_of_{name}"
        solve(problem, Deadline(_SECONDS))
        return +Counter({name: round(added.varValue) for name, added in zip(self._names, more, strict=True)})

    def fewest(self, at_least: Sizes) -> Sizes:
        """For a site with no Staff: the teams that hold the minimum and the allowance."""
        design = self.rotation.design
        sizes = at_least | Counter(dict.fromkeys(self._names, design.team_size if design else 1))
        return sizes + self.more_for(self.target, sizes)

    def with_more(self, sizes: Sizes, people: int) -> Sizes:
        """They go towards the minimum, then the allowance, and then in proportion to the need."""
        total = sizes.total() + people
        if self.rotation.design:
            return self._levelled(sizes, total)
        goal = sizes + self.more_for(self.target, sizes)
        if goal.total() > total:
            goal = sizes + self.more_for(self.minimum, sizes)
        if goal.total() <= total:
            sizes = goal
        while sizes.total() < total:
            short_of_the_goal = [name for name in self._names if sizes[name] < goal[name]]
            sizes = sizes + Counter([self._neediest(sizes, short_of_the_goal or self._names)])
        return sizes

    def _levelled(self, sizes: Sizes, total: int) -> Sizes:
        """A ring is designed for equal teams."""
        while sizes.total() < total:
            least = min(sizes[name] for name in self._names)
            smallest = [name for name in self._names if sizes[name] == least]
            is_enough_for_all = len(smallest) <= total - sizes.total()
            sizes = sizes + Counter(smallest if is_enough_for_all else [self._neediest(sizes, smallest)])
        return sizes

    def _neediest(self, sizes: Sizes, names: list[str]) -> str:
        present = self._present(sizes) + _NEXT_TO_NOBODY
        gains = (self._on_duty @ (self._hours * self.target**2 * (1 / present - 1 / (present + 1)))).round(6)
        gain_of = dict(zip(self._names, gains, strict=True))
        return max(names, key=lambda name: (gain_of[name], -sizes[name]))
