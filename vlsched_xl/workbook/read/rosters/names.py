"""The people in a cell that lists who has a duty."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ....model.spelling.duties import has_times, times_in
from ....model.spelling.meanings import casts_doubt, word_for
from ....model.spelling.nobody import is_a_vacancy
from ....model.spelling.values import Value, folded, name_key, text
from ....model.spelling.words import word_set, words_in
from .words import is_only_times

# Not within brackets.
_BETWEEN = re.compile(r"[\n;/&+|](?![^()]*\))")
_BETWEEN_OR_AND = re.compile(rf"{_BETWEEN.pattern}| (?:and|und|y|et|-) (?![^()]*\)|[0-9])")
_COMMA = re.compile(r",(?![^()]*\))")
_NOBODY_NEEDED = re.compile(
    r"[-x.0]*|n/?a|none|nil|nan|nobody|no.?one|closed|off|(bank |public )?holiday|niemand|keiner|geschlossen|"
    r"feiertag|nadie|cerrado|festivo|personne|ferme|ferie"
)
_BRACKETS = re.compile(r"(?P<name>.+?) ?[(\[](?P<remark>.+)[)\]]")
_AFTER_BRACKETS = re.compile(r"(?<=\)) ?(?=[^\W\d_])")
_AS_A_PROGRAM_LISTS = re.compile(r"^\[(.*)\]$", re.DOTALL)
_TIMES_AFTER = re.compile(r"(?P<name>.+?):? (?P<times>[0-9]{1,2}[-:.h0-9apm ]+)")
_TIMES_BEFORE = re.compile(r"(?P<times>[0-9]{1,2}[-:.h0-9apm ]*[0-9hm]):? (?P<name>[^\W\d_].*)")
_LIKE_A_TIME = re.compile("[0-9]{2}|[0-9] ?[-ap]")
_FOOTNOTE_MARKS = "*†° "
# Before the name of whoever should have worked.
_IN_PLACE_OF = word_set(
    "for covering covers cover replacing replaces instead swap swapped fur statt vertretung tausch por sustituye "
    "cambio pour remplace"
)
_PART_OF_A_DUTY = word_set(
    "am pm half only from until till til after before late early morning afternoon evening ab bis halb nur vormittags "
    "nachmittags desde hasta manana tarde matin soir jusqu"
)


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
    """It takes all the cells, which tell whether `Lee, Ann` is one person or two, and whether `Ann (new)` is Ann.

    In a list, a word such as `y` is part of a name.
    """

    def __init__(self, cells: Iterable[Value], is_a_list: bool = False) -> None:
        self._between = _BETWEEN if is_a_list else _BETWEEN_OR_AND
        distinct = set(cells)
        parts = {part for cell in distinct for part in self._parts(cell)}
        self._has_surnames_first = _have_surnames_first([list(map(name_key, _COMMA.split(part))) for part in parts])
        self._known = {name_key(typed) for cell in distinct for typed in self._entries(cell)}

    def names(self, cell: Value) -> list[Named]:
        """None for a dash, or a word such as closed."""
        found: list[Named] = []
        for typed in (one for entry in self._entries(cell) for one in self._parted_at_brackets(entry)):
            if found and not found[-1].remark and _is_only_a_remark(typed):
                found[-1] = self._named(f"{found[-1].name} ({typed.strip('()')})")
            else:
                found.append(self._named(typed))
        return found

    def _entries(self, cell: Value) -> Iterator[str]:
        for part in self._parts(cell):
            entries = [part] if self._has_surnames_first else _COMMA.split(part)
            names = (text(typed).strip("'\" ") for typed in entries)
            yield from (name for name in names if not _NOBODY_NEEDED.fullmatch(folded(name)))

    def _parted_at_brackets(self, typed: str) -> list[str]:
        """`Ann (am) Ben (pm)` is two people, and `William (Bill) Lee` is one."""
        parts = _AFTER_BRACKETS.split(typed)
        return parts if all("(" in part or name_key(part) in self._known for part in parts[1:]) else [typed]

    def _named(self, typed: str) -> Named:
        for match in filter(None, (pattern.fullmatch(typed) for pattern in (_TIMES_AFTER, _TIMES_BEFORE))):
            if has_times(match["times"]):
                return Named(match["name"].rstrip(" -"), match["times"])
        if name_key(unmarked := typed.strip(_FOOTNOTE_MARKS)) in self._known:
            typed = unmarked
        for name, remark in self._readings(typed):
            words = words_in(remark)
            if casts_doubt(remark) or _LIKE_A_TIME.search(remark) or _PART_OF_A_DUTY.intersection(words):
                return Named(name, remark)
            if _IN_PLACE_OF.intersection(words[:1]):
                return Named(name)
            # An initial or a number tells namesakes apart.
            if name_key(name) in self._known and len(remark.strip(".")) > 1:
                return Named(name, remark)
        is_unsure = typed.endswith("?") and any(map(str.isalpha, typed))
        return Named(typed.rstrip("? "), "unsure") if is_unsure else Named(typed)

    def _readings(self, typed: str) -> Iterator[tuple[str, str]]:
        """What may be a name, and a remark on it. Without brackets, only a name that also stands alone is one."""
        if match := _BRACKETS.fullmatch(typed):
            yield match["name"], match["remark"]
        words = typed.split(" ")
        for cut in range(1, len(words)):
            name, remark = " ".join(words[:cut]), " ".join(words[cut:])
            if name_key(name) in self._known and _begins_a_remark(words[cut]):
                yield name, remark

    def _parts(self, cell: Value) -> list[str]:
        if _NOBODY_NEEDED.fullmatch(folded(cell)):
            return []
        typed = _AS_A_PROGRAM_LISTS.sub(r"\1", cell.strip()) if isinstance(cell, str) else text(cell)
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


def _begins_a_remark(word: str) -> bool:
    """A surname such as Early has a capital."""
    is_telling = folded(word) in _IN_PLACE_OF | _PART_OF_A_DUTY or casts_doubt(word)
    return is_telling and (word.islower() or word in ("AM", "PM") or (word.isupper() and bool(word_for(word))))


def _is_only_a_remark(typed: str) -> bool:
    """As on the line under a name."""
    is_in_brackets = typed.startswith("(") and typed.endswith(")") and not is_a_vacancy(typed)
    return is_only_times(typed) or is_in_brackets or (len(typed) > 2 and _begins_a_remark(typed.split(" ")[0]))


def without_a_remark(label: str) -> str:
    """`Ann` for `Ann (new)` and `Ann*`. A number in brackets may tell two people apart."""
    match = _BRACKETS.fullmatch(label)
    return match["name"] if match and not match["remark"].isdigit() else label.strip(_FOOTNOTE_MARKS)
