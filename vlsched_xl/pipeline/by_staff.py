"""Plan by staff: lay down what is past, typed and booked, and fill the other cells if anything changed."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..model.allowances import with_allowances
from ..model.analyses import Counts
from ..model.breaks import ReliefDay, relief_posts
from ..model.clock import WEEK_DAYS
from ..model.codes import parse_duty
from ..model.coverage import Coverage
from ..model.demand import Demand
from ..model.edits.carry_over import carry_over
from ..model.history import History
from ..model.inputs import Inputs
from ..model.minimum import dated_minimum
from ..model.payroll import Payroll
from ..model.person import People
from ..model.report import Risk, Solved
from ..model.roster import Roster
from ..model.schedule import Schedule
from ..model.settings import BY_STAFF
from ..model.sickness import SickStudy, chance_of_shortage
from ..optimize.counts import uncovered
from ..optimize.solver import Deadline
from ..planners.squads.demand import cycle_demand
from ..planners.squads.schemes import Progress, compare_schemes
from ..planners.staff.eve import assumed_eve
from ..planners.staff.notices import notices
from ..planners.staff.planner import plan_staff
from ..planners.staff.rows import staff_rows
from ..planners.staff.scheme import chosen, wants_design
from ..planners.staff.site import Site
from ..planners.staff.wishes import unmet_wishes
from ..workbook.stored import fingerprints
from .files import BuildFiles
from .issuing import finished, first_day_of, frame_for
from .minimum import past_minimum_notes
from .outcome import Outcome
from .relief import Relief, relief_fingerprint

# Of the Time limit.
_FOR_THE_SHIFTS, _FOR_THE_ROSTER = 0.2, 0.85
_CUT_SHORT = "The Time limit ended the search, so another build may give another roster. Raise it for a better one."


def by_staff(files: BuildFiles, fresh: bool, progress: Progress) -> Outcome:
    """With `fresh`, every cell that is not past, typed or booked is planned anew."""
    inputs, deadline = files.inputs, Deadline(files.inputs.settings.time_limit)
    prior = files.settled.schedule if files.settled else None
    follows_on = prior is not None and prior.is_by_staff and not fresh
    known = files.prior.stored.solved if files.prior.stored and follows_on else Solved()
    first_day, routes = first_day_of(files), Relief(inputs, known)
    relief = routes.expected()
    demand = cycle_demand(inputs, relief_posts(relief), first_day)
    counts, solved = _shifts(inputs, demand.minimum, known, deadline.part(_FOR_THE_SHIFTS), progress)
    has_other_shifts = not known.counts or counts.scheme != known.counts.scheme
    if has_other_shifts and (following := routes.for_shifts(counts.scheme.shifts)) != relief:
        relief = following
        demand = cycle_demand(inputs, relief_posts(relief), first_day)
        counts, solved = _shifts(inputs, demand.minimum, solved, deadline.part(_FOR_THE_SHIFTS), progress)

    frame = replace(frame_for(files, Roster(counts.scheme, lines=()), relief, first_day), planned_by=BY_STAFF)
    if not frame.history.known and not first_day:
        frame = replace(frame, history=_assumed_eve(frame, inputs, relief))
    carried = carry_over(inputs, frame, staff_rows(frame, prior, inputs.settings, first_day), prior, first_day)
    site = Site(finished(carried.schedule, inputs), inputs.settings, first_day, inputs.leave)
    target = with_allowances(site.grid, inputs.settings, demand.sickness)

    fingerprint = fingerprints.for_staff(site.schedule, inputs.settings, target)
    is_new, remarks = not fingerprint.is_among(known.fingerprints), []
    if is_new:
        progress("Rostering the staff")
        issued = _days_issued(site, prior) if prior and follows_on else range(0)
        known_before = files.settled.known_before if files.settled else People()
        planned = plan_staff(site, target, issued, known_before, deadline.part(_FOR_THE_ROSTER))
        site, solved = planned.site, replace(solved, penalty_gap=planned.gap)
        remarks = [_CUT_SHORT] if planned.cut_short else []
    to_store = {other.part: other.value for other in (relief_fingerprint(inputs), fingerprint)}

    coverage = Coverage(site.schedule)
    unmet = unmet_wishes(site, coverage)
    remarks += [*past_minimum_notes(inputs, relief, site.schedule), *carried.notes]
    remarks += demand.sickness.warnings if demand.sickness else ()
    return Outcome(
        coverage=coverage,
        solved=replace(solved, relief=relief, fingerprints={**solved.fingerprints, **to_store}),
        is_new=is_new,
        first_day=first_day,
        misfits=carried.misfits,
        notices=(*notices(site, unmet, just_planned=is_new), *remarks),
        weekly_cost=_weekly_cost(site),
        cycle_minimum=demand.minimum,
        risk=_risk(coverage, demand.sickness) if demand.sickness else None,
        unmet=unmet,
    )


def _shifts(
    inputs: Inputs, minimum: Demand, known: Solved, deadline: Deadline, progress: Progress
) -> tuple[Counts, Solved]:
    """The scheme stays for as long as it is on offer and reaches every post. A design does not lean on hold-overs."""
    designing = wants_design(inputs)
    if designing:
        inputs = replace(inputs, settings=replace(inputs.settings, max_hold=0))
    prints = fingerprints.for_roster(inputs, minimum, minimum, designing)
    comparison = known.comparison
    if not prints.comparison.is_among(known.fingerprints):
        comparison = compare_schemes(inputs, minimum, designing, deadline, progress)
    counts = chosen(inputs, comparison)
    if known.counts and prints.choice.is_among(known.fingerprints):
        scheme = known.counts.scheme
        if not uncovered(minimum, scheme.shifts, inputs.settings.max_hold):
            counts = next((other for other in comparison.counts if other.scheme == scheme), Counts(scheme))
    to_store = {fingerprint.part: fingerprint.value for fingerprint in (prints.choice, prints.comparison)}
    return counts, replace(known, comparison=comparison, counts=counts, fingerprints=to_store)


def _assumed_eve(frame: Schedule, inputs: Inputs, relief: Sequence[ReliefDay]) -> History:
    posts = [post for post in (*inputs.posts, *relief_posts(relief)) if inputs.period.on(-1) in post.dates]
    usual = dated_minimum(inputs.period, inputs.requirements, posts).total
    return assumed_eve(Site(frame, inputs.settings, 0, inputs.leave), usual)


def _days_issued(site: Site, prior: Schedule) -> range:
    """Of the days to plan, those that the schedule before has too."""
    first = site.period.day_of(prior.period.start)
    return range(max(first, site.first_day), min(first + prior.period.days, site.period.days))


def _weekly_cost(site: Site) -> float:
    payroll = Payroll(site.schedule, site.settings)
    return sum(map(payroll.hours, site.schedule.rows)) * WEEK_DAYS / site.period.days


def _risk(coverage: Coverage, sickness: SickStudy) -> Risk:
    """The period is taken as a ring, so that its last night stands in for the one before its first day."""
    schedule, grid = coverage.schedule, coverage.grid
    minimum = replace(grid, people=grid.people[: schedule.period.days * grid.per_day])
    cells = (cell for row in schedule.rows if row.name for cell in enumerate(row.cells))
    duties = Counter((day, duty) for day, code in cells if (duty := parse_duty(code)))
    return Risk.at_both_rates(sickness, minimum, lambda rates: chance_of_shortage(duties, minimum, rates))
