"""A snapshot's CITATION.cff."""

import json

from .manifest import TITLE, Release

# The format's `license` takes only what SPDX listed in 2021. These are the usual ones for data
# among those. Any other goes into `license-url`, which is always valid.
LICENSES_CFF_KNOWS = frozenset(
    {
        "Apache-2.0",
        "BSD-2-Clause",
        "BSD-3-Clause",
        "CC-BY-4.0",
        "CC-BY-NC-4.0",
        "CC-BY-NC-ND-4.0",
        "CC-BY-NC-SA-4.0",
        "CC-BY-ND-4.0",
        "CC-BY-SA-4.0",
        "CC0-1.0",
        "CDLA-Permissive-1.0",
        "CDLA-Sharing-1.0",
        "GPL-2.0-only",
        "GPL-2.0-or-later",
        "GPL-3.0-only",
        "GPL-3.0-or-later",
        "MIT",
        "ODC-By-1.0",
        "ODbL-1.0",
        "PDDL-1.0",
        "Unlicense",
    }
)


def citation(release: Release) -> str:
    """Citation File Format 1.2.0. Values are written as JSON, which is also YAML."""
    fields = {
        "cff-version": "1.2.0",
        "message": "If you use this dataset, please cite it as below.",
        "type": "dataset",
        "title": release.title or TITLE,
        "version": release.version,
    }
    if release.doi:
        fields["doi"] = release.doi
    if release.url:
        fields["url"] = release.url
    license = release.license or ""
    if license in LICENSES_CFF_KNOWS:
        fields["license"] = license
    elif license.startswith("LicenseRef-"):
        # SPDX has no page for a licence of one's own.
        fields["message"] += f" Its licence is {license}."
    else:
        fields["license-url"] = f"https://spdx.org/licenses/{license}.html"
    lines = [f"{name}: {_yaml(value)}" for name, value in fields.items()]
    lines.append("authors:")
    for author in dict.fromkeys(release.authors):
        # Only a comma tells which words of a name are the family's.
        family_names, _, given_names = map(str.strip, author.partition(","))
        if family_names and given_names:
            lines += [
                f"  - family-names: {_yaml(family_names)}",
                f"    given-names: {_yaml(given_names)}",
            ]
        else:
            lines.append(f"  - name: {_yaml(author)}")
    return "\n".join(lines) + "\n"


def _yaml(value: str) -> str:
    return json.dumps(value, ensure_ascii=False)
