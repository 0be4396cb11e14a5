"""The search for true squads that keep to Steady shifts."""

from .aims import SquadSizes
from .annealing import Annealing
from .preferences import monday_share
from .sizing import Sizing
from .workshop import Candidate, Workshop, cheapest


def steady_squads(workshop: Workshop, sizes: SquadSizes) -> Candidate | None:
    """Anneal a few numbers of squads, and the best of them again for as long as it may come near the bound."""
    tuning, counts = workshop.tuning, _squad_counts(workshop, sizes)
    if not counts or not workshop.pool.routes:
        return None
    best: Sizing | None = None
    for seed in range(len(counts) + tuning.further_anneals):
        is_further = seed >= len(counts)
        if best and _is_settled(workshop, best, tries=seed):
            break
        if best and is_further and not _is_worth_more(workshop, best):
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
    annealing = Annealing(workshop.pool, workshop.relaxed.quotas, sizes, squads=squads, seed=seed, on_monday=on_monday)
    first, *others = annealing.best_layouts(workshop.deadline)
    sizing = workshop.sized(first, sizes)
    if sizing:
        for routes in others:
            sizing.attempt_instead(routes)
    return sizing


def _is_settled(workshop: Workshop, best: Sizing, tries: int) -> bool:
    """It takes less to be content after a few tries."""
    ratios = workshop.tuning.steady_ratios
    ratio = ratios[min(tries, len(ratios)) - 1]
    is_late = workshop.deadline.passed and (best.sound or not workshop.spec.must_have_squads)
    return is_late or best.objective <= workshop.objective_at(ratio)


def _is_worth_more(workshop: Workshop, best: Sizing) -> bool:
    return workshop.spec.must_have_squads or best.objective <= workshop.objective_at(workshop.tuning.most_waste_ratio)


def _squad_counts(workshop: Workshop, sizes: SquadSizes) -> list[int]:
    tuning, guards = workshop.tuning, workshop.relaxed.guards
    usual = round(guards * tuning.rounding_margin / sizes.middle)
    fewest, most = workshop.fewest_squads(sizes), workshop.most_squads(sizes)
    counts = [max(fewest, usual + more) for more in tuning.more_steady_squads]
    if workshop.spec.must_have_squads:
        # Every window needs squads of its own on every day, however few guards the site needs.
        counts += [count for count in tuning.squads_to_be_sure if count > max(counts)]
    return [count for count in counts if count <= most]
