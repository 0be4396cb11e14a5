"""Decide which rotation a plan by pattern works. One that people are working is kept for as long as it can be."""

from collections import Counter
from dataclasses import dataclass, replace

from ..model.analyses import Counts
from ..model.breaks import ReliefDay, relief_posts
from ..model.clock import monday_of
from ..model.errors import NoScheduleError
from ..model.inputs import Inputs
from ..model.pattern import Pattern
from ..model.report import Solved
from ..model.rotation import Rotation
from ..model.rotation_figures import PatternChoice
from ..model.shifts import DESIGNED, Scheme
from ..optimize.deadline import Deadline
from ..planners.demand import CycleDemand, cycle_demand
from ..planners.pattern.choices import Choices
from ..planners.pattern.designed import Brief, designed_rotation
from ..planners.pattern.given import given_rotation
from ..planners.pattern.remedies import no_ring
from ..planners.pattern.sizes import TeamSizes
from ..planners.progress import Progress
from ..workbook.stored import fingerprints
from .before import Before
from .relief import Relief, relief_fingerprint
from .shifts import choose_shifts, without_hold_overs

# Of the time that is left: for the ring that is worked, and for one that is only compared.
_FOR_THE_RING, _FOR_THE_ADVICE = 0.7, 0.5
_CUT_SHORT = "The Time limit ended the search, so another build may give another ring. Raise it for a better one."


@dataclass(frozen=True, kw_only=True)
class Chosen:
    rotation: Rotation
    scheme: Scheme
    relief: tuple[ReliefDay, ...]
    demand: CycleDemand
    solved: Solved
    notes: tuple[str, ...] = ()


def choose_rotation(inputs: Inputs, before: Before, progress: Progress) -> Chosen:
    """With the Advice on it."""
    deadline = Deadline(inputs.settings.time_limit)
    pattern = inputs.pattern
    chosen = _given(inputs, pattern, before) if pattern else _designed(inputs, before, deadline, progress)
    prints = fingerprints.for_pattern(inputs, chosen.scheme, chosen.demand.minimum, chosen.demand.target)
    choices = before.solved.patterns
    if not prints.advice.is_among(before.solved.fingerprints):
        progress("Comparing patterns")
        choices = _compared(inputs, chosen, before.first_day, deadline.part(_FOR_THE_ADVICE))
    stamps = fingerprints.by_part(relief_fingerprint(inputs), prints.terms, prints.demand, prints.advice)
    solved = replace(chosen.solved, relief=chosen.relief, patterns=choices)
    return replace(chosen, solved=replace(solved, fingerprints={**solved.fingerprints, **stamps}))


def _letters_on_staff(inputs: Inputs) -> set[str]:
    return {person.squad for person in inputs.staff if person.squad}


def _keeps_its_letters(rotation: Rotation, on_staff: set[str]) -> bool:
    """Staff may bring other letters only with one for each team, or more."""
    return len(on_staff) < len(rotation.teams) or on_staff == {team.name for team in rotation.teams}


def _given(inputs: Inputs, pattern: Pattern, before: Before) -> Chosen:
    routes, known = Relief(inputs, before.solved), before.solved
    has_same_shifts = known.counts is not None and known.counts.scheme == pattern.scheme
    relief = routes.expected() if has_same_shifts else routes.for_shifts(pattern.scheme.shifts)
    demand = cycle_demand(inputs, relief_posts(relief), before.first_day)

    begins, on_staff = inputs.pattern_start, _letters_on_staff(inputs)
    terms = fingerprints.for_pattern(inputs, pattern.scheme, demand.minimum, demand.target).terms
    rotation = before.rotation if terms.is_among(known.fingerprints) else None
    if rotation and _keeps_its_letters(rotation, on_staff):
        rotation = replace(rotation, begins=begins, letters=pattern.letters)
    else:
        minimum = demand.minimum.turned((begins - inputs.period.cycle_start).days)
        rotation = given_rotation(pattern, inputs.settings.teams, begins, minimum, on_staff)
    solved = Solved(counts=Counts(pattern.scheme))
    return Chosen(rotation=rotation, scheme=pattern.scheme, relief=relief, demand=demand, solved=solved)


def _brief(inputs: Inputs, demand: CycleDemand, scheme: Scheme) -> Brief:
    """For those who are here as the period ends."""
    staff = sum(inputs.period.last in person.service for person in inputs.staff)
    pay_weekday = inputs.period.pay_weekday
    return Brief(target=demand.target, scheme=scheme, settings=inputs.settings, pay_weekday=pay_weekday, staff=staff)


def _designed(inputs: Inputs, before: Before, deadline: Deadline, progress: Progress) -> Chosen:
    shifts = choose_shifts(without_hold_overs(inputs), before.solved, before.first_day, deadline, progress)
    scheme, demand = shifts.counts.scheme, shifts.demand
    brief, codes = _brief(inputs, demand, scheme), inputs.codes_for(scheme)

    def chosen(rotation: Rotation, *notes: str) -> Chosen:
        rotation = replace(rotation.with_letters_from(codes), begins=monday_of(inputs.pattern_start))
        return Chosen(
            rotation=rotation, scheme=scheme, relief=shifts.relief, demand=demand, solved=shifts.solved, notes=notes
        )

    prints = fingerprints.for_pattern(inputs, scheme, demand.minimum, demand.target)
    ring = before.rotation if prints.terms.is_among(before.solved.fingerprints) else None
    if ring and ring.design and _holds_the_target(ring, inputs, demand):
        is_as_designed = prints.demand.is_among(before.solved.fingerprints) and ring.design.staff == brief.staff
        if is_as_designed or (before.under_way and inputs.staff):
            return chosen(ring)

    progress("Designing the rotation")
    allowed = deadline.part(_FOR_THE_RING)
    if new := designed_rotation(brief, inputs.pattern_start, codes, _letters_on_staff(inputs), allowed):
        return chosen(new, _CUT_SHORT) if allowed.passed else chosen(new)
    progress("Looking for the settings that conflict")
    failure = no_ring(brief, demand.minimum, allowed if allowed.passed else deadline)
    if ring and before.under_way:
        return chosen(ring, f"{failure} Until then, the ring that is being worked is kept.")
    raise failure


def _holds_the_target(ring: Rotation, inputs: Inputs, demand: CycleDemand) -> bool:
    assert ring.design
    sizes = TeamSizes(ring, demand.minimum, demand.target, inputs.period.cycle_start)
    as_designed = Counter({team.name: ring.design.team_size for team in ring.teams})
    return not sizes.out_of_reach() and not sizes.more_for(sizes.target, as_designed)


def _compared(inputs: Inputs, chosen: Chosen, first_day: int, deadline: Deadline) -> tuple[PatternChoice, ...]:
    """Each with the fewest people, so a ring that is for the staff is designed once more."""
    choices, rotation = Choices(inputs, chosen.demand), chosen.rotation
    is_for_staff = rotation.design is not None and bool(rotation.design.staff)
    in_use = [] if is_for_staff else [choices.of(rotation, chosen.scheme, must_fit=False)]
    named = [choice for choice in choices.named() if choice.name != rotation.name]
    if rotation.design and not is_for_staff:
        return (*in_use, *named)
    return (*in_use, *named, _fewest_in_a_ring(inputs, chosen, choices, first_day, deadline))


def _fewest_in_a_ring(
    inputs: Inputs, chosen: Chosen, choices: Choices, first_day: int, deadline: Deadline
) -> PatternChoice:
    inputs = replace(inputs, settings=replace(inputs.settings, teams=None))
    try:
        scheme = chosen.scheme
        if not chosen.rotation.design:
            shifts = choose_shifts(without_hold_overs(inputs), Solved(), first_day, deadline, lambda step: None)
            scheme = shifts.counts.scheme
        brief = replace(_brief(inputs, chosen.demand, scheme), staff=0)
        ring = designed_rotation(brief, inputs.period.start, inputs.codes_for(scheme), on_staff=(), deadline=deadline)
    except NoScheduleError:
        return PatternChoice(name=DESIGNED, problem="the shifts do not reach every post")
    if not ring:
        return PatternChoice(name=DESIGNED, problem="none was found under the rules on Settings")
    return choices.of(ring, scheme, must_fit=False)
