"""Our hooks in Numba. A damaged cache of compiled code costs one compilation, and no more."""

import os
import pickletools
import shutil
import subprocess
import sys

import pytest
from numba.core.codegen import CPUCodeLibrary

from catalog.compiler import compiled, inner

SCRIPT = """
from catalog.compiler import compiled

@compiled()
def square(number):
    return number * number

print(square(12), "loaded" if square.stats.cache_hits else "compiled")
"""


def zero_the_machine_code(content):
    """The file still unpickles, and hands LLVM an object that it cannot load."""
    code = next(value for _, value, _ in pickletools.genops(content) if isinstance(value, bytes))
    return content.replace(code, bytes(len(code)))


DAMAGE = {
    "empty index": ("nbi", lambda content: b""),
    "truncated index": ("nbi", lambda content: content[: len(content) // 2]),
    "garbage index": ("nbi", lambda content: b"garbage" * 99),
    "truncated data": ("nbc", lambda content: content[: len(content) // 2]),
    "garbage data": ("nbc", lambda content: b"garbage" * 99),
    "hole in the data": ("nbc", zero_the_machine_code),
}


def run_script(folder):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    command = [sys.executable, folder / "script.py"]
    return subprocess.check_output(command, env=environment, text=True).strip()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("compiled")
    (folder / "script.py").write_text(SCRIPT)
    assert run_script(folder) == "144 compiled"
    shutil.copytree(folder / "cache", folder / "sound")
    return folder


@pytest.mark.parametrize(("suffix", "damage"), DAMAGE.values(), ids=DAMAGE)
def test_a_damaged_cache_is_compiled_again_and_mended(folder, suffix, damage):
    shutil.copytree(folder / "sound", folder / "cache", dirs_exist_ok=True)
    (file,) = (folder / "cache").rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert run_script(folder) == "144 compiled"
    assert run_script(folder) == "144 loaded"


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))"
    (tmp_path / "script.py").write_text(limit + SCRIPT)
    assert [run_script(tmp_path), run_script(tmp_path)] == ["144 compiled"] * 2


def test_old_machine_code_does_not_run_after_a_failed_write(folder):
    shutil.copytree(folder / "sound", folder / "cache", dirs_exist_ok=True)
    (data,) = (folder / "cache").rglob("*.nbc")
    old_code = data.read_bytes()
    (folder / "script.py").write_text(SCRIPT.replace("number * number", "number + number"))
    try:
        assert run_script(folder) == "24 compiled"
        # Numba writes the index first, so this is what a full disk leaves.
        data.write_bytes(old_code)
        assert [run_script(folder), run_script(folder)] == ["24 compiled", "24 loaded"]
    finally:
        (folder / "script.py").write_text(SCRIPT)


def test_a_change_in_what_a_function_imports_is_noticed(tmp_path):
    (tmp_path / "script.py").write_text(
        "from rules import TABLE, scaled\n"
        + SCRIPT.replace("number * number", "scaled(number) + TABLE[1]")
    )
    rules = """
import numpy
from catalog.compiler import inner

FACTOR, TABLE = {}, numpy.array([0, {}])

@inner
def scaled(number):
    return number {} FACTOR
"""
    printed = []
    for parts in [(2, 1, "*"), (30, 1, "*"), (30, 100, "*"), (30, 100, "//"), (30, 100, "//")]:
        (tmp_path / "rules.py").write_text(rules.format(*parts))
        printed.append(run_script(tmp_path))
    assert printed == ["25 compiled", "361 compiled", "460 compiled", "100 compiled", "100 loaded"]


def test_loading_machine_code_imports_none_of_the_compiler(tmp_path):
    (tmp_path / "script.py").write_text(
        SCRIPT + "import sys; print('numba.np.linalg' in sys.modules)"
    )
    assert [run_script(tmp_path), run_script(tmp_path)] == [
        "144 compiled\nTrue",
        "144 loaded\nFalse",
    ]


def test_an_inner_function_is_optimised_only_within_its_caller(monkeypatch):
    optimised, optimise = [], CPUCodeLibrary._optimize_final_module

    def noting(library):
        optimised.append(library.name.rpartition(".")[2])
        optimise(library)

    @inner
    def triple(number):
        return 3 * number

    @compiled()
    def caller(number):
        return triple(number) + 1

    monkeypatch.setattr(CPUCodeLibrary, "_optimize_final_module", noting)
    monkeypatch.setattr(caller._cache, "_enabled", False)
    assert caller(5) == 16
    assert {"caller", "triple"} & set(optimised) == {"caller"}
