"""Put a whole workbook together, in memory."""

import io
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime

from ...model.report import Report
from .. import layout
from ..layout import Extras, Kept, SheetExtras, tab_name
from ..sheet import Sheet
from ..sheet_names import unused_name
from ..stored import stored_rows
from ..stored.plan import StoredPlan
from . import coverage, everyone, master
from .advice import write_advice
from .calc import Calc
from .carried import with_guards, write_additions, write_copy
from .changes import write_changes
from .counts import write_counts
from .cover import write_cover
from .days import days_by_page
from .fairness import write_fairness
from .faithful_sheet import FaithfulWorkbook
from .input_sheets import write_input
from .loose_ends import LooseEnds
from .page import Formats, Page
from .pattern_advice import write_pattern_advice
from .post_plan import write_post_plan
from .printing import print_in_parts
from .relief import write_relief
from .roster_advice import write_roster_advice
from .rotation import write_rotation
from .sickness import write_sickness
from .squad import FLAG_ROW, SquadTabs
from .status import Status
from .summary import write_summary
from .tables import in_step
from .wishes import write_wishes


@contextmanager
def _workbook(data: io.BytesIO, created: datetime | None = None) -> Iterator[Formats]:
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False, "remove_timezone": True}
    workbook = FaithfulWorkbook(data, options)
    workbook.set_properties({"created": created} if created else {})
    workbook.set_custom_property("vlsched_xl format", layout.FORMAT_VERSION)
    workbook.set_size(2200, 1300)
    workbook.set_tab_ratio(85)
    yield Formats(workbook)
    workbook.close()


def _inputs_in_order(kept: Kept) -> list[str]:
    return [name for name in (layout.ROSTER, *layout.INPUT_SHEETS) if name in kept.inputs]


def template_bytes(kept: Kept, schemes: Sequence[str]) -> bytes:
    """A workbook of input sheets alone."""
    data = io.BytesIO()
    with _workbook(data, datetime(2026, 1, 1)) as formats:
        for name in _inputs_in_order(kept):
            write_input(Page(formats, name), kept.inputs[name], kept.places[name], schemes)
    return data.getvalue()


def schedule_bytes(report: Report, stored: StoredPlan, kept: Kept, extras: Extras) -> tuple[bytes, list[str]]:
    """The workbook, and remarks on anything of the user's that had to be changed or left out."""
    tabs = _tabs(report, extras)
    before, after = _optional_sheets(report)
    for_the_wall = [layout.EVERYONE] if len(tabs) > 1 else []
    on_people = [layout.FAIRNESS] if report.schedule.has_own_days else []
    on_people += [layout.POST_PLAN] if report.post_plan else []
    generated = [layout.SUMMARY, layout.MASTER, *for_the_wall, layout.COVERAGE, *before, *tabs, *on_people, *after]
    kept, rewrites = in_step(_with_orphans(kept, extras.sheets, generated))
    loose_ends = LooseEnds(kept, generated)
    kept = loose_ends.in_kept(kept)
    additions = {
        name: loose_ends.in_additions(name, added, rewrites)
        for name, added in (extras.sheets | tabs).items()
        if name in generated
    }

    data = io.BytesIO()
    with warnings.catch_warnings(record=True) as refused, _workbook(data) as formats:
        warnings.simplefilter("always", UserWarning)  # XlsxWriter's way of saying that it left something out
        pages = {name: Page(formats, name) for name in (*generated, *_inputs_in_order(kept))}
        for sheet in kept.others:
            write_copy(Page(formats, sheet.name), sheet)
        schemes = [scheme.name for scheme in report.inputs.schemes]
        for name, sheet in kept.inputs.items():
            write_input(pages[name], sheet, kept.places[name], schemes)
        status = Status(Calc(Page(formats, layout.CALC)), report, tabs, kept)
        _write_live_sheets(pages, report, status, tabs, generated)
        for name, write in (before | after).items():
            write(pages[name], report, status.calc)
        footprints = {name: pages[name].footprint() for name in generated}
        _write_stored(Page(formats, layout.PLAN), replace(stored, footprints=footprints))
        for name, added in additions.items():
            write_additions(pages[name], added)
        _set_up_printing(pages, report, tabs)
        for name, target in kept.defined_names.items():
            formats.workbook.define_name(name, f"={target}")
    return data.getvalue(), [*loose_ends.remarks(), *_refusals(refused)]


def _tabs(report: Report, extras: Extras) -> dict[str, SheetExtras]:
    """The user's additions to each squad tab, by its name."""
    tabs = {}
    for squad, rows in report.schedule.squads().items():
        added = extras.sheets.get(tab_name(squad), SheetExtras())
        tabs[tab_name(squad)] = with_guards(
            added, rows, extras.guards, report.period.days, report.schedule.has_own_days
        )
    return tabs


def _with_orphans(kept: Kept, additions: Mapping[str, SheetExtras], generated: Sequence[str]) -> Kept:
    """What was added to a sheet that is no longer written gets a sheet of its own."""
    others = list(kept.others)
    for name, added in additions.items():
        if name not in generated and added.cells:
            others.append(Sheet(unused_name(f"Notes on {name}", [sheet.name for sheet in others]), added.cells))
    return replace(kept, others=others)


def _write_live_sheets(
    pages: Mapping[str, Page], report: Report, status: Status, tabs: Mapping[str, SheetExtras], generated: Sequence[str]
) -> None:
    linked = [*generated, layout.REQUIREMENTS, layout.POSTS, layout.SETTINGS]
    if status.terms:
        write_fairness(pages[layout.FAIRNESS], report, status.terms)
        linked += [layout.STAFF, layout.ROSTER if report.schedule.is_typed else layout.REQUESTS]
    write_summary(pages[layout.SUMMARY], report, status, linked)
    master.write_master(pages[layout.MASTER], report, status)
    coverage.write_coverage(pages[layout.COVERAGE], report, status)
    squad_tabs = SquadTabs(report, status)
    if layout.EVERYONE in pages:
        everyone.write_everyone(pages[layout.EVERYONE], report, status, squad_tabs.grids)
    if report.post_plan:
        write_post_plan(pages[layout.POST_PLAN], report, report.post_plan, status.guards)
    for squad in status.guards.squads:
        squad_tabs.write(pages[tab_name(squad)], squad, tabs[tab_name(squad)].tab_columns)


def _refusals(refused: Sequence[warnings.WarningMessage]) -> Iterator[str]:
    for message in dict.fromkeys(str(warning.message) for warning in refused if warning.category is UserWarning):
        yield f"Left out of the workbook: {message}"


def _set_up_printing(pages: Mapping[str, Page], report: Report, tabs: Mapping[str, SheetExtras]) -> None:
    print_in_parts(pages[layout.MASTER], days_by_page(master.day_columns(report)), master.HEADER)
    print_in_parts(pages[layout.COVERAGE], days_by_page(coverage.day_columns(report)), coverage.HEADER)
    if layout.EVERYONE in pages:
        print_in_parts(pages[layout.EVERYONE], days_by_page(everyone.day_columns(report)), everyone.HEADER)
    for name, tab in tabs.items():
        print_in_parts(pages[name], days_by_page(sorted(tab.tab_columns.days)), FLAG_ROW)


Writer = Callable[[Page, Report, Calc], None]


def _optional_sheets(report: Report) -> tuple[dict[str, Writer], dict[str, Writer]]:
    """The analysis sheets that have something to say: those before the squad tabs, and those after."""

    def plain(write: Callable[[Page, Report], None]) -> Writer:
        return lambda page, report, _: write(page, report)

    before: dict[str, Writer] = {}
    if not report.coverage.is_complete:
        before[layout.COVER] = plain(write_cover)
    if report.changes.misfits or report.changes.cost_before is not None:
        before[layout.CHANGES] = plain(write_changes)
    after: dict[str, Writer] = {}
    if report.schedule.is_by_squads:
        after = {layout.ADVICE: plain(write_advice), layout.COUNTS: plain(write_counts)}
    elif report.on_the_rotation:
        after = {layout.ROTATION: write_rotation, layout.ADVICE: plain(write_pattern_advice)}
    elif report.side_by_side:
        after = {layout.ADVICE: plain(write_roster_advice)}
    elif any(person.prefers or person.terms.requests for person in report.schedule.people.staff):
        after[layout.WISHES] = plain(write_wishes)
    if report.solved.relief:
        after[layout.RELIEF] = plain(write_relief)
    if risk := report.risk:
        after[layout.SICKNESS] = lambda page, report, calc: write_sickness(page, report, risk, calc)
    return before, after


def _write_stored(page: Page, stored: StoredPlan) -> None:
    page.sheet.hide()
    for row, values in enumerate(stored_rows(stored)):
        for column, value in enumerate(values):
            page.put(row, column, value)
