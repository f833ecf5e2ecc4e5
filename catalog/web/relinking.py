"""A page of the server as a file among files: with relative links, and nothing that needs it.

Patterns are enough, as the pages are ours. All their text is escaped, every attribute is in double
quotes, and no link, form or row of links has another of its kind inside it.
"""

import re
from collections.abc import Mapping
from html import unescape

_FORM = re.compile(r"<form\b.*?</form>", re.DOTALL)
_ROW_OF_LINKS = re.compile(r'<(p|nav) class="(onward|downloads|turn|cut)[ "].*?</\1>', re.DOTALL)
_LINK = re.compile(r'<a\b[^>]*? href="(?P<address>/[^"]*)"[^>]*>(?P<words>.*?)</a>', re.DOTALL)
_TAG_WITH_ADDRESS = re.compile(r'(<\w[^>]*? (?:href|src)=")(/[^"#]*)')


def relinked(page: str, own_file: str, files: Mapping[str, str]) -> str:
    """`files` has the file for each address. Any other link leaves its words, or in a row nothing.

    >>> page = '<a href="/d/2#pell">2</a> and <a href="/d/3">3</a>'
    >>> relinked(page, "field/2.html", {"/d/2": "d/2.html"})
    '<a href="../d/2.html#pell">2</a> and <span>3</span>'
    """

    def is_kept(link: re.Match[str]) -> bool:
        return unescape(link["address"]).partition("#")[0] in files

    def thinned(row: re.Match[str]) -> str:
        rest = _LINK.sub(lambda link: link[0] if is_kept(link) else "", row[0])
        # The row that turns the pages, like any cut, also says which rows are shown.
        return rest if "<a " in rest or row[2] in ("turn", "cut") else ""

    page = _ROW_OF_LINKS.sub(thinned, _FORM.sub("", page))
    page = _LINK.sub(
        lambda link: link[0] if is_kept(link) else f"<span>{link['words']}</span>", page
    )
    up = "../" * own_file.count("/")
    return _TAG_WITH_ADDRESS.sub(lambda tag: tag[1] + up + files[unescape(tag[2])], page)
