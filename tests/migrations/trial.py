"""A copy of the source, in which to follow a recipe of docs/architecture.md."""

import shutil
import subprocess
import sys

from catalog.store.revisions import head_revision
from tests.oracles import ROOT

REVISION = f"{int(head_revision()) + 1:04}"
MAIN = "from catalog.pipelines.cli.main import main; main()"


class Trial:
    def __init__(self, folder):
        self.package = shutil.copytree(ROOT / "catalog", folder / "catalog")
        for name in ("pipelines", "migrations", "queries"):
            shutil.copytree(ROOT / name, self.package / name)

    def write(self, name, text):
        (self.package / name).write_text(text, encoding="utf-8")

    def insert(self, name, marker, text):
        source = (self.package / name).read_text(encoding="utf-8")
        assert source.count(marker) == 1
        self.write(name, source.replace(marker, marker + text))

    def run(self, *words, status=0):
        program = f"import sys; sys.path.insert(0, {str(self.package.parent)!r}); {MAIN}"
        done = subprocess.run(
            [sys.executable, "-c", program, *map(str, words)], capture_output=True, text=True
        )
        assert done.returncode == status, done.stderr
        return done
