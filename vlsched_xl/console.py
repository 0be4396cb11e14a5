"""Where the command line's words go."""

import sys
from collections.abc import Iterable
from itertools import chain

from . import messages
from .model.errors import InputError, NoScheduleError, SchedulerError
from .model.spelling.wording import counted

_MOST_PROBLEMS = 200


class Console:
    """With --json, words go to standard error, so that standard output holds the object alone."""

    def __init__(self, as_json: bool) -> None:
        self.as_json = as_json

    def progress(self, step: str) -> None:
        if sys.stderr.isatty():
            words = f"{step[:66]} ..." if step else ""
            print(f"\r{words:72}\r", end="", file=sys.stderr, flush=True)

    def say(self, *parts: Iterable[str]) -> None:
        self.progress("")
        for line in chain(*parts):
            print(line.replace("–", "-"), file=sys.stderr if self.as_json else sys.stdout, flush=True)

    def warn(self, words: str) -> None:
        self.progress("")
        print(words.replace("–", "-"), file=sys.stderr)

    def fail(self, error: SchedulerError, zone: str = "") -> None:
        if not isinstance(error, InputError):
            self.warn(f"{'No schedule' if isinstance(error, NoScheduleError) else 'Failed'}{zone}. {error}")
            return
        count = len(error.problems)
        self.warn(f"{counted(count, 'problem')}{zone}; nothing was written.")
        for problem in error.problems[:_MOST_PROBLEMS]:
            self.warn(f"  {problem}")
        if count > _MOST_PROBLEMS:
            self.warn(f"  ... and {count - _MOST_PROBLEMS} more.")

    def json(self, value: object) -> None:
        if self.as_json:
            print(messages.as_json(value))
