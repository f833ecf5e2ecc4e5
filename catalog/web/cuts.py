"""What a page says when it shows only a part of a list.

In the HTML every such notice has the class `cut`, and holds the link to the rest. Every link to a
download has `rel="alternate"`.
"""

from flask import request

from ..reports.addresses import address
from ..reports.parts import Inline, Link, Paragraph


def is_a_download() -> bool:
    return bool(request.args.get("format"))


def this_page_with(**arguments: int | str | None) -> str:
    """The address of this page with more arguments, and without those that are None."""
    return address(request.path, **request.args.to_dict() | arguments)


def download_link(words: str, **arguments: int | str | None) -> Link:
    return Link(words, this_page_with(**arguments), "alternate")


def cut(words: Inline, *to_the_rest: Link) -> Paragraph:
    """A download has the words, and no links."""
    links: list[Inline] = [] if is_a_download() else [[" ", each] for each in to_the_rest]
    return Paragraph([words, *links], style="cut")


def link_to_the_command(words: str) -> Link:
    """For what is past the limits of any page."""
    return Link(words, "#command")
