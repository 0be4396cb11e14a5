"""The plan's figures in words, for the Summary."""

from collections import Counter

from ...model.clock import SATURDAY, WEEK_DAYS
from ...model.codes import OFF, parse_duty
from ...model.period import CYCLE_DAYS
from ...model.report import Report
from ...model.roster import Roster
from ...model.rules.nights import is_night
from ...model.settings import NO_RESERVE
from ...model.spelling.wording import counted, from_to
from ...model.steadiness import changes_within_a_run
from .cost_words import allowances_in_words, weekly_cost_in_words


def plan_in_words(report: Report) -> list[tuple[str, str]]:
    """Each with its label."""
    roster, settings, counts = report.schedule.roster, report.inputs.settings, report.solved.counts
    first_weekday = report.period.cycle_start.weekday()
    billable = f"{counts.billable:,.1f} hours a week" if counts and counts.billable else "–"
    held = f"reserve: {settings.reserve}; hold-overs {roster.weekly_hold_hours():,.1f} hours a week"
    return [
        ("Scheme", f"{roster.scheme.name}: {roster.scheme.describe()}"),
        ("Guards", f"{_force(roster)}; {roster.monday_training(first_weekday):,} train on a Monday"),
        ("Steady shifts", _steadiness(roster)),
        ("Weekends", _weekends(roster, first_weekday)),
        ("Nights", _nights(roster)),
        ("Weekly cost", weekly_cost_in_words(report)),
        ("Lower bound", _bound(report)),
        ("Bare minimum", f"{billable}, before allowances and training"),
        ("Allowances", f"{allowances_in_words(settings)}; {held}"),
    ]


def _force(roster: Roster) -> str:
    sizes = sorted(map(len, roster.squads().values()))
    if roster.grouped:
        return f"{len(roster.lines):,} with their own days off, on {counted(len(sizes), 'tab')}"
    return f"{len(roster.lines):,} in {counted(len(sizes), 'squad')} of {from_to(sizes)}"


def _steadiness(roster: Roster) -> str:
    steady, guards = roster.steady_guards(), len(roster.lines)
    words = f"{steady:,} of {guards:,} guards are steady, with all their starts within 2 hours"
    if abrupt := sum(changes_within_a_run(line.codes) for line in roster.lines):
        return f"{words}; {abrupt:,} change shift with no day off between"
    return words if steady == guards else f"{words}; the others change only across days off"


def _weekends(roster: Roster, first_weekday: int) -> str:
    saturdays = range((SATURDAY - first_weekday) % WEEK_DAYS, CYCLE_DAYS, WEEK_DAYS)
    off = Counter(
        sum(line.codes[day] == line.codes[(day + 1) % CYCLE_DAYS] == OFF for day in saturdays) for line in roster.lines
    )
    shares = (("every weekend", off[2]), ("every other", off[1]), ("none", off[0]))
    return "Saturday and Sunday off: " + ", ".join(
        f"{how_often} for {guards:,}" for how_often, guards in shares if guards
    )


def _nights(roster: Roster) -> str:
    nights = [sum(is_night(duty) for code in line.codes if (duty := parse_duty(code))) for line in roster.lines]
    worked = [count for count in nights if count]
    if not worked:
        return "Nobody works nights"
    return f"{len(worked):,} of {len(nights):,} work nights, {from_to(worked)} each in 14 days"


def _bound(report: Report) -> str:
    rules = ["these shifts", "the rules on Settings"]
    if report.schedule.roster.steady_share is not None:
        rules.insert(1, "Steady shifts")
    if report.inputs.settings.reserve != NO_RESERVE:
        rules.insert(-1, "the Reserve")
    return (
        f"{report.solved.lower_bound:,.1f} hours, so the gap is at most {report.gap:.2%}. "
        f"It assumes {', '.join(rules)}, "
        "and days off that (nearly) repeat each week. A legal roster with other days off can cost less."
    )
