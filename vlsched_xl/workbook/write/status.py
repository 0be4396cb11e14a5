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
        self.calc = calc
        self.guards = guards = Guards(calc, report, tabs)
        watch = Watch(calc, kept)
        self.slots = slots = Slots(calc, report, guards, watch)
        calc.page.formats.workbook.define_name(SHORT_SLOTS, f"={slots.short_slots}")

        rows, active = report.schedule.rows, guards.single("active")
        unknown, rest = (calc.cell(f"SUM({guards.single(name)})", guards.totals[name]) for name in ("unknown", "rest"))
        missing = f'{len(rows)}-COUNTIFS({active},1,{guards.single("issued")},">0")'
        astray = calc.cell(f"{missing}+SUM({guards.single('twice')})+{guards.damaged}", 0)
        nameless = "+".join(
            f'COUNTIFS({active},1,{guards.single("name")},"#{name}",{guards.single("hours")},">0")'
            for name in ("", OPEN_LINE)
        )
        vacant = sum(
            not row.name and shown[0] != 0
            for squad, members in guards.squads.items()
            for row, shown in zip(members, guards.shown[squad], strict=False)
        )
        open_lines = calc.cell(nameless, vacant) if report.inputs.staff else calc.cell("0", 0)
        unbuilt = calc.cell(
            "+".join([str(watch.stale), *(str(cell) for kind, cell in watch.changed.items() if kind != REQUIREMENTS)]),
            0,
        )
        names = "&".join(f'IF({cell}>0,", {kind}","")' for kind, cell in watch.changed.items())
        changed = f'"Inputs changed"&{names}&": build again to plan for them."'
        self.inputs_note = calc.cell(
            f'IF({unbuilt}+{watch.changed[REQUIREMENTS]}>0,{changed},"{_AS_BUILT}")', _AS_BUILT
        )
        self.checks = [
            ("Slots below the minimum", slots.short_slots),
            ("Blank or unknown codes", unknown),
            (f"Rests under {hours(report.inputs.settings.min_rest)} hours", rest),
            ("Rows missing or listed twice", astray),
            ("Unreadable minimums", slots.unreadable),
            *[("Open lines", open_lines)] * bool(report.inputs.staff),
        ]
        first = slots.first_shortage()
        # The first that applies. Each is a count, and its words with {} for the count.
        states = [
            (slots.unreadable, f"CHECK {REQUIREMENTS}: {{}} slot(s) have no readable minimum"),
            (slots.short_slots, "SHORT in {} slot(s), first on {first}"),
            (unbuilt, "Inputs changed: save, close and build again"),
            (astray, "CHECK the squad tabs: a row is missing, listed twice or out of reach"),
            (unknown, "CHECK the squad tabs: {} blank or unknown code(s) count as absent"),
            (rest, "CHECK the squad tabs: the posts are manned, but {} rest(s) are too brief"),
            (open_lines, "Covered only once {} open line(s) are filled"),
        ]
        formula, words = f'"{_ALL_COVERED}"', _ALL_COVERED
        for count, template in reversed(states):
            said = template.format(f'"&{count}&"', first=f'"&{first}&"')
            formula = f'IF({count}>0,"{said}",{formula})'
            words = template.format(count.value, first=first.value) if count.value else words
        self.headline: Live = calc.cell(formula, words)
