"""The translation of a ward benchmark instance, on an invented one."""

import math

import pytest

from benchmarks.ward import main, problem_of, write_roster
from benchmarks.ward_instance import read_instance
from vlsched_xl.optimize.deadline import Deadline
from vlsched_xl.optimize.rostering.engine import solve
from vlsched_xl.optimize.rostering.scoring import cost, faults

INSTANCE = """
# A comment
SECTION_HORIZON
7
SECTION_SHIFTS
E,480,
L,600,E
SECTION_STAFF
A,E=7|L=1,2100,1440,4,2,2,0
B,E=0|L=7,2400,1200,4,2,2,1
SECTION_DAYS_OFF
B,0,1
SECTION_SHIFT_ON_REQUESTS
A,0,L,3
SECTION_SHIFT_OFF_REQUESTS
B,5,L,2
SECTION_COVER
0,E,1,100,1
1,E,1,100,1
2,L,0,100,7
5,L,2,100,1
"""


@pytest.fixture
def instance(tmp_path):
    (tmp_path / "ward.txt").write_text(INSTANCE)
    return read_instance(tmp_path / "ward.txt")


def line_of(codes):
    return tuple("-EL".index(code) for code in codes)


def test_requests_and_cover_are_priced(instance):
    # A's request, B's request, one too many on day 2, and one too few on day 5.
    assert cost(problem_of(instance), [line_of("EEL----"), line_of("-----LL")]) == 3 + 2 + 7 + 100


@pytest.mark.parametrize(
    ("nurse", "codes", "fault"),
    [
        (0, "ELL----", "too many days of tally 0"),
        (0, "EE-----", "too few minutes"),
        (0, "LEE----", "day 1: barred after the day before"),
        (0, "EE-EE--", "day 2: too few days off"),
        (0, "EE--E--", "day 4: too few days in a row"),
        (0, "---EEE-", "too many weekends"),
        (1, "-LL----", "day 1: task not allowed"),
        (1, "--EL-LL", "day 2: task not allowed"),
    ],
)
def test_each_rule_is_translated(instance, nurse, codes, fault):
    problem = problem_of(instance)
    assert fault in faults(problem, problem.workers[nurse], line_of(codes))


def test_the_best_roster_is_written(instance, tmp_path):
    answer = solve(problem_of(instance), Deadline(math.inf), effort=1)
    write_roster(tmp_path / "roster.csv", instance, answer.lines)
    first, second = (row.split(",") for row in (tmp_path / "roster.csv").read_text().splitlines())
    assert (answer.cost, answer.bound) == (105, 105)
    assert (first[:3], second[0], second[6], len(second)) == (["A", "E", "E"], "B", "L", 8)


def test_a_missing_file_is_named(tmp_path, capsys):
    with pytest.raises(SystemExit):
        main([str(tmp_path / "absent.txt")])
    assert "absent.txt" in capsys.readouterr().err
