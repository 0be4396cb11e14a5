"""What a period starts from, however it is planned: its people, their history, and its minimum."""

from collections.abc import Sequence
from dataclasses import replace

from ..model.breaks import ReliefDay
from ..model.history import History
from ..model.inputs import Inputs
from ..model.ledger import Ledger
from ..model.minimum import Minimum, with_past
from ..model.person import People
from ..model.roster import Roster
from ..model.schedule import Schedule
from ..model.spelling.values import name_key
from ..model.typed.brought import Brought
from .files import BuildFiles
from .minimum import as_inputs_stand, keeping_the_past


def prior_of(files: BuildFiles) -> Schedule | None:
    """The schedule that a build starts from, with what was typed on its tabs."""
    return files.settled.schedule if files.settled else None


def first_day_of(files: BuildFiles) -> int:
    """The plan of earlier days stays. A period that has not been built before has none."""
    if not files.settled or files.moves_on:
        return 0
    return files.inputs.period.days_before(files.inputs.open_from)


def is_under_way(files: BuildFiles) -> bool:
    """Whether anyone has worked a day that the plan must follow on from."""
    return first_day_of(files) > 0 or history_for(files, first_day=0).known


def frame_for(files: BuildFiles, roster: Roster, relief: Sequence[ReliefDay], first_day: int) -> Schedule:
    """The new schedule without its rows."""
    inputs, prior, history = files.inputs, prior_of(files), history_for(files, first_day)
    return Schedule(
        period=inputs.period,
        roster=roster,
        rows=(),
        # With --next, the tabs were settled with the requests of the period before.
        people=prior.people.with_terms_of(inputs.staff) if prior else People(inputs.staff),
        history=history,
        minimum=_minimum(files, relief, first_day, history),
        first_open_day=inputs.period.days_before(inputs.open_from),
        brought=_brought(files),
        spellings=prior.spellings if prior else {},
    )


def _brought(files: BuildFiles) -> Brought | None:
    """No days yet: only a typed plan takes any from the Roster."""
    inputs, prior = files.inputs, prior_of(files)
    if not inputs.typed:
        return None
    inferred_before = prior.brought.inferred if prior and prior.brought else None
    return Brought(inferred=inputs.inferred or inferred_before)


def history_for(files: BuildFiles, first_day: int) -> History:
    """Empty where nothing is known and nothing has to stay as it was assumed."""
    if not files.settled:
        return History()
    prior = files.period_before or files.settled.on_earlier_terms(files.settled.schedule)
    days_later = prior.period.day_of(files.inputs.period.start)
    if 0 < days_later <= prior.period.days:
        history = prior.history.extended(prior.rows, days_later, named=prior.is_named)
        if prior.has_own_days:
            ledger = Ledger(prior.cut_to(days_later), files.inputs.settings)
            history = replace(history, tallies=ledger.carried_forward())
        respelt = files.settled.schedule.people.respelt
        return history.rekeyed({old: name_key(name) for old, name in respelt.items()})
    if days_later == 0 and (prior.history.known or first_day):
        return prior.history
    return History()


def _minimum(files: BuildFiles, relief: Sequence[ReliefDay], first_day: int, history: History) -> Minimum:
    inputs = files.inputs
    if not files.settled or not (first_day or history.known):
        return as_inputs_stand(inputs, relief)
    minimum = keeping_the_past(inputs, relief, files.settled.schedule, first_day)
    if before := files.period_before:
        # Its last night runs into this period.
        minimum = with_past(minimum, inputs.period, before.minimum, before.period, first_open_day=0)
    return minimum


def finished(schedule: Schedule, inputs: Inputs) -> Schedule:
    """With today's codes for its shifts, and without the people whom nothing names any more."""
    schedule = schedule.with_codes(inputs.codes_for(schedule.roster.scheme))
    return replace(schedule, people=_still_needed(schedule, inputs))


def _still_needed(schedule: Schedule, inputs: Inputs) -> People:
    """Someone who is not on Staff is remembered for as long as a row, an earlier day or an input names them."""
    people = schedule.people
    named = {row.key for row in schedule.rows} | set(schedule.history.days)
    named |= {name_key(people.current_name(leave.person)) for leave in inputs.leave}
    named |= {name_key(people.current_name(name)) for name in (inputs.typed.names if inputs.typed else ())}
    return replace(people, others=tuple(person for person in people.others if person.key in named))
