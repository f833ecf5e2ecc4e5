"""A page as its reader sees it, without a browser."""

import shlex
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

from catalog.web.app import create_app
from tests.commands import run

_VOID = {"meta", "link", "input", "img", "wbr"}


class _Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree, self.open = TreeBuilder(), []

    def handle_starttag(self, tag, attributes):
        self.tree.start(tag, {name: value or "" for name, value in attributes})
        self.open.append(tag)
        if tag in _VOID:
            self.handle_endtag(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag, "the page is not well formed"
        self.tree.end(tag)

    def handle_data(self, data):
        self.tree.data(data)


def _seen(element):
    """Without the signs that a formula has only for its copy."""
    if element.get("aria-hidden"):
        return ""
    return (element.text or "") + "".join(_seen(each) + (each.tail or "") for each in element)


def text_of(element):
    return " ".join(_seen(element).split())


class Page:
    def __init__(self, html):
        parser = _Parser()
        parser.feed(html)
        self.html, self.root = html, parser.tree.close()

    def part(self, name):
        """By its id. None if there is none."""
        return self.root.find(f".//*[@id='{name}']")

    def text(self, name="content"):
        return text_of(self.part(name))

    def exact(self, name):
        return None if self.part(name) is None else self.part(name).text

    def links(self, name="content"):
        return [each.get("href") for each in self.part(name).iter("a")]

    def cell_links(self, name="rows"):
        return [each.get("href") for each in self.part(name).findall(".//td//a")]

    def link(self, rel):
        found = self.root.find(f".//a[@rel='{rel}']")
        return None if found is None else found.get("href")

    def rows(self, name="rows"):
        return [list(map(text_of, row)) for row in self.part(name).findall(".//tbody/tr")]

    def facts(self, name):
        labels, values = (map(text_of, self.part(name).iter(tag)) for tag in ("dt", "dd"))
        return dict(zip(labels, values, strict=True))

    def run(self, name, *more):
        """The command that it shows, split as a shell would."""
        program, first, *words = shlex.split(self.exact(name))
        assert program == "catalog"
        return run(first, *more, *words)


class Reader:
    def __init__(self, db):
        self.db, self.client = db, create_app(db).test_client()

    def get(self, address, status=200, **arguments):
        response = self.client.get(
            address, query_string=arguments or None, follow_redirects=True, buffered=True
        )
        assert response.status_code == status, response.text
        return response

    def page(self, address, status=200, **arguments):
        return Page(self.get(address, status, **arguments).text)
