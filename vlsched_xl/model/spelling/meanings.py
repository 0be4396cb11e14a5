"""The whole words by which rosters and their legends say that someone is not on post. No abbreviation is among them."""

import re

from ..codes import LEAVE, OFF, SICK, TRAINING
from .values import Value, folded
from .words import word_set, words_in

SICKNESS = word_set(
    "sick sickness sickleave sickday ill illness unwell krank krankheit krankmeldung krankenstand krankschreibung "
    "krankgeschrieben erkrankt erkrankung arbeitsunfahig arbeitsunfahigkeit enfermo enferma enfermedad incapacidad "
    "malade maladie"
)
_LEAVE = word_set(
    "leave vacation holiday holidays absent absence maternity paternity urlaub jahresurlaub sonderurlaub "
    "erholungsurlaub resturlaub ferien abwesend elternzeit mutterschutz vacaciones permiso ausente ausencia "
    "conge conges vacances"
)
_TRAINING = word_set(
    "training study course fortbildung weiterbildung schulung lehrgang seminar formacion curso capacitacion formation"
)
_OFF = word_set(
    "off rest free dayoff weekoff frei dienstfrei wunschfrei freier ruhetag libre libra libranza descanso franco repos"
)
# The first that a phrase has tells its meaning, so that sick leave is sickness.
_KINDS = ((SICK, SICKNESS | {"baja"}), (LEAVE, _LEAVE), (TRAINING, _TRAINING), (OFF, _OFF))
_BESIDE = word_set(
    "day days on annual paid unpaid parental special public bank weekly week rostered regular requested mandatory "
    "time duty tag dia de por en anual anuales semanal medica jour annuel annuels paye payes hebdomadaire arret"
)
_DOUBTFUL = word_set(
    "call oncall standby backup cancelled canceled maybe tbc not no unavailable rufbereitschaft rufdienst "
    "bereitschaft entfallt storniert nicht localizada cancelado astreinte annule"
)
# These often stand for an absence, beside the hours for which it is paid. They are asked about, and never assumed.
_MAY_BE_AWAY = word_set("al a/l sl s/l sk ml pto vac hol toil bh ph rdo u k kr v cp rtt")


def word_for(value: Value) -> str:
    """OFF, LEAVE, SICK or TRG for a phrase such as `Annual leave`, or for a dash; empty for any other."""
    if re.fullmatch("-+", folded(value)):
        return OFF
    words = set(words_in(value)) - _BESIDE
    if not words or words.difference(*(kind for _, kind in _KINDS)):
        return ""
    return next(word for word, kind in _KINDS if words & kind)


def casts_doubt(label: Value) -> bool:
    """Whether times with these words beside them may not be hours on post, as in `17-08 on call`."""
    if "?" in folded(label) or folded(label) in _MAY_BE_AWAY:
        return True
    return not _DOUBTFUL.union(*(kind for _, kind in _KINDS)).isdisjoint(words_in(label))
