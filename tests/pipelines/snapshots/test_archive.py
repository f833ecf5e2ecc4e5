"""A snapshot as one zip file."""

import shutil
import stat
from zipfile import ZIP_BZIP2, ZipFile, ZipInfo

import pytest

import catalog
from catalog.pipelines.snapshots import archive
from tests.commands import contents, run

ROOT = "pell-catalog-1.0.0/"


def test_it_holds_the_folder_and_nothing_of_the_day_or_the_machine(zipped, made, folder, tmp_path):
    assert list(zipped.parent.iterdir()) == [zipped]
    with ZipFile(zipped) as packed:
        assert {name: packed.read(name) for name in packed.namelist()} == {
            f"{ROOT}{path.relative_to(made)}": path.read_bytes()
            for path in made.rglob("*")
            if path.is_file()
        }
        assert {entry.date_time for entry in packed.infolist()} == {(1980, 1, 1, 0, 0, 0)}
    (folder / "README.md").chmod(0o700)
    archive.write_zip(folder.rename(tmp_path / ROOT), tmp_path / "again.zip")
    assert (tmp_path / "again.zip").read_bytes() == zipped.read_bytes()


def test_it_is_never_overwritten(zipped, original):
    done = run("snapshot create 1.0.0 --zip --out", zipped.parent, "--db", original, status=1)
    assert "never overwritten" in done.err


def test_verify_restore_and_diff_read_it(zipped, made, original, db):
    assert f"{zipped} is version 1.0.0, whole" in run("snapshot verify --jobs 1", zipped).out
    run("snapshot restore --jobs 1", zipped, "--db", db)
    assert contents(db) == contents(original)
    assert "same data" in run("snapshot diff", made, zipped).out


def test_a_zip_of_the_files_alone_with_a_file_managers_own(folder, made, tmp_path):
    own = shutil.make_archive(tmp_path / "own", "zip", folder)
    with ZipFile(own, "a") as packed:
        packed.writestr("__MACOSX/._datapackage.json", "")
    done = run("snapshot diff", own, made)
    assert "same data" in done.out
    assert "Warning" in done.err


def link(name):
    entry = ZipInfo(name)
    entry.external_attr = (stat.S_IFLNK | 0o777) << 16
    return entry


def bzipped(name):
    entry = ZipInfo(name)
    entry.compress_type = ZIP_BZIP2
    return entry


@pytest.mark.filterwarnings("ignore:Duplicate name")
@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (ROOT + "../outside", "unsafe path"),
        (ROOT + "..\\outside", "unsafe path"),
        (ROOT + "{tmp}/outside", "unsafe path"),
        ("{tmp}/outside", "unsafe path"),
        ("beside", "extra: beside"),
        (ROOT + "notes.txt", "{tmp}/bad.zip is not as it was made. Move the extra"),
        (ROOT + "load.sql", "twice"),
        (ROOT + "load.sql/below", "twice"),
        (link(ROOT + "link"), "not a plain file"),
        (bzipped(ROOT + "more"), "unzip it first"),
    ],
)
def test_a_bad_entry_is_refused(zipped, db, tmp_path, entry, message):
    bad = shutil.copy(zipped, tmp_path / "bad.zip")
    with ZipFile(bad, "a") as packed:
        packed.writestr(entry.format(tmp=tmp_path) if isinstance(entry, str) else entry, "text")
    assert message.format(tmp=tmp_path) in run("snapshot restore", bad, "--db", db, status=1).err
    assert list(tmp_path.iterdir()) == [bad]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data[: len(data) // 2], "is damaged"),
        (lambda data: data[:100] + data[1000:], "is damaged"),
        (lambda data: data.replace(b"PAR1", b"PAR2"), "is damaged"),
        # The size that the last entry declares.
        (lambda data: with_bytes(data, data.rindex(b"PK\1\2") + 24, b"\0\0\0\x70"), "too much"),
    ],
)
def test_a_spoilt_zip(zipped, tmp_path, spoil, message):
    (tmp_path / "bad.zip").write_bytes(spoil(zipped.read_bytes()))
    assert message in run("snapshot verify", tmp_path / "bad.zip", status=1).err


def with_bytes(data, at, new):
    return data[:at] + new + data[at + len(new) :]


def test_no_error_names_the_folder_that_a_zip_is_unpacked_in(folder, tmp_path):
    (folder / "datapackage.json").write_text("{}")
    bad = shutil.make_archive(tmp_path / "bad", "zip", folder)
    with pytest.raises(catalog.CatalogError) as caught:
        catalog.connect(bad)
    assert str(caught.value).startswith(f"{bad}/datapackage.json does not describe a snapshot")


def test_a_zip_of_something_else(tmp_path):
    with ZipFile(tmp_path / "other.zip", "w") as packed:
        packed.writestr("notes.txt", "text")
    assert "not a snapshot" in run("snapshot verify", tmp_path / "other.zip", status=2).err
