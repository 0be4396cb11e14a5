"""CSV files that a spreadsheet opens safely."""

import csv
import io
from collections.abc import Iterable, Sequence


def csv_bytes(rows: Iterable[Sequence[str]]) -> bytes:
    """With the mark that tells Excel that names are in UTF-8."""
    output = io.StringIO(newline="")
    csv.writer(output).writerows(rows)
    return output.getvalue().encode("utf-8-sig")


def as_text(words: str) -> str:
    """A spreadsheet that opens the file must not run a name as a formula."""
    return f"'{words}" if words.lstrip().startswith(("=", "+", "-", "@")) else words
