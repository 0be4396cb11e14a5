"""Plan by pattern: put a rotation on the calendar, and people on its teams."""

from collections import Counter
from dataclasses import replace

from ..model.clock import EVERY_DAY
from ..model.coverage import Coverage
from ..model.report import RotationReport
from ..model.roster import Roster
from ..model.rotation import Rotation
from ..model.rotation_figures import figures_of
from ..model.schedule import Schedule
from ..model.settings import BY_PATTERN
from ..planners.licences import ending_licences
from ..planners.lines.notices import placement_notices
from ..planners.lines.skill_gaps import skills_lacking
from ..planners.pattern.notices import lines_for_hires, manned_sizes, pattern_notices
from ..planners.pattern.places import Change, Places
from ..planners.pattern.sizes import TeamSizes
from ..planners.progress import Progress
from ..workbook.stored.fingerprints import PATTERN_DEMAND
from .before import Before
from .files import BuildFiles
from .issuing import first_day_of, is_under_way
from .minimum import past_minimum_notes
from .on_lines import first_day_to_lay, frame_to_lay, laid, on_lines, on_open_lines, on_unplanned
from .outcome import Outcome, risk_in_the_cells
from .rotations import Chosen, choose_rotation


def by_pattern(files: BuildFiles, fresh: bool, progress: Progress) -> Outcome:
    """With `fresh`, a ring is designed anew, and the teams are sized anew."""
    inputs, before = files.inputs, _starting_point(files, fresh)
    chosen = choose_rotation(inputs, before, progress)
    rotation, demand, change = chosen.rotation, chosen.demand, _change(before, chosen)
    is_replanned = change.has_other_days or (change.has_other_minimum and not inputs.staff)
    first_day = first_day_to_lay(files, is_replanned)
    roster = Roster(chosen.scheme, lines=(), grouped=not rotation.has_true_teams, rotation=rotation)
    frame = replace(frame_to_lay(files, roster, chosen.relief, first_day), planned_by=BY_PATTERN)

    sizes = TeamSizes(rotation, demand.minimum, demand.target, inputs.period.cycle_start)
    placement = Places(frame, on_lines(files.settled), inputs, first_day, sizes).placed(change)
    holidays = set(map(inputs.period.day_of, inputs.settings.holidays.among(inputs.period.dates)))
    carried = laid(files, placement, fresh, holidays=lambda line, row: holidays)
    schedule, coverage = carried.schedule, Coverage(carried.schedule)

    lines = Counter(line.team for line in schedule.roster.lines)
    by_pay_weekday = {day: figures_of(rotation, lines, chosen.scheme, inputs.settings, day) for day in EVERY_DAY}
    figures = by_pay_weekday[inputs.period.pay_weekday]
    more = sizes.more_for(sizes.target, manned_sizes(schedule)).total()
    notices = (
        *pattern_notices(schedule, inputs, sizes, figures),
        *chosen.notes,
        *past_minimum_notes(inputs, chosen.relief, schedule),
        *skills_lacking(schedule, placement, lines_for_hires(schedule)),
        *ending_licences(schedule),
        *placement_notices(placement),
        *on_open_lines(coverage),
        *on_unplanned(coverage, demand.unplanned),
        *carried.notes,
        *demand.warnings,
    )
    return Outcome(
        coverage=coverage,
        solved=chosen.solved,
        is_new=change.has_other_days or _has_other_lines(schedule, placement.workforce.prior),
        first_day=first_day,
        misfits=carried.misfits,
        notices=notices,
        weekly_cost=figures.weekly_cost,
        cycle_minimum=demand.minimum,
        risk=risk_in_the_cells(coverage, demand.sickness),
        on_the_rotation=RotationReport(rotation, figures, more, by_pay_weekday),
    )


def _starting_point(files: BuildFiles, fresh: bool) -> Before:
    first_day, stored = first_day_of(files), files.prior.stored
    if fresh or not stored or not stored.schedule.roster.rotation:
        return Before(first_day=first_day)
    return Before(schedule=stored.schedule, solved=stored.solved, first_day=first_day, under_way=is_under_way(files))


def _change(before: Before, chosen: Chosen) -> Change:
    old, new = before.rotation, chosen.rotation
    has_other_days = not old or not _has_same_days(old, new)
    has_other_teams = not old or [team.name for team in old.teams] != [team.name for team in new.teams]
    return Change(
        has_other_days=has_other_days,
        starts_afresh=has_other_teams or (has_other_days and not new.has_true_teams),
        has_other_minimum=before.solved.fingerprints.get(PATTERN_DEMAND) != chosen.solved.fingerprints[PATTERN_DEMAND],
    )


def _has_same_days(old: Rotation, new: Rotation) -> bool:
    is_in_step = (new.begins - old.begins).days % new.days == 0
    return is_in_step and old.sequences == new.sequences and old.teams == new.teams


def _has_other_lines(schedule: Schedule, prior: Schedule) -> bool:
    """To drop the line of someone who has left is not to plan again."""
    now = {(line.id, line.team) for line in schedule.roster.lines}
    before = {(line.id, line.team) for line in prior.roster.lines}
    return bool(now - before) if schedule.is_named else now != before
