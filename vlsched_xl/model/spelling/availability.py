"""The column Unavailable as people type it: `Sun`, `Mon, Tue`, `nights` or `Mon-Fri 08:00-15:00`."""

import re
from contextlib import suppress

from ..availability import Unavailable
from ..clock import DAY, EVERY_DAY, HOUR
from ..errors import Unreadable
from .days import weekdays
from .times import check_half_of_the_day, on_grid, time_of_day, time_range
from .values import Value, folded, means_none
from .wording import quoted

# Every night shift reaches into the small hours, and no usual early or late shift does.
_HOURS_OF = {"nights": (24, 29), "days": (9, 17), "mornings": (8, 12), "afternoons": (13, 17), "evenings": (19, 22)}
_SPELLINGS = {
    "nights": "night nights overnight overnights nacht nachts nachte noche noches nuit nuits",
    "days": "day days daytime tagsuber",
    "mornings": "morning mornings early earlies vormittags morgens matin matins",
    "afternoons": "afternoon afternoons nachmittags tarde tardes apres-midi",
    "evenings": "evening evenings late lates abends soir soirs",
}
_WORD_OF = {spelt: word for word, spellings in _SPELLINGS.items() for spelt in spellings.split()}
_REMEDY = "Type a list such as Sun, nights, Mon-Fri 08:00-15:00. For a date, use the sheet Requests or Leave."


def unavailable_times(value: Value) -> tuple[Unavailable, ...]:
    """Each item between commas stands alone, so `Mon, Tue 08:00-15:00` is all of Monday."""
    if means_none(value) or folded(value) in ("n/a", "na"):
        return ()
    lines = value.splitlines() if isinstance(value, str) else [value]
    items = [item.strip() for line in lines for item in re.split("[,;]", folded(line))]
    found: list[Unavailable] = []
    for item in filter(None, items):
        found += _item(item, neighbours=items)
    return tuple(found)


def _item(typed: str, neighbours: list[str]) -> list[Unavailable]:
    words = [word for word in typed.split() if word not in ("no", "not", "on", "shift", "shifts")]
    for cut in reversed(range(len(words) + 1)):
        days, times = " ".join(words[:cut]), " ".join(words[cut:])
        if found := _days_and_times(days, times, neighbours):
            return [found]
    first, *rest = re.split(r" (?:and|or|&) |/", typed, maxsplit=1)
    if rest:
        return _item(first, neighbours) + _item(rest[0], neighbours)
    raise Unreadable(f"{quoted(typed)} names no days of the week or times", _REMEDY)


def _days_and_times(days: str, times: str, neighbours: list[str]) -> Unavailable | None:
    try:
        listed = weekdays(days, neighbours) if days or not times else EVERY_DAY
    except Unreadable:
        return None
    if not times:
        return Unavailable(listed)
    if word := _WORD_OF.get(times):
        start, end = _HOURS_OF[word]
        return Unavailable(listed, start * HOUR, end * HOUR, word)
    # The reader of ranges would skip a word in front of one.
    if re.match(r"(from )?[0-9]|all day|noon|midnight", times) and (ends := time_range(times.removeprefix("from "))):
        start, end = map(on_grid, ends)
        check_half_of_the_day(times, start, end)
        return Unavailable(listed, start, start + ((end - start) % DAY or DAY))
    return _open_ended(listed, times)


def _open_ended(listed: tuple[int, ...], times: str) -> Unavailable | None:
    """A bare hour, as in `after 5`, could be in either half of the day."""
    side, _, time = times.partition(" ")
    if time.isdecimal() and len(time) <= 2:
        return None
    with suppress(Unreadable):
        if side in ("before", "until"):
            return Unavailable(listed, 0, time_of_day(time) or DAY)
        if side in ("after", "from"):
            return Unavailable(listed, time_of_day(time), DAY)
    return None
