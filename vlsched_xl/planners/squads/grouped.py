"""The search for a roster in which everyone has their own days off, and tabs only group them."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from .annealing import Annealing
from .bands import Route
from .own_lines import OwnLines
from .quotas import Quotas
from .spec import SquadSizes
from .tabs import in_tabs
from .workshop import Candidate, Workshop


def grouped_roster(workshop: Workshop) -> Candidate | None:
    """The quickest ways first, until one comes near the bound."""
    tuning, bound = workshop.tuning, workshop.relaxed.bound
    lines = OwnLines(workshop.spec, workshop.outlines)
    force = lines.least_force()
    if force is None:
        return None
    best, patience = None, workshop.deadline.part(tuning.share_for_own_lines)
    for guards in _attempts(workshop, lines, force):
        best = _cheaper(best, _finished(workshop, guards))
        if workshop.spec.settings.guards_available and patience.passed:
            break
        if best and (best.cost <= tuning.own_lines_ratio * bound or workshop.deadline.passed):
            break
        if best and len(best.roster.lines) == force and best.cost <= tuning.fair_ratio * bound:
            break
    # On a small site one guard more is over the aim, and often cannot be helped.
    is_wasteful = best and best.cost > tuning.aim_ratio * bound + tuning.one_guard_hours
    misses_the_aim = best and force > tuning.small_site // 2 and best.cost > tuning.aim_ratio * bound
    if not best or ((is_wasteful or misses_the_aim) and not workshop.deadline.passed):
        best = _cheaper(best, _finished(workshop, lines.branch(workshop.deadline.part(tuning.share_for_own_lines))))
    return replace(best, roster=in_tabs(best.roster, workshop.spec)) if best else None


def _cheaper(one: Candidate | None, other: Candidate | None) -> Candidate | None:
    return min(filter(None, (one, other)), key=lambda candidate: candidate.cost, default=None)


def _attempts(workshop: Workshop, lines: OwnLines, force: int) -> Iterator[Counter[Route]]:
    """Rounding does well on a large site. On a small one the lines must fit exactly, which annealing finds."""
    tuning, deadline = workshop.tuning, workshop.deadline
    yield lines.dive(0, deadline)
    if force <= tuning.most_guards_annealed and workshop.pool.routes:
        for seed, more in enumerate(tuning.more_guards_annealed if not workshop.spec.force else (0,)):
            yield _annealed(workshop, force + more, seed)
    for turn in range(1, tuning.dives if force > tuning.small_site // 2 else 2):
        yield lines.dive(turn, deadline)


def _annealed(workshop: Workshop, guards: int, seed: int) -> Counter[Route]:
    """Each guard stands in for a squad of the usual size, for which the annealing's prices are set."""
    size = workshop.tuning.usual_sizes[0]
    wanted = {group: size * math.ceil(need - 1e-3) for group, need in workshop.relaxed.quotas.wanted.items()}
    annealing = Annealing(workshop.pool, Quotas(dict(wanted), {}), SquadSizes(size, size), guards, seed)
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
