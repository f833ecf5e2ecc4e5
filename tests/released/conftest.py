import json
import tarfile
from pathlib import Path

import pytest
from packaging.version import Version

FOLDER = Path(__file__).parent


def releases_since(first):
    versions = (path.name.removesuffix(".tar.xz") for path in FOLDER.glob("*.tar.xz"))
    return sorted((each for each in versions if Version(each) >= Version(first)), key=Version)


@pytest.fixture(params=releases_since("0.1.0"))
def record(request, tmp_path, monkeypatch):
    """What a release printed. Its catalogue and its snapshot are in the working folder."""
    with tarfile.open(FOLDER / f"{request.param}.tar.xz") as packed:
        packed.extractall(tmp_path, filter="data")
    monkeypatch.chdir(tmp_path)
    return json.loads(Path("record.json").read_text())
