"""An absence that is typed on a tab stays in the site's own code for it."""

import pytest

import vlsched_xl

from .helpers import START, Workbook
from .roster_helpers import bring, days_from

LEGEND = [[], ["D = 07:00-19:00"], ["X = off"], ["AL = Annual leave"], ["K = sick"]]
LINES = {"Guard A": ["D", "D", "D", "X", "X", "AL", "K"], "Guard B": ["X", "X", "X", "D", "D", "D", "D"]}


@pytest.mark.slow
@pytest.mark.parametrize("fresh", [True, False])
def test_it_outlasts_what_is_taken_from_the_roster(tmp_path, fresh):
    rows = [["Name", *days_from(START, 7)], *([name, *codes] for name, codes in LINES.items()), *LEGEND]
    path = vlsched_xl.build(bring(tmp_path, rows).output).output
    with Workbook(path) as book:
        guard = book.id_of("Guard A")
        book.cell(guard, 0).value, book.cell(guard, 1).value = "K", "AL"
        book.book["Roster"].cell(2, 2).value = "X"
    vlsched_xl.build(path, fresh=fresh)
    assert Workbook(path).by_name()["Guard A"] == ["K", "AL", *LINES["Guard A"][2:]]
