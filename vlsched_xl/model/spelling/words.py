"""Headings and short answers as whole words, however they are joined or punctuated."""

import re

from .values import Value, folded, text

Words = frozenset[str]

_CASE_CHANGE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"[^\W\d_]+|\d+|[#%]")


def word_set(listed: str) -> Words:
    """From words with spaces between, in lower case and without accents."""
    return frozenset(listed.split())


def words_in(value: Value) -> list[str]:
    """`EndDate`, `end_date` and `End date:` all give end and date."""
    return _WORD.findall(folded(_CASE_CHANGE.sub(" ", text(value))))


NEGATIONS = word_set("not no non never nicht kein keine pas sin")
