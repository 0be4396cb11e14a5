"""What squads and patterns do alike: lay their lines on the period, under what was typed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..model.breaks import ReliefDay
from ..model.coverage import Coverage
from ..model.demand import Post
from ..model.edits.carry_over import CarriedOver, carry_over
from ..model.edits.settle import Settled
from ..model.roster import Roster
from ..model.schedule import Schedule
from ..model.spelling.wording import some_of
from ..planners.lines.duties import TrainingGivenUp, planned_rows
from ..planners.lines.placement import Placement
from .files import BuildFiles
from .issuing import finished, first_day_of, frame_for, history_for


def on_lines(settled: Settled | None) -> Settled | None:
    """After a plan by staff, nobody has a line."""
    if not settled or not settled.schedule.has_own_days:
        return settled
    without_lines = [replace(row, stint=None) for row in settled.schedule.rows]
    return replace(settled, schedule=settled.schedule.with_rows(without_lines))


def first_day_to_lay(files: BuildFiles, is_new: bool) -> int:
    """Days that an earlier build left as they were may hold other lines. Only a new roster reopens them."""
    if not files.settled or is_new or files.moves_on:
        return first_day_of(files)
    prior = files.settled.schedule
    first = min((row.stint.days.start for row in prior.rows if row.stint), default=0)
    laid_from = files.inputs.period.days_before(prior.period.on(first)) if first else 0
    return max(first_day_of(files), laid_from)


def frame_to_lay(files: BuildFiles, roster: Roster, relief: Sequence[ReliefDay], first_day: int) -> Schedule:
    """Days that stay as they were without being past still take today's minimum."""
    return replace(frame_for(files, roster, relief, first_day_of(files)), history=history_for(files, first_day))


def laid(files: BuildFiles, placement: Placement, fresh: bool, holidays: TrainingGivenUp) -> CarriedOver:
    """The schedule, once people have their lines."""
    prior = placement.workforce.prior if files.settled else None
    planned = planned_rows(placement, fresh, holidays)
    carried = carry_over(files.inputs, placement.frame, planned, prior, placement.first_day)
    return replace(carried, schedule=finished(carried.schedule, files.inputs))


def on_open_lines(coverage: Coverage) -> Iterator[str]:
    """If there are any."""
    if open_lines := coverage.schedule.open_lines():
        yield f"Open lines: {open_lines}. Nobody works them, and a day that depends on one says OPEN."


def on_unplanned(coverage: Coverage, posts: Sequence[Post]) -> Iterator[str]:
    """If one-off posts may be what leaves a gap."""
    if posts and not coverage.is_complete:
        events = some_of([post.name for post in posts])
        yield f"No line is added for a post of a week or less ({events}). The sheet Cover says who could fill it."
