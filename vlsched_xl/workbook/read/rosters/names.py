"""The people in a cell that lists who has a duty."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ....model.spelling.duties import has_times, times_in
from ....model.spelling.meanings import casts_doubt, word_for
from ....model.spelling.values import Value, folded, name_key, text

# Not within brackets.
_BETWEEN = re.compile(r"[\n;/&+|](?![^()]*\))")
_BETWEEN_OR_AND = re.compile(rf"{_BETWEEN.pattern}| (?:and|und|y|et|-) (?![^()]*\)|[0-9])")
_COMMA = re.compile(r",(?![^()]*\))")
_NOBODY_NEEDED = re.compile(
    r"[-x.0]*|n/?a|none|nil|nan|nobody|no.?one|closed|off|(bank |public )?holiday|niemand|keiner|geschlossen|"
    r"feiertag|nadie|cerrado|festivo|personne|ferme|ferie"
)
_REMARK = re.compile(r"(?P<name>.+?) ?(?:\((?P<remark>.+)\)|(?<= )(?P<times>[0-9]{1,2}[-:.h0-9apm ]+))")
_LIKE_A_TIME = re.compile("[0-9]{2}|[0-9] ?[-ap]")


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
    """It takes all the cells, which tell whether `Lee, Ann` is one person or two.

    In a list, a word such as `y` is part of a name.
    """

    def __init__(self, cells: Iterable[Value], is_a_list: bool = False) -> None:
        self._between = _BETWEEN if is_a_list else _BETWEEN_OR_AND
        parts = {part for cell in cells for part in self._parts(cell)}
        self._has_surnames_first = _have_surnames_first([list(map(name_key, _COMMA.split(part))) for part in parts])

    def names(self, cell: Value) -> Iterator[Named]:
        """None for a dash, or a word such as closed."""
        for part in self._parts(cell):
            for typed in [part] if self._has_surnames_first else _COMMA.split(part):
                name = text(typed).strip("'\" ")
                if not _NOBODY_NEEDED.fullmatch(folded(name)):
                    yield _named(name)

    def _parts(self, cell: Value) -> list[str]:
        if _NOBODY_NEEDED.fullmatch(folded(cell)):
            return []
        typed = cell.strip().removeprefix("[").removesuffix("]") if isinstance(cell, str) else text(cell)
        return [part for part in map(text, self._between.split(typed)) if part]


def _have_surnames_first(lists: Sequence[Sequence[str]]) -> bool:
    """Halves of a name never stand alone or change sides. Most are single words."""
    pairs = [names for names in lists if len(names) > 1]
    alone = {names[0] for names in lists if len(names) == 1}
    on_both_sides = {names[0] for names in pairs} & {names[-1] for names in pairs}

    def are_people(names: Sequence[str]) -> bool:
        are_full_names = all(" " in name for name in names)
        return len(names) > 2 or are_full_names or not (alone | on_both_sides).isdisjoint(names)

    return bool(pairs) and 2 * sum(map(are_people, pairs)) < len(pairs)


def _named(typed: str) -> Named:
    if match := _REMARK.fullmatch(typed):
        name, remark, times = match.group("name", "remark", "times")
        if has_times(times):
            return Named(name, times)
        if remark and (casts_doubt(remark) or _LIKE_A_TIME.search(remark)):
            return Named(name, remark)
    is_unsure = typed.endswith("?") and any(map(str.isalpha, typed))
    return Named(typed.rstrip("? "), "unsure") if is_unsure else Named(typed)
