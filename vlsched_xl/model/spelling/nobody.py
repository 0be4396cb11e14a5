"""What people type in the place of a name where a duty has no one yet. The live formulas take the same steps."""

from .values import Value, text

# These part words, like a space.
MARKS = "()[]<>:;,.#?!*_-–—"
DIGITS = "0123456789"
# A name is nobody's if it begins with one of these words, as in `Vacant (nights)`.
FIRST_WORDS = (
    "vacant", "vacancy", "open", "unfilled", "unassigned", "unmanned", "unstaffed", "uncovered", "nobody",
    "tba", "tbc", "tbd", "tbh", "unbesetzt", "vacante",
)  # fmt: skip
# Or if it is one of these and no more. The last are what errors in a spreadsheet leave.
WHOLE_NAMES = (
    "no one", "none", "empty", "spare", "needed", "new hire", "to hire", "xxx", "t b a", "t b c", "t b d",
    "to be advised", "to be announced", "to be confirmed", "to be hired", "to be filled", "not filled",
    "nn", "n n", "offen", "sin asignar", "a pourvoir", "à pourvoir", "n/a", "ref", "value", "name", "div/",
)  # fmt: skip


def unmarked(name: Value) -> str:
    """In lower case, and without its marks."""
    return _words(text(name).lower(), MARKS)


def _words(words: str, parted_by: str) -> str:
    return " ".join(words.translate(dict.fromkeys(map(ord, parted_by), " ")).split())


def is_nobody(name: Value) -> bool:
    """A number is somebody, as staff may be known by theirs. A 0 is what a formula makes of an empty cell."""
    if unmarked(name) in ("", "0"):
        return bool(text(name))
    words = _words(unmarked(name), DIGITS)
    return words.partition(" ")[0] in FIRST_WORDS or words in WHOLE_NAMES
