import ast
import subprocess
import sys
from importlib.util import resolve_name

import pytest

from tests.oracles import ROOT

# What each layer may import of ours, besides itself. The first that matches a module is its layer.
BELOW_PIPELINES = [
    "catalog.reports",
    "catalog.store",
    "catalog.notation",
    "catalog.maths",
    "catalog.errors",
    "catalog.version",
]
MAY_IMPORT = {
    "catalog.pipelines.cli": ["catalog.pipelines", *BELOW_PIPELINES],
    "catalog.pipelines": BELOW_PIPELINES,
    "catalog.reports": BELOW_PIPELINES[1:],
    "catalog.store": BELOW_PIPELINES[2:],
    "catalog.notation": ["catalog.maths", "catalog.errors"],
    "catalog.maths": [],
    "catalog.errors": [],
    "catalog.version": [],
}


def layer_of(module):
    return next((layer for layer in MAY_IMPORT if f"{module}.".startswith(f"{layer}.")), None)


def imports_of(path, package):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_imports_run_one_way():
    crossings = set()
    for path in [*ROOT.glob("catalog/*/**/*.py"), *ROOT.glob("pipelines/**/*.py")]:
        package = ".".join(["catalog", *path.parent.relative_to(ROOT).parts]).replace(
            "catalog.catalog", "catalog"
        )
        crossings |= {(layer_of(package), layer_of(name)) for name in imports_of(path, package)}
    assert ("catalog.store", "catalog.maths") in crossings
    assert [
        (source, target)
        for source, target in crossings
        if target not in (None, source, *MAY_IMPORT[source])
    ] == []


@pytest.mark.parametrize("arguments", [["--help"], ["show", "61"], ["build", "--help"]])
def test_quick_commands_load_nothing_heavy(arguments):
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-c",
        "from catalog.pipelines.cli.main import main; main()",
    ]
    printed = subprocess.run(
        [*command, *arguments], capture_output=True, text=True, check=True
    ).stderr
    loaded = {line.rpartition("|")[2].strip() for line in printed.splitlines()}
    assert "catalog" in loaded
    assert not loaded & {"duckdb", "sqlalchemy", "pyarrow", "numba", "numpy"}
