"""Lists of skills as people type them, such as `armed until 2030-03-31, driver`."""

import re
from collections.abc import Callable, Iterable
from datetime import date

from ..errors import Unreadable, nearest
from ..skills import Licence
from .values import Value, folded, means_none, name_key, text
from .wording import quoted

_LONGEST = 40
# The comma in "until Mar 31, 2030" parts nothing.
_SEPARATOR = re.compile(r"[;\n]|,(?! ?[0-9]{4}\b)")
_PLUS = re.compile(r"(?<=\w) ?\+ ?(?=[^\W\d])")
_WITH_AN_END = re.compile(
    r"(?i)(.+?)[ (]+(?:valid )?(?:until|till|expires|expiry|exp|bis|hasta|jusqu'au)\b[ :.]*(.*?)\)?"
)
_LIKE_A_DATE = re.compile(r"[0-9]+[./-][0-9]+[./-][0-9]+|\b(19|20)[0-9]{2}\b")
_DOUBTFUL = re.compile(r"\b(expired|lapsed|suspended|revoked|pending|until)\b|\?")
_ALTERNATIVES = re.compile(r"\b(or|oder|ou)\b")
_NO_SKILL = ("any", "anyone", "n/a", "na")
_NEARLY = 0.74


def _items(value: Value) -> list[str]:
    if not isinstance(value, str):
        raise Unreadable(f"{quoted(value)} is not a skill", "Type its name, such as armed.")
    items = map(text, _SEPARATOR.split(value))
    return [item for item in items if item and not means_none(item) and folded(item) not in _NO_SKILL]


def _skill(typed: str) -> str:
    if _LIKE_A_DATE.search(typed) or _DOUBTFUL.search(folded(typed)) or folded(typed) in ("yes", "y", "x"):
        remedy = "Type its name alone. On Staff, a licence that ends is typed as: armed until 2030-03-31."
        raise Unreadable(f"{quoted(typed)} is not the name of a skill", remedy)
    return typed


def skills_asked(value: Value) -> list[str]:
    """Of a post, which takes someone who has them all."""
    items = [_skill(part) for item in _items(value) for part in _PLUS.split(item)]
    for item in items:
        if _ALTERNATIVES.search(folded(item)):
            remedy = "Give the post one skill, and add that to everyone on Staff who may stand it."
            raise Unreadable(f"{quoted(item)} names a choice of skills", remedy)
        if len(item) > _LONGEST:
            raise Unreadable(f"{quoted(item)} is too long for a skill", f"Use at most {_LONGEST} letters.")
    return items


def ends_in(values: Iterable[Value]) -> list[str]:
    """The dates in some lists of licences, as they were typed."""
    items = (item for value in values if isinstance(value, str) for item in _items(value))
    return [match[2] for item in items if (match := _WITH_AN_END.fullmatch(item))]


def licences(value: Value, day: Callable[[Value], date]) -> list[Licence]:
    """Of a person. `day` reads a date."""
    found: dict[str, Licence] = {}
    for item in _items(value):
        match = _WITH_AN_END.fullmatch(item)
        skills, until = (match[1], day(match[2])) if match else (item, None)
        for skill in map(_skill, _PLUS.split(skills)):
            if found.setdefault(name_key(skill), Licence(skill, until)).until != until:
                raise Unreadable(f"{quoted(skill)} is listed twice, with different ends", "Keep the one that holds.")
    return list(found.values())


def misspelt(skill: str, others: Iterable[str]) -> str | None:
    """The other skill that this one is probably meant for. Level 1 and level 2 are two, as are armed and unarmed."""
    typed = folded(skill)
    near = [other for other in others if not _are_two(typed, folded(other))]
    same_letters = (other for other in near if sorted(folded(other)) == sorted(typed))
    return next(same_letters, None) or nearest(skill, near, _NEARLY)


def _are_two(one: str, other: str) -> bool:
    shorter, longer = sorted((one, other), key=len)
    if longer in (prefix + shorter for prefix in ("un", "non", "non-", "non ")):
        return True
    grades = [re.findall(r"[0-9]+|\b[a-z]\b|\b[ivx]+\b", skill) for skill in (one, other)]
    return all(grades) and grades[0] != grades[1]
