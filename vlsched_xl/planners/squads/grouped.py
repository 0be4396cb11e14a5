"""The search for a roster in which everyone has their own days off, and tabs only group them."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from .aims import SquadSizes
from .annealing import Annealing
from .bands import Route
from .own_lines import OwnLines
from .quotas import Quotas
from .tabs import in_tabs
from .workshop import Candidate, Workshop


def grouped_roster(workshop: Workshop) -> Candidate | None:
    """The quickest ways first, until one comes near the bound."""
    share = workshop.tuning.share_for_own_lines
    lines = OwnLines(workshop.spec, workshop.outlines)
    force = lines.least_force()
    if force is None:
        return None
    best, patience = None, workshop.deadline.part(share)
    for guards in _attempts(workshop, lines, force):
        best = _cheaper(best, _finished(workshop, guards))
        if workshop.spec.settings.guards_available and patience.passed:
            break
        if best and _is_good_enough(workshop, best, force):
            break
    if not best or _is_worth_branching(workshop, best, force):
        best = _cheaper(best, _finished(workshop, lines.branch(workshop.deadline.part(share))))
    return replace(best, roster=in_tabs(best.roster, workshop.spec)) if best else None


def _is_good_enough(workshop: Workshop, best: Candidate, force: int) -> bool:
    tuning, bound = workshop.tuning, workshop.relaxed.bound
    if best.cost <= tuning.own_lines_ratio * bound or workshop.deadline.passed:
        return True
    return len(best.roster.lines) == force and best.cost <= tuning.fair_ratio * bound


def _is_worth_branching(workshop: Workshop, best: Candidate, force: int) -> bool:
    aim = workshop.tuning.aim_ratio * workshop.relaxed.bound
    if _is_tiny(workshop, force):
        # One guard more is then over the aim, and often cannot be helped.
        aim += workshop.tuning.one_guard_hours
    return best.cost > aim and not workshop.deadline.passed


def _is_tiny(workshop: Workshop, force: int) -> bool:
    return force <= workshop.tuning.small_site // 2


def _cheaper(one: Candidate | None, other: Candidate | None) -> Candidate | None:
    return min(filter(None, (one, other)), key=lambda candidate: candidate.cost, default=None)


def _attempts(workshop: Workshop, lines: OwnLines, force: int) -> Iterator[Counter[Route]]:
    """Rounding does well on a large site. On a small one the lines must fit exactly, which annealing finds."""
    tuning, deadline = workshop.tuning, workshop.deadline
    yield lines.dive(0, deadline)
    if force <= tuning.most_guards_annealed and workshop.pool.routes:
        more_guards = (0,) if workshop.spec.force else tuning.more_guards_annealed
        for seed, more in enumerate(more_guards):
            yield _annealed(workshop, force + more, seed)
    dives = tuning.dives_when_tiny if _is_tiny(workshop, force) else tuning.dives
    for turn in range(1, dives):
        yield lines.dive(turn, deadline)


def _annealed(workshop: Workshop, guards: int, seed: int) -> Counter[Route]:
    """Each guard stands in for a squad of the usual size, for which the annealing's prices are set."""
    size = workshop.tuning.usual_sizes[0]
    wanted = {group: size * math.ceil(need - 1e-3) for group, need in workshop.relaxed.quotas.wanted.items()}
    quotas = Quotas(wanted=dict(wanted), essential={})
    annealing = Annealing(workshop.pool, quotas, SquadSizes(size, size), squads=guards, seed=seed)
    return Counter(annealing.best_layouts(workshop.deadline, until_whole=True)[0])


def _finished(workshop: Workshop, guards: Counter[Route]) -> Candidate | None:
    """With these very guards if they will do, and else with any number on their routes."""
    spec, tuning = workshop.spec, workshop.tuning
    legal = [route for route in guards if spec.allows(route)]
    any_size = SquadSizes(1, guards.total())
    if len(legal) == len(guards) and (sizing := workshop.sized(legal, any_size)):
        sizing.fix(list(guards.values()))
        if found := workshop.finished(sizing, any_size, branching=False):
            return found
    sizing = workshop.sized(legal, any_size)
    if sizing and not sizing.sound:
        workshop.improved(sizing, tuning.solves_after_relayout, tuning.hopeless_ratio)
    return workshop.finished(sizing, any_size, branching=False) if sizing else None
