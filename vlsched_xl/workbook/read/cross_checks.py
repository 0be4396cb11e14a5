"""Faults that lie in no one cell, and show only when all the inputs are seen together."""

from collections.abc import Mapping

from ...model.breaks import personal_windows
from ...model.clock import date_label
from ...model.demand import MOST_PER_SLOT
from ...model.errors import Unreadable, did_you_mean
from ...model.inputs import Inputs
from ...model.minimum import dated_minimum
from ...model.period import Period
from ...model.settings import BEST, BY_STAFF, TYPED
from ...model.shifts import BASELINE, DESIGNED, HEURISTIC
from ...model.spelling.values import name_key
from ...model.spelling.wording import quoted, some_of
from ...model.typed.roster import TypedRoster
from ..layout import HISTORY, POSTS, REQUIREMENTS, ROSTER
from ..sheet import Book
from .log import Log
from .own_roster import BRING_IT
from .settings import Given, where_set

_MOST_SCHEMES_OFFERED = 12


def cross_check(inputs: Inputs, book: Book, given: Mapping[str, Given], log: Log) -> None:
    """Nothing is called missing after another fault, as it may be there and unreadable."""
    log.notes += inputs.settings.holidays.regional_warnings(inputs.period.dates)
    _check_minimums(inputs, book, log)
    _check_schemes(inputs, given, log)
    if inputs.settings.sick_allowance is None and not inputs.sick_history and not log.problems:
        remedy = f"Fill in the {HISTORY} sheet (to show it, right-click a tab and choose Unhide), or type a share."
        log.fault(where_set(given, "sick_allowance"), "it says history, but there is no sick history", remedy)
    if inputs.plan_by in (BY_STAFF, TYPED) and not _has_staff(inputs) and not log.problems:
        cause = "the plan is by staff, but Staff has nobody who works here in this period"
        log.fault(where_set(given, "plan_by"), cause, "List the people on the sheet Staff, or set Plan by to squads.")
    if inputs.typed and inputs.plan_by == TYPED:
        with log.at(where_set(given, "start")):
            _check_the_start(inputs.typed, inputs.period)
    if any(post.relief for post in inputs.posts):
        with log.at(where_set(given, "personal_window")):
            personal_windows(inputs.settings)


def _check_minimums(inputs: Inputs, book: Book, log: Log) -> None:
    if not any(inputs.requirements.with_posts(inputs.posts_as_listed).people) and not log.problems:
        remedy = (
            f"Fill in a sheet {REQUIREMENTS} (Time, Mon to Sun) or {POSTS}. For a template: vlsched-xl new input.xlsx. "
            f"If this is a roster: {BRING_IT}"
        )
        log.fault(book.name, "no staffing minimums were found in it", remedy)
    eve, last = inputs.period.on(-1), inputs.period.last
    in_period = {post.name for post in inputs.posts_as_listed if post.dates.overlaps(eve, last)}
    if closed := [post.name for post in inputs.posts_as_listed if post.name not in in_period]:
        log.notes.append(f"These posts are not open in this period, by their dates: {some_of(closed)}.")
    minimum = dated_minimum(inputs.period, inputs.requirements, inputs.posts)
    if max(minimum.total.people) > MOST_PER_SLOT:
        cause = f"a slot needs over {MOST_PER_SLOT:,} people, which is the limit"
        log.fault(POSTS, cause, "Split the site into zones.")


def _check_schemes(inputs: Inputs, given: Mapping[str, Given], log: Log) -> None:
    def check(key: str, name: str | None, choices: list[str]) -> None:
        if name and name_key(name) not in map(name_key, choices):
            remedy = f"{did_you_mean(name, choices)}Use one of: {', '.join(choices[:_MOST_SCHEMES_OFFERED])}."
            log.fault(where_set(given, key), f"there is no scheme {quoted(name)}", remedy)

    own_schemes = [scheme.name for scheme in inputs.schemes] or [BASELINE]
    names = [*own_schemes, HEURISTIC, DESIGNED]
    check("scheme", inputs.settings.scheme, [BEST, *names])
    check("scheme_in_use", inputs.settings.scheme_in_use, names)


def _has_staff(inputs: Inputs) -> bool:
    return any(person.service.overlaps(inputs.period.start, inputs.period.last) for person in inputs.staff)


def _check_the_start(roster: TypedRoster, period: Period) -> None:
    if period.last < roster.first:
        cause = f"the period ends before the sheet {ROSTER} begins, on {date_label(roster.first)}"
        raise Unreadable(cause, f"Type {roster.first}, or a later date.")
