"""The figures of a plan by staff, or a typed one, in words, for the Summary."""

from ...model.clock import HOUR, date_label, span
from ...model.contract import Contract
from ...model.ledger import Ledger
from ...model.report import Report
from ...model.spelling.values import plain_number
from ...model.spelling.wording import counted, from_to, penalty_gap_in_words, people
from .cell_codes import shifts_of
from .cost_words import weekly_cost_in_words


def staff_plan_in_words(report: Report) -> list[tuple[str, str]]:
    """Each with its label. They are as of the build."""
    ledger = Ledger(report.schedule, report.inputs.settings)
    contracted = _contracted(ledger)
    kept = sum(abs(contract.worked() - contract.due) <= contract.one_shift for contract in contracted)
    weekly = sum(contract.week for contract in contracted) / HOUR
    casuals = counted(len(ledger.rows) - len(contracted), "casual")
    return [
        ("Scheme", f"{report.schedule.roster.scheme.name}: {_shifts(report)}"),
        (
            "Staff",
            f"{len(contracted):,} with contracts for {plain_number(weekly, grouped=True)} hours a week, and {casuals}",
        ),
        ("Contracts", f"{kept:,} of {len(contracted):,} are within one shift of theirs"),
        ("Wishes", _wishes(ledger)),
        *_weekends_and_nights(ledger),
        ("Weekly cost", weekly_cost_in_words(report)),
        ("Search", f"This is {penalty_gap_in_words(report.gap)}"),
    ]


def typed_plan_in_words(report: Report) -> list[tuple[str, str]]:
    """The same for a roster that was brought."""
    assert report.side_by_side and report.inputs.typed
    given, theirs = report.inputs.typed, report.side_by_side.theirs
    dates = f"{date_label(given.first)} to {date_label(given.last)}"
    return [
        ("Roster", f"Your own, from the sheet Roster: {people(len(given.names))}, {dates}"),
        ("Shifts", _shifts(report)),
        ("Minimums", "Inferred from your roster; check them" if report.inputs.on_inferred else "As you gave them"),
        ("Broken rules", f"{sum(theirs.breaches.values()):,}, by those on Settings. Run check for the list"),
        ("Overtime", f"{theirs.overtime:,.1f} of {theirs.hours:,.1f} hours in this period"),
        *_weekends_and_nights(Ledger(report.schedule, report.inputs.settings)),
        ("Weekly cost", weekly_cost_in_words(report)),
    ]


def _contracted(ledger: Ledger) -> list[Contract]:
    return [contract for contract in map(ledger.contract, ledger.rows) if not contract.is_casual]


def _wishes(ledger: Ledger) -> str:
    asked = sum(ledger.of(row).wishes for row in ledger.rows)
    met = sum(ledger.of(row).wishes_met for row in ledger.rows)
    return f"{met:,} of {counted(asked, 'day')} asked for are granted" if asked else "None were made"


def _weekends_and_nights(ledger: Ledger) -> list[tuple[str, str]]:
    """Casuals count only where there is nobody else."""
    rows = [contract.row for contract in _contracted(ledger)] or ledger.rows
    tallies = [ledger.of(row) for row in rows]
    weekends = from_to([tally.weekends for tally in tallies])
    nights = [tally.nights for tally in tallies if tally.nights]
    return [
        ("Weekends", f"Each works {weekends} of the {len(ledger.weekends)}"),
        ("Nights", f"{len(nights):,} work nights, {from_to(nights)} each" if nights else "Nobody works nights"),
    ]


def _shifts(report: Report) -> str:
    scheme, codes = report.schedule.roster.scheme, report.schedule.codes
    if not codes.named:
        return scheme.describe()
    return "; ".join(
        f"{codes.code_of(duty)} {span(duty.start, duty.end)}".strip() for duty in shifts_of(report.schedule)
    )
