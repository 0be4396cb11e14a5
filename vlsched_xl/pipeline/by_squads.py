"""Plan by squads: solve the repeating roster if anything changed, and put people on its lines."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from ..model.coverage import Coverage
from ..model.demand import Demand
from ..model.edits.carry_over import CarriedOver
from ..model.inputs import Inputs
from ..model.pay import Tariff
from ..model.report import Risk
from ..model.roster import Roster
from ..model.sickness import chance_of_shortage
from ..model.wages import Wages
from ..planners.licences import ending_licences
from ..planners.lines.notices import placement_notices
from ..planners.lines.placement import Placement
from ..planners.lines.situation import Situation
from ..planners.lines.skill_gaps import skills_lacking
from ..planners.progress import Progress
from ..planners.squads.training import TrainingDays
from .before import Before
from .files import BuildFiles
from .issuing import first_day_of, is_under_way
from .minimum import past_minimum_notes
from .on_lines import first_day_to_lay, frame_to_lay, laid, on_lines, on_open_lines, on_unplanned
from .outcome import Outcome
from .solving import Solution, solve_what_changed

# As a share of the lower bound.
_DEAR_STEADINESS = 0.1


class _Issued(NamedTuple):
    carried: CarriedOver
    # The first that was laid.
    first_day: int
    # Where people and lines differ.
    notices: list[str]


def by_squads(files: BuildFiles, fresh: bool, progress: Progress) -> Outcome:
    """With `fresh`, nothing that was solved before is used."""
    inputs, before = files.inputs, _starting_point(files)
    solution = solve_what_changed(inputs, before, fresh, progress)
    issued = _issue(files, solution, fresh)
    coverage = Coverage(issued.carried.schedule)
    return Outcome(
        coverage=coverage,
        solved=solution.solved,
        is_new=solution.is_new,
        first_day=issued.first_day,
        misfits=issued.carried.misfits,
        notices=tuple(_notices(inputs, coverage, solution, issued)),
        weekly_cost=solution.roster.weekly_cost(Tariff.for_the_roster(inputs.settings, inputs.period.cycle_start)),
        cycle_minimum=solution.demand.minimum,
        risk=_risk(inputs, solution),
    )


def _starting_point(files: BuildFiles) -> Before:
    """What the roster has to follow on from."""
    if not files.settled or not files.prior.stored:
        return Before()
    first_day, prior, solved = first_day_of(files), files.settled.schedule, files.prior.stored.solved
    if not prior.is_by_squads:
        return Before(first_day=first_day)
    return Before(schedule=prior, solved=solved, first_day=first_day, under_way=is_under_way(files))


def _issue(files: BuildFiles, solution: Solution, fresh: bool) -> _Issued:
    """Lay what was typed over the lines' duties."""
    inputs, roster, settled = files.inputs, solution.roster, on_lines(files.settled)
    first_day = first_day_to_lay(files, solution.is_new)
    frame = frame_to_lay(files, roster, solution.solved.relief, first_day)

    tariff = Tariff(inputs.settings, inputs.period.cycle_start.weekday())
    situation = Situation(
        wage=Wages(inputs.staff, inputs.settings).of,
        line_cost=partial(tariff.line, scheme=roster.scheme),
        spare=roster.spare(solution.demand.minimum),
    )
    placement = Placement(frame, settled, inputs.settings, first_day)
    placement.place(situation, inputs.leave, replanned=solution.is_new, fresh=fresh)
    training = TrainingDays(frame, settled.schedule if settled else None, inputs.settings, first_day)
    carried = laid(files, placement, fresh, training.given_up)
    on_skills = [*skills_lacking(carried.schedule, placement), *ending_licences(carried.schedule)]
    return _Issued(carried, first_day, notices=[*on_skills, *placement_notices(placement), *training.notices()])


def _notices(inputs: Inputs, coverage: Coverage, solution: Solution, issued: _Issued) -> Iterator[str]:
    roster, demand, schedule = solution.roster, solution.demand, coverage.schedule
    if roster.understaffed:
        yield _on_the_freeze(roster, demand.minimum)
    yield from _steadiness_notices(inputs.settings.steady_share, roster.steady_share)
    price = solution.solved.advice.price_of_steadiness or 0
    if price > _DEAR_STEADINESS * solution.solved.lower_bound:
        yield f"Steady shifts costs {price:,.0f} hours a week here. To save them, set it to none."
    yield from past_minimum_notes(inputs, solution.solved.relief, schedule)
    yield from issued.notices
    yield from on_open_lines(coverage)
    serving = {person.key for person in inputs.staff if inputs.period.last in person.service}
    if schedule.open_lines() or serving - {row.key for row in schedule.rows}:
        yield "To roster exactly the people on Staff, whatever their number and hours, set Plan by to staff."
    yield from on_unplanned(coverage, demand.unplanned)
    yield from issued.carried.notes
    yield from demand.warnings


def _on_the_freeze(roster: Roster, minimum: Demand) -> str:
    short = minimum.describe(slot for slot, people in enumerate(roster.missing(minimum)) if people)
    outcome = f"These slots stay short: {short}." if short else "The minimum is still met."
    spent = f"Guards available ({len(roster.lines)}) is below the need, so the allowance is spent, then overtime."
    return f"{spent} {outcome}"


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
