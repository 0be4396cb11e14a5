"""The names and shapes that reading and writing agree on."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from .sheet import Area, Cell, Position, Sheet

FORMAT_VERSION = 7

REQUIREMENTS, POSTS, SHIFTS, SETTINGS, STAFF, LEAVE, REQUESTS, HISTORY = INPUT_SHEETS = (
    "Requirements", "Posts", "Shifts", "Settings", "Staff", "Leave", "Requests", "Sick history",
)  # fmt: skip
SUMMARY, MASTER, EVERYONE, COVERAGE, COVER, CHANGES, ADVICE, COUNTS, RELIEF, SICKNESS = REPORT_SHEETS = (
    "Summary", "Master", "Everyone", "Coverage", "Cover", "Changes", "Advice", "Shift counts", "Relief", "Sickness",
)  # fmt: skip
# Only where the plan is by staff or typed. Elsewhere a sheet of the user's may have one of these names.
FAIRNESS, WISHES = STAFF_SHEETS = ("Fairness", "Wishes")
# Likewise, only where the site has posts.
POST_PLAN = "Post plan"
# And only where the plan is by pattern. A workbook then has a defined name that ends in its lower case.
ROTATION = "Rotation"
# An input sheet that the template lacks, as its presence decides how to plan.
ROSTER = "Roster"
# Another, which only a site with call volumes has, and the generated sheet that shows what they come to.
CALLS, AGENTS = "Calls", "Agents needed"
CALC, PLAN = "_Calc", "_Plan"
CALC_TITLE = "Helper formulas. Every build writes them anew."
SQUAD_PREFIX = "Squad "
OPEN_LINE = "(open)"
HOURS_HEADING, CONTRACT_HEADING, CHECK_HEADING = "Hours", "Contract", "Check"
# Our own defined names and text boxes start with these, which tells them from the user's.
OWN_PREFIX, HELP_TITLE = "vlsched_", "How to fill in this sheet"
# Beside the heading of a group of settings that is folded away.
HOW_TO_UNFOLD = "Folded away, as this site does not use them. To see them, click the + in the left margin."
# A workbook has the name with this ending only if it was planned by staff or typed.
BARRED = "barred"
# With a number, a defined name for each sheet of ours. A spreadsheet keeps it on the sheet, whatever that is called.
SHEET_ANCHOR = f"{OWN_PREFIX}sheet_"
SHORT_SLOTS, OPEN_SLOTS = "ShortSlots", "OpenSlots"

HEADER_ROW = 8
# Rows below a squad that the live formulas watch, for guards added by hand.
SPARE_ROWS = 6
_CLOSE_BELOW = 1000

SKILL, SKILLS = "Skill", "Skills"
# Columns of Shifts for the codes of a brought roster.
MEANS, OCCURS, IN_THE_LEGEND = "Means", "Occurs", "In your legend"
# The columns of each list sheet in the template. Those that can be read besides are in read/columns.py.
COLUMNS: dict[str, tuple[str, ...]] = {
    POSTS: ("Post", "Days", "From", "To", "Guards", "Relief", "First day", "Last day", "Date", SKILL),
    SHIFTS: ("Scheme", "Start", "Hours", "Days", "Premium", "Code"),
    SETTINGS: ("Setting", "Value", "Help"),
    STAFF: (
        "Name",
        "Wage",
        "Supervisor",
        "Squad",
        "Prefers",
        "First day",
        "Last day",
        "Hours a week",
        "Unavailable",
        SKILLS,
    ),
    LEAVE: ("Person", "From", "To", "Kind"),
    REQUESTS: ("Person", "From", "To", "Wish", "Must"),
    HISTORY: ("Date", "Shift", "Rate", "Sick", "Scheduled"),
}
DATE_COLUMNS = ("First day", "Last day", "Date")
# Format 2 did not read these, so its workbooks may hold anything under a heading like them.
NEWER_COLUMNS = ("Code", "Hours a week", "Unavailable", SKILL, SKILLS)
# The columns of Staff that have no bearing on who is present.
TERMS_COLUMNS = ("Wage", "Supervisor", "Squad", "Prefers")


@dataclass(frozen=True)
class TablePlace:
    """Where an input sheet's table stands: its row of headings, and the column of each known heading."""

    header: int
    columns: Mapping[str, int]

    @property
    def dates(self) -> dict[int, date]:
        """By column. Those of the sheet Roster go by their dates, year first."""
        return {column: date.fromisoformat(name) for name, column in self.columns.items() if name[0].isdigit()}

    def last_row(self, sheet: Sheet) -> int:
        """Of the table, and of any remarks close below it. A stray cell may lie at the very end of the sheet."""
        last, known = max(self.header, 0), set(self.columns.values())
        for row, column in sorted(at for at, cell in sheet.cells.items() if cell.formula or not cell.blank):
            if row > last and (column in known or row - last <= _CLOSE_BELOW):
                last = row
        return last


@dataclass(frozen=True)
class Lookup:
    """How formulas find a minimum on the Requirements sheet: by each day's heading and each slot's time."""

    place: TablePlace
    # For each day of the fortnight, the name of its column in `place`. The heading cell may spell it otherwise.
    headings: tuple[str, ...]
    slot: int


@dataclass(frozen=True)
class Kept:
    """The sheets that go from one workbook into the next."""

    # The input sheets by name, and where each one's table stands.
    inputs: Mapping[str, Sheet]
    places: Mapping[str, TablePlace]
    lookup: Lookup
    # The user's own sheets and defined names.
    others: list[Sheet] = field(default_factory=list)
    defined_names: Mapping[str, str] = field(default_factory=dict)
    # Whether the sheet Calls counts. It is among `others`, as it stays in whatever shape it was typed.
    has_calls: bool = False

    @property
    def calls(self) -> Sheet | None:
        return next((sheet for sheet in self.others if sheet.name == CALLS), None) if self.has_calls else None


@dataclass(frozen=True)
class TabColumns:
    """Where our columns stand on a squad tab, among any that the user has put in."""

    id: int
    name: int
    days: tuple[int, ...]
    hours: int
    check: int
    # Only where the plan is by staff or typed.
    contract: int | None = None

    @classmethod
    def usual(cls, days: int) -> "TabColumns":
        """Of a new tab."""
        return cls(id=0, name=1, days=tuple(range(2, 2 + days)), hours=2 + days, check=3 + days)

    @property
    def all(self) -> tuple[int, ...]:
        """Every column of ours."""
        return *self.days, *self.places.values()

    @property
    def places(self) -> dict[str, int]:
        """The columns other than days, under names that hold from one build to the next."""
        places = {"id": self.id, "name": self.name, "hours": self.hours, "check": self.check}
        return places if self.contract is None else places | {"contract": self.contract}

    def with_contract(self, theirs: Collection[int]) -> "TabColumns":
        """Beside Hours, unless that would move one of the user's columns."""
        if self.contract is not None:
            return self
        last = max([*self.all, *theirs])
        if last == self.check:
            return replace(self, contract=self.check, check=self.check + 1)
        return replace(self, contract=last + 1)

    def moved(self, column: int, days: int) -> int:
        """Where a column goes when the tab has so many days: those after the last day move with it."""
        # Days that are dropped leave their columns empty if the user has columns among them.
        is_one_block = max(self.days) - min(self.days) < len(self.days)
        if column <= max(self.days) or (days < len(self.days) and not is_one_block):
            return column
        return column + days - len(self.days)

    def with_days(self, days: int) -> "TabColumns":
        """For a period of another length."""
        added = range(max(self.days) + 1, max(self.days) + 1 + days - len(self.days))
        return TabColumns(
            id=self.moved(self.id, days),
            name=self.moved(self.name, days),
            days=(*sorted(self.days)[:days], *added) if days != len(self.days) else self.days,
            hours=self.moved(self.hours, days),
            check=self.moved(self.check, days),
            contract=None if self.contract is None else self.moved(self.contract, days),
        )


@dataclass
class GuardExtras:
    """What the user added to one guard's row; it follows the guard."""

    row: int = 0
    # By heading and column.
    cells: dict[tuple[str, int], Cell] = field(default_factory=dict)
    # By the names of `TabColumns.places`. Notes on day cells go with their entries.
    notes: dict[str, str] = field(default_factory=dict)


@dataclass
class SheetExtras:
    """What the user added to a generated sheet, outside the guards' rows."""

    cells: dict[Position, Cell] = field(default_factory=dict)
    widths: dict[int, float] = field(default_factory=dict)
    merges: list[Area] = field(default_factory=list)
    # None for any sheet but a squad tab that has been read or laid out.
    columns: TabColumns | None = None

    @property
    def tab_columns(self) -> TabColumns:
        """Of a squad tab."""
        assert self.columns
        return self.columns


@dataclass
class Extras:
    """All that the user added to generated sheets: by the sheet's name, and by the guard's ID."""

    sheets: dict[str, SheetExtras] = field(default_factory=dict)
    guards: dict[str, GuardExtras] = field(default_factory=dict)


def tab_name(squad: str) -> str:
    """`Squad A`."""
    return SQUAD_PREFIX + squad
