"""What a label or a cell of a roster seems to be: a name, a duty, a team, or a heading."""

import re
from datetime import time, timedelta
from functools import lru_cache

from ....model.spelling.amounts import number
from ....model.spelling.days import weekday_named
from ....model.spelling.duties import has_times
from ....model.spelling.meanings import word_for
from ....model.spelling.times import any_time
from ....model.spelling.values import Value, folded, text
from ....model.spelling.words import Words, word_set, words_in
from .. import vocabulary as v
from ..contents import is_count, is_total
from ..log import fits

TEAM = word_set(
    "team teams squad crew group watch section unit platoon gruppe mannschaft wachabteilung equipo grupo brigada "
    "equipe groupe"
)
_DEPARTMENT = word_set(
    "staff ward department dept station zone site personnel management abteilung bereich personal planta unidad"
)
_TIME_OF_DAY = re.compile(
    r"(early|earlies|late|lates|night|nights|day|days|morning|afternoon|evening|twilight|swing|graveyard|overnight"
    r"|midday|fruh|frueh|spat|spaet|nacht|tag|tages|mittel|zwischen|manana|mananas|tarde|tardes|noche|noches|dia"
    r"|nocturno|diurno|matutino|vespertino|matin|midi|soir|soiree|nuit|jour|journee)(shift|dienst|schicht|wache)?"
)
_DUTY = (v.SHIFT - {"vacation"}) | word_set(
    "am pm call oncall primary secondary backup standby bereitschaft rufbereitschaft rufdienst astreinte garde"
)
_OF_THE_CALENDAR = v.DATE | v.WEEKDAY | v.WEEK | v.NOTE | v.TOTAL
_ASIDE = _OF_THE_CALENDAR | v.NUMBER | v.HOURS | word_set(
    "kw wk month monat mes mois year holiday holidays public bank feiertag feiertage festivo festivos ferie feries "
    "event events balance saldo solde required needed minimum soll ist actual besetzung headcount cover coverage"
)  # fmt: skip
# Rows with times that are nobody's duty.
_NO_PERSON = word_set(
    "opening delivery deliveries meeting meetings example approved offnungszeit offnungszeiten oeffnungszeiten "
    "lieferung besprechung teambesprechung dienstbesprechung teamsitzung apertura reunion reparto ejemplo ouverture "
    "livraison exemple"
)
_LEGEND = word_set(
    "legend key keys code codes abbreviations legende zeichenerklarung kurzel abkurzungen leyenda clave claves codigos"
)
_OF_A_NAME = v.NAME | v.GIVEN_NAME | v.FAMILY_NAME | v.PEOPLE | {"assignee", "assigned", "user", "resident"}
_NOT_OF_A_NAME = v.SHIFT | v.POST | v.PLACE | v.DAY | v.KIND | v.NOTE | v.STATUS | v.HOURS | TEAM | v.ASIDE - {"user"}
_OF_A_GROUP = (
    TEAM | v.POST | v.PLACE | v.SKILL | word_set("grade band rank job title department dept abteilung funktion")
)
_PLANNED = word_set("plan planned soll geplant previsto prevu")
_ACTUAL = word_set("actual worked change changes ist anderung real realizado reel realise")
_SHORT_HEADINGS = word_set("in In IN to To TO de De du Du au Au à À ab Ab h")
_OF_TIMES = word_set("am pm a p m h hr hrs uhr to until till bis from von de noon midnight midi minuit")
_LONGEST_CODE, _MOST_COUNTED = 4, 100
_LONE_TIME = re.compile(r"[0-9]{1,2}([:h][0-9]{2}(:00)?|\.[0-5][05]| ?[ap]\.?m?\.?|h| ?uhr).{0,5}|[0-2][0-9][0-5][05]")

START, END, HOURS, PLANNED, ACTUAL = "start", "end", "hours", "planned", "actual"


@lru_cache(maxsize=20_000, typed=True)
def _words(value: Value) -> Words:
    return frozenset(words_in(value)) if isinstance(value, str) else frozenset()


def is_small_number(value: Value) -> bool:
    """A count or some hours. A time such as 0600 is none."""
    return is_count(value) and abs(number(value)) < _MOST_COUNTED and not re.fullmatch("0[0-9]{3}", text(value))


def is_lone_time(value: Value) -> bool:
    """One time of day that could be no count."""
    if isinstance(value, time | timedelta):
        return fits(any_time, value)
    return isinstance(value, str) and bool(_LONE_TIME.fullmatch(folded(value))) and fits(any_time, value)


def tells_times(value: Value) -> bool:
    """A range of times, or one alone."""
    return has_times(value) or is_lone_time(value)


def is_only_times(value: Value) -> bool:
    """With no name beside them. Someone's number may be 1200."""
    words = {word for word in words_in(value) if not word.isdigit()}
    return tells_times(value) and words <= _OF_TIMES and not text(value).isdigit()


def is_short_code(value: Value) -> bool:
    """Such as E, al or D12, but not Ann."""
    typed = text(value)
    return 0 < len(typed) <= 2 or (0 < len(typed) <= _LONGEST_CODE and typed == typed.upper())


def names_a_time_of_day(label: Value) -> bool:
    """Such as Early or Night shift. Ann Day is a name."""
    words = {word for word in _words(label) if not word.isdigit()}
    on_time = {word for word in words if _TIME_OF_DAY.fullmatch(word)}
    return bool(on_time) and (2 * len(on_time) > len(words) or bool(words & (v.PEOPLE | v.POST | TEAM | _DUTY)))


@lru_cache(maxsize=20_000, typed=True)
def is_duty(label: Value) -> bool:
    """Times, or words such as Early, Second shift or On call."""
    return tells_times(label) or names_a_time_of_day(label) or bool(_words(label) & _DUTY)


@lru_cache(maxsize=20_000, typed=True)
def is_like_an_entry(value: Value) -> bool:
    """What stands in a person's day, and not in place of a person."""
    return not isinstance(value, str) or is_short_code(value) or is_duty(value) or bool(word_for(value))


def is_weekday(value: Value) -> bool:
    """By two letters or more, as one may be a code."""
    return len(text(value)) > 1 and weekday_named(folded(value).rstrip(".")) is not None


def is_team(label: Value) -> bool:
    """Such as Team A, Night staff or Nurses."""
    words = _words(label)
    plurals = {word for word in words & v.PEOPLE if word.endswith("s")}
    return bool(words & (TEAM | _DEPARTMENT) or plurals) or is_duty(label) or text(label).endswith(":")


def is_aside(label: Value) -> bool:
    """It labels totals, remarks or the calendar, and no person or duty."""
    words = {word for word in v.heading_words(label) if not word.isdigit() and len(word) > 1}
    if has_times(label) or (len(text(label)) <= 2 and not words & {"kw", "wk"}):
        return False
    if words == {"bank"}:
        return False  # a ward's casuals, and no bank holiday
    is_a_total = is_total(label) and "max" not in words
    return is_a_total or bool(words & (v.TOTAL | _NO_PERSON)) or (bool(words) and words <= _ASIDE)


def is_legend_title(value: Value) -> bool:
    """Such as `Key:` or `Shift codes`."""
    words = _words(value)
    return bool(words & _LEGEND) and words <= _LEGEND | v.SHIFT | {"to", "de", "der", "des", "colour", "color"}


def heads_names(heading: Value) -> bool:
    """Such as Name, Employee or Surname; not Shift name or Staff number."""
    words = v.heading_words(heading)
    is_numbered = bool(words & (v.ID | v.NUMBER - v.NAME)) or bool(re.search("nummer$", folded(heading)))
    return bool(words & _OF_A_NAME) and not is_numbered and not (words - v.DATE - v.DAY) & _NOT_OF_A_NAME


def heads_numbers_of_people(heading: Value) -> bool:
    """Such as Staff no., ID or Badge."""
    words = v.heading_words(heading)
    is_theirs = bool(words & v.PEOPLE and words & (v.ID | v.NUMBER - {"count", "anzahl", "many", "cantidad"}))
    return is_theirs or (bool(words & v.ID - {"code", "codigo"}) and words <= v.ID | v.NUMBER)


def heads_teams(heading: Value) -> bool:
    """Such as Team or Squad."""
    words = v.heading_words(heading)
    return bool(words & TEAM) and words <= TEAM | v.NAME | v.SHIFT | v.ID


def heads_groups(heading: Value) -> bool:
    """Such as Role, Grade or Site: what several people have in common."""
    words = v.heading_words(heading)
    return bool(words) and words <= _OF_A_GROUP


def heads_contracts(heading: Value) -> bool:
    """Such as Contract hours or Hours a week; not a total."""
    words = v.heading_words(heading) | _words(heading)
    is_by_the_week = bool(words & v.WEEK and words & v.HOURS) or "wochenarbeitszeit" in words
    is_agreed = bool(words & {"contract", "contracted", "vertrag", "contrato", "contrat"})
    return (is_by_the_week or is_agreed) and not words & (v.TOTAL | {"fte", "wte", "worked", "month", "%"})


def role_of(heading: Value) -> str:
    """What a part of a day's entry holds, by its heading; empty for any other heading."""
    if len(text(heading)) <= 2 and text(heading) not in _SHORT_HEADINGS:
        return ""  # AL and H are codes
    words = (v.heading_words(heading) or _words(heading)) - v.SHIFT - v.TIME - v.DATE - {"clock", "scheduled"}
    if not words:
        return ""
    if words <= v.START | {"in", "entrada", "entree", "kommen"}:
        return START
    if words <= v.END | {"out", "salida", "sortie", "gehen"}:
        return END
    if words <= _PLANNED | _ACTUAL:
        return ACTUAL if words & _ACTUAL else PLANNED
    is_a_length = words & (v.HOURS | v.LENGTH | v.TOTAL | {"break", "pause", "lunch"})
    return HOURS if is_a_length and not has_times(heading) else ""
