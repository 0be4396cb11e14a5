"""A failure of the solver is never taken for an answer."""

import math
import subprocess
import sys

import highspy
import pytest

from vlsched_xl.cli import main
from vlsched_xl.optimize.program import Program

from .helpers import ROOT, small_input


@pytest.mark.parametrize("working_runs", [0, 6, 25])
def test_a_solver_error_does_not_read_as_no_schedule(tmp_path, monkeypatch, capsys, working_runs):
    source, run, runs = small_input(tmp_path / "in.xlsx"), highspy.Highs.run, iter(range(10**6))
    monkeypatch.setattr(
        highspy.Highs, "run", lambda highs: run(highs) if next(runs) < working_runs else highspy.HighsStatus.kError
    )
    assert main(["build", str(source)]) == 2
    said = capsys.readouterr().err
    assert said.startswith("Failed. The solver HiGHS failed")
    assert list(tmp_path.iterdir()) == [source]


@pytest.mark.slow
def test_a_program_that_has_used_highs_with_other_threads_can_still_build(tmp_path):
    program = (
        "import sys, highspy, vlsched_xl\n"
        "own = highspy.Highs(); own.silent(); own.setOptionValue('threads', 2); own.addVariable(obj=1); own.run()\n"
        "print(vlsched_xl.build(sys.argv[1]).short_slots)"
    )
    done = subprocess.run(
        [sys.executable, "-c", program, small_input(tmp_path / "in.xlsx")], cwd=ROOT, capture_output=True
    )
    assert done.stdout.split() == [b"0"], done.stderr


def test_a_dive_ends_where_no_whole_solution_exists():
    """2x - 2y = 1 has fractional solutions without end, and no whole one."""
    program = Program()
    odd = program.between(1, 1)
    assert program.dive([program.column(1, {odd: 2}), program.column(1, {odd: -2})]) == math.inf
