"""Chromium, as a reader with few fonts has it."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

_FONTS = """<fontconfig><dir>{0}</dir><cachedir>{0}/cache</cachedir>
<alias><family>serif</family><prefer><family>DejaVu Serif</family></prefer></alias>
</fontconfig>"""


@contextmanager
def chromium(folder):
    """It has only DejaVu, which is wide, and is all that a bare Linux has. Matplotlib ships it."""
    playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    for font in Path(pytest.importorskip("matplotlib").get_data_path()).rglob("DejaVu*.ttf"):
        if "Display" not in font.name:
            shutil.copy(font, folder)
    (settings := folder / "fonts.conf").write_text(_FONTS.format(folder))
    with playwright.sync_playwright() as driver:
        # No name resolves, so that not even the browser's own services reach another machine.
        rules = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        yield driver.chromium.launch(
            executable_path=program,
            args=[rules, "--no-proxy-server"],
            env=os.environ | {"FONTCONFIG_FILE": str(settings)},
        )


def pasted(page):
    """What is selected, once it has been copied into the search box."""
    page.keyboard.press("Control+C")
    page.get_by_role("searchbox").fill("")
    page.keyboard.press("Control+V")
    return page.get_by_role("searchbox").input_value()
