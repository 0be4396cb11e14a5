"""The committed files, the docs and the layers stay in step with the code."""

import ast
import re
import shlex

import openpyxl
import pytest

import vlsched_xl
from vlsched_xl.cli import main
from vlsched_xl.model.settings import DECLARED

from .helpers import ROOT, Workbook

PACKAGE = ROOT / "vlsched_xl"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def content(path):
    return {
        sheet.title: (
            list(sheet.values),
            sorted((str(v.sqref), v.formula1) for v in sheet.data_validations.dataValidation),
        )
        for sheet in openpyxl.load_workbook(path)
    }


@pytest.mark.parametrize(
    ("committed", "example"),
    [
        ("templates/blank.xlsx", None),
        ("sample_workbooks/zone1.xlsx", "zone1"),
        ("sample_workbooks/harbour.xlsx", "harbour"),
        ("sample_workbooks/ward.xlsx", "ward"),
        ("sample_workbooks/dispatch.xlsx", "dispatch"),
    ],
)
def test_committed_workbooks_are_what_new_writes(tmp_path, committed, example):
    assert content(ROOT / committed) == content(vlsched_xl.new(tmp_path / "new.xlsx", example=example))


def test_the_template_needs_only_a_post(tmp_path):
    with Workbook(vlsched_xl.new(tmp_path / "in.xlsx")) as book:
        book.add("Posts", ["Gate", "Mon-Fri", "09:00", "17:00", 2])
    assert vlsched_xl.build(book.path).short_slots == 0


@pytest.mark.slow
def test_the_commands_in_the_docs_run(tmp_path, monkeypatch):
    for page in PAGES:
        (folder := tmp_path / page.stem).mkdir()
        monkeypatch.chdir(folder)
        for line in (line for block in blocks(page, "sh") for line in block.splitlines()):
            if line.startswith("vlsched-xl "):
                assert main(shlex.split(line, comments=True)[1:]) == 0, line
        for program in blocks(page, "python"):
            exec(program, {})
    assert len(list(tmp_path.glob("guide/*.xlsx"))) > 5


def test_the_reference_lists_every_setting():
    reference = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    assert [s.name for s in DECLARED.values() if f"| {s.name} | {s.default} | {s.help} |" not in reference] == []


def test_troubleshooting_quotes_real_messages():
    source = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))
    quoted = re.findall(r'^### "(.*)"', (ROOT / "docs/troubleshooting.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert len(quoted) > 10
    assert [message for message in quoted if message not in source] == []


def test_imports_point_downward():
    may_import = {"model": set(), "optimize": {"model"}, "workbook": {"model"}, "examples": {"model"}}
    may_import["planners"] = {"model", "optimize"}
    may_import["pipeline"] = {"model", "optimize", "planners", "workbook", "examples", "results"}
    libraries = {"highspy": {"optimize"}, "pulp": {"optimize", "planners"}}
    libraries |= {"openpyxl": {"workbook"}, "xlsxwriter": {"workbook"}}
    for layer, allowed in may_import.items():
        for path in (PACKAGE / layer).rglob("*.py"):
            depth = len(path.relative_to(PACKAGE).parts)
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.ImportFrom) and node.level == depth:
                    assert node.module.split(".")[0] in allowed, path
                elif isinstance(node, ast.Import) or (isinstance(node, ast.ImportFrom) and not node.level):
                    name = getattr(node, "module", node.names[0].name).split(".")[0]
                    assert layer in libraries.get(name, {layer}), path
