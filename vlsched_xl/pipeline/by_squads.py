"""Plan by squads: solve the repeating roster if anything changed, and put people on its lines."""

from collections.abc import Iterator
from dataclasses import replace

from ..model.coverage import Coverage
from ..model.edits.carry_over import CarriedOver, carry_over
from ..model.edits.settle import Settled
from ..model.inputs import Inputs
from ..model.pay import Tariff
from ..model.report import Risk, Solved
from ..model.sickness import chance_of_shortage
from ..model.spelling import some_of
from ..planners.licences import ending_licences
from ..planners.squads.duties import planned_rows
from ..planners.squads.placement import Placement
from ..planners.squads.schemes import Progress
from ..planners.squads.skill_gaps import skills_lacking
from ..planners.squads.training import TrainingDays
from .files import BuildFiles
from .issuing import finished, first_day_of, frame_for, history_for
from .minimum import past_minimum_notes
from .outcome import Outcome
from .solving import Before, Solution, solve_what_changed

# As a share of the lower bound.
_DEAR_STEADINESS = 0.1


def by_squads(files: BuildFiles, fresh: bool, progress: Progress) -> Outcome:
    """With `fresh`, nothing that was solved before is used."""
    inputs, before = files.inputs, _starting_point(files)
    solution = solve_what_changed(inputs, before, fresh, progress)
    carried, first_day, on_people = _issue(files, solution, before.first_day, fresh)
    coverage = Coverage(carried.schedule)
    return Outcome(
        coverage=coverage,
        solved=solution.solved,
        is_new=solution.is_new,
        first_day=first_day,
        misfits=carried.misfits,
        notices=tuple(_notices(inputs, coverage, solution, on_people, carried)),
        weekly_cost=solution.roster.weekly_cost(Tariff.for_the_roster(inputs.settings, inputs.period.cycle_start)),
        cycle_minimum=solution.demand.minimum,
        risk=_risk(inputs, solution),
    )


def _starting_point(files: BuildFiles) -> Before:
    """What the roster has to follow on from."""
    if not files.settled or not files.prior.stored:
        return Before()
    first_day, prior, solved = first_day_of(files), files.settled.schedule, files.prior.stored.solved
    if prior.is_by_staff:
        return Before(solved=Solved(), first_day=first_day)
    under_way = first_day > 0 or history_for(files, first_day).known
    return Before(schedule=prior, solved=solved, first_day=first_day, under_way=under_way)


def _issue(files: BuildFiles, solution: Solution, first_day: int, fresh: bool) -> tuple[CarriedOver, int, list[str]]:
    """Lay what was typed over the lines' duties. Also returns the first day laid, and where people and lines differ."""
    inputs, settled = files.inputs, files.settled
    if settled and settled.schedule.is_by_staff:
        without_lines = [replace(row, stint=None) for row in settled.schedule.rows]
        settled = replace(settled, schedule=settled.schedule.with_rows(without_lines))
    frame = frame_for(files, solution.roster, solution.solved.relief, first_day)
    if settled and not solution.is_new and not files.moves_on:
        first_day = max(first_day, _first_day_last_time(settled, inputs))
        frame = replace(frame, history=history_for(files, first_day))

    placement = Placement(frame, settled, inputs.settings, first_day)
    placement.place(solution.demand.minimum, inputs.leave, replanned=solution.is_new, fresh=fresh)
    prior = settled.schedule if settled else None
    training = TrainingDays(frame, prior, inputs.settings, first_day)
    carried = carry_over(inputs, frame, planned_rows(placement, training, fresh), prior, first_day)
    carried = replace(carried, schedule=finished(carried.schedule, inputs))
    on_skills = [*skills_lacking(carried.schedule, placement), *ending_licences(carried.schedule)]
    return carried, first_day, [*on_skills, *placement.notices(), *training.notices()]


def _first_day_last_time(settled: Settled, inputs: Inputs) -> int:
    """Days that an earlier build left as they were may hold other lines. Only a new roster reopens them."""
    prior = settled.schedule
    first = min((row.stint.days.start for row in prior.rows if row.stint), default=0)
    return inputs.period.days_before(prior.period.on(first)) if first else 0


def _notices(
    inputs: Inputs, coverage: Coverage, solution: Solution, on_people: list[str], carried: CarriedOver
) -> Iterator[str]:
    roster, demand, schedule = solution.roster, solution.demand, coverage.schedule
    if roster.understaffed:
        short = demand.minimum.describe(slot for slot, people in enumerate(roster.missing(demand.minimum)) if people)
        outcome = f"These slots stay short: {short}." if short else "The minimum is still met."
        spent = f"Guards available ({len(roster.lines)}) is below the need, so the allowance is spent, then overtime."
        yield f"{spent} {outcome}"
    yield from _steadiness_notices(inputs.settings.steady_share, roster.steady_share)
    price = solution.solved.advice.price_of_steadiness or 0
    if price > _DEAR_STEADINESS * solution.solved.lower_bound:
        yield f"Steady shifts costs {price:,.0f} hours a week here. To save them, set it to none."
    yield from past_minimum_notes(inputs, solution.solved.relief, schedule)
    yield from on_people
    if open_lines := schedule.open_lines():
        yield f"Open lines: {open_lines}. Nobody works them, and a day that depends on one says OPEN."
    serving = {person.key for person in inputs.staff if inputs.period.last in person.service}
    if open_lines or serving - {row.key for row in schedule.rows}:
        yield "To roster exactly the people on Staff, whatever their number and hours, set Plan by to staff."
    if demand.unplanned and not coverage.is_complete:
        events = some_of([post.name for post in demand.unplanned])
        yield f"No line is added for a post of a week or less ({events}). The sheet Cover says who could fill it."
    yield from carried.notes
    if demand.sickness:
        yield from demand.sickness.warnings


def _steadiness_notices(wanted: float | None, kept: float | None) -> Iterator[str]:
    if wanted is None or kept == wanted:
        return
    instead = "People may change shift from one day to the next."
    if kept is not None:
        instead = f"It was planned for {kept:.0%}, and nobody changes shift without a day off."
    yield f"With these shifts and rules, Steady shifts of {wanted:.0%} is impossible or needs idle people. {instead}"


def _risk(inputs: Inputs, solution: Solution) -> Risk | None:
    sickness, minimum = solution.demand.sickness, solution.demand.minimum
    if not sickness:
        return None

    def by_date(rates: list[float]) -> list[float]:
        chances = chance_of_shortage(solution.roster.duties(), minimum, rates)
        return [chances[inputs.period.cycle_day(day)] for day in range(inputs.period.days)]

    return Risk.at_both_rates(sickness, minimum, by_date)
