"""One line by which the user can tell that a file was understood."""

from collections.abc import Iterator

from ..model.clock import HOUR
from ..model.inputs import Inputs
from ..model.minimum import dated_minimum
from ..model.period import ALWAYS
from ..model.spelling.wording import counted


def what_was_read(name: str, inputs: Inputs) -> str:
    """The size of the minimums, and the length of each list."""
    return f"Read {name}: {', '.join([*_on_minimums(inputs), *_on_lists(inputs)])}."


def _on_minimums(inputs: Inputs) -> Iterator[str]:
    period = inputs.period
    weekly = inputs.requirements.with_posts(post for post in inputs.posts_as_listed if post.dates == ALWAYS)
    open_days = sum(any(weekly.day(day)) for day in range(weekly.cycle_days))
    if open_days:
        yield f"{weekly.slot}-minute slots"
        yield f"{open_days} of {weekly.cycle_days} days" if open_days < weekly.cycle_days else f"{open_days} days"
    peak = max(weekly.people)
    hours = f"{weekly.weekly_hours:.10g} hours a week"
    if dated := [post for post in inputs.posts_as_listed if post.dates != ALWAYS]:
        peak = max(dated_minimum(period, inputs.requirements, inputs.posts).total.people)
        minutes = sum(post.length * post.guards for post in dated for on in period.dates if post.opens_on(on))
        on_dates = f"{minutes / HOUR:.10g} hours at dated posts in this period"
        hours = f"{hours} and {on_dates}" if open_days else on_dates
    yield f"peak {peak}"
    yield hours


def _on_lists(inputs: Inputs) -> Iterator[str]:
    roster = inputs.typed
    requests = [request for person in inputs.staff for request in person.terms.requests]
    lengths = {
        "post": len(inputs.posts_as_listed),
        "scheme": len(inputs.schemes),
        "staff name": len(inputs.staff),
        "leave row": len(inputs.leave) - (len(roster.absences) if roster else 0),
        "requested day": sum(request.on <= inputs.period.last for request in requests),
    }
    yield from (counted(length, thing) for thing, length in lengths.items() if length)
    if roster:
        yield f"a Roster of {counted(len(roster.lines), 'row')} and {counted(len(roster.dates), 'day')}"
