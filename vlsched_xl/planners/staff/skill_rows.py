"""The skilled posts, as prices on the number of people who have any of some skills."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from ...model.clock import HOUR
from ...model.coverage import Coverage
from ...model.row import Row
from ...model.skill_cover import SkillCover
from ...model.skills import SkillSet, combinations_of, places_in
from ...optimize.rostering.problem import Cell, CoverRow, Ramp, Step
from .prices import Prices
from .site import Site

# The search slows with every row, so at first it gets only the tightest combinations of several skills.
_MOST_COMBINATIONS_AT_FIRST = 4


class SkillRows:
    """People who have the same skills on every day are one kind of worker."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.skills = site.schedule.minimum.skills
        self._by_day = {
            row.id: site.schedule.skills_by_day(site.person(row).licences, site.days.stop) for row in site.rows
        }
        self._kinds = list(dict.fromkeys(self._by_day.values()))

    def kind_of(self, row: Row) -> int:
        """As the engine knows it."""
        return self._kinds.index(self._by_day[row.id])

    def likely_to_bind(self) -> list[SkillSet]:
        """Each skill alone, and the combinations with the fewest people for their posts."""
        everything = combinations_of((1 << len(self.skills)) - 1)
        alone = [skills for skills in everything if skills.bit_count() == 1]
        linked = [skills for skills in everything if skills not in alone and self._is_linked(skills)]
        return [*alone, *sorted(linked, key=self._people_for_a_post)[:_MOST_COMBINATIONS_AT_FIRST]]

    def short_combinations(self, coverage: Coverage) -> set[SkillSet]:
        """The tightest of each slot that lacks a skill."""
        tightest = (cover.tightest for cover in coverage.by_skill[self.site.first_day * coverage.grid.per_day :])
        short = {combination.skills for combination in tightest if combination and combination.spare < 0}
        return set(filter(self._is_linked, short))

    def _is_linked(self, skills: SkillSet) -> bool:
        """Unless people have skills from both of its parts, a combination asks no more than they do."""
        reached = skills & -skills
        for _ in self.skills:
            for held in (kind[self.site.first_day] for kind in self._kinds):
                if held & reached:
                    reached |= held & skills
        return reached == skills

    def _people_for_a_post(self, skills: SkillSet) -> float:
        demands = list(self.site.schedule.minimum.by_skill.values())
        people = sum(bool(held[self.site.first_day] & skills) for held in self._by_day.values())
        return people / sum(sum(demands[place].people) for place in places_in(skills))

    def rows(
        self, combinations: Collection[SkillSet], reach: Mapping[int, frozenset[Cell]], fixed: Coverage, prices: Prices
    ) -> Iterator[CoverRow]:
        """`reach` has the cells that cover each slot, and `fixed` whoever is in a cell that is not free."""
        grid = self.site.grid
        steps: dict[tuple[frozenset[Cell], frozenset[int]], dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for slot, cells in reach.items():
            is_ahead = slot >= len(fixed.by_skill)
            cover = SkillCover(self.site.skilled_posts(slot), frozenset()) if is_ahead else fixed.by_skill[slot]
            for skills in (skills for skills in combinations if skills in cover.margins):
                kinds = frozenset(kind for kind, held in enumerate(self._kinds) if held[slot // grid.per_day] & skills)
                for level, price in _steps(-cover.margins[skills], skills, is_ahead, prices):
                    steps[cells, kinds][level] += price * grid.slot / HOUR
        for (cells, kinds), by_level in steps.items():
            under = tuple(Step(level, price) for level, price in sorted(by_level.items()) if level > 0)
            if under and kinds:
                yield CoverRow(cells=cells, ramp=Ramp(under=under), kinds=kinds)


def _steps(missing: int, skills: SkillSet, is_ahead: bool, prices: Prices) -> list[Step]:
    """One more than is needed of each skill is its allowance."""
    if is_ahead:
        return [Step(missing, prices.unmanned_hour_ahead)]
    allowance = [Step(missing + 1, prices.niceties.allowance_hour / 4)] if skills.bit_count() == 1 else []
    return [Step(missing, prices.unmanned_hour), *allowance]
