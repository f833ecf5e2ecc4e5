import pytest

from tests.servers import running_server
from tests.web.browsing import chromium


@pytest.fixture(scope="session")
def served(wide):
    """The address of a real server of `wide`, with no slash at its end."""
    with running_server(wide) as server:
        yield server.url


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("fonts")) as launched:
        yield launched


@pytest.fixture
def page(browser, served):
    """It must ask for nothing from elsewhere, and break no rule of the content policy."""
    with browser.new_context(base_url=served, java_script_enabled=False) as context:
        page, asked, logged = context.new_page(), [], []
        page.on("request", lambda request: asked.append(request.url))
        page.on("console", lambda message: logged.append(message.text))
        yield page
    assert [url for url in asked if not url.startswith(served)] == []
    assert [line for line in logged if "Content Security Policy" in line] == []
