"""The live state of the whole workbook: its helper formulas, the checks, and the one-line headline."""

from collections.abc import Mapping

from ...model.clock import hours
from ...model.report import Report
from ..layout import OPEN_LINE, REQUIREMENTS, SHORT_SLOTS, Kept, SheetExtras
from .calc import Calc
from .calc_guards import Guards
from .calc_inputs import Watch
from .calc_slots import Slots
from .page import Live

_ALL_COVERED = "All covered: every slot has its minimum"
_AS_BUILT = "Inputs are as they were built."


class Status:
    def __init__(self, calc: Calc, report: Report, tabs: Mapping[str, SheetExtras], kept: Kept) -> None:
        self.calc, self.guards = calc, Guards(calc, report, tabs)
        watch = Watch(calc, kept, self.guards.leave_moved())
        self.slots = slots = Slots(calc, report, self.guards, watch)
        calc.page.formats.workbook.define_name(SHORT_SLOTS, f"={slots.short_slots}")

        tallies = [tally for squad in self.guards.tallies.values() for tally in squad]
        unknown = calc.cell(self._sum("unknown"), sum(tally.unknown for tally in tallies))
        rest = calc.cell(self._sum("rest"), sum(tally.rest for tally in tallies))
        still_there = f'COUNTIFS({self.guards.single("active")},1,{self.guards.single("issued")},">0")'
        astray = calc.cell(f"{len(report.schedule.rows)}-{still_there}+{self._sum('twice')}+{self._sum('damaged')}", 0)
        open_lines = self._open_lines(report)
        # Requirements are live, so a change there alone leaves the headline true.
        waiting = [watch.stale, *(cell for kind, cell in watch.changed.items() if kind != REQUIREMENTS)]
        unbuilt = calc.cell("+".join(map(str, waiting)), 0)

        self.inputs_note = self._inputs_note(watch, unbuilt)
        self.checks = [
            ("Slots below the minimum", slots.short_slots),
            ("Blank or unknown codes", unknown),
            (f"Rests under {hours(report.inputs.settings.min_rest)} hours", rest),
            ("Rows missing or listed twice", astray),
            ("Unreadable minimums", slots.unreadable),
            *[("Open lines", open_lines)] * bool(report.inputs.staff),
        ]
        self.headline = self._headline([
            (slots.unreadable, "CHECK Requirements: no readable minimum for {count} slot{s}"),
            (slots.short_slots, "SHORT in {count} slot{s}, first on {first}"),
            (unbuilt, "Inputs changed: save, close and build again"),
            (astray, "CHECK the squad tabs: a row is missing, listed twice or out of reach"),
            (unknown, "CHECK the squad tabs: {count} blank or unknown code{s}, counted as absent"),
            (rest, "CHECK the squad tabs: the posts are manned, but with too little rest in {count} place{s}"),
            (open_lines, "Covered only once someone is found for {count} open line{s}"),
        ])  # fmt: skip

    def _sum(self, column: str) -> str:
        return f"SUM({self.guards.single(column)})"

    def _open_lines(self, report: Report) -> Live:
        if not report.inputs.staff:
            return self.calc.cell("0", 0)
        names, hours = self.guards.single("name"), self.guards.single("hours")
        formula = "+".join(f'COUNTIFS({names},"#{name}",{hours},">0")' for name in ("", OPEN_LINE))
        return self.calc.cell(formula, report.schedule.open_lines())

    def _inputs_note(self, watch: Watch, unbuilt: Live) -> Live:
        names = "&".join(f'IF({cell}>0," ({kind})","")' for kind, cell in watch.changed.items())
        changed = f'"Inputs changed"&{names}&": build again to plan for them."'
        return self.calc.cell(f'IF({unbuilt}+{watch.changed[REQUIREMENTS]}>0,{changed},"{_AS_BUILT}")', _AS_BUILT)

    def _headline(self, states: list[tuple[Live, str]]) -> Live:
        """The words of the first state whose count is above 0."""
        first, formula, words = self.slots.first_shortage(), f'"{_ALL_COVERED}"', _ALL_COVERED
        for count, template in reversed(states):
            said = template.format(count=f'"&{count}&"', s=f'"&IF({count}=1,"","s")&"', first=f'"&{first}&"')
            formula = f'IF({count}>0,"{said}",{formula})'
            if count.value:
                words = template.format(count=count.value, s="s" * (count.value != 1), first=first.value)
        return self.calc.cell(formula, words)
