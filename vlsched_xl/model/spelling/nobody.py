"""What people type in the place of a name where a duty has no one."""

from .values import Value, text

# These part words, like a space.
MARKS = "()[]<>:;,.#?!*_-–—"
DIGITS = "0123456789"
# A vacancy begins with one of these words, as in `Vacant (nights)`, or is one of the phrases and no more.
FIRST_WORDS = (
    "vacant", "vacancy", "open", "unfilled", "unassigned", "unmanned", "unstaffed", "uncovered", "nobody",
    "tba", "tbc", "tbd", "tbh", "unbesetzt", "vacante",
)  # fmt: skip
_VACANCIES = (
    "no one", "new hire", "to hire", "xxx", "t b a", "t b c", "t b d", "to be advised", "to be announced",
    "to be confirmed", "to be hired", "to be filled", "not filled", "nn", "n n", "offen", "sin asignar", "a pourvoir",
    "à pourvoir",
)  # fmt: skip
# Where only a name can be meant, these are nobody's either. The last are what errors in a spreadsheet leave.
WHOLE_NAMES = (*_VACANCIES, "none", "empty", "n/a", "ref", "value", "name", "div/")
_ABSENCES = ("sick", "leave", "off", "absent")
ANY_WORDS = ("vacant", "needed", *_ABSENCES)


def _words(words: str, parted_by: str) -> str:
    return " ".join(words.translate(dict.fromkeys(map(ord, parted_by), " ")).split())


def unmarked(name: Value) -> str:
    """In lower case, and without its marks."""
    return _words(text(name).lower(), MARKS)


def is_a_vacancy(label: Value) -> bool:
    """For a roster of any layout, where a label may as well head a total or a legend."""
    words = _words(unmarked(label), DIGITS)
    return words.partition(" ")[0] in FIRST_WORDS or words in _VACANCIES or (not words and "?" in text(label))


def is_nobody(name: Value) -> bool:
    """For a cell that is meant for a name. The live formulas take the same steps.

    A number is somebody, as staff may be known by theirs. A 0 is what a formula makes of an empty cell.
    """
    plain = unmarked(name)
    if plain in ("", "0"):
        return bool(text(name))
    words = _words(plain, DIGITS)
    has_such_a_word = not set(ANY_WORDS).isdisjoint(plain.split())
    return words.partition(" ")[0] in FIRST_WORDS or words in WHOLE_NAMES or has_such_a_word


def tells_of_an_absence(name: Value) -> bool:
    """As `SICK` does that is typed over a name, or beside it."""
    return not set(_ABSENCES).isdisjoint(unmarked(name).split())
