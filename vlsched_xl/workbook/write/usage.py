"""What a site makes use of. The settings and the sheets that it has no use for are kept out of its way."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...model.demand import Demand
from ...model.inputs import Inputs
from ...model.settings import BY_PATTERN, BY_SQUADS, BY_STAFF, KEYS_BY_GROUP, TYPED, Group, Settings
from ...model.shifts import DESIGNED, HEURISTIC
from ...model.spelling.amounts import yes_no
from ...model.spelling.values import name_key
from ..layout import HISTORY, POSTS, REQUESTS, REQUIREMENTS, ROSTER, SETTINGS, Kept
from ..read.log import Log, fits
from ..read.minimums import laid_out
from ..read.settings import given_in, parse_settings
from ..read.sheets import blank_table
from ..read.table import Table
from ..read.way_to_plan import way_to_plan
from ..sheet import Sheet

_DEFAULTS = Settings()


@dataclass(frozen=True, kw_only=True)
class Usage:
    settings: Settings
    plan_by: str
    # The names of its own.
    schemes: Sequence[str]
    has_relief: bool

    @classmethod
    def of(cls, inputs: Inputs) -> "Usage":
        """For a schedule."""
        return cls(
            settings=inputs.settings,
            plan_by=inputs.plan_by,
            schemes=[scheme.name for scheme in inputs.schemes],
            has_relief=any(post.relief for post in inputs.posts),
        )

    @classmethod
    def of_a_template(cls, kept: Kept, schemes: Sequence[str]) -> "Usage":
        """Its sheets need not yet be fit to build from."""
        log = Log()
        lists = [kind for kind in kept.inputs if kind not in (REQUIREMENTS, ROSTER)]
        tables = {kind: Table(kept.inputs[kind], kind, kept.places[kind], log) for kind in lists}
        settings = parse_settings(given_in(tables[SETTINGS]), log, defaults={})
        return cls(
            settings=settings,
            plan_by=way_to_plan(settings, tables, has_a_roster=ROSTER in kept.inputs, log=log),
            schemes=schemes,
            has_relief=any(fits(yes_no, value) and yes_no(value) for value in tables[POSTS].values("Relief")),
        )

    def unused_settings(self) -> set[str]:
        """The keys in those groups that have no bearing on its plan, and in which nothing has been changed."""
        is_used = {
            Group.SQUADS: self.plan_by == BY_SQUADS,
            Group.ROTATION: self.plan_by == BY_PATTERN,
            Group.DESIGN: self._has_shifts_designed(),
            Group.RELIEF: self.has_relief,
        }
        unused = [group for group, used in is_used.items() if not used and not self._has_changed(group)]
        return {key for group in unused for key in KEYS_BY_GROUP[group]}

    def _has_shifts_designed(self) -> bool:
        if self.plan_by == TYPED:
            return False
        asks_for_ours = name_key(self.settings.scheme) in map(name_key, (DESIGNED, HEURISTIC))
        return self.plan_by == BY_SQUADS or not self.schemes or asks_for_ours

    def _has_changed(self, group: Group) -> bool:
        return any(getattr(self.settings, key) != getattr(_DEFAULTS, key) for key in KEYS_BY_GROUP[group])

    def unused_sheets(self, kept: Kept) -> list[str]:
        """Of a schedule, the input sheets that it can do without, and on which nothing has been typed."""
        # A site whose Requirements are blank has its minimums on Posts.
        blanks = {REQUIREMENTS: laid_out(Demand.empty(kept.lookup.slot, 0)).sheet}
        if self.plan_by not in (BY_STAFF, TYPED):
            blanks[REQUESTS], _ = blank_table(REQUESTS)
        if self.settings.sick_allowance is not None:
            blanks[HISTORY], _ = blank_table(HISTORY)
        return [kind for kind, blank in blanks.items() if _is_untouched(kept.inputs[kind], blank)]


def _is_untouched(sheet: Sheet, blank: Sheet) -> bool:
    if sheet.tables or any(cell.note or cell.formula or cell.link for cell in sheet.cells.values()):
        return False
    typed = {position: cell.value for position, cell in sheet.filled().items()}
    return typed == {position: cell.value for position, cell in blank.cells.items()}
