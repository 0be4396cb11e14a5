"""The words of headings, by meaning, in English, German, Spanish and French. A word may have several meanings."""

import re
from functools import lru_cache

from ...model.spelling.values import Value, text
from ...model.spelling.words import Words, word_set, words_in

_KNOWN: set[str] = set()


def _meaning(listed: str) -> Words:
    _KNOWN.update(word_set(listed))
    return word_set(listed)


FIRST = _meaning("first 1st erster erste primer primero premier")
LAST = _meaning("last final letzter letzte ultimo dernier")
START = FIRST | _meaning(
    "from start starts starting started begin begins beginning since commences commencing commencement opens opening "
    "von vom ab seit beginn anfang desde del inicio inicial comienzo apertura de du debut depuis partir ouverture"
)
END = LAST | _meaning(
    "to end ends ending ended until till til through thru finish finishes stop closes closing "
    "bis ende hasta al fin termino finalizacion cierre a au jusqu jusque fermeture"
)
RETURN = _meaning(
    "return returns returning returned back resume resumes resumption rtw rejoin rejoining ruckkehr rueckkehr zuruck "
    "zurueck wieder regreso vuelta retorno reincorporacion retour reprise"
)
DATE = _meaning("date dates dt datum fecha fechas")
DAY = _meaning("day tag dia jour journee")
DAYS = _meaning("days tage tagen dias jours")
WEEKDAY = _meaning("weekday weekdays wochentag wochentage dow")
WEEK = _meaning("week weeks weekly woche wochen semana semanas semaine semaines")
TIME = _meaning("time times timestamp zeit zeiten uhr uhrzeit hora horario heure horaire horaires")
HOURS = _meaning("hour hours hourly hrs hr h stunde stunden std horas heures")
SLOT = _meaning("slot interval period intervall zeitraum intervalo franja periodo creneau periode plage")
SHIFT = _meaning("shift shifts tour duty schicht dienst turno vacation service")
LENGTH = _meaning("duration length dauer lange duracion duree")
WORKING = _meaning(
    "work working worked business workdays arbeit werk laborables habiles trabajo ouvres ouvrables travail"
)
PART = _meaning("half part partial halb halber halbtags halbe medio media demi demie am pm")

NAME = _meaning("name names nombre nom")
GIVEN_NAME = _meaning("forename forenames given vorname prenom prenoms")
FAMILY_NAME = _meaning("surname family nachname familienname zuname apellido apellidos famille")
FULL = _meaning("full complete legal display vollstandiger voller completo complet")
PEOPLE = _meaning(
    "person persons people who employee employees emp staff staffing member members colleague colleagues worker "
    "workers workforce personnel manning manpower headcount heads hc fte ftes crew guard guards officer officers agent "
    "agents nurse nurses rn rns dispatcher dispatchers operator operators driver drivers cashier cashiers clerk clerks "
    "doctor doctors physicians medics paramedics carer carers technician technicians advisor advisors adviser advisers "
    "rep reps attendants stewards lifeguards firefighters deputies receptionists volunteers servers takers "
    "supervisors leads sergeants armed unarmed hca hcas aides assistants cna cnas lpn lpns midwives porters cleaners "
    "handlers "
    "applicant requester requestor antragsteller solicitante demandeur "
    "mitarbeiter mitarbeiterin mitarbeitende ma personen personal besetzung krafte wachleute wachen agenten "
    "empleado empleados empleada trabajador trabajadores persona personas vigilante vigilantes guardia guardias agente "
    "agentes enfermeras operadores dotacion plantilla "
    "employe employes employee salarie salaries collaborateur personne personnes gardien gardiens effectif effectifs "
    "infirmiers infirmieres operateurs"
)
NEED = _meaning(
    "required requirement requirements req reqd need needs needed minimum minimums demand target cover coverage "
    "strength bedarf soll mindest benotigt benotigte erforderlich minimo minima necesarios necesario necesidad "
    "requerido requeridos demanda besoin besoins requis necessaires"
)
NUMBER = _meaning("number numbers no num nr n # count qty quantity many anzahl zahl numero cantidad nombre nb nbre")
ROW_NUMBER = word_set("no nr #")
TOTAL = _meaning("total totals sum gesamt summe")
ID = _meaning("id ref reference code badge nummer kennung matricule codigo dni")
POST = _meaning("post posts position location posten puesto poste")
PLACE = _meaning("site place station assignment task role area standort ort objekt ubicacion lugar lieu emplacement")
LEAVE = _meaning(
    "leave absence absences absent away off out vacation vacations holiday holidays annual pto sick sickness "
    "urlaub abwesenheit abwesend fehl krank ausencia ausente vacaciones permiso licencia baja conge conges arret"
)
KIND = _meaning("kind type category reason cause art typ grund tipo motivo clase motif nature")
STATUS = _meaning(
    "status state decision outcome approval authorisation authorization entscheidung genehmigung freigabe "
    "estado estatus situacion aprobacion statut etat validation approbation"
)
REQUEST = _meaning("request requests requested planned expected antrag solicitud solicitados demande prevu prevue")
EMPLOYMENT = _meaning("employment employed contract job beschaftigung vertrag empleo contrato contrat emploi")
JOINING = _meaning("hire hired join joined joining doj eintritt einstellung alta ingreso contratacion embauche entree")
LEAVING = _meaning(
    "leaving left leaver termination terminated term exit separation resignation resigned retirement ausgeschieden "
    "austritt baja cese salida sortie depart"
)
SKILL = _meaning(
    "skill skills skillset qualification qualifications qualifikation qualifikationen competence competences "
    "competency competencies competencia competencias habilidad habilidades cualificacion cualificaciones"
)
LICENCE = word_set("licence licences license licenses")
VALID = _meaning("valid effective active gultig valido vigente valable")

# A column with one of these in its heading is the user's own business.
NOTE = _meaning(
    "note notes comment comments remark remarks info description details memo notiz bemerkung bemerkungen kommentar "
    "hinweis nota notas comentario comentarios observaciones remarque remarques commentaire commentaires"
)
# Numbers under these are not people.
MEASURE = HOURS | _meaning(
    "minutes mins seconds secs break breaks lunch meal pause descanso call calls volume contacts tickets aht occupancy "
    "sales revenue patients customers footfall ratio sla shrinkage erlangs % percent anrufe llamadas appels cost costs "
    "price pay wage wages rate salary budget kosten lohn coste costo cout max maximum available actual scheduled "
    "rostered spare gap variance"
)
_VOLUMES = _meaning(
    "calls volume volumes offered inbound contacts chats tickets aht erlangs anrufe anrufvolumen llamadas appels"
)
# Topics that bear neither on who is needed nor on who is present.
ASIDE = _meaning(
    "phone telephone mobile cell tel ext extension radio channel email mail address postcode zip room floor "
    "department dept division title rank grade manager supervisor approver by contact emergency kin user login nick "
    "birth birthday born dob age gender marital seniority anniversary licence license sia permit visa expiry expires "
    "expiration certificate certification cert training trained probation review appraisal check medical aid "
    "submitted created entered updated modified applied reported notified logged approved signed "
    "balance remaining entitlement allowance accrued carried year month row priority "
    "telefon abteilung geburt vorgesetzter rest anspruch erstellt eingereicht beantragt jahr "
    "telefono correo departamento nacimiento saldo responsable naissance solde"
)
# Dates and numbers under these are never those of an absence, whatever else the heading says.
OF_THE_OFFICE = _meaning(
    "year jahr week pay payroll updated modified created entered balance remaining entitlement accrued carried rest "
    "anspruch saldo solde birth contract licence license interview"
)
# Known, so that they are not taken for misspellings, and so that compounds part at them.
_KNOWN |= word_set(
    "weekend attendance min team availability rehire wiedereintritt months "
    "middle company agency substitute reliever replacement backup deputy vertretung vertreter sustituto remplacant"
)
_FILLERS = word_set(
    "of the on at for per in is and or how incl inclusive der des die zum pro la el los por le les d l s"
)
# These link other words, and mean from or to only at the end of a heading.
_LINKS = word_set("de del du a al au")
_SHORT_PARTS = ("to", "id", "no", "nr")
_LONGEST_COMPOUND = 30
_PER_HOUR = re.compile(r"(?i)(\b(per|pro|por|par|each|by)\b|/) ?(half[ -]?)?(hour|hr|h|stunde|hora|heure)\b")


def is_known(word: str) -> bool:
    """Whether it has any meaning here."""
    return word in _KNOWN


def marks_a_start(words: Words) -> bool:
    """From and First day do; First patrol does not."""
    return bool(words & (START - FIRST) or (words & FIRST and words & (DAY | DATE)))


def marks_an_end(words: Words) -> bool:
    """Until and Last day do; Last updated does not."""
    return bool(words & (END - LAST) or (words & LAST and words & (DAY | DATE)))


def _parts(compound: str) -> list[str]:
    """The known words of `enddate` or `Urlaubsbeginn`; none unless they make up all of it."""
    if compound in _KNOWN and (len(compound) > 2 or compound in _SHORT_PARTS):
        return [compound]
    for cut in range(len(compound) - 2, 1, -1):
        first, rest = compound[:cut], compound[cut:]
        if first not in _KNOWN or (cut == 2 and first not in _SHORT_PARTS):
            continue
        # German joins some words with an s or an n.
        if others := _parts(rest) or (_parts(rest[1:]) if rest[0] in "sn" else []):
            return [first, *others]
    return []


@lru_cache(maxsize=20_000, typed=True)
def heading_words(value: Value, brackets: bool = True) -> Words:
    """The words that carry meaning, with or without those in brackets."""
    if not isinstance(value, str):
        return frozenset()
    typed = text(value) if brackets else re.sub(r"[(\[].*", "", text(value))
    listed = words_in(typed.replace("º", "o ").replace("°", "o "))
    found = set()
    for place, word in enumerate(listed, 1):
        if word in _FILLERS or (word in _LINKS and place < len(listed)):
            continue
        parts = _parts(word) if len(word) <= _LONGEST_COMPOUND else []
        found.update(parts or [word])
    return frozenset(found)


def counts_calls(value: Value) -> bool:
    """Whether a title or a heading speaks of calls or volumes. A call centre and being on call are neither."""
    words = heading_words(value)
    return bool(words & _VOLUMES) or ("call" in words and words <= {"call", "forecast"} | NUMBER)


def counts_people(value: Value) -> bool:
    """Whether a heading says that its numbers are people who are needed."""
    words = heading_words(_PER_HOUR.sub("", text(value)))
    if words & (MEASURE | ID | DAYS | NOTE) or words & {"phone", "tel", "service"}:
        return False
    # A target or a demand may be of anything.
    if words & (PEOPLE | NEED - {"target", "demand", "demanda"}):
        return True
    main = heading_words(value, brackets=False)
    numbers_the_rows = main <= ROW_NUMBER or main <= POST - {"posts"}
    return main <= NUMBER | POST | NEED | {"min"} and not numbers_the_rows
