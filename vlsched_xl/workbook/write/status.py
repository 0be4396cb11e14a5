"""The live state of the whole workbook: its helper formulas, the checks, and the one-line headline."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...model import rules
from ...model.clock import hours
from ...model.judge import UNAVAILABLE
from ...model.report import Report
from ..layout import OPEN_SLOTS, REQUIREMENTS, SHORT_SLOTS, Kept, SheetExtras
from .calc import Calc
from .calc_checks import RowChecks
from .calc_guards import Guards
from .calc_inputs import Watch
from .calc_slots import Slots
from .calc_terms import TermsFormulas
from .page import BLANK, Live

_ALL_COVERED = "All covered: every slot has its minimum"
_AS_INFERRED = "All covered, by minimums that are inferred from your roster: check them on Requirements"
_AS_BUILT = "Inputs are as they were built."
_MANNED_BUT = "CHECK the squad tabs: the posts are manned, but"


class _Alarm(NamedTuple):
    """A headline for when `raised` is above 0. Its words may use {count}, {s} for a plural, and {first}."""

    raised: Live
    words: str
    first: Live = Live('""', BLANK)


class _Counts(NamedTuple):
    """Of what is wrong on the tabs."""

    unknown: Live
    short_rests: Live
    long_runs: Live
    outside_service: Live
    unavailable: Live
    # Rows that are missing, listed twice or out of reach.
    astray: Live


class Status:
    def __init__(self, calc: Calc, report: Report, tabs: Mapping[str, SheetExtras], kept: Kept) -> None:
        self.calc = calc
        self.guards = guards = Guards(calc, report, tabs)
        self.terms = TermsFormulas(report, guards) if report.schedule.has_own_days else None
        self.rows = RowChecks(report, guards, self.terms)
        watch = Watch(calc, kept, report.period, guards.absences_moved())
        self.slots = slots = Slots(calc, report, guards, watch)
        calc.page.formats.workbook.define_name(SHORT_SLOTS, f"={slots.short_slots}")
        if OPEN_SLOTS not in kept.defined_names:
            calc.page.formats.workbook.define_name(OPEN_SLOTS, f"={slots.open_slots}")

        counts = self._counts(report)
        # Requirements are live, so a change there alone leaves the headline true.
        waiting = [watch.stale, *(cell for kind, cell in watch.changed.items() if kind != REQUIREMENTS)]
        unbuilt = calc.cell("+".join(map(str, waiting)), 0)

        self.inputs_note = self._inputs_note(watch.changed | {"names on the tabs": guards.names_moved()}, unbuilt)
        self.checks = self._checks(report, counts)
        all_is_well = _AS_INFERRED if report.inputs.on_inferred else _ALL_COVERED
        self.headline = self._headline(self._alarms(counts, unbuilt), otherwise=all_is_well)

    def _counts(self, report: Report) -> _Counts:
        guards = self.guards
        still_there = f'COUNTIFS({guards.single("active")},1,{guards.single("issued")},">0")'
        spoilt = f"SUM({guards.single('twice')})+SUM({guards.single('damaged')})"
        return _Counts(
            unknown=self.rows.total("unknown"),
            short_rests=self.rows.total(rules.REST.name),
            long_runs=self.rows.total(rules.DAYS_IN_A_ROW.name),
            outside_service=self.rows.total("service"),
            unavailable=self.rows.total(UNAVAILABLE) if self.terms else Live("0", 0),
            astray=self.calc.cell(f"{len(report.schedule.rows)}-{still_there}+{spoilt}", 0),
        )

    def _checks(self, report: Report, counts: _Counts) -> list[tuple[str, Live]]:
        """For the Summary, each with its label."""
        settings, slots = report.live_rules, self.slots
        rests = f"Rests under {hours(settings.min_rest)} hours"
        runs = f"People over {settings.max_days_in_a_row} days in a row"
        if self.rows.personal:
            rests, runs = "Rests that are too short", "People over their days in a row"
        checks = [
            ("Slots below the minimum", slots.short_slots),
            ("Blank or unknown codes", counts.unknown),
            (rests, counts.short_rests),
            (runs, counts.long_runs),
            ("Rows missing or listed twice", counts.astray),
            ("Unreadable minimums", slots.unreadable),
        ]
        if self.terms:
            checks.append(("Duties while unavailable", counts.unavailable))
        if report.schedule.is_named and (not self.terms or report.schedule.open_lines() or slots.open_slots.value):
            checks += [("Open lines", self.rows.total("vacant")), ("Slots that depend on them", slots.open_slots)]
        return checks

    def _alarms(self, counts: _Counts, unbuilt: Live) -> list[_Alarm]:
        """The most urgent first."""
        slots = self.slots
        return [
            _Alarm(self.guards.unreadable(), "CHECK the squad tabs: one is gone, or its dates are moved or doubled"),
            _Alarm(slots.unreadable, "CHECK Requirements: no readable minimum for {count} slot{s}"),
            _Alarm(slots.short_slots, "SHORT in {count} slot{s}, first on {first}", slots.first_gap("short")),
            _Alarm(unbuilt, "Inputs changed: save, close and build again"),
            _Alarm(counts.astray, "CHECK the squad tabs: a row is missing, listed twice or out of reach"),
            _Alarm(self.guards.marked_as_nobody(), "CHECK the squad tabs: a vacant line counts, as Staff has no names"),
            _Alarm(counts.unknown, "CHECK the squad tabs: {count} blank or unknown code{s}, counted as absent"),
            _Alarm(
                counts.outside_service,
                "CHECK the squad tabs: someone has a duty before their First day or after their Last",
            ),
            _Alarm(counts.unavailable, "CHECK the squad tabs: someone has a duty while they are unavailable"),
            _Alarm(
                slots.open_slots,
                "Covered only once the open lines are filled: OPEN in {count} slot{s}, first on {first}",
                slots.first_gap("open"),
            ),
            _Alarm(counts.short_rests, _MANNED_BUT + " with too little rest in {count} place{s}"),
            _Alarm(counts.long_runs, _MANNED_BUT + " with too many days in a row for {count} guard{s}"),
        ]

    def _inputs_note(self, changed: Mapping[str, Live], unbuilt: Live) -> Live:
        names = "&".join(f'IF({cell}>0," ({what})","")' for what, cell in changed.items())
        words = f'"Inputs changed"&{names}&": build again to plan for them."'
        anything = "+".join(map(str, [unbuilt, *changed.values()]))
        return self.calc.cell(f'IF({anything}>0,{words},"{_AS_BUILT}")', _AS_BUILT)

    def _headline(self, alarms: Sequence[_Alarm], otherwise: str) -> Live:
        """The words of the first alarm that is raised."""
        formula, words = f'"{otherwise}"', otherwise
        for count, template, first in reversed(alarms):
            said = template.format(count=f'"&{count}&"', s=f'"&IF({count}=1,"","s")&"', first=f'"&{first}&"')
            formula = f'IF({count}>0,"{said}",{formula})'
            if count.value:
                words = template.format(count=count.value, s="" if count.value == 1 else "s", first=first.value)
        return self.calc.cell(formula, words)
