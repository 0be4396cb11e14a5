"""The search for a roster with squads of the usual size, or of the size that the settings ask for."""

import math
from collections.abc import Iterator
from random import Random

import numpy as np

from ...model.period import CYCLE_WEEKS
from .bound import Relaxation
from .quotas import Quotas, quotas_of
from .sizing import Sizing
from .workshop import Candidate, Workshop, cheapest


class UsualSquads:
    """Little effort goes into a roster that stays well above the weekly cost of a `rival`."""

    def __init__(self, workshop: Workshop, rival: float) -> None:
        self.workshop = workshop
        self.rival = rival
        self.spec = workshop.spec
        self.tuning = workshop.tuning
        self.relaxed = workshop.relaxed
        self.deadline = workshop.deadline
        self.sizes = workshop.spec.squad_sizes

    def search(self) -> Candidate | None:
        """Lay out a few starts, improve the best, and widen the search for as long as the gap stays wide."""
        starts = self._first_layouts()
        if not starts:
            return None
        best, *others = starts
        if self._is_worth_improving(best):
            best = self.workshop.improved(best, self.tuning.first_solves, self.tuning.close_ratio)
            if self._wants_more(best, self.tuning.fair_ratio):
                best = self._best_of_other_starts(best, others)
            best = self._with_squads_relaid(best)
        return self.workshop.finished(best, self.sizes)

    def _is_worth_improving(self, sizing: Sizing) -> bool:
        """A hopeless layout is left to lines with their own days off, where those are an option."""
        is_hopeless = sizing.sound and sizing.objective >= self.workshop.objective_at(self.tuning.hopeless_ratio)
        return not is_hopeless or self.spec.must_have_squads or bool(self.spec.force)

    def _wants_more(self, sizing: Sizing, ratio: float) -> bool:
        if not sizing.sound:
            return True
        can_win = sizing.objective / CYCLE_WEEKS < self.rival * self.tuning.aim_ratio
        return can_win and not self.deadline.passed and sizing.objective > self.workshop.objective_at(ratio)

    def _first_layouts(self) -> list[Sizing]:
        """Cheapest first."""
        starts: list[Sizing] = []

        def lay_out(squads: int | None, stretch_price: float) -> None:
            if self.deadline.passed and any(start.sound for start in starts):
                return
            if sizing := self._laid_out(self.relaxed.quotas, squads, stretch_price):
                starts.append(sizing)
                starts.sort(key=lambda start: start.objective)

        first_price, *other_prices = self.tuning.stretch_prices
        for squads in self._squad_counts():
            lay_out(squads, first_price)
        if not any(start.sound for start in starts):
            lay_out(None, self.tuning.no_stretch_price)
        if starts:
            for price in other_prices:
                lay_out(len(starts[0].routes), price)
        return starts

    def _squad_counts(self) -> list[int]:
        guards, sizes, steps = self.relaxed.guards, self.sizes, self.tuning.size_steps
        counts = [round(guards / (sizes.middle + (sizes.high - sizes.low) * step)) for step in steps]
        counts += [math.ceil(guards / sizes.high), math.ceil(guards / sizes.middle)]
        fewest, most = self.workshop.fewest_squads(sizes), self.workshop.most_squads(sizes)
        return [count for count in dict.fromkeys(counts) if fewest <= count <= most][: len(steps)]

    def _laid_out(self, quotas: Quotas, squads: int | None, stretch_price: float) -> Sizing | None:
        size = self.sizes.middle
        if squads:
            size = self.sizes.nearest(self.relaxed.guards * self.tuning.rounding_margin / squads)
        routes = self.workshop.layouts.routes(quotas, size, self.sizes.high, stretch_price, squads)
        return self.workshop.sized(routes, self.sizes)

    def _best_of_other_starts(self, best: Sizing, others: list[Sizing]) -> Sizing:
        tuning = self.tuning
        distinct = {start.objective: start for start in (*others, *self._from_other_optima(len(best.routes)))}
        contenders = [best]
        for objective in sorted(distinct)[: tuning.runners_up]:
            contenders.append(self.workshop.improved(distinct[objective], tuning.first_solves, tuning.fair_ratio))
        return self.workshop.improved(cheapest(*contenders), tuning.further_solves, tuning.fair_ratio)

    def _from_other_optima(self, squads: int) -> Iterator[Sizing]:
        """The relaxation has many optima, and each leads to other layouts. Nudging its prices finds them."""
        tuning, relaxation, dice = self.tuning, Relaxation(self.spec), np.random.default_rng(0)
        program = relaxation.staffing.program
        for turn in range(tuning.other_optima):
            nudge = dice.uniform(1 - tuning.nudge, 1 + tuning.nudge, program.size)
            program.scale_costs(nudge)
            if self.deadline.passed or math.isinf(program.relax()):
                return
            quotas = quotas_of(relaxation.staffing)
            program.scale_costs(1 / nudge)
            count = max(1, squads + tuning.more_squads[turn % len(tuning.more_squads)])
            stretch_price = tuning.stretch_prices[turn % len(tuning.stretch_prices)]
            if sizing := self._laid_out(quotas, count, stretch_price):
                yield sizing

    def _with_squads_relaid(self, start: Sizing) -> Sizing:
        """Lay out a few squads afresh around the rest. This moves days off, which local search rarely can."""
        tuning, dice, best = self.tuning, Random(0), start
        for _ in range(tuning.relayouts):
            if self.deadline.passed or not self._wants_more(best, tuning.aim_ratio):
                break
            trial = self._relaid(best, dice)
            if trial and trial.objective < best.objective * tuning.worth_polishing:
                best = cheapest(best, self.workshop.improved(trial, tuning.solves_after_relayout, tuning.close_ratio))
        if best is start:
            return best
        return self.workshop.improved(best, tuning.first_solves, tuning.fair_ratio)

    def _relaid(self, sizing: Sizing, dice: Random) -> Sizing | None:
        tuning, sizes = self.tuning, self.sizes
        how_many = min(len(sizing.routes), dice.choice(tuning.squads_relaid))
        freed = dice.sample(list(sizing.routes), how_many)
        kept = [(route, sizing.sizes[squad]) for squad, route in sizing.routes.items() if squad not in freed]

        # Aim to shed half of the guards that the relaxation does without.
        surplus = sum(sizing.sizes.values()) - self.relaxed.guards
        people = sum(sizing.sizes[squad] for squad in freed) - surplus / 2
        counts = [how_many + more for more in sorted(tuning.more_squads)]
        fitting = [n for n in counts if n and sizes.low * n - tuning.relayout_slack <= people <= sizes.high * n]
        squads = dice.choice(fitting or [how_many])

        quotas = self.relaxed.quotas.beyond(kept, sizes.high)
        stretch_price = dice.choice(tuning.stretch_prices)
        routes = self.workshop.layouts.routes(quotas, sizes.nearest(people / squads), sizes.high, stretch_price, squads)
        return self.workshop.sized([route for route, _ in kept] + routes, sizes)
