"""An invented site of 200 people, with and without skills: its build, and one edit in LibreOffice."""

import shutil
import subprocess
from pathlib import Path
from random import Random
from typing import Any

from .measure import Rows, formulas_in, run, write_sheets

_SKILLS = ("armed", "driver", "first aid", "dogs", "CCTV", "fire")
_PEOPLE, _POSTS, _GUARDS_AT_A_POST, _SHARE_WITH_A_SKILL = 200, 18, 2, 0.3
# LibreOffice's bridge to Python is installed for the system's own interpreter.
_WITH_UNO = "/usr/bin/python3"


def write_site(path: Path, plan_by: str, skills: int) -> Path:
    """Every skill has a post of two round the clock."""
    dice, names = Random(1), _SKILLS[:skills]
    posts = [[f"Post {n + 1}", "06:00", "06:00", _GUARDS_AT_A_POST, *names[n : n + 1]] for n in range(_POSTS)]
    staff = [
        [f"Guard {n + 1}", ", ".join(name for name in names if dice.random() < _SHARE_WITH_A_SKILL)]
        for n in range(_PEOPLE)
    ]
    tables: dict[str, list[Any]] = {
        "Posts": [["Post", "From", "To", "Guards", "Skill"], *posts],
        "Staff": [["Name", "Skills"], *staff],
        "Settings": [["Setting", "Value"], ["Plan by", plan_by], ["Scheme", "Baseline"]],
    }
    return write_sheets(path, tables)


def _milliseconds_for_an_edit(path: str) -> str:
    if not shutil.which("soffice") or subprocess.run([_WITH_UNO, "-c", "import uno"], capture_output=True).returncode:
        return "needs python3-uno"
    return subprocess.check_output([_WITH_UNO, Path(__file__).with_name("time_edits.py"), path], text=True).strip()


def rows(folder: Path) -> Rows:
    """For the table Skills."""
    for plan_by in ("squads", "staff"):
        for skills in (0, 4, 6):
            done = run("build", write_site(folder / f"{plan_by}-{skills}.xlsx", plan_by, skills), "--json")
            output, build = done.result["output"], (f"{done.seconds:.1f}", round(done.megabytes))
            edit = _milliseconds_for_an_edit(output)
            yield plan_by, skills, done.result["guards"], done.result["short_slots"], *build, formulas_in(output), edit
