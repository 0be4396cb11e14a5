"""The window, driven on a virtual screen, and what it needs none for."""

import ast
import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import vlsched_xl
from vlsched_xl.app import reports
from vlsched_xl.app.job import Task
from vlsched_xl.app.recent import Recent
from vlsched_xl.examples import EXAMPLES

from .helpers import ROOT, Workbook, on, small_input
from .screen import User, needs_a_screen, virtual_screen
from .test_saving import listing


@pytest.fixture(scope="module")
def root():
    import tkinter

    root = tkinter.Tk(virtual_screen())
    yield root
    root.destroy()


@pytest.fixture
def user(root, tmp_path_factory):
    from vlsched_xl.app.window import Window

    raised = []
    root.report_callback_exception = lambda *failure: raised.append(failure)
    window = Window(root, Recent(tmp_path_factory.mktemp("settings") / "recent.json"))
    yield User(window)
    window.close()
    for timer in root.tk.splitlist(root.tk.call("after", "info")):
        root.after_cancel(timer)
    window.controls.destroy()
    assert raised == []


def answer(monkeypatch, dialog, path):
    monkeypatch.setattr(f"tkinter.filedialog.{dialog}", lambda **_: str(path))


@pytest.mark.slow
@needs_a_screen
def test_from_a_blank_workbook_to_the_next_period(user, tmp_path, monkeypatch):
    assert not user.can_press("Build")
    answer(monkeypatch, "asksaveasfilename", tmp_path / "my {site}.xlsx")
    user.new("Blank*")
    with Workbook(user.window.workbook) as book:
        book.add("Posts", ["Gate", "Daily", "06:00", "25:30", 2])
        book.set("Start date", on(0))
        book.set("Scheme", "Baseline")
    user.press("Build")
    assert user.headline == "1 problem; nothing was written."
    assert 'Posts!D2\t"25:30"' in user.text

    with Workbook(user.window.workbook) as book:
        book.entry("Posts", "Gate")["To"].value = "22:00"
    user.press("Build")
    schedule = tmp_path / "my {site}-schedule.xlsx"
    assert (user.headline, user.window.workbook) == ("Built. All covered: every slot has its minimum.", schedule)

    user.press("Export…")
    user.press("The post plan: who stands where")
    user.press("Export")
    written = {path.name.removeprefix(schedule.stem) for path in tmp_path.glob(f"{schedule.stem}-*")}
    assert (user.headline, written) == ("Exported.", {"-calendars", "-pay.csv", "-posts.csv"})

    user.press("Next period")
    following = tmp_path / f"my {{site}}-schedule-{on(14)}.xlsx"
    assert Workbook(following).dates[0] == on(14)
    assert user.controls.workbooks.cget("values") == tuple(map(str, [following, schedule, tmp_path / "my {site}.xlsx"]))


@needs_a_screen
def test_check_lists_shortages_and_cover_and_no_verdict_outlives_a_save(user, small):
    user.window.choose(small)
    user.press("Check")
    assert user.headline == "All covered: every slot has its minimum."
    with Workbook(small) as book:
        for guard in book.working(1, "1400"):
            book.cell(guard, 1).value = "SICK"
    user.wait_until(lambda: user.headline == reports.OUTDATED)
    user.press("Check")
    assert user.headline == "SHORT in 8 slots."
    assert "Tue 2 Jan\t14:00–22:00\t2\n" in user.text
    text = user.controls.report.text
    user.window.root.update()
    heading, value = (text.bbox(text.search(words, "1.0")) for words in ("Time", "14:00"))
    assert heading[0] == value[0]
    cover = vlsched_xl.check(small).cover
    assert cover
    for one in cover:
        assert f"Squad {one.squad}\t{one.id}\t{one.code}\t{one.cost:,.2f}\t{one.kind}" in user.text


@pytest.mark.slow
@needs_a_screen
def test_a_workbook_that_is_open_is_built_once_it_is_closed(user, small):
    lock = small.with_name(f"~${small.name}")
    lock.touch()
    user.window.choose(small)
    user.press("Build")
    assert user.headline == "site-schedule.xlsx is still open. Save and close it, then retry."
    user.press("Check")
    assert user.headline == "No slot is short in this file, but see below."
    assert user.text.startswith("Take care\nsite-schedule.xlsx is open")
    user.press("Build")
    lock.unlink()
    user.press("Retry")
    assert user.headline.startswith("Built.")
    assert not user.can_press("Retry")


@pytest.mark.slow
@needs_a_screen
def test_a_build_shows_its_steps_and_is_cancelled_with_nothing_changed(user, small):
    before = listing(small)
    user.window.choose(small)
    user.start("Build")
    user.wait_until(lambda: user.controls.status.cget("text").startswith("Reading site-schedule.xlsx…"))
    assert not user.can_press("Check")
    user.press("Cancel")
    assert (user.headline, listing(small)) == (reports.CANCELLED.headline, before)
    assert user.can_press("Build")


@pytest.mark.slow
@needs_a_screen
def test_closing_the_window_lets_a_save_finish(user, small):
    user.window.choose(small)
    user.start("Build")
    user.wait_until(lambda: not user.can_press("Cancel"))
    user.window.close()
    user.wait()
    assert user.headline.startswith("Built.")


@needs_a_screen
@pytest.mark.parametrize(
    ("call", "words"), [(partial(os._exit, 1), "ended early"), (partial(divmod, 1, 0), "Unexpected error")]
)
def test_a_crash_is_reported(user, call, words):
    user.window._run(Task(title="Crashing", call=call))
    user.wait()
    assert user.headline == "That did not work."
    assert words in user.text


@pytest.mark.slow
@needs_a_screen
def test_new_from_a_roster_and_from_a_sample(user, tmp_path, monkeypatch):
    from vlsched_xl.app.window import SAMPLES

    days = ",".join(str(on(day)) for day in range(7))
    (tmp_path / "rota.csv").write_text(f"Name,{days}\nGuard 1{',0600-1400' * 6},ZZ\nGuard 2{',1400-2200' * 7}\n")
    answer(monkeypatch, "askopenfilename", tmp_path / "rota.csv")
    answer(monkeypatch, "asksaveasfilename", tmp_path / "site.xlsx")
    user.new("From my roster*")
    assert user.window.workbook == tmp_path / "site.xlsx"
    assert "2: Guard 1; Guard 2" in user.text
    assert "ZZ\t1" in user.text

    user.new("Sample ward*")
    assert "This file exists, and will not be overwritten" in user.text
    answer(monkeypatch, "asksaveasfilename", tmp_path / "ward.xlsx")
    user.new("Sample ward*")
    assert "Nurse" in Workbook(tmp_path / "ward.xlsx").text("Staff")
    assert list(SAMPLES) == list(EXAMPLES)


@needs_a_screen
@pytest.mark.parametrize("status", [0, 3])
def test_open_hands_the_workbook_to_the_desktop(user, tmp_path, monkeypatch, status):
    opener, opened = tmp_path / "xdg-open", tmp_path / "opened"
    opener.write_text(f'#!/bin/sh\nprintf %s "$1" > "{opened}"\nexit {status}\n')
    opener.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    workbook = small_input(tmp_path / "a $b; c.xlsx")
    user.window.choose(workbook)
    user.press("Open in spreadsheet")
    user.wait_until(lambda: opened.exists() and opened.read_text() == str(workbook))
    if status:
        user.wait_until(lambda: "No program opened" in user.text)
    workbook.unlink()
    user.press("Open in spreadsheet")
    assert "is no longer there" in user.text


def test_recent_workbooks_are_remembered(tmp_path):
    store, files = tmp_path / "settings" / "recent.json", [tmp_path / f"zóna {n}.xlsx" for n in range(12)]
    for file in [*files, files[5]]:
        file.touch()
        Recent(store).add(file)
    files[11].unlink()
    assert Recent(store).workbooks() == [files[n] for n in (5, 10, 9, 8, 7, 6, 4, 3, 2)]


@pytest.mark.parametrize("damage", [b"", b"\xff{", b"7", b"[1, null]", b'["\\u0000"]'])
def test_a_damaged_list_of_recent_workbooks_is_begun_again(tmp_path, damage):
    store = tmp_path / "recent.json"
    store.write_bytes(damage)
    Recent(store).add(store)
    assert Recent(store).workbooks() == [store]


def run_python(program, *arguments):
    environment = {name: value for name, value in os.environ.items() if name != "DISPLAY"}
    command = [sys.executable, "-c", program, *arguments]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=300)


@pytest.mark.slow
def test_without_tk_the_window_says_what_to_do_and_the_commands_work(small):
    program = "import sys; sys.modules['tkinter'] = None; from vlsched_xl.cli import main; sys.exit(main())"
    refused = run_python(program, "app")
    assert (refused.returncode, "python3-tk" in refused.stderr, "Traceback" in refused.stderr) == (2, True, False)
    assert run_python(program, "check", small).returncode == 0


@needs_a_screen
def test_without_a_display_the_window_says_what_to_do():
    refused = run_python("import sys; from vlsched_xl.app.start import main; sys.exit(main())")
    assert (refused.returncode, "on a desktop" in refused.stderr, "Traceback" in refused.stderr) == (2, True, False)


def test_the_window_uses_the_public_api_alone():
    for path in Path(ROOT, "vlsched_xl/app").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.level > 1:
                assert node.module is None, path
                assert {alias.name for alias in node.names} <= set(vlsched_xl.__all__), path
