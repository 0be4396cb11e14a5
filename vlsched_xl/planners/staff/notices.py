"""Where a roster by staff falls short of what was asked."""

from collections.abc import Iterator, Sequence

from ...model.clock import HOUR, day_label, end_clock, hours
from ...model.codes import OFF, parse_duty
from ...model.coverage import Coverage
from ...model.judge import as_planned
from ...model.requests import UnmetWish
from ...model.row import Row
from ...model.spelling.values import plain_number
from ...model.spelling.wording import counted, some_of
from ..licences import ending_licences
from .gaps import why_short
from .holidays import on_late_holidays
from .hours import aim_of
from .site import Site
from .skill_gaps import skills_lacking
from .training import Training

_MOST_MUSTS_NAMED = 8


def notices(site: Site, unmet: Sequence[UnmetWish], just_planned: bool) -> Iterator[str]:
    """The most serious first."""
    # A gap that has been typed since says nothing about the staff: cover is proposed for it.
    planned = site if just_planned else site.with_rows([_as_issued(row) for row in site.rows])
    coverage = Coverage(planned.schedule)
    yield from why_short(planned, coverage)
    yield from skills_lacking(planned, coverage)
    yield from ending_licences(site.schedule)
    yield from _on_wishes(unmet)
    yield from _on_hours(site)
    yield from on_late_holidays(site)
    training = Training(site, issued=site.open_days)
    if untrained := [row.name for row in site.rows if training.is_lacking(row)]:
        yield f"A training day is missing, for want of a free weekday or as it was typed over: {some_of(untrained)}."
    of_the_staff = {row.id for row in site.rows}
    if strangers := [row.name for row in site.schedule.rows if row.name and row.stint and row.id not in of_the_staff]:
        yield f"These are not on Staff, so their days stay as they are: {some_of(strangers)}."
    yield from on_the_eve(site)


def _as_issued(row: Row) -> Row:
    return row.with_cells({day: entry.untouched for day, entry in enumerate(row.entries) if entry.plan != OFF})


def _on_wishes(unmet: Sequence[UnmetWish]) -> Iterator[str]:
    named = [wish for wish in unmet if wish.must][:_MOST_MUSTS_NAMED]
    for wish in named:
        yield f"A request marked Must is not met: {wish.name}, {wish.wanted} on {day_label(wish.on)}; {wish.why}."
    if len(unmet) > len(named):
        yield f"Wishes and Prefers are not met on {counted(len(unmet), 'day')}. The sheet Wishes says why."


def _on_hours(site: Site) -> Iterator[str]:
    over: list[str] = []
    under: list[str] = []
    casuals = []
    for row in site.rows:
        contract = site.contract(row)
        away = contract.worked() - contract.due
        beyond = min(abs(away), abs(contract.worked() - aim_of(site, row)))
        if contract.is_casual and contract.worked():
            casuals.append(f"{row.name} ({hours(contract.worked())} h)")
        elif beyond >= contract.one_shift:
            listed = over if away > 0 else under
            listed.append(f"{row.name} ({plain_number(abs(away) / HOUR, digits=3)} h)")
    if over:
        yield f"Hours over a contract, which the next period gives back where it can: {some_of(over)}."
    if casuals:
        yield f"Casuals with duties: {some_of(casuals)}."
    if under:
        yield f"Hours under a contract, which the next period makes up where it can: {some_of(under)}."


def on_the_eve(site: Site) -> Iterator[str]:
    """Where the night before the period is only assumed."""
    history = site.schedule.history
    ends = [duty.end for days in history.days.values() if (duty := parse_duty(as_planned(days[-1])))]
    if ends and not history.known and not site.first_day:
        skilled = " and with every skill" if site.schedule.minimum.skills else ""
        whence = "as on a usual night of your roster" if site.schedule.brought else "from the roster that you have now"
        yield (
            f"The night before {day_label(site.period.start)} is taken as manned by {len(ends)} {whence}{skilled}, "
            f"until {end_clock(max(ends))}. Check that they are rested for their first duty here."
        )
