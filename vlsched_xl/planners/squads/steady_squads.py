"""The search for true squads that keep to Steady shifts."""

import math

from .annealing import Annealing
from .preferences import monday_share
from .sizing import Sizing
from .spec import SquadSizes
from .workshop import Candidate, Workshop, cheapest


def steady_squads(workshop: Workshop, sizes: SquadSizes) -> Candidate | None:
    """Anneal a few numbers of squads, and the best of them again for as long as it may come near the bound."""
    tuning, counts = workshop.tuning, _squad_counts(workshop, sizes)
    best: Sizing | None = None
    for seed in range(len(counts) + tuning.further_anneals if counts and workshop.pool.routes else 0):
        is_further = seed >= len(counts)
        if best and (_is_settled(workshop, best, tries=seed) or (is_further and not _is_worth_more(workshop, best))):
            break
        squads = len(best.routes) if best and is_further else counts[seed % len(counts)]
        if sizing := _annealed(workshop, sizes, squads, seed):
            best = cheapest(best, sizing) if best else sizing
    if not best:
        return None
    if _is_worth_more(workshop, best):
        best = workshop.improved(best, tuning.first_solves, tuning.steady_ratios[0])
    return workshop.finished(best, sizes)


def _annealed(workshop: Workshop, sizes: SquadSizes, squads: int, seed: int) -> Sizing | None:
    on_monday = monday_share(workshop.spec) * workshop.relaxed.guards
    annealing = Annealing(workshop.pool, workshop.relaxed.quotas, sizes, squads, seed, on_monday)
    first, *others = annealing.best_layouts(workshop.deadline)
    sizing = workshop.sized(first, sizes)
    if sizing:
        for routes in others:
            sizing.attempt_instead(routes)
    return sizing


def _is_settled(workshop: Workshop, best: Sizing, tries: int) -> bool:
    """It takes less to be content after a few tries."""
    tuning = workshop.tuning
    ratio = tuning.steady_ratios[:tries][-1]
    is_late = workshop.deadline.passed and (best.sound or not workshop.must_have_squads)
    return is_late or best.objective <= workshop.objective_at(ratio)


def _is_worth_more(workshop: Workshop, best: Sizing) -> bool:
    return workshop.must_have_squads or best.objective <= workshop.objective_at(workshop.tuning.most_waste_ratio)


def _squad_counts(workshop: Workshop, sizes: SquadSizes) -> list[int]:
    tuning, guards = workshop.tuning, workshop.relaxed.guards
    usual = round(guards * tuning.rounding_margin / sizes.middle)
    fewest = max(1, math.ceil(guards / sizes.high - 1e-6))
    most = (workshop.spec.settings.guards_available or math.inf) / sizes.low
    counts = [max(fewest, usual + more) for more in tuning.more_steady_squads]
    if workshop.must_have_squads:
        # Every window needs squads of its own on every day, however few guards the site needs.
        counts += [count for count in tuning.squads_to_be_sure if count > max(counts)]
    return [count for count in counts if count <= most]
