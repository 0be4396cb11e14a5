"""What the window does when a button is pressed."""

import subprocess
import time
import tkinter as tk
from functools import partial
from pathlib import Path

from .. import BuildResult, CheckResult, FileOpenError, RosterResult, SchedulerError, build, check, new, new_from_roster
from . import choosing, reports
from .controls import Controls
from .export_dialog import ExportDialog
from .job import Job, Task
from .recent import Recent
from .spreadsheet import no_program, open_in_spreadsheet

SAMPLES = {
    "zone1": "a large guard force, in squads",
    "harbour": "posts, breaks and licences",
    "ward": "nurses with contracts and requests",
    "dispatch": "four teams on a rotation",
}
_TICK_MS = 50
_WATCH_MS = 1000


class Window:
    def __init__(self, root: tk.Tk, recent: Recent, workbook: Path | None = None) -> None:
        self.root = root
        self.controls = Controls(root)
        self.workbook: Path | None = None
        self.job: Job | None = None
        self._recent = recent
        self._started = 0.0
        self._to_retry: Task | None = None
        self._is_closing = False
        self._opener: subprocess.Popen[bytes] | None = None
        # When the workbook was saved that the verdict on the screen is of; None while none is shown.
        self._verdict_of: int | None = None

        root.title("vlsched_xl")
        root.protocol("WM_DELETE_WINDOW", self.close)
        self._connect()
        self._show(reports.WELCOME)
        if first := workbook or next(iter(recent.workbooks()), None):
            self.choose(first)
        root.update_idletasks()
        root.minsize(root.winfo_reqwidth(), root.winfo_reqheight() // 2)
        self._watch()

    def _connect(self) -> None:
        controls = self.controls
        controls.workbooks.bind("<<ComboboxSelected>>", lambda _: self.choose(Path(controls.workbooks.get())))
        controls.browse.configure(command=self._browse)
        controls.new_menu.add_command(label="Blank workbook…", command=partial(self._new, None))
        controls.new_menu.add_command(label="From my roster…", command=self._new_from_roster)
        controls.new_menu.add_separator()
        for name, what in SAMPLES.items():
            controls.new_menu.add_command(label=f"Sample {name}: {what}…", command=partial(self._new, name))
        controls.open.configure(command=self._open)
        controls.build.configure(command=partial(self._build, next_period=False))
        controls.check.configure(command=self._check)
        controls.next_period.configure(command=partial(self._build, next_period=True))
        controls.export.configure(command=self._export)
        controls.cancel.configure(command=self._cancel)
        controls.retry.configure(command=self._retry)

    def choose(self, workbook: Path) -> None:
        """Make it the one that the buttons act on."""
        self.workbook = workbook.absolute()
        self._recent.add(self.workbook)
        self.controls.workbooks.configure(values=[str(path) for path in self._recent.workbooks()])
        self.controls.workbooks.set(str(self.workbook))
        self.controls.workbooks.xview("end")
        self._show(reports.chosen(self.workbook))

    def close(self) -> None:
        """A file that is being saved is finished first."""
        self._is_closing = True
        if self.job and self.job.can_cancel:
            self._end_job()
        if not self.job:
            self.root.quit()

    @property
    def _folder(self) -> Path:
        return self.workbook.parent if self.workbook else Path.home()

    def _browse(self) -> None:
        if workbook := choosing.existing_file(self.root, "Choose an input or a schedule", self._folder):
            self.choose(workbook)

    def _new(self, example: str | None) -> None:
        if path := choosing.new_workbook(self.root, self._folder, example or "my site"):
            self._run(Task(title=f"Writing {path.name}", call=partial(new, path, example=example)))

    def _new_from_roster(self) -> None:
        roster = choosing.existing_file(self.root, "Choose the roster that you keep now", self._folder)
        if roster and (path := choosing.new_workbook(self.root, roster.parent, "my site")):
            self._run(Task(title=f"Reading {roster.name}", call=partial(new_from_roster, path, roster)))

    def _open(self) -> None:
        assert self.workbook
        try:
            self._opener = open_in_spreadsheet(self.workbook)
        except SchedulerError as error:
            self._show(reports.report_on(error))

    def _build(self, *, next_period: bool) -> None:
        assert self.workbook
        call = partial(build, self.workbook, fresh=self.controls.is_fresh.get(), next_period=next_period)
        self.controls.is_fresh.set(False)  # left on, it would move everybody at every build
        self._run(Task(title="Building", call=call, tells_steps=True))

    def _check(self) -> None:
        assert self.workbook
        self._run(Task(title="Checking", call=partial(check, self.workbook)))

    def _export(self) -> None:
        assert self.workbook
        ExportDialog(self.root, self.workbook, self._run)

    def _retry(self) -> None:
        assert self._to_retry
        self._run(self._to_retry)

    def _cancel(self) -> None:
        self._end_job()
        self._show(reports.CANCELLED)

    def _run(self, task: Task) -> None:
        self._started = time.monotonic()
        self.job = Job(task)
        self._show(reports.Report(f"{task.title}…"))
        self._follow(self.job, self._saved_at())

    def _follow(self, job: Job, saved_at: int) -> None:
        """`saved_at` is of the workbook as the job began."""
        if job is not self.job:
            return
        finished = job.poll()
        if not finished:
            self.controls.show_progress(f"{job.step}… {time.monotonic() - self._started:.0f} s")
            self._enable()
            self.root.after(_TICK_MS, self._follow, job, saved_at)
            return
        self._end_job()
        self._present(job.task, finished.outcome, saved_at)
        if self._is_closing:
            self.close()

    def _end_job(self) -> None:
        assert self.job
        self.job.end()
        self.job = None
        self.controls.show_progress("")

    def _present(self, task: Task, outcome: object, saved_at: int) -> None:
        if isinstance(outcome, Path):
            self.choose(outcome)
        elif isinstance(outcome, BuildResult | RosterResult):
            self.choose(outcome.output)
            saved_at = self._saved_at()
        self._show(reports.report_on(outcome), to_retry=task if isinstance(outcome, FileOpenError) else None)
        if isinstance(outcome, BuildResult | CheckResult):
            self._verdict_of = saved_at

    def _show(self, report: reports.Report, to_retry: Task | None = None) -> None:
        self._to_retry = to_retry
        self._verdict_of = None
        self.controls.report.show(report)
        self._enable()

    def _enable(self) -> None:
        self.controls.enable(
            has_workbook=self.workbook is not None,
            is_busy=self.job is not None,
            can_cancel=self.job is not None and self.job.can_cancel,
            can_retry=self._to_retry is not None,
        )

    def _saved_at(self) -> int:
        try:
            return self.workbook.stat().st_mtime_ns if self.workbook else 0
        except OSError:
            return 0

    def _watch(self) -> None:
        """An "All covered" must not stay on the screen once the workbook has changed."""
        if self._verdict_of not in (None, self._saved_at()):
            self.controls.report.announce(reports.OUTDATED, reports.Tone.WARNING)
        if self._opener and self._opener.poll() and self.workbook and not self.job:
            self._opener = None
            self._show(reports.report_on(no_program(self.workbook)))
        self.root.after(_WATCH_MS, self._watch)
