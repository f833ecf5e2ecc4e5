"""What Windows would do to our arguments and our output, played out on any system."""

import io
import os
import sys
from types import SimpleNamespace
from unittest import mock

import pytest
import typer.core

from catalog.pipelines.cli.main import main
from tests.commands import run


def test_a_palindrome_is_not_a_pattern_of_file_names(tmp_path, monkeypatch):
    expected = run("family [1,2,1]").out
    (tmp_path / "2").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    assert run("family [1,2,1]").out == expected


def test_a_redirected_bfile_ends_its_lines_with_lf(small):
    redirected = io.TextIOWrapper(io.BytesIO(), newline="\r\n")
    words = ["catalog", "sql", "VALUES (1, 2), (2, 3)", "--format", "bfile", "--db", str(small)]
    with mock.patch.multiple(sys, argv=words, stdout=redirected), pytest.raises(SystemExit):
        main()
    assert redirected.buffer.getvalue() == b"1 2\n2 3\n"
