"""The people in a cell that lists who has a duty."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ....model.spelling import Value, folded, name_key, text
from ....model.spelling.duties import has_times, times_in
from ....model.spelling.meanings import casts_doubt, word_for

_BETWEEN = re.compile(r"[\n;/&+|](?![^()]*\))| (?:and|und|y|et) | - ")
_COMMA = re.compile(r",(?![^()]*\))")
_NOBODY_NEEDED = re.compile(
    r"[-x.0]*|n/?a|none|nil|nan|closed|off|(bank |public )?holiday|geschlossen|feiertag|cerrado|festivo|ferme|ferie"
)
_REMARK = re.compile(r"(.+?) ?(?:\((.+)\)|(?<= )([0-9]{1,2}[-:.h0-9apm ]+))")


class Named(NamedTuple):
    name: str
    # What stands beside the name and bears on the duty, such as `sick` or `until 14:00`.
    remark: str = ""

    def duty(self, usual: str) -> str:
        """Their cell. A remark that is not understood makes a code of its own, which will be asked about."""
        if not self.remark:
            return usual
        return self.remark if word_for(self.remark) or times_in(self.remark) else f"{usual} ({self.remark})?"


class NameReader:
    """It takes all the cells, which tell whether `Lee, Ann` is one person or two."""

    def __init__(self, cells: Iterable[Value]) -> None:
        parts = {part for cell in cells for part in _parts(cell)}
        lists = [[name_key(name) for name in _COMMA.split(part)] for part in parts]
        partners: dict[str, set[str]] = defaultdict(set)
        for names in lists:
            partners[names[0]].add("first")
            partners[names[-1]].add("last")
        are_pairs = all(len(names) == 2 and min(name.count(" ") for name in names) == 0 for names in lists)
        self.has_surnames_first = bool(lists) and are_pairs and all(len(sides) == 1 for sides in partners.values())

    def names(self, cell: Value) -> Iterator[Named]:
        """None for a dash, or a word such as closed."""
        for part in _parts(cell):
            for typed in [part] if self.has_surnames_first else _COMMA.split(part):
                if name := text(typed).strip("'\" "):
                    yield _named(name)


def _parts(cell: Value) -> list[str]:
    if _NOBODY_NEEDED.fullmatch(folded(cell)):
        return []
    typed = cell.strip().removeprefix("[").removesuffix("]") if isinstance(cell, str) else text(cell)
    return [part for part in map(text, _BETWEEN.split(typed)) if part]


def _named(typed: str) -> Named:
    match = _REMARK.fullmatch(typed)
    if match and has_times(match[3] or ""):
        return Named(match[1], match[3])
    if match and match[2] and (casts_doubt(match[2]) or re.search("[0-9]{2}|[0-9] ?[-ap]", match[2])):
        return Named(match[1], match[2])
    is_unsure = typed.endswith("?") and any(map(str.isalpha, typed))
    return Named(typed.rstrip("? "), "unsure") if is_unsure else Named(typed)
