"""The skilled posts, as prices on the number of people who have any of some skills."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping

from ...model.coverage import Coverage
from ...model.row import Row
from ...model.skill_cover import SkillCover
from ...model.skills import SkillSet, combinations_of, places_in
from ...optimize.rostering.problem import FREE, Cell, CoverRow, Ramp, Step
from .cover_rows import RampSum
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
        all_skills = (1 << len(self.skills)) - 1
        everything = combinations_of(all_skills)
        alone = [skills for skills in everything if skills.bit_count() == 1]
        linked = [skills for skills in everything if skills not in alone and self._is_linked(skills)]
        return [*alone, *sorted(linked, key=self._people_for_a_post)[:_MOST_COMBINATIONS_AT_FIRST]]

    def short_combinations(self, coverage: Coverage) -> set[SkillSet]:
        """The tightest of each slot that lacks a skill."""
        tightest = (cover.tightest for cover in coverage.by_skill[self.site.slots_to_plan.start :])
        short = {combination.skills for combination in tightest if combination and combination.spare < 0}
        return set(filter(self._is_linked, short))

    def _is_linked(self, skills: SkillSet) -> bool:
        """Unless people have skills from both of its parts, a combination asks no more than they do."""
        first_skill = skills & -skills
        reached = first_skill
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
        sums: dict[tuple[frozenset[Cell], frozenset[int]], RampSum] = defaultdict(lambda: RampSum(grid.slot))
        for slot, cells in reach.items():
            is_ahead = slot >= len(fixed.by_skill)
            cover = SkillCover(self.site.skilled_posts(slot), frozenset()) if is_ahead else fixed.by_skill[slot]
            for skills in combinations:
                if skills in cover.margins:
                    kinds = self._kinds_with(skills, day=slot // grid.per_day)
                    sums[cells, kinds].add(_ramp(-cover.margins[skills], skills, is_ahead, prices))
        for (cells, kinds), own in sums.items():
            if kinds and (ramp := own.ramp()) != FREE:
                yield CoverRow(cells=cells, ramp=ramp, kinds=kinds)

    def _kinds_with(self, skills: SkillSet, day: int) -> frozenset[int]:
        """Those that have any of them."""
        return frozenset(kind for kind, held in enumerate(self._kinds) if held[day] & skills)


def _ramp(missing: int, skills: SkillSet, is_ahead: bool, prices: Prices) -> Ramp:
    """One more than is needed of each skill is its allowance."""
    if is_ahead:
        return Ramp(under=(Step(missing, prices.unmanned_hour_ahead),))
    under = [Step(missing, prices.unmanned_hour)]
    if skills.bit_count() == 1:
        under.append(Step(missing + 1, prices.niceties.allowance_hour / 4))
    return Ramp(under=tuple(under))
