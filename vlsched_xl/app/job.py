"""Run one call of the public API in a process of its own, so that the window stays alive and can stop it at once."""

import multiprocessing
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any

from .. import SchedulerError


@dataclass(frozen=True, kw_only=True)
class Task:
    """`call` must be picklable. With `tells_steps`, it is given `progress`."""

    title: str
    call: Callable[..., Any]
    tells_steps: bool = False


@dataclass(frozen=True)
class Finished:
    """What the call returned, or the `SchedulerError` that it raised."""

    outcome: object


class Job:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.step = task.title
        # A forked process would share the window's connection to the screen.
        context = multiprocessing.get_context("spawn")
        self._line, far_end = context.Pipe()
        self._process = context.Process(target=_work, args=(task, far_end), daemon=True)
        self._process.start()
        far_end.close()

    @property
    def can_cancel(self) -> bool:
        """No file changes before this step. It is brief, and is left to finish so that its result is not lost."""
        return not self.step.startswith("Saving")

    def poll(self) -> Finished | None:
        """Take in what the process has said since the last call."""
        try:
            while self._line.poll():
                message = self._line.recv()
                if isinstance(message, Finished):
                    return message
                self.step = message
                self._line.send(None)
        except (EOFError, OSError):
            return Finished(SchedulerError("The work ended early, perhaps for want of memory. Your files are whole."))
        return None

    def end(self) -> None:
        """Whether or not it has finished."""
        self._process.kill()
        self._process.join()
        self._line.close()


def _work(task: Task, line: Connection) -> None:
    def progress(step: str) -> None:
        line.send(step)
        line.recv()  # so that no step begins while the window still believes that it can cancel

    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        outcome = task.call(progress=progress) if task.tells_steps else task.call()
    except SchedulerError as error:
        outcome = error
    except Exception as error:
        outcome = SchedulerError(f"Unexpected error ({error!r}). Your files are whole.")
    with suppress(OSError):  # the window is gone
        line.send(Finished(outcome))
