"""Reading a folder that `serve --export` wrote."""

from urllib.parse import unquote, urlsplit

from catalog.store.sql.saved import saved_queries
from tests.web.reading import Page

WITHOUT_PARAMETERS = sorted(
    name
    for name, saved in saved_queries().items()
    if all(each.optional for each in saved.parameters)
)


def reached_from_the_index(folder):
    """The files that links lead to. Each link must be relative, and its file and anchor there."""
    first = folder.resolve() / "index.html"
    reached, waiting, ids, anchors = {first}, [first], {}, set()
    while waiting:
        file = waiting.pop()
        elements = list(Page(file.read_text(encoding="utf-8")).root.iter())
        assert not [each for each in elements if each.tag in ("form", "input")], file
        ids[file] = {each.get("id") for each in elements}
        for address in {each.get("href") or each.get("src") for each in elements} - {None}:
            scheme, host, path, query, anchor = urlsplit(address)
            if scheme == "https":
                continue
            assert not (scheme or host or query or path.startswith("/")), (file, address)
            target = (file.parent / unquote(path)).resolve() if path else file
            if anchor:
                anchors.add((target, anchor))
            if target not in reached:
                assert target.is_file(), (file, address)
                reached.add(target)
                if target.suffix == ".html":
                    waiting.append(target)
    assert [(file, anchor) for file, anchor in anchors if anchor not in ids[file]] == []
    return {file.relative_to(first.parent).as_posix() for file in reached}


def files_in(folder):
    return {file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file()}
