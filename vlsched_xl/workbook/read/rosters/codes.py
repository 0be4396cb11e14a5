"""The codes of a brought roster: how often each occurs, and what its file says that it means."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from ....model.clock import DAY, QUARTER
from ....model.codes import HOLIDAY, TRAINING, WORDS, parse_duty, tidy
from ....model.shift_codes import NO_CODES, NamedShift, NamedWord, ShiftCodes
from ....model.spelling.duties import Times, times_in
from ....model.spelling.meanings import word_for
from ....model.spelling.wording import quoted
from ....model.typed.cells import AND, CellReader
from ...sheet import Book
from ..log import Log
from .book import TheirRoster
from .legend import LegendReader
from .meaning import Meaning, meaning_of
from .pieces import Piece


@dataclass(frozen=True)
class Code:
    meaning: Meaning
    occurs: int


@dataclass(frozen=True)
class TheirCodes:
    listed: Sequence[Code]
    # The sheets that hold a legend.
    sheets: Sequence[str]
    # What stands on our Roster for a code such as f, where F means something else.
    respelt: Mapping[str, str]

    @property
    def unknown(self) -> list[Code]:
        return [code for code in self.listed if not code.meaning.is_clear]

    @property
    def reader(self) -> CellReader:
        """It reads cells as a build will, while Shifts is as it is written."""
        meanings = [code.meaning for code in self.listed]
        shifts = [NamedShift(meaning.code, meaning.times.duty) for meaning in meanings if meaning.times]
        words = [NamedWord(meaning.code, meaning.word) for meaning in meanings if meaning.word]
        return CellReader(ShiftCodes(shifts, words), blank=[code.meaning.code for code in self.unknown])


def read_codes(book: Book, roster: TheirRoster, log: Log) -> TheirCodes:
    """Those in use come first, the most frequent on top."""
    typed = [cell.text for line in roster.whole.lines for cell in line.days.values()]
    readers = _legends(book, roster, set(typed))
    by_sheet = {reader.sheet.name: reader.meanings() for reader in readers}
    meanings = [meaning for found in by_sheet.values() for meaning in found]
    meanings += [
        meaning_of(code, [Piece(times.text)], times.where) for code, times in sorted(set(roster.whole.explained))
    ]
    respelt = _small_letters(meanings, log)
    legend = _agreed([meaning for meaning in meanings if meaning.code not in respelt], log)
    cells = Counter(respelt.get(cell, cell) for cell in typed)
    codes = TheirCodes(
        _listed(cells, legend, log), sheets=[name for name, found in by_sheet.items() if found], respelt=respelt
    )
    _remark_on_legends(codes, readers, log)
    return codes


def _listed(cells: Counter[str], legend: dict[str, Meaning], log: Log) -> list[Code]:
    counts, spellings = _counted(cells, set(legend))
    _remark_on_case(spellings, log)
    are_ours = _are_our_starts(cells)
    if are_ours and any(_is_a_bare_start(key) and key not in legend for key in counts):
        log.notes.append("Cells such as 0600 were read as shifts of 8 hours, as our schedules write them. See Shifts.")
    used = [Code(_meaning(min(spellings[key]), legend, are_ours), count) for key, count in counts.most_common()]
    unused = [Code(meaning, occurs=0) for key, meaning in legend.items() if key not in counts and meaning.is_clear]
    return [*used, *unused]


def _legends(book: Book, roster: TheirRoster, cells: set[str]) -> list[LegendReader]:
    """One for each sheet."""
    codes = {code for cell in cells for code in _candidates(cell)}
    in_use = set(map(tidy, codes | set(map(_without_a_number, codes)))) - {"", *WORDS}
    taken = {found.sheet: found.labels | found.day_cells for found in roster.by_sheet}
    return [LegendReader(sheet, in_use, roster.whole.people, taken.get(sheet, ())) for sheet in book.sheets]


def _remark_on_legends(codes: TheirCodes, readers: Sequence[LegendReader], log: Log) -> None:
    """Each meaning is shown with its cell, so that a wrong one can be seen and traced."""
    used = [code.meaning for code in codes.listed if code.occurs and code.meaning.is_clear and code.meaning.where]
    if used:
        said = ", ".join(f"{quoted(meaning.code)} is {meaning.spelt} ({meaning.where})" for meaning in used)
        log.notes.append(f"The meanings of codes were read from the legend: {said}.")
    unknown = {tidy(code.meaning.code) for code in codes.unknown}
    for meaning, other in (case for reader in readers for case in reader.passed_over):
        if meaning.is_clear and tidy(meaning.code) in unknown:
            unknown.remove(tidy(meaning.code))
            log.gather(
                f"These were not taken for a legend, as they look like {other}",
                f"{quoted(meaning.code)} ({meaning.where})",
            )


def _small_letters(meanings: Sequence[Meaning], log: Log) -> dict[str, str]:
    """Formulas cannot tell f from F. Where a legend does, the small letter gives way to its meaning."""
    clear = {meaning.code: meaning for meaning in meanings if meaning.is_clear}
    found = {}
    for code, small in clear.items():
        capital = clear.get(code.upper(), small)
        if (small.times, small.word) != (capital.times, capital.word):
            found[code] = small.times.spelt if small.times else small.word
            log.gather("Capitals make no difference on a tab, so these were spelt out", f"{code} as {found[code]}")
    return found


def _candidates(cell: str) -> list[str]:
    """What a legend might explain in it."""
    return [found.label if (found := times_in(entry)) else entry for entry in [*cell.split(AND), cell]]


def _without_a_number(code: str) -> str:
    """`Night 2` is a second place on the night shift. `N2` is a code of its own."""
    return re.sub(r"(?<=[^\W\d]{3}) [#(]?[0-9]\)?$", "", code)


def _agreed(meanings: Iterable[Meaning], log: Log) -> dict[str, Meaning]:
    """By tidied code. One that is explained in two ways has no meaning."""
    by_code: dict[str, list[Meaning]] = defaultdict(list)
    for meaning in meanings:
        by_code[tidy(meaning.code)].append(meaning)
    found = {}
    for key, options in by_code.items():
        clear = list({(one.times, one.word): one for one in options if one.is_clear}.values())
        found[key] = (clear or options)[0]
        if len(clear) > 1:
            both = " or ".join(f"{one.description} ({one.where})" for one in clear[:2])
            found[key] = Meaning(clear[0].code, both, where="")
            log.gather("The file explains these codes in two ways, so neither was taken", quoted(clear[0].code))
    return {key: meaning for key, meaning in found.items() if key not in WORDS}


def _counted(cells: Counter[str], in_legend: set[str]) -> tuple[Counter[str], dict[str, set[str]]]:
    """By tidied code: how often it occurs, and its spellings. Times that are written out are no codes."""
    counts, spellings = Counter[str](), defaultdict[str, set[str]](set)
    plain = CellReader(NO_CODES)
    for cell, count in cells.items():
        unknown = plain.read(cell).unknown
        for entry in [cell] if tidy(cell) in in_legend else cell.split(AND):
            is_understood = bool(word_for(entry)) or _is_a_bare_start(entry)
            if (entry in unknown or is_understood or tidy(entry) in in_legend) and tidy(entry) not in ("", *WORDS):
                counts[tidy(entry)] += count
                spellings[tidy(entry)].add(entry)
    return counts, spellings


def _remark_on_case(spellings: dict[str, set[str]], log: Log) -> None:
    for typed in spellings.values():
        if len(typed) > 1 and len(min(typed)) <= 2:
            words = "Capitals make no difference, so each of these is one code. If it is two, retype one on Roster"
            log.gather(words, " and ".join(map(quoted, sorted(typed))))


def _is_a_bare_start(entry: str) -> bool:
    return parse_duty(entry) is not None and "-" not in tidy(entry)


def _are_our_starts(cells: Iterable[str]) -> bool:
    """Whether a cell such as 0600 is surely 8 hours long: beside our own words, or where such shifts fill the day."""
    duties = {duty for cell in cells if _is_a_bare_start(cell) and (duty := parse_duty(cell))}
    minutes = sorted(minute % DAY for duty in duties for minute in range(duty.start, duty.end, QUARTER))
    return minutes == list(range(0, DAY, QUARTER)) or any(cell in (TRAINING, HOLIDAY) for cell in cells)


def _meaning(code: str, legend: dict[str, Meaning], are_ours: bool) -> Meaning:
    meaning = legend.get(tidy(code)) or legend.get(tidy(_without_a_number(code))) or Meaning(code, "", "")
    meaning = replace(meaning, code=code)
    if meaning.is_clear or (meaning.description and not word_for(code)):
        return meaning
    if are_ours and (duty := parse_duty(code)):
        return replace(meaning, where="", times=Times(duty.start, duty.end))
    return replace(meaning, where="", word=word_for(code))
