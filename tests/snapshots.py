"""Making snapshots, and altering them."""

import hashlib
import json

from tests.commands import run

# The one term of a family that the tests add.
HUGE = 2**200 + 1


def snapshot_of(db, out, version="1.0.0", *flags):
    run("snapshot create", version, "--out", out, "--db", db, *flags)
    return out / f"pell-catalog-{version}"


def package_of(folder):
    return json.loads((folder / "datapackage.json").read_text())


def reseal(folder, package):
    """What a stranger can do: make every file's checksum fit again."""
    for resource in package["resources"]:
        if (path := folder / resource["path"]).exists():
            resource.update(
                bytes=path.stat().st_size,
                hash=f"sha256:{hashlib.sha256(path.read_bytes()).hexdigest()}",
            )
    (folder / "datapackage.json").write_text(json.dumps(package))
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name != "SHA256SUMS")
    sums = [
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.relative_to(folder)}\n"
        for path in paths
    ]
    (folder / "SHA256SUMS").write_text("".join(sums))
