"""Text as Excel stores it: characters written as `_x000D_`, and threaded comments wrapped in a notice."""

import re

from defusedxml.ElementTree import fromstring

_ESCAPE = re.compile(rb"_x000[Dd]_(?:_x000[Aa]_|&#10;|&#x[Aa];|\r?\n)?|_x([0-9A-Fa-f]{4})_")
_SURROGATES = range(0xD800, 0xE000)
# The notice comes in the user's language, but always ends with this address.
_NOTICE = re.compile(r"\s*\[[^\]]+\]\s.*?linkid=870924\s*", re.DOTALL)
_LABEL = re.compile(r"(?:\A|\n)\S[^\n:]{0,30}:[ \t]*\n(?: {4}|\t)?")


def decoded(xml: bytes) -> bytes:
    """With each escape as the character itself. A carriage return, with or without a line feed, is a line break."""

    def character(escape: re.Match[bytes]) -> bytes:
        code = int(escape[1] or "0A", 16)
        if code in _SURROGATES or code >= 0xFFFE:
            return escape[0]
        # XML has no other control characters.
        return b"&#%d;" % code if code >= 0x20 or code in (0x09, 0x0A) else b" "

    return _ESCAPE.sub(character, xml) if b"_x" in xml else xml


def threads(xml: bytes) -> dict[str, str]:
    """By the cell's address, a threaded comment and its replies, each on a line."""
    found: dict[str, list[str]] = {}
    for comment in fromstring(decoded(xml)).iterfind("{*}threadedComment"):
        found.setdefault(comment.get("ref", ""), []).append(comment.findtext("{*}text") or "")
    return {address: "\n".join(texts) for address, texts in found.items()}


def own_words(note: str) -> str:
    """Of a threaded comment that another program has saved as a note. Any other note is left as it is."""
    notice = _NOTICE.match(note)
    if not notice:
        return note
    return "\n".join(part.strip() for part in _LABEL.split(note[notice.end() :]) if part.strip())
