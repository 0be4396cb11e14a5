"""The CSV file of who stands which post."""

from ...model.clock import DAY, clock, end_clock
from ...model.period import Period
from ...model.post_plan import PostPlan, Stand
from ...model.row import Row
from .csv_file import as_text, csv_bytes

_COLUMNS = ("date", "post", "from", "to", "id", "name")
# An earlier export is known by this, near its start.
POST_TABLE_MARK = ",".join(_COLUMNS).encode()


def post_table(plan: PostPlan, period: Period) -> bytes:
    """A row for each person and stretch at a post, under the date on which that stretch begins."""
    table = [list(_COLUMNS)]
    lines = [(stand, posting.row) for posting in plan.postings for stand in posting.stands]
    for stand, row in sorted(lines, key=_by_day_and_post):
        on, times = period.on(stand.start // DAY), (clock(stand.start), end_clock(stand.end))
        table.append([str(on), as_text(stand.post), *times, as_text(row.id), as_text(row.name)])
    return csv_bytes(table)


def _by_day_and_post(line: tuple[Stand, Row]) -> tuple[object, ...]:
    stand, row = line
    return stand.start // DAY, stand.post, stand.start, row.id
