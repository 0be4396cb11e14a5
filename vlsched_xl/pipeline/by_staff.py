"""Plan by staff: lay down what is past, typed and booked, and fill the other cells if anything changed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..model.allowances import with_allowances
from ..model.breaks import ReliefDay, relief_posts
from ..model.clock import WEEK_DAYS
from ..model.coverage import Coverage
from ..model.demand import Demand
from ..model.edits.carry_over import carry_over
from ..model.edits.trades import with_ids_as_issued
from ..model.history import History
from ..model.inputs import Inputs
from ..model.minimum import dated_minimum
from ..model.payroll import Payroll
from ..model.person import People
from ..model.report import Solved
from ..model.roster import Roster
from ..model.schedule import Schedule
from ..model.settings import BY_STAFF
from ..optimize.deadline import Deadline
from ..planners.progress import Progress
from ..planners.staff.eve import assumed_eve
from ..planners.staff.notices import notices
from ..planners.staff.planner import plan_staff
from ..planners.staff.rows import staff_rows
from ..planners.staff.site import Site
from ..planners.staff.wishes import unmet_wishes
from ..planners.typed.laying import Laying
from ..workbook.stored import fingerprints
from .files import BuildFiles
from .issuing import finished, first_day_of, frame_for, prior_of
from .minimum import past_minimum_notes
from .outcome import Outcome, risk_in_the_cells
from .relief import relief_fingerprint
from .shifts import choose_shifts

# Of the Time limit.
_FOR_THE_ROSTER = 0.85
_CUT_SHORT = "The Time limit ended the search, so another build may give another roster. Raise it for a better one."


def by_staff(files: BuildFiles, fresh: bool, progress: Progress) -> Outcome:
    """With `fresh`, every cell that is not past, typed or booked is planned anew."""
    inputs, deadline = files.inputs, Deadline(files.inputs.settings.time_limit)
    prior = prior_of(files)
    follows_on = prior is not None and prior.has_own_days and not fresh
    known = files.prior.stored.solved if files.prior.stored and follows_on else Solved()
    first_day = first_day_of(files)
    shifts = choose_shifts(inputs, known, first_day, deadline, progress)
    relief, demand, solved = shifts.relief, shifts.demand, shifts.solved

    frame = replace(frame_for(files, Roster(shifts.counts.scheme, lines=()), relief, first_day), planned_by=BY_STAFF)
    if not frame.history.known and not first_day:
        frame = replace(frame, history=_first_history(frame, inputs, relief))
    carried = carry_over(inputs, frame, staff_rows(frame, prior, inputs.settings, first_day), prior, first_day)
    site = Site(finished(carried.schedule, inputs), inputs.settings, first_day, inputs.leave)
    target = with_allowances(site.grid, inputs.settings, demand.sickness)

    fingerprint = fingerprints.for_staff(site.schedule, inputs.settings, target)
    is_new = not fingerprint.is_among(known.fingerprints)
    if is_new and files.prior.stored:
        # Trading names counts as typing, which plans nothing again.
        untraded = with_ids_as_issued(files.prior.stored.schedule, site.schedule)
        is_new = not fingerprints.for_staff(untraded, inputs.settings, target).is_among(known.fingerprints)
    remarks: list[str] = []
    if is_new:
        site, gap, remarks = planned_again(files, site, target, follows_on, deadline.part(_FOR_THE_ROSTER), progress)
        solved = replace(solved, penalty_gap=gap)
    to_store = fingerprints.by_part(relief_fingerprint(inputs), fingerprint)

    coverage = Coverage(site.schedule)
    unmet = unmet_wishes(site, coverage)
    remarks += [*past_minimum_notes(inputs, relief, site.schedule), *carried.notes, *demand.warnings]
    return Outcome(
        coverage=coverage,
        solved=replace(solved, relief=relief, fingerprints={**solved.fingerprints, **to_store}),
        is_new=is_new,
        first_day=first_day,
        misfits=carried.misfits,
        notices=(*notices(site, unmet, just_planned=is_new), *remarks),
        weekly_cost=weekly_cost(site),
        cycle_minimum=demand.minimum,
        risk=risk_in_the_cells(coverage, demand.sickness),
        unmet=unmet,
    )


class Filled(NamedTuple):
    """A site with its free cells filled."""

    site: Site
    gap: float
    remarks: list[str]


def planned_again(
    files: BuildFiles, site: Site, target: Demand, follows_on: bool, deadline: Deadline, progress: Progress
) -> Filled:
    """If it `follows_on`, as few cells change as can."""
    progress("Rostering the staff")
    issued = _days_issued(site, files.settled.schedule) if files.settled and follows_on else range(0)
    known_before = files.settled.known_before if files.settled else People()
    planned = plan_staff(site, target, issued, known_before, deadline)
    return Filled(planned.site, planned.gap, remarks=[_CUT_SHORT] if planned.cut_short else [])


def _first_history(frame: Schedule, inputs: Inputs, relief: Sequence[ReliefDay]) -> History:
    """What the sheet Roster has of the days before, or else an assumed eve."""
    if inputs.typed and (brought := Laying(inputs).history(frame)).known:
        return brought
    posts = [post for post in (*inputs.posts, *relief_posts(relief)) if inputs.period.on(-1) in post.dates]
    usual = dated_minimum(inputs.period, inputs.requirements, posts).total
    return assumed_eve(Site(frame, inputs.settings, first_day=0, leave=inputs.leave), usual)


def _days_issued(site: Site, prior: Schedule) -> range:
    """Of the days to plan, those that the schedule before has too."""
    first = site.period.day_of(prior.period.start)
    return range(max(first, site.first_day), min(first + prior.period.days, site.period.days))


def weekly_cost(site: Site) -> float:
    """In billable hours, as the cells stand."""
    payroll = Payroll(site.schedule, site.settings)
    return sum(map(payroll.hours, site.schedule.rows)) * WEEK_DAYS / site.period.days
