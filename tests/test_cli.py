import json
import os
import subprocess
import sys

import pytest

from vlsched_xl.cli import main

from .helpers import ROOT, Workbook, requirements, small_input


def run(capsys, *arguments):
    status = main(list(map(str, arguments)))
    return status, *capsys.readouterr()


def test_json_keys_and_exit_status(small, capsys):
    status, out, err = run(capsys, "build", small, "--json")
    assert (status, err.count("Read site-schedule.xlsx: 60-minute slots, 7 days, peak 4, 416 hours a week")) == (0, 1)
    assert {"output", "scheme", "guards", "squads", "billable_hours", "weekly_cost_hours", "lower_bound"} <= json.loads(
        out
    ).keys()
    scheme = json.loads(run(capsys, "compare", small, "--json")[1])["schemes"][0]
    assert (scheme["name"], scheme["optimal"], scheme["shifts"][0]["start"], scheme["shifts"][0]["hours"]) == (
        "Three",
        True,
        "06:00",
        8,
    )
    assert run(capsys, "check", small)[0] == 0
    with Workbook(small) as book:
        for guard in book.working(1, "1400"):
            book.cell(guard, 1).value = "SICK"
    status, out, _ = run(capsys, "check", small, "--json")
    found = json.loads(out)
    assert (status, found["short_slots"]) == (1, 8)
    assert found["shortages"] == [{"date": "2046-01-02", "from": "14:00", "to": "22:00", "missing": 2, "skill": ""}]
    assert {"id", "date", "code"} <= found["cover"][0].keys()
    assert run(capsys, "build", small)[0] == 0


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["build", "sight.xlsx"], 2, 'Did you mean "site.xlsx"'),
        (["build", "site.xlsx", "--set", "Min rst=3"], 2, 'Did you mean "Min rest"'),
        (["build", "site.xlsx", "--set", "Scheme"], 2, "no = sign"),
        (["build", "site.xlsx", "-o", "nowhere/out.xlsx"], 2, "folder does not exist"),
        (["build", "site.xlsx", "--next"], 2, "site-schedule.xlsx --next"),
        (["build", "site.xlsx", "--set", "Max days in a row=3"], 1, "Max days in a row = 5"),
        (["check", "site.xlsx"], 2, "not a built schedule"),
        (["export", "site-schedule.xlsx"], 2, "--ics"),
        (["new", "x.xlsx", "--example", "zone2"], 2, "zone1"),
    ],
)
def test_mistakes_get_a_message_and_write_nothing(small, capsys, monkeypatch, arguments, status, message):
    monkeypatch.chdir(small.parent)
    before = sorted(os.listdir())
    found, _, err = run(capsys, *arguments)
    assert (found, sorted(os.listdir())) == (status, before)
    assert message in err


@pytest.mark.slow
def test_money_shows_the_currency(small, capsys):
    with Workbook(small) as book:
        book.set("Currency", "CHF")
        book.cell(book.working(1, "1400")[0], 1).value = "SICK"
    cover = json.loads(run(capsys, "check", small, "--json")[1])["cover"]
    assert f"for CHF {sum(one['cost'] for one in cover):.2f} in all" in run(capsys, "check", small)[1]
    assert "CHF 0  optimal" in run(capsys, "compare", small, "--set", "Max start times=3")[1]


def test_several_zones_share_a_policy_and_one_bad_zone_stops_no_other(tmp_path, capsys):
    north, bad = small_input(tmp_path / "north.xlsx"), tmp_path / "bad.csv"
    south = small_input(tmp_path / "south.xlsx", Requirements=requirements(lambda day, minute: 1))
    bad.write_text("nothing")
    (tmp_path / "policy.csv").write_text("Setting,Value\nTraining days,0\n")
    status, out, _ = run(capsys, "build", north, bad, south, "--settings", tmp_path / "policy.csv")
    assert status == 2
    assert [line.split(": ")[0] for line in out.splitlines()[-3:]] == [str(north), str(bad), str(south)]
    for zone in ("north", "south"):
        assert not any("TRG" in line for line in Workbook(tmp_path / f"{zone}-schedule.xlsx").codes().values())


def test_the_command_line_starts_without_the_heavy_libraries():
    program = "import sys, vlsched_xl.cli; print(*{'numpy', 'openpyxl', 'pandas', 'tkinter'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).strip() == ""


def test_a_console_that_is_not_utf8(tmp_path):
    source = small_input(tmp_path / "zóna 护卫.xlsx")
    done = subprocess.run(
        [sys.executable, "-m", "vlsched_xl", "compare", source],
        cwd=ROOT,
        env=os.environ | {"PYTHONIOENCODING": "cp437"},
        capture_output=True,
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"Three" in done.stdout
