"""From a solved roster and the schedule before to the period's duties, by person and date."""

from dataclasses import dataclass, replace

from ..model.edits.carry_over import CarriedOver, carry_over
from ..model.edits.settle import Settled
from ..model.history import History
from ..model.inputs import Inputs
from ..model.minimum import Minimum, with_past
from ..model.person import People
from ..model.schedule import Schedule
from ..model.spelling import name_key
from ..planners.squads.duties import planned_rows
from ..planners.squads.placement import Placement
from ..planners.squads.training import TrainingDays
from .files import BuildFiles
from .minimum import as_inputs_stand, keeping_the_past
from .solving import Before, Solution


@dataclass(frozen=True)
class Issued:
    carried: CarriedOver
    # The plan of earlier days is as it was.
    first_day: int
    # Where the people and the lines do not match.
    notices: list[str]


def starting_point(files: BuildFiles) -> Before:
    """What the roster has to follow on from."""
    if not files.settled or not files.prior.stored:
        return Before()
    inputs = files.inputs
    first_day = 0 if files.moves_on else inputs.period.days_before(inputs.open_from)
    return Before(
        schedule=files.settled.schedule,
        solved=files.prior.stored.solved,
        first_day=first_day,
        under_way=first_day > 0 or _history(files, first_day).known,
    )


def issue(files: BuildFiles, solution: Solution, first_day: int, fresh: bool) -> Issued:
    """Put people on the lines, and lay what was typed over their duties."""
    inputs, settled = files.inputs, files.settled
    history = _history(files, first_day)
    frame = Schedule(
        period=inputs.period,
        roster=solution.roster,
        rows=(),
        people=settled.schedule.people if settled else People(inputs.staff),
        history=history,
        minimum=_minimum(files, solution, first_day, history),
        first_open_day=inputs.period.days_before(inputs.open_from),
    )
    if settled and not solution.is_new and not files.moves_on:
        first_day = max(first_day, _first_day_last_time(settled, inputs))
        frame = replace(frame, history=_history(files, first_day))

    placement = Placement(frame, settled, inputs.settings, first_day)
    placement.place(solution.demand.minimum, replanned=solution.is_new, fresh=fresh)
    prior = settled.schedule if settled else None
    training = TrainingDays(frame, prior, inputs.settings, first_day)
    carried = carry_over(inputs, frame, planned_rows(placement, training, fresh), prior, first_day)
    schedule = replace(carried.schedule, people=_still_needed(carried.schedule, inputs))
    return Issued(replace(carried, schedule=schedule), first_day, notices=[*placement.notices(), *training.notices()])


def _first_day_last_time(settled: Settled, inputs: Inputs) -> int:
    """Days that an earlier build left as they were may hold other lines. Only a new roster reopens them."""
    prior = settled.schedule
    first = min((row.stint.days.start for row in prior.rows if row.stint), default=0)
    return inputs.period.days_before(prior.period.on(first)) if first else 0


def _history(files: BuildFiles, first_day: int) -> History:
    """Empty where nothing is known and nothing has to stay as it was assumed."""
    if not files.settled:
        return History()
    prior = files.period_before or files.settled.schedule
    days_later = prior.period.day_of(files.inputs.period.start)
    if 0 < days_later <= prior.period.days:
        history = prior.history.extended(prior.rows, days_later, named=prior.is_named)
        return history.rekeyed({old: name_key(name) for old, name in files.settled.schedule.people.respelt.items()})
    if days_later == 0 and (prior.history.known or first_day):
        return prior.history
    return History()


def _minimum(files: BuildFiles, solution: Solution, first_day: int, history: History) -> Minimum:
    inputs, relief = files.inputs, solution.solved.relief
    if not files.settled or not (first_day or history.known):
        return as_inputs_stand(inputs, relief)
    minimum = keeping_the_past(inputs, relief, files.settled.schedule, first_day)
    if before := files.period_before:
        # Its last night runs into this period.
        minimum = with_past(minimum, inputs.period, before.minimum, before.period, first_open_day=0)
    return minimum


def _still_needed(schedule: Schedule, inputs: Inputs) -> People:
    """Someone who is not on Staff is remembered for as long as a row, an earlier day or the Leave sheet names them."""
    people = schedule.people
    named = {row.key for row in schedule.rows} | set(schedule.history.days)
    named |= {name_key(people.current_name(leave.person)) for leave in inputs.leave}
    return replace(people, others=tuple(person for person in people.others if person.key in named))
