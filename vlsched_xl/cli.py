"""The command line: its arguments, its commands, and their exit status."""

import argparse
import atexit
import gc
import glob
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import __version__, api, messages
from .console import Console
from .model.errors import InputError, NoScheduleError, SchedulerError, refuse

DONE, UNDERSTAFFED, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="vlsched-xl",
        description="Turn staffing minimums into a schedule in Excel.",
        epilog="Exit status: 0 done; 1 understaffed, or no schedule is possible; 2 bad input, or a failure.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    def command(name: str, words: str, files: str | None = None) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=words, description=words.capitalize() + ".", allow_abbrev=False)
        added.add_argument("file", metavar="FILE", nargs=files)
        return added

    command("app", "open a window that does all of this with buttons", argparse.OPTIONAL)
    new = command("new", "write a template to fill in: blank, a sample, or from your own roster")
    filling = new.add_mutually_exclusive_group()
    filling.add_argument("--example", metavar="NAME", help="write a sample: zone1, harbour, ward or dispatch")
    filling.add_argument("--from", dest="roster", metavar="ROSTER", help="fill it in from the roster in this file")
    build = command("build", "build a schedule from an input, or build a schedule again", argparse.ONE_OR_MORE)
    build.add_argument("-o", "--output", metavar="OUT", help="where to write (default: FILE-schedule.xlsx)")
    build.add_argument("--fresh", action="store_true", help="solve from scratch, keeping people's absences")
    build.add_argument("--next", action="store_true", help="write the following period to a new file")
    compare = command("compare", "list the billable hours of every scheme of shifts")
    check = command("check", "list a schedule's shortages and broken rules, and propose cover")
    export = command("export", "write calendars, a pay table or the post plan from a schedule")
    export.add_argument("--ics", metavar="DIR", help="a folder for a calendar per guard")
    export.add_argument("--csv", metavar="OUT", help="a file for a row per person and duty")
    export.add_argument("--absences", action="store_true", help="add rows for sickness and leave to --csv")
    export.add_argument("--posts", metavar="OUT", help="a CSV file of who stands which post")
    for solving in (build, compare):
        solving.add_argument("--set", action="append", default=[], metavar='"NAME=VALUE"', help="override a setting")
        solving.add_argument("--settings", metavar="FILE", help="a workbook or CSV file of common settings")
    for reporting in (build, compare, check):
        reporting.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console may not have every letter of a name
    options = _parser().parse_args(arguments)
    _trim_overheads()
    console = Console(getattr(options, "json", False))
    try:
        return _COMMANDS[options.command](options, console)
    except SchedulerError as error:
        console.fail(error)
        console.json(_error_data(error))
        return _status(error)
    except KeyboardInterrupt:
        console.warn("Stopped. No file was left half written; run the command again when you are ready.")
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        return BAD_INPUT
    except Exception as error:
        if os.environ.get("VLSCHED_DEBUG"):
            raise
        console.warn(f"Unexpected error ({error!r}). Your files are whole. Set VLSCHED_DEBUG=1 for details to report.")
        console.json({"error": repr(error), "problems": ()})
        return BAD_INPUT


def _trim_overheads() -> None:
    # A workbook is many small objects and no garbage, so collecting seldom, and not on exit, saves a tenth of a run.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # numpy would start threads that nothing uses


def _status(error: SchedulerError) -> int:
    return UNDERSTAFFED if isinstance(error, NoScheduleError) else BAD_INPUT


def _error_data(error: SchedulerError) -> dict[str, object]:
    return {"error": str(error), "problems": error.problems if isinstance(error, InputError) else ()}


def _solving(options: argparse.Namespace, console: Console) -> dict[str, Any]:
    settings = {}
    for pair in options.set:
        name, equals, value = pair.partition("=")
        if not equals:
            raise refuse(f'--set "{pair}"', "it has no = sign", 'Write it as --set "Scheme=C", quotes included.')
        settings[name.strip()] = value.strip()
    return {"settings": settings, "settings_file": options.settings, "progress": console.progress}


def _new(options: argparse.Namespace, console: Console) -> int:
    if options.roster is not None:
        result = api.new_from_roster(options.file, options.roster)
        console.say(messages.opening(result), messages.brought(result))
        return DONE
    path = api.new(options.file, example=options.example)
    first = "Next" if options.example else "Fill it in, save it, then"
    console.say([f"Wrote {path}", f'{first} run: vlsched-xl build "{path}"'])
    return DONE


def _expanded(name: str) -> list[str]:
    """A Windows shell leaves *.xlsx to the program."""
    if Path(name).exists():
        return [name]
    return sorted(glob.glob(name)) or [name]


def _build(options: argparse.Namespace, console: Console) -> int:
    files = [found for name in options.file for found in _expanded(name)]
    arguments = _solving(options, console) | {"fresh": options.fresh, "next_period": options.next}
    if len(files) == 1:
        result = api.build(files[0], options.output, **arguments)
        console.say(messages.opening(result), messages.built(result))
        console.json(result)
        return DONE
    if options.output:
        remedy = "Leave it out: each is written beside its input."
        raise refuse("-o", "it names one file, but there are several zones", remedy)
    return _build_zones(files, arguments, console)


def _refuse_twins(files: list[str]) -> None:
    first_with_stem: dict[Path, str] = {}
    for name in files:
        stem = Path(name).resolve().with_suffix("")
        if stem in first_with_stem:
            cause = f"it would be built into the same schedule as {first_with_stem[stem]}"
            raise refuse(name, cause, "Rename one of them.")
        first_with_stem[stem] = name


def _build_zones(files: list[str], arguments: dict[str, Any], console: Console) -> int:
    """A zone that fails does not stop the others."""
    _refuse_twins(files)
    status, lines, zones = DONE, [], []
    for name in files:
        try:
            result = api.build(name, **arguments)
        except SchedulerError as error:
            console.fail(error, f" in {name}")
            status = max(status, _status(error))
            lines.append(f"{name}: not built; see above")
            zones.append({"input": name} | _error_data(error))
        else:
            console.say(messages.opening(result))
            lines.append(messages.zone_line(name, result))
            zones.append({"input": name} | messages.as_data(result))
    console.say(lines)
    console.json({"zones": zones})
    return status


def _compare(options: argparse.Namespace, console: Console) -> int:
    result = api.compare(options.file, **_solving(options, console))
    console.say(messages.opening(result), messages.compared(result))
    console.json(result)
    return DONE if result.in_use else UNDERSTAFFED


def _check(options: argparse.Namespace, console: Console) -> int:
    result = api.check(options.file)
    console.say(messages.opening(result), messages.checked(result))
    console.json(result)
    return UNDERSTAFFED if result.short_slots or result.open_slots else DONE


def _export(options: argparse.Namespace, console: Console) -> int:
    if not options.ics and not options.csv and not options.posts:
        raise refuse("export", "it was not told what to write", "Add --ics DIR, --csv OUT or --posts OUT.")
    result = api.export(options.file, ics=options.ics, csv=options.csv, absences=options.absences, posts=options.posts)
    console.say(messages.opening(result), messages.exported(result))
    return DONE


def _app(options: argparse.Namespace, console: Console) -> int:
    from .app.start import show_window

    show_window(Path(options.file) if options.file else None)
    return DONE


_COMMANDS = {"app": _app, "new": _new, "build": _build, "compare": _compare, "check": _check, "export": _export}
