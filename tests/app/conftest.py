import shutil

import pytest

from genkai.common.resources import TEMPLATES_DIR
from tests.browsing import CHROMIUM, Server, User, chromium


@pytest.fixture(autouse=True)
def _own_drafts(monkeypatch, tmp_path):
    monkeypatch.setenv("GENKAI_DRAFTS", str(tmp_path / ".drafts"))


@pytest.fixture
def townhouse(tmp_path):
    return shutil.copy(TEMPLATES_DIR / "townhouse.toml", tmp_path / "townhouse.toml")


@pytest.fixture
def serve(tmp_path):
    """Starts ``genkai app`` with these arguments."""
    servers = []
    yield lambda *arguments: servers.append(Server(tmp_path, *arguments)) or servers[-1]
    for server in servers:
        server.kill()
        assert "Traceback" not in server.log.read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        pytest.skip("Chromium is not installed")
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser, serve):
    """Starts the app and opens it. No page may raise an error, or ask another host for anything."""
    users = []
    yield lambda *arguments: users.append(User(browser, serve(*arguments))) or users[-1]
    for user in users:
        user.page.context.close()
        assert user.errors == []
        assert [url for url in user.requests if not url.removeprefix("blob:").startswith(user.server.origin)] == []
