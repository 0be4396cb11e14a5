"""Names for the user's sheets that are allowed, and that no sheet of ours needs."""

import re
from collections.abc import Collection, Sequence
from itertools import chain, count

from ..model.spelling.values import name_key
from .layout import CALC, INPUT_SHEETS, PLAN, REPORT_SHEETS, SQUAD_PREFIX

_LONGEST = 31
_RESERVED = {name_key(name) for name in (*REPORT_SHEETS, *INPUT_SHEETS, CALC, PLAN)}


def unused_name(wanted: str, taken: Collection[str]) -> str:
    """The name, cut to length, and numbered if it is taken."""
    keys = {*map(name_key, taken), *_RESERVED}
    endings = chain([""], (f" {number}" for number in count(2)))
    options = (wanted[: _LONGEST - len(ending)].rstrip("' ") + ending for ending in endings)
    return next(name for name in options if name_key(name) not in keys)


def allowed_names(names: Sequence[str], also_ours: Sequence[str] = ()) -> dict[str, str]:
    """New names for those that cannot stay."""
    found: dict[str, str] = {}
    reserved = _RESERVED | set(map(name_key, also_ours))
    for name in names:
        plain = re.sub(r"[\[\]:*?/\\]", " ", name).strip("'")
        is_ours = name_key(plain) in reserved or name_key(plain).startswith(f"{name_key(SQUAD_PREFIX)} ")
        if is_ours or plain != name or len(plain) > _LONGEST:
            found[name] = unused_name(f"My {plain}", [*names, *found.values()])
    return found
