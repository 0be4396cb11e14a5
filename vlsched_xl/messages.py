"""Results as lines for a terminal, and as JSON."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import fields, is_dataclass
from typing import Any

from .model.clock import date_label, day_label
from .model.money import money_in_words
from .model.proposals import cover_title
from .model.settings import BY_STAFF, TYPED
from .model.spelling.values import plain_number
from .model.spelling.wording import counted, penalty_gap_in_words, people, quoted, some_of
from .results import (
    BuildResult,
    CellProblem,
    CheckResult,
    CompareResult,
    CoverResult,
    ExportResult,
    RosterResult,
    ShortageResult,
)

_MOST_LISTED = 60


def as_data(value: Any) -> Any:
    if is_dataclass(value):
        names = {"start": "from", "end": "to"} if isinstance(value, ShortageResult) else {}
        return {names.get(entry.name, entry.name): getattr(value, entry.name) for entry in fields(value)}
    return str(value)


def as_json(value: object) -> str:
    return json.dumps(value, default=as_data, indent=2)


def opening(result: BuildResult | CompareResult | CheckResult | ExportResult | RosterResult) -> Iterator[str]:
    yield result.read
    yield from (f"Note: {note}" for note in result.notes)


def brought(result: RosterResult) -> Iterator[str]:
    yield from _listing("Skipped:", list(result.skipped), most=None)
    names = [quoted(name) if "," in name else name for name in result.names]
    yield f"People: {some_of(names, _MOST_LISTED)}."
    first, last, start = map(date_label, (result.first, result.last, result.start))
    hours = plain_number(result.hours, grouped=True)
    duties = f"{result.duties:,} {'duty' if result.duties == 1 else 'duties'}, {hours} hours"
    unknown = [f"{quoted(code)} ({count:,})" for code, count in result.unknown_codes.items()]
    yield f"{people(result.people)}, {first} to {last}: {duties}{', not counting unknown codes' if unknown else ''}."
    if result.days <= (result.last - result.first).days:
        yield f"It is taken a period at a time: first {result.days} days from {start}, then the next with build --next."
    if result.minimums_inferred:
        yield "The minimums on Requirements are inferred from what the roster usually provides, and should be checked."
    yield f"Wrote {result.output}"
    if unknown:
        yield f"These codes are unknown (with how often each occurs): {some_of(unknown, _MOST_LISTED)}."
        yield "On the sheet Shifts, give each its times, or mark it as off, leave, sick or training."
    yield f'{"Save it, then" if unknown else "Next"} run: vlsched-xl build "{result.output}"'


def built(result: BuildResult) -> Iterator[str]:
    unchanged = "" if result.solved else " (unchanged, so nothing was solved again)"
    yield "Planned as typed, from the sheet Roster." if result.plan_by == TYPED else f"Planned by {result.plan_by}."
    yield f"{_plan(result)}, {result.days} days from {date_label(result.start)}{unchanged}."
    yield f"Weekly cost {result.weekly_cost_hours:,.1f} hours; {_quality(result)}."
    if result.short_slots:
        yield f"SHORT in {counted(result.short_slots, 'slot')}. The sheet Cover says when, and who could fill them."
    if result.open_slots:
        yield f"OPEN in {counted(result.open_slots, 'slot')}, for want of people on open lines. See the sheet Cover."
    if result.backup:
        yield f"Backup of the earlier version: {result.backup}"
    yield f"Wrote {result.output}"


def _plan(result: BuildResult) -> str:
    tabs = counted(result.squads, "tab")
    if result.plan_by == TYPED:
        return f"Your roster: {people(result.guards)} on {tabs}"
    if result.pattern:
        return f"{result.pattern}: {counted(result.guards, 'place')} on {tabs}"
    if result.plan_by == BY_STAFF:
        return f"Scheme {result.scheme}: {result.guards:,} on Staff, on {tabs}"
    return f"Scheme {result.scheme}: {counted(result.guards, 'guard')} in {counted(result.squads, 'squad')}"


def _quality(result: BuildResult) -> str:
    if result.plan_by == TYPED:
        return "the sheet Advice sets it beside one of ours"
    if result.pattern:
        return "the sheet Advice compares it with other patterns"
    if result.plan_by == BY_STAFF:
        return penalty_gap_in_words(result.gap)
    return f"lower bound {result.lower_bound:,.1f}; gap {result.gap:.2%}"


def zone_line(name: str, result: BuildResult) -> str:
    short = f", SHORT in {counted(result.short_slots, 'slot')}" if result.short_slots else ""
    if result.open_slots:
        short += f", OPEN in {counted(result.open_slots, 'slot')}"
    has_a_gap = not result.pattern and result.plan_by != TYPED
    cost = f"weekly cost {result.weekly_cost_hours:,.1f}" + (f", gap {result.gap:.2%}" if has_a_gap else "")
    return f"{name}: {result.guards:,} guards, {cost}{short} -> {result.output}"


def compared(result: CompareResult) -> Iterator[str]:
    width = max(len("Scheme"), *(len(scheme.name) for scheme in result.schemes))
    yield f"{'Scheme':{width}}  Hours a week    Money a year    Saved a year  Proof      Shifts"
    for scheme in result.schemes:
        if scheme.billable_hours is None:
            yield f"{scheme.name:{width}}  will not do: {scheme.problem}"
            continue
        starts = (s.start.replace(":", "") + (f"x{s.hours:g}h" if s.hours != 8 else "") for s in scheme.shifts)
        shifts = " ".join(starts) if len(scheme.shifts) <= 10 else f"{len(scheme.shifts)} shifts"
        proof = "optimal" if scheme.optimal else f"gap {scheme.gap:.2%}"
        cost, saving = (
            money_in_words(money or 0, result.currency) for money in (scheme.yearly_cost, scheme.yearly_saving)
        )
        yield f"{scheme.name:{width}}  {scheme.billable_hours:12,.1f}  {cost:>14}  {saving:>14}  {proof:9}  {shifts}"
    if result.in_use:
        yield f"Savings are against {result.in_use}. Hours are billable hours for the bare minimum, before allowances."
    yield f"Money is at {money_in_words(result.wage, result.currency, decimals=2)} an hour."


def _who(entry: CoverResult | CellProblem) -> str:
    return f"{day_label(entry.date)}  Squad {entry.squad}  {entry.id} {entry.name}".rstrip()


def _listing(heading: str, lines: list[str], most: int | None = _MOST_LISTED) -> Iterator[str]:
    if lines:
        yield heading
        yield from (f"  {line}" for line in lines[:most])
    if most and len(lines) > most:
        yield f"  ... and {len(lines) - most} more; --json lists them all."


def _people(shortage: ShortageResult) -> str:
    return f"{shortage.missing} {shortage.skill}".rstrip()


def checked(result: CheckResult) -> Iterator[str]:
    def times(shortages: Iterable[ShortageResult]) -> list[str]:
        return [f"{day_label(s.date)}  {s.start}-{s.end}  {_people(s)} missing" for s in shortages]

    def money(amount: float) -> str:
        return money_in_words(amount, result.currency, decimals=2)

    unknown = [f"{_who(p)}: {p.code.strip() or '(blank)'}" for p in result.unknown_codes]
    yield from _listing("Blank or unknown codes, counted as absent:", unknown)
    yield from _listing("Broken rules:", [f"{_who(p)}: {p.detail}" for p in result.broken_rules])
    yield from _listing(f"SHORT in {counted(result.short_slots, 'slot')}:", times(result.shortages))
    yield from _listing("OPEN, as nobody is on the lines that cover them:", times(result.open_duties))
    cover = [f"{_who(c)}: type {c.code} ({c.kind}, extra pay {money(c.cost)})" for c in result.cover]
    in_all = sum(proposal.cost for proposal in result.cover)
    what = cover_title(is_cut_short=bool(result.cover_stopped_at), by_day=result.cover_by_day)
    yield from _listing(f"{what}, for {money(in_all)} in all:", cover, most=None)
    if newcomers := dict.fromkeys(f"{c.id} {c.name} on Squad {c.squad}" for c in result.cover if c.new_row):
        yield f"These have no line, so first add a row for each, with OFF on the other days: {', '.join(newcomers)}."
    yield from _listing("No legal cover was found for:", times(result.without_cover))
    unsearched = "The Time limit came before these were searched; type the cover and check again, or raise it:"
    yield from _listing(unsearched, times(result.unsearched))
    if any(gap.date < result.cover_from for gap in result.uncovered):
        yield f"Days before {day_label(result.cover_from)} count as past, so no cover is proposed for them."
    if not result.short_slots and not result.open_slots:
        yield "All covered: every slot has its minimum."
    if result.open_lines:
        yield f"{counted(result.open_lines, 'open line')}, not counted as manned."


def exported(result: ExportResult) -> Iterator[str]:
    calendars = [file for file in result.files if file.suffix == ".ics"]
    yield from (f"Wrote {file}" for file in result.files if file not in calendars)
    if calendars:
        yield f"Wrote {counted(len(calendars), 'calendar')} in {calendars[0].parent}"
