"""The import rule: fieldbook -> engines -> sheets -> output, wired by cli."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "topo_cli"
MAY_IMPORT = {
    "survey": set(),
    "locale": set(),
    "engines": {"survey"},
    "fieldbook": {"survey", "engines"},
    "sheets": {"survey", "engines"},
    "output": {"survey", "sheets", "locale"},
}
IO_MODULES = {"click", "rich", "yaml", "os", "pathlib", "io", "gettext", "subprocess"}


def imports(layer):
    for path in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import, which this test cannot follow"
                yield from ((path.name, f"{node.module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_point_inward(layer):
    allowed = {layer, "__version__", *MAY_IMPORT[layer]}
    ours = [(file, name) for file, name in imports(layer) if name.startswith("topo_cli.")]
    assert [(file, name) for file, name in ours if name.split(".")[1] not in allowed] == []


def test_engines_do_no_io():
    assert [(file, name) for file, name in imports("engines") if name.split(".")[0] in IO_MODULES] == []


def test_output_knows_no_job():
    shared = {"sheet", "drawing", "record"}
    sheets = {name.split(".")[2] for _file, name in imports("output") if name.startswith("topo_cli.sheets.")}
    assert sheets <= shared


@pytest.mark.parametrize("arguments", [["traverse", "traverse/lot12.yaml"], ["run", "level"], ["--help"]])
def test_heavy_libraries_wait_until_they_are_needed(arguments, samples):
    ran = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "topo_cli", *arguments],
        cwd=samples,
        capture_output=True,
        text=True,
    )
    loaded = {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}
    assert "click" in loaded
    assert ran.returncode < 2
    assert loaded.isdisjoint({"numpy", "scipy", "pyproj", "openpyxl", "ezdxf", "reportlab"})
