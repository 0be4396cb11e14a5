"""What the window says of each result and error."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto
from pathlib import Path

from .. import (
    BuildResult,
    CellProblem,
    CheckResult,
    CoverResult,
    ExportResult,
    FileOpenError,
    InputError,
    NoScheduleError,
    RosterResult,
    SchedulerError,
    ShortageResult,
)


class Tone(Enum):
    PLAIN = auto()
    GOOD = auto()
    WARNING = auto()
    BAD = auto()


@dataclass(frozen=True)
class Section:
    """A table, which is left out if it has no rows. Its last column may be long."""

    title: str
    rows: Sequence[Sequence[str]]
    headings: Sequence[str] = ()


@dataclass(frozen=True)
class Report:
    headline: str
    tone: Tone = Tone.PLAIN
    sections: Sequence[Section] = ()


def _lines(title: str, lines: Iterable[str]) -> Section:
    return Section(title, [[line] for line in lines])


_HOW_TO = Section(
    "How it goes",
    [
        ["New", "Start a workbook: blank, a sample, or from the roster that you keep now."],
        ["Open in spreadsheet", "Type there: what the site needs, and later SICK or LEAVE. Then save."],
        ["Build", "Make the schedule, or bring it up to date. What you typed is kept. Close the workbook first."],
        ["Check", "See where you are short, and who could cover."],
        ["Next period", "Make the following schedule, in a new file."],
        ["Export", "Write calendars, the pay table or the post plan."],
    ],
)
WELCOME = Report("Press New to begin, or choose a workbook.", sections=[_HOW_TO])
CANCELLED = Report("Cancelled. Your workbook is as it was.")
OUTDATED = "The workbook has changed since. Press Check for how it stands now."


def chosen(workbook: Path) -> Report:
    return Report(workbook.name, sections=[_HOW_TO])


def report_on(outcome: object) -> Report:
    """For whatever a function of the public API returns or raises."""
    match outcome:
        case Path():
            advice = "Press Open in spreadsheet to fill it in or look at it. Then save, close it, and press Build."
            return Report(f"Wrote {outcome.name}.", sections=[_lines("Next", [advice])])
        case RosterResult():
            return _brought(outcome)
        case BuildResult():
            return _built(outcome)
        case CheckResult():
            return _checked(outcome)
        case ExportResult():
            return _exported(outcome)
        case SchedulerError():
            return _failed(outcome)
    raise TypeError(f"no report for {outcome!r}")


def _day(on: date) -> str:
    return f"{on:%a} {on.day} {on:%b}"


def _notes(result: RosterResult | ExportResult) -> Section:
    return _lines("Notes", [result.read, *result.notes])


def _cautions_and_notes(result: BuildResult | CheckResult) -> tuple[Section, Section]:
    others = [note for note in result.notes if note not in result.cautions]
    return _lines("Take care", result.cautions), _lines("Notes", [result.read, *others])


def _verdict(result: BuildResult | CheckResult) -> tuple[str, Tone]:
    gaps = {"SHORT": result.short_slots, "OPEN": result.open_slots}
    found = [f"{kind} in {slots:,} {'slot' if slots == 1 else 'slots'}." for kind, slots in gaps.items() if slots]
    if found:
        return " ".join(found), Tone.BAD
    has_faulty_cells = isinstance(result, CheckResult) and (result.broken_rules or result.unknown_codes)
    if result.cautions or has_faulty_cells:
        return "No slot is short in this file, but see below.", Tone.WARNING
    return "All covered: every slot has its minimum.", Tone.GOOD


def _brought(result: RosterResult) -> Report:
    facts = [
        ["People", f"{result.people:,}: {'; '.join(result.names)}"],
        ["Dates", f"{_day(result.first)} {result.first.year} to {_day(result.last)} {result.last.year}"],
        ["Duties", f"{result.duties:,}, of {round(result.hours, 2):,.15g} hours in all"],
        ["First period", f"{result.days} days from {_day(result.start)}"],
    ]
    to_do = []
    if result.unknown_codes:
        to_do.append("On the sheet Shifts, give each unknown code its times, or mark it off, leave, sick or training.")
    if result.minimums_inferred:
        to_do.append("Check the minimums on Requirements. They are inferred from what your roster usually provides.")
    unknown = [[code, f"{times:,}"] for code, times in result.unknown_codes.items()]
    sections = [
        Section("What was read", facts),
        Section("Unknown codes, which are not counted yet", unknown, ["Code", "Occurs"]),
        _lines("Next", [*to_do, "Save and close the workbook, and press Build." if to_do else "Press Build."]),
        _lines("Skipped", result.skipped),
        _notes(result),
    ]
    return Report(f"Wrote {result.output.name}.", Tone.WARNING if to_do else Tone.PLAIN, sections)


def _built(result: BuildResult) -> Report:
    verdict, tone = _verdict(result)
    facts = [
        ["Schedule", f"{result.output.name}. Type this period's changes in that file."],
        ["Period", f"{result.days} days from {_day(result.start)} {result.start.year}"],
        ["Plan by", f"{result.plan_by}: {result.pattern}" if result.pattern else result.plan_by],
        ["People", f"{result.guards:,}"],
        ["Weekly cost", f"{result.weekly_cost_hours:,.1f} hours"],
    ]
    if result.backup:
        facts.append(["Backup", result.backup.name])
    if tone is Tone.BAD:
        verdict += " Press Check for who could cover."
    cautions, notes = _cautions_and_notes(result)
    return Report(f"Built. {verdict}", tone, [cautions, Section("What was built", facts), notes])


def _checked(result: CheckResult) -> Report:
    verdict, tone = _verdict(result)
    cautions, notes = _cautions_and_notes(result)
    remarks = []
    if any(gap.date < result.cover_from for gap in result.uncovered):
        remarks.append(f"Days before {_day(result.cover_from)} count as past, so no cover is proposed for them.")
    if result.open_lines:
        remarks.append(f"Open lines, which are not counted as manned: {result.open_lines}.")
    sections = [
        cautions,
        _gaps("Shortages", result.shortages),
        _gaps("Open, as nobody is on the lines that cover them", result.open_duties),
        _cover(result.cover, result.currency),
        _gaps("No legal cover was found for", result.without_cover),
        _gaps("Not searched within the Time limit: type the cover and check again, or raise it", result.unsearched),
        _cells("Broken rules", result.broken_rules),
        _cells("Blank or unknown codes", result.unknown_codes),
        _lines("Past days and open lines", remarks),
        notes,
    ]
    return Report(verdict, tone, sections)


def _gaps(title: str, gaps: Iterable[ShortageResult]) -> Section:
    rows = [[_day(gap.date), f"{gap.start}–{gap.end}", f"{gap.missing} {gap.skill}".rstrip()] for gap in gaps]
    return Section(title, rows, ["Day", "Time", "Missing"])


def _place(entry: CoverResult | CellProblem) -> list[str]:
    return [_day(entry.date), f"Squad {entry.squad}", f"{entry.id} {entry.name}".rstrip()]


def _cover(proposals: Iterable[CoverResult], currency: str) -> Section:
    rows = []
    for proposal in proposals:
        how = proposal.kind + ("; first add their row, with OFF on the other days" if proposal.new_row else "")
        rows.append([*_place(proposal), proposal.code, f"{proposal.cost:,.2f}", how])
    pay = f"Extra pay, {currency}" if currency else "Extra pay"
    return Section("Proposed cover", rows, ["Day", "Sheet", "Who", "Type this", pay, "How"])


def _cells(title: str, cells: Iterable[CellProblem]) -> Section:
    rows = [[*_place(cell), cell.code.strip() or "(blank)", cell.detail] for cell in cells]
    return Section(title, rows, ["Day", "Sheet", "Who", "Cell", "Problem"])


def _exported(result: ExportResult) -> Report:
    calendars = [file for file in result.files if file.suffix == ".ics"]
    rows = [["Table", str(file)] for file in result.files if file not in calendars]
    if calendars:
        rows.append(["Calendars", f"{len(calendars):,} in {calendars[0].parent}"])
    return Report("Exported.", sections=[Section("What was written", rows), _notes(result)])


def _failed(error: SchedulerError) -> Report:
    if not isinstance(error, InputError):
        headline = "No schedule is possible." if isinstance(error, NoScheduleError) else "That did not work."
        return Report(headline, Tone.BAD, [_lines("Why", str(error).splitlines())])
    if isinstance(error, FileOpenError):
        name = Path(error.problems[0].where).name
        return Report(
            f"{name} is still open. Save and close it, then retry.", Tone.WARNING, [_lines("Why", [str(error)])]
        )
    rows = [
        [problem.where, f"{problem.cause[:1].upper()}{problem.cause[1:]}. {problem.remedy}"]
        for problem in error.problems
    ]
    headline = "1 problem" if len(rows) == 1 else f"{len(rows):,} problems"
    return Report(f"{headline}; nothing was written.", Tone.BAD, [Section("Problems", rows, ["Where", "What to do"])])
