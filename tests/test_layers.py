import ast
import subprocess
import sys
import tomllib
from importlib.util import resolve_name

import pytest

from tests.oracles import ROOT

# From the top. A module may import its own layer and those after it.
LAYERS = [
    "catalog.pipelines.cli",
    "catalog.pipelines.api",
    "catalog.pipelines.snapshots",
    "catalog.pipelines.verify",
    "catalog.pipelines.search",
    "catalog.pipelines.ingest",
    "catalog.pipelines.sources",
    "catalog.pipelines.members",
    "catalog.pipelines.workers",
    "catalog.web",
    "catalog.reports",
    "catalog.fields",
    "catalog.store",
    "catalog.options",
    "catalog.parsing",
    "catalog.formats",
    "catalog.number_theory",
    "catalog.kernels",
    "catalog.maths",
    "catalog.compiler",
    "catalog.processes",
    "catalog.errors",
    "catalog.limits",
    "catalog.version",
]


def layer_of(module):
    return next((layer for layer in LAYERS if f"{module}.".startswith(f"{layer}.")), None)


def imports_of(path, package):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def modules():
    """Every module by its name, but the two packages that hold all the layers."""
    found = {
        ".".join([*prefix, *path.relative_to(ROOT).with_suffix("").parts]): path
        for folder, prefix in (("catalog", []), ("pipelines", ["catalog"]))
        for path in (ROOT / folder).rglob("*.py")
    }
    del found["catalog.__init__"], found["catalog.pipelines.__init__"]
    return found


def test_imports_run_one_way():
    crossings = set()
    for module, path in modules().items():
        assert layer_of(module), f"{module} is in no layer"
        targets = set(map(layer_of, imports_of(path, module.rpartition(".")[0]))) - {None}
        crossings |= {(layer_of(module), target) for target in targets}
    assert {("catalog.store", "catalog.maths"), ("catalog.processes", "catalog.errors")} < crossings
    assert [pair for pair in crossings if LAYERS.index(pair[0]) > LAYERS.index(pair[1])] == []


def test_the_wheel_has_every_package():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    setuptools = settings["tool"]["setuptools"]
    found = {
        ".".join([name, *path.parent.relative_to(ROOT / folder).parts])
        for name, folder in setuptools["package-dir"].items()
        for path in (ROOT / folder).rglob("__init__.py")
    }
    assert set(setuptools["packages"]) == found


@pytest.mark.parametrize(
    "arguments", [["--help"], ["show", "61"], ["family", "2,2"], ["build", "--help"]]
)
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
    assert not loaded & {"duckdb", "sqlalchemy", "pyarrow", "numba", "numpy", "sympy", "flint"}
