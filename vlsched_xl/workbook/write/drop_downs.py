"""The drop-downs on input sheets. Ours suggest and never refuse, since the reader takes more than they list."""

from collections.abc import Iterator, Sequence

from ...model.clock import DAY_NAMES, runs
from ...model.settings import BEST, DECLARED
from ...model.shifts import DESIGNED, HEURISTIC
from ..layout import (
    HISTORY,
    LEAVE,
    MEANS,
    OWN_PREFIX,
    POSTS,
    REQUESTS,
    REQUIREMENTS,
    ROSTER,
    SETTINGS,
    SHIFTS,
    SKILL,
    SKILLS,
    STAFF,
    TablePlace,
)
from ..parts import Area, Validation
from ..sheet import LAST_COLUMN, Sheet
from .folds import setting_rows
from .suggestions import PARTS_OF_THE_DAY, Suggestions, listing

_LISTED_ROWS, _MOST_SLOTS = 2000, 96
# To the right of a Roster's last column, for the days that will be added.
_MORE_DAYS = 62
_DAYS = ("Daily", "Mon-Fri", "Sat-Sun", "Mon-Sat", *DAY_NAMES)
_YES_OR_NO = ("yes", "no")
_CHOICES: dict[str, dict[str, tuple[str, ...]]] = {
    POSTS: {"Days": _DAYS, "Relief": _YES_OR_NO},
    SHIFTS: {"Days": _DAYS, "Hours": ("4", "8", "10", "12"), MEANS: ("off", "leave", "sick", "training")},
    STAFF: {"Supervisor": _YES_OR_NO, "Prefers": PARTS_OF_THE_DAY},
    LEAVE: {"Kind": ("LEAVE", "SICK")},
    REQUESTS: {"Must": _YES_OR_NO},
    HISTORY: {"Shift": PARTS_OF_THE_DAY},
}
_WISHES_OF_EARLIER_RELEASES = ("OFF", "day", "evening", "night", "not night")
# As it refuses nothing, the title of its refusal is never seen, and serves to mark it as ours.
_SUGGESTING = {"type": "list", "allowBlank": "1", "showInputMessage": "1", "errorTitle": OWN_PREFIX}
_NO_NEGATIVES = {
    "type": "decimal",
    "operator": "greaterThanOrEqual",
    "allowBlank": "1",
    "showInputMessage": "1",
    "showErrorMessage": "1",
    "error": "Type a number of people, 0 or more.",
}


def with_drop_downs(sheet: Sheet, place: TablePlace, own: Suggestions, schemes: Sequence[str]) -> list[Validation]:
    """The user's own rules, and ours where they have none."""
    theirs = [rule for rule in sheet.validations if not _is_ours(rule, sheet.name)]
    if sheet.name == SETTINGS:
        ours = _for_settings(sheet, place, schemes)
    elif sheet.name == REQUIREMENTS:
        ours = _for_requirements(place)
    elif sheet.name == ROSTER:
        ours = _for_the_roster(sheet, place, own)
    else:
        ours = _for_a_list(sheet.name, place, own)
    return [*theirs, *(rule for rule in ours if not any(other.covers_any_of(rule.areas[0]) for other in theirs))]


def _is_ours(rule: Validation, kind: str) -> bool:
    """From an earlier build. Those of earlier releases have no mark, and are known by their lists."""
    if rule.attributes.get("error") == _NO_NEGATIVES["error"]:
        return True
    refuses = rule.attributes.get("showErrorMessage") in ("1", "true")
    if refuses or rule.attributes.get("prompt") or not rule.formulas:
        return False
    formula = rule.formulas[0]
    if rule.attributes.get("errorTitle") == OWN_PREFIX or formula.startswith(OWN_PREFIX):
        return True
    if kind == SETTINGS:
        return formula.startswith('"')
    return formula in map(listing, [*_CHOICES.get(kind, {}).values(), _WISHES_OF_EARLIER_RELEASES])


def _offer(area: Area, formula: str) -> Validation:
    return Validation((area,), _SUGGESTING, (formula,))


def _below(place: TablePlace, left: int, right: int, rows: int = _LISTED_ROWS) -> Area:
    return place.header + 1, left, place.header + 1 + rows, right


def _for_requirements(place: TablePlace) -> Iterator[Validation]:
    for name, column in place.columns.items():
        if name != "Time":
            yield Validation((_below(place, column, column, _MOST_SLOTS),), _NO_NEGATIVES, ("0",))


def _for_a_list(kind: str, place: TablePlace, own: Suggestions) -> Iterator[Validation]:
    formulas = {name: listing(choices) for name, choices in _CHOICES[kind].items()}
    formulas |= {"Person": own.names, "Wish": own.wishes, SKILL: own.skills_for_posts, SKILLS: own.skills_for_staff}
    for name, column in place.columns.items():
        if formula := formulas.get(name):
            yield _offer(_below(place, column, column), formula)


def _for_the_roster(sheet: Sheet, place: TablePlace, own: Suggestions) -> Iterator[Validation]:
    if own.names_for_the_roster:
        yield _offer(_below(place, place.columns["Name"], place.columns["Name"]), own.names_for_the_roster)
    to_come = range(sheet.size.columns, min(sheet.size.columns + _MORE_DAYS, LAST_COLUMN))
    for run in runs([*place.dates, *to_come]):
        yield _offer(_below(place, run[0], run[-1]), own.duties)


def _for_settings(sheet: Sheet, place: TablePlace, schemes: Sequence[str]) -> Iterator[Validation]:
    lists = {"scheme": [BEST, HEURISTIC, DESIGNED, *schemes], "scheme_in_use": ["first", *schemes]}
    column = place.columns["Value"]
    for row, key in setting_rows(sheet, place).items():
        if choices := lists.get(key, DECLARED[key].choices):
            yield _offer((row, column, row, column), listing(choices))
