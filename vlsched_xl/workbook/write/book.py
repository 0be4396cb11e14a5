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
from ..references import sheet_reference
from ..sheet import Sheet
from ..sheet_names import unused_name
from ..stored.hidden_sheet import stored_rows
from ..stored.plan import StoredPlan
from ..typing_marks import typing_marks
from . import coverage, everyone, master, theme
from .advice import write_advice
from .agents import write_agents
from .calc import Calc
from .carried import write_additions, write_copy
from .cell_codes import shifts_as_shown
from .changes import write_changes
from .counts import write_counts
from .cover import write_cover
from .days import days_by_page
from .fairness import write_fairness
from .faithful_sheet import FaithfulWorkbook
from .folds import with_settings_folded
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
from .suggestions import Suggestions
from .summary import write_summary
from .tab_additions import additions_by_tab
from .tables import in_step
from .usage import Usage
from .wishes import write_wishes

Writer = Callable[[Page, Report, Status], None]

# So large that cells which are cut or deleted do not take it with them.
_ANCHOR = "$A$1:$ZZ$9999"
# The order of the tabs. In a schedule, what is looked at or typed in most often comes first.
_IN_A_TEMPLATE = (layout.ROSTER, *layout.INPUT_SHEETS)
_BEFORE_THE_SQUADS = (layout.SUMMARY, layout.COVER, layout.CHANGES, layout.EVERYONE, layout.MASTER, layout.COVERAGE)
_AFTER_THE_SQUADS = (
    layout.POST_PLAN, layout.FAIRNESS, layout.WISHES, layout.ROTATION,
    layout.ROSTER, layout.LEAVE, layout.REQUESTS, layout.STAFF, layout.POSTS, layout.CALLS, layout.AGENTS,
    layout.REQUIREMENTS, layout.SHIFTS, layout.SETTINGS, layout.HISTORY,
    layout.ADVICE, layout.RELIEF, layout.SICKNESS, layout.COUNTS,
)  # fmt: skip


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


def template_bytes(kept: Kept, schemes: Sequence[str]) -> bytes:
    """A workbook of input sheets alone. All are visible, as what is typed on them decides how to plan."""
    usage = Usage.of_a_template(kept, schemes)
    kept = with_settings_folded(kept, usage.unused_settings())
    data = io.BytesIO()
    with _workbook(data, created=datetime(2026, 1, 1)) as formats:
        pages = {name: Page(formats, name) for name in _IN_A_TEMPLATE if name in kept.inputs}
        _write_inputs(pages, kept, usage, Suggestions(formats.workbook, kept))
    return data.getvalue()


def schedule_bytes(
    report: Report, stored: StoredPlan, kept: Kept, extras: Extras, *, is_a_new_file: bool
) -> tuple[bytes, list[str]]:
    """The workbook, and remarks on anything of the user's that had to be changed or left out."""
    usage, tabs = Usage.of(report.inputs), additions_by_tab(report.schedule, extras)
    generated = [layout.SUMMARY, layout.MASTER, layout.COVERAGE, *tabs, *_optional_sheets(report)]
    if len(tabs) > 1:
        generated.append(layout.EVERYONE)
    kept = with_settings_folded(_with_orphans(kept, extras.sheets, generated), usage.unused_settings())
    kept, rewrites = in_step(kept)
    loose_ends = LooseEnds(kept, generated)
    kept = loose_ends.in_kept(kept)
    if is_a_new_file:
        sheets = [*kept.inputs.items(), *((sheet.name, sheet) for sheet in kept.others)]
        stored = replace(stored, inherited=tuple(sorted(typing_marks(report.schedule, extras, sheets))))

    data = io.BytesIO()
    with warnings.catch_warnings(record=True) as refused, _workbook(data) as formats:
        warnings.simplefilter("always", UserWarning)  # XlsxWriter's way of saying that it left something out
        input_sheets = (*kept.inputs, layout.CALLS) if kept.calls else tuple(kept.inputs)
        ours = {*generated, *input_sheets}
        pages = {name: Page(formats, name) for name in (*_BEFORE_THE_SQUADS, *tabs, *_AFTER_THE_SQUADS) if name in ours}
        for sheet in kept.others:
            if sheet is kept.calls:
                write_copy(pages[layout.CALLS], replace(sheet, tab_colour=theme.GREEN, hidden=False, very_hidden=False))
            else:
                write_copy(Page(formats, sheet.name), sheet)
        status = Status(Calc(Page(formats, layout.CALC)), report, tabs, kept)
        suggestions = Suggestions(formats.workbook, kept, status.calc, shifts_as_shown(report.schedule))
        _write_inputs(pages, kept, usage, suggestions)
        _write_generated(pages, report, status, tabs, hidden=usage.unused_sheets(kept))
        footprints = {name: pages[name].footprint() for name in generated}
        own_sheets = tuple(sheet.name for sheet in kept.others if sheet is not kept.calls)
        stored = replace(stored, input_sheets=input_sheets, footprints=footprints, own_sheets=own_sheets)
        _write_stored(Page(formats, layout.PLAN), stored)
        for name, added in (extras.sheets | tabs).items():
            if name in generated:
                write_additions(pages[name], loose_ends.in_additions(name, added, rewrites))
        _set_up_printing(pages, report, tabs)
        for name, target in kept.defined_names.items():
            formats.workbook.define_name(name, f"={target}")
    return data.getvalue(), [*loose_ends.remarks(), *_refusals(refused)]


def _write_inputs(pages: Mapping[str, Page], kept: Kept, usage: Usage, suggestions: Suggestions) -> None:
    for name, sheet in kept.inputs.items():
        write_input(pages[name], sheet, kept.places[name], usage, suggestions)


def _with_orphans(kept: Kept, additions: Mapping[str, SheetExtras], generated: Sequence[str]) -> Kept:
    """What was added to a sheet that is no longer written gets a sheet of its own."""
    others = list(kept.others)
    for name, added in additions.items():
        if name not in generated and added.cells:
            others.append(Sheet(unused_name(f"Notes on {name}", [sheet.name for sheet in others]), added.cells))
    return replace(kept, others=others)


def _write_generated(
    pages: Mapping[str, Page], report: Report, status: Status, tabs: Mapping[str, SheetExtras], hidden: Sequence[str]
) -> None:
    """The input sheets that are to be `hidden` are named on the Summary."""
    for name in hidden:
        pages[name].sheet.hide()
    write_summary(pages[layout.SUMMARY], report, status, [name for name in pages if name not in hidden], hidden)
    master.write_master(pages[layout.MASTER], report, status)
    coverage.write_coverage(pages[layout.COVERAGE], report, status)
    squad_tabs = SquadTabs(report, status)
    if layout.EVERYONE in pages:
        everyone.write_everyone(pages[layout.EVERYONE], report, status, squad_tabs.grids)
    for squad in status.guards.squads:
        squad_tabs.write(pages[tab_name(squad)], squad, tabs[tab_name(squad)])
    for name, write in _optional_sheets(report).items():
        write(pages[name], report, status)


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


def _optional_sheets(report: Report) -> dict[str, Writer]:
    """Those that have something to say."""
    changes, schedule = report.changes, report.schedule
    sheets: dict[str, Writer] = {}
    if not report.coverage.is_complete:
        sheets[layout.COVER] = _plain(write_cover)
    if changes.misfits or changes.cost_before is not None:
        sheets[layout.CHANGES] = _plain(write_changes)
    if report.post_plan:
        sheets[layout.POST_PLAN] = write_post_plan
    if schedule.has_own_days:
        sheets[layout.FAIRNESS] = write_fairness
    sheets |= _for_the_way_of_planning(report)
    if report.inputs.calls:
        sheets[layout.AGENTS] = write_agents
    if report.solved.relief:
        sheets[layout.RELIEF] = _plain(write_relief)
    if report.risk:
        sheets[layout.SICKNESS] = write_sickness
    return sheets


def _for_the_way_of_planning(report: Report) -> dict[str, Writer]:
    if report.schedule.is_by_squads:
        return {layout.ADVICE: _plain(write_advice), layout.COUNTS: _plain(write_counts)}
    if report.on_the_rotation:
        return {layout.ROTATION: write_rotation, layout.ADVICE: _plain(write_pattern_advice)}
    if report.side_by_side:
        return {layout.ADVICE: _plain(write_roster_advice)}
    return {layout.WISHES: _plain(write_wishes)} if report.unmet else {}


def _plain(write: Callable[[Page, Report], None]) -> Writer:
    """For a sheet that has no use for the helper formulas."""
    return lambda page, report, _: write(page, report)


def _write_stored(page: Page, stored: StoredPlan) -> None:
    page.sheet.hide()
    for row, values in enumerate(stored_rows(stored)):
        for column, value in enumerate(values):
            page.put(row, column, value)
    for number, name in enumerate(stored.sheets, 1):
        page.formats.workbook.define_name(f"{layout.SHEET_ANCHOR}{number}", f"={sheet_reference(name)}{_ANCHOR}")
