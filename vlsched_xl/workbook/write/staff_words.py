"""The figures of a plan by staff, or a typed one, in words, for the Summary."""

from ...model.clock import HOUR, date_label, span
from ...model.codes import Duty
from ...model.ledger import Ledger
from ...model.report import Report, penalty_gap_in_words
from ...model.spelling import counted, from_to, people
from .cost_words import weekly_cost_in_words


def staff_plan_in_words(report: Report) -> list[tuple[str, str]]:
    """Each with its label. They are as of the build."""
    schedule, settings = report.schedule, report.inputs.settings
    ledger = Ledger(schedule, settings)
    contracts = [ledger.contract(row) for row in ledger.rows]
    contracted = [contract for contract in contracts if not contract.is_casual]
    tallies = [ledger.of(contract.row) for contract in contracted or contracts]
    kept = sum(abs(contract.worked() - contract.due) <= contract.one_shift for contract in contracted)
    weekly = sum(contract.week for contract in contracted) / HOUR
    casuals = len(contracts) - len(contracted)
    asked = sum(ledger.of(row).wishes for row in ledger.rows)
    met = sum(ledger.of(row).wishes_met for row in ledger.rows)
    weekends = from_to([tally.weekends for tally in tallies])
    nights = [tally.nights for tally in tallies if tally.nights]
    return [
        ("Scheme", f"{schedule.roster.scheme.name}: {_shifts(report)}"),
        ("Staff", f"{len(contracted):,} with contracts for {weekly:,g} hours a week, and {counted(casuals, 'casual')}"),
        ("Contracts", f"{kept:,} of {len(contracted):,} are within one shift of theirs"),
        ("Wishes", f"{met:,} of {counted(asked, 'day')} asked for are granted" if asked else "None were made"),
        ("Weekends", f"Each works {weekends} of the {len(ledger.weekends)}"),
        ("Nights", f"{len(nights):,} work nights, {from_to(nights)} each" if nights else "Nobody works nights"),
        ("Weekly cost", weekly_cost_in_words(report)),
        ("Search", f"This is {penalty_gap_in_words(report.gap)}"),
    ]


def typed_plan_in_words(report: Report) -> list[tuple[str, str]]:
    """The same for a roster that was brought."""
    assert report.side_by_side and report.inputs.typed
    given, theirs = report.inputs.typed, report.side_by_side.theirs
    by_staff = dict(staff_plan_in_words(report))
    dates = f"{date_label(given.first)} to {date_label(given.last)}"
    return [
        ("Roster", f"Your own, from the sheet Roster: {people(len(given.names))}, {dates}"),
        ("Shifts", _shifts(report)),
        ("Minimums", "Inferred from your roster; check them" if report.inputs.on_inferred else "As you gave them"),
        ("Broken rules", f"{sum(theirs.breaches.values()):,}, by those on Settings. Run check for the list"),
        ("Overtime", f"{theirs.overtime:,.1f} of {theirs.hours:,.1f} hours in this period"),
        *((label, by_staff[label]) for label in ("Weekends", "Nights", "Weekly cost")),
    ]


def _shifts(report: Report) -> str:
    scheme, codes = report.schedule.roster.scheme, report.schedule.codes
    if not codes.named:
        return scheme.describe()
    duties = sorted({Duty(shift.start, shift.length) for shift in scheme.shifts})
    return "; ".join(f"{codes.code_of(duty)} {span(duty.start, duty.end)}".strip() for duty in duties)
