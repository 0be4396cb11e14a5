"""The drop-downs on input sheets. Ours suggest and never refuse, since the reader takes more than they list."""

import re
from collections.abc import Iterator, Mapping, Sequence

from ...model.clock import DAY_NAMES
from ...model.settings import BEST, DECLARED
from ...model.shifts import DESIGNED, HEURISTIC
from ..layout import LEAVE, MEANS, POSTS, REQUESTS, REQUIREMENTS, SETTINGS, SHIFTS, STAFF, TablePlace
from ..parts import Area, Validation
from ..sheet import Sheet

_LISTED_ROWS, _MOST_SLOTS = 2000, 96
_LONGEST_LIST = 255
_DAYS = ("Daily", "Mon-Fri", "Sat-Sun", "Mon-Sat", *DAY_NAMES)
_CHOICES: dict[str, dict[str, tuple[str, ...]]] = {
    POSTS: {"Days": _DAYS, "Relief": ("yes", "no")},
    SHIFTS: {"Days": _DAYS, "Hours": ("4", "8", "10", "12"), MEANS: ("off", "leave", "sick", "training")},
    STAFF: {"Supervisor": ("yes", "no"), "Prefers": ("day", "evening", "night")},
    LEAVE: {"Kind": ("LEAVE", "SICK")},
    REQUESTS: {"Wish": ("OFF", "day", "evening", "night", "not night"), "Must": ("yes", "no")},
}
_SUGGESTING = {"type": "list", "allowBlank": "1", "showInputMessage": "1"}
_NO_NEGATIVES = {
    "type": "decimal",
    "operator": "greaterThanOrEqual",
    "allowBlank": "1",
    "showInputMessage": "1",
    "showErrorMessage": "1",
    "error": "Type a number of people, 0 or more.",
}


def with_drop_downs(
    sheet: Sheet, place: TablePlace, keys: Mapping[int, str], schemes: Sequence[str]
) -> list[Validation]:
    """The user's own rules, and ours where they have none. `keys` are the settings by their rows."""
    theirs = [rule for rule in sheet.validations if not _is_ours(rule, sheet.name)]
    ours = [*_for_columns(sheet.name, place), *_for_settings(place, keys, schemes)]
    return [*theirs, *(rule for rule in ours if not any(own.covers_any_of(rule.areas[0]) for own in theirs))]


def _listing(choices: Sequence[str]) -> str:
    return f'"{",".join(choices)}"'


def _offer(area: Area, choices: Sequence[str]) -> Validation:
    return Validation((area,), _SUGGESTING, (_listing(choices),))


def _is_ours(rule: Validation, kind: str) -> bool:
    """From an earlier build."""
    if rule.attributes.get("error") == _NO_NEGATIVES["error"]:
        return True
    refuses = rule.attributes.get("showErrorMessage") in ("1", "true")
    if refuses or rule.attributes.get("prompt") or not rule.formulas:
        return False
    if kind == SETTINGS:
        return rule.formulas[0].startswith('"')
    return rule.formulas[0] in map(_listing, _CHOICES.get(kind, {}).values())


def _for_columns(kind: str, place: TablePlace) -> Iterator[Validation]:
    top = place.header + 1
    for name, column in place.columns.items():
        if choices := _CHOICES.get(kind, {}).get(name):
            yield _offer((top, column, top + _LISTED_ROWS, column), choices)
        elif kind == REQUIREMENTS and name != "Time":
            yield Validation(((top, column, top + _MOST_SLOTS, column),), _NO_NEGATIVES, ("0",))


def _for_settings(place: TablePlace, keys: Mapping[int, str], schemes: Sequence[str]) -> Iterator[Validation]:
    # A list cannot hold commas or quotes, and a name that looks like a formula would be entered as one.
    plain = [name for name in schemes if re.fullmatch(r"\w[\w .-]*", name)]
    while len(",".join(plain)) > _LONGEST_LIST - 30:
        plain.pop()
    lists = {"scheme": [BEST, *plain, HEURISTIC, DESIGNED], "scheme_in_use": ["first", *plain]}
    for row, key in keys.items():
        if choices := lists.get(key, DECLARED[key].choices):
            yield _offer((row, place.columns["Value"], row, place.columns["Value"]), choices)
