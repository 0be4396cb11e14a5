"""A typed plan: take the duties from the sheet Roster, and set a roster of ours beside it."""

from dataclasses import replace

from ..model.allowances import with_allowances
from ..model.breaks import relief_posts
from ..model.coverage import Coverage
from ..model.edits.bookings import bookings_for
from ..model.edits.carry_over import carry_over
from ..model.report import Solved
from ..model.roster import Roster
from ..model.schedule import Schedule
from ..model.settings import TYPED
from ..optimize.deadline import Deadline
from ..planners.demand import cycle_demand
from ..planners.licences import ending_licences
from ..planners.progress import Progress
from ..planners.staff.holidays import on_late_holidays
from ..planners.staff.notices import on_the_eve
from ..planners.staff.site import Site
from ..planners.typed.laying import Laying
from ..planners.typed.notices import beyond_the_roster, typed_notices
from ..planners.typed.rows import typed_rows
from ..planners.typed.trial import as_issued, our_lines, side_by_side
from ..workbook.stored import fingerprints
from .by_staff import by_staff, planned_again, weekly_cost
from .files import BuildFiles
from .issuing import finished, first_day_of, frame_for, prior_of
from .minimum import past_minimum_notes
from .on_lines import on_open_lines
from .outcome import Outcome, risk_in_the_cells
from .relief import Relief, relief_fingerprint

# Of the time that is left.
_FOR_THE_OTHER_DAYS, _FOR_THE_TRIAL = 0.5, 0.85


def by_roster(files: BuildFiles, fresh: bool, progress: Progress) -> Outcome:
    """With `fresh`, every cell is taken from the Roster anew, but for typed absences."""
    inputs = files.inputs
    laying, deadline = Laying(inputs), Deadline(inputs.settings.time_limit)
    if not laying.days_given:
        outcome = by_staff(files, fresh, progress)
        return replace(outcome, notices=(beyond_the_roster(laying.given.last), *outcome.notices))
    prior = prior_of(files)
    follows_on = prior is not None and prior.is_typed and not fresh
    known = files.prior.stored.solved if files.prior.stored and follows_on else Solved()
    first_day, relief = first_day_of(files), Relief(inputs, known).expected()
    demand = cycle_demand(inputs, relief_posts(relief), first_day)

    frame = frame_for(files, Roster(inputs.scheme_at_hand, lines=()), relief, first_day)
    frame = _typed(files, frame, laying, follows_on)
    carried = carry_over(inputs, frame, typed_rows(frame, prior, inputs.settings, first_day), prior, first_day)
    laid, misfits = laying.on(carried.schedule)
    schedule = finished(laid, inputs)
    target = with_allowances(schedule.minimum.total, inputs.settings, demand.sickness)
    fingerprint = fingerprints.for_typed("typed", schedule, inputs.settings, target)
    is_new = not fingerprint.is_among(known.fingerprints)
    to_store = fingerprints.by_part(relief_fingerprint(inputs), fingerprint)

    remarks: list[str] = []
    if is_new and laying.days_given < inputs.period.days:
        site = Site(schedule, inputs.settings, max(first_day, laying.days_given), inputs.leave)
        filled = planned_again(files, site, target, follows_on, deadline.part(_FOR_THE_OTHER_DAYS), progress)
        schedule, remarks = filled.site.schedule, [*filled.remarks, *on_late_holidays(filled.site)]
    trial = known.trial
    if is_new:
        progress("Making a roster to compare yours with")
        trial = our_lines(as_issued(schedule), inputs, target, deadline.part(_FOR_THE_TRIAL))

    coverage, site = Coverage(schedule), Site(schedule, inputs.settings, first_day, inputs.leave)
    remarks += [*typed_notices(laying, schedule), *on_open_lines(coverage), *ending_licences(schedule)]
    remarks += [*on_the_eve(site), *laying.on_former_codes(schedule), *past_minimum_notes(inputs, relief, schedule)]
    remarks += [*bookings_for(schedule, inputs.leave).notes, *demand.warnings]
    return Outcome(
        coverage=coverage,
        solved=Solved(fingerprints=to_store, relief=relief, trial=trial),
        is_new=is_new,
        first_day=0,
        misfits=[*carried.misfits, *misfits],
        notices=tuple(remarks),
        weekly_cost=weekly_cost(site),
        cycle_minimum=demand.minimum,
        risk=risk_in_the_cells(coverage, demand.sickness),
        side_by_side=side_by_side(as_issued(schedule), trial, inputs),
    )


def _typed(files: BuildFiles, frame: Schedule, laying: Laying, follows_on: bool) -> Schedule:
    """With what the last build took from the Roster. Days before the period are its too, unless a schedule has them."""
    assert frame.brought
    prior = prior_of(files)
    earlier = prior.brought if prior and prior.period.start == frame.period.start else None
    had_its_history = earlier is not None and earlier.with_history and not files.period_before
    brought = replace(frame.brought, with_history=had_its_history or not frame.history.known)
    if prior and prior.brought and follows_on:
        brought = replace(brought, dates=prior.brought.dates, codes=prior.brought.codes)
    if prior and prior.brought:
        brought = laying.with_former_codes(brought, prior)
    return replace(frame, planned_by=TYPED, brought=brought, codes=files.inputs.codes_for(frame.roster.scheme))
