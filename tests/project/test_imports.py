import ast
import subprocess
import sys
from pathlib import Path

import pytest

from transread.cli.main import COMMANDS

ROOT = Path(__file__).parents[2]

# Each may import those before it, and never those after.
LAYERS = [
    *("errors", "folders", "files", "cluster"),
    *("trannot", "epub", "text", "encoder", "sources", "align", "confidence", "annotate"),
    *("book", "formats", "evaluate", "api", "webreader", "cli", "__main__"),
]
HEAVY = {"numpy", "numba", "onnxruntime", "lxml", "flask", "scipy", "dask", "rich", "bs4"}


def layer(module):
    top, *rest = module.split(".")
    return top if top == "webreader" else rest[0] if top == "transread" and rest else None


def imported_by(path):
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) - node.level + 1] if node.level else ()
            module = ".".join([*base, *filter(None, [node.module])])
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_imports_point_one_way():
    paths = [path for top in ("transread", "webreader") for path in (ROOT / top).rglob("*.py")]
    paths.remove(ROOT / "transread" / "__init__.py")
    backwards = [
        f"{path.relative_to(ROOT)} imports {module}"
        for path in paths
        for own in [layer(".".join(path.relative_to(ROOT).with_suffix("").parts))]
        for module in imported_by(path)
        if layer(module) in LAYERS[LAYERS.index(own) + 1 :]
    ]
    assert backwards == []


def loaded_for(*words):
    command = [sys.executable, "-X", "importtime", "-m", "transread", *words]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "usage:" in run.stdout
    return {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}


def test_help_loads_no_library():
    loaded = loaded_for("--help")
    assert "argparse" in loaded
    assert not loaded & (HEAVY | {"transread.api"})


@pytest.mark.parametrize("command", COMMANDS)
def test_a_commands_help_loads_no_model_or_compiler(command):
    assert not loaded_for(command, "--help") & {"numba", "onnxruntime", "dask"}
