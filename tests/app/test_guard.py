"""Who the server answers."""

import http.client
import re
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

from genkai.common.resources import TEMPLATES_DIR
from tests.browsing import Server

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    server = Server(tmp_path_factory.mktemp("guard"), TEMPLATES_DIR / "townhouse.toml")
    yield server
    server.kill()


def ask(server, path, headers=None, method="GET"):
    connection = http.client.HTTPConnection(urlsplit(server.address).netloc, timeout=60)
    connection.request(method, path, headers=headers or {})
    response = connection.getresponse()
    response.text = "" if response.status == 101 else response.read().decode()
    connection.close()
    return response


@pytest.fixture(scope="module")
def page(server):
    return ask(server, "/?" + urlsplit(server.address).query)


@pytest.fixture(scope="module")
def cookie(page):
    return {"Cookie": page.headers["set-cookie"].partition(";")[0]}


@pytest.fixture(scope="module")
def doors(page):
    """Each kind of request, and its answer for the user."""
    script = re.search(r'src="(/_nicegui/[^"]+nicegui.js)"', page.text)[1]
    return [
        ("/", {}, 200),
        (script, {}, 200),
        ("/underlay/x", {}, 404),
        (SOCKET + "polling", {}, 200),
        (SOCKET + "websocket", UPGRADE, 101),
    ]


def test_the_address_is_loopback_with_a_long_token(server, page):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", server.address)
    assert page.status == 200 and "京町家" in page.text
    assert "HttpOnly" in page.headers["set-cookie"] and "SameSite=Strict" in page.headers["set-cookie"]
    assert "default-src 'self'" in page.headers["content-security-policy"]


def test_the_token_opens_every_door(server, cookie, doors):
    for path, headers, status in doors:
        assert ask(server, path, headers | cookie | {"Origin": server.origin}).status == status, path


def test_nothing_opens_without_it(server, cookie, doors):
    wrong = {"Cookie": cookie["Cookie"][:-1]}
    for path, headers, _ in doors:
        guess = f"{path}{'&' if '?' in path else '?'}token=%E3%81%82"
        for answer in (ask(server, path, headers), ask(server, path, headers | wrong), ask(server, guess, headers)):
            assert (answer.status, answer.headers["set-cookie"]) == (403, None), path


@pytest.mark.parametrize(
    "foreign",
    [
        {"Host": "example.invalid"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.invalid"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ],
    ids=str,
)
def test_a_foreign_host_or_origin_is_refused_even_with_it(server, cookie, doors, foreign):
    for path, headers, _ in doors:
        assert ask(server, path, headers | cookie | foreign).status == 403, path


def test_an_oversized_upload_is_refused_unread(server, cookie):
    assert ask(server, "/_nicegui/client/x/upload/1", cookie | {"Content-Length": str(2**30)}, "POST").status == 413


@pytest.mark.skipif(sys.platform != "linux", reason="reads the kernel's list of sockets")
def test_it_listens_on_loopback_alone(server):
    port = f":{urlsplit(server.address).port:04X}"
    with open("/proc/net/tcp") as table:
        listening = [row[1] for row in map(str.split, table) if row[1].endswith(port) and row[3] == "0A"]
    assert listening == ["0100007F" + port]


def test_a_taken_port_and_a_missing_house_are_bad_input(cli, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli("app", "--no-browser", "--port", taken.getsockname()[1], "--lang", "en")
    assert (run.status, run.out) == (2, "") and "cannot be used" in run.err
    assert cli("app", tmp_path / "none.toml", "--no-browser").status == 2


def test_other_commands_do_not_import_the_app():
    script = "import sys; from genkai.cli import build_app; build_app(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "genkai.cli.app" in loaded and not {"genkai.app", "nicegui", "fastapi", "uvicorn"} & set(loaded)
