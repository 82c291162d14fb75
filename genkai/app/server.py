"""Serves the editor to this machine alone."""

import gc
import socket
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

import uvicorn
from fastapi import FastAPI, Response
from nicegui import ui

from genkai.app.editor import Editor
from genkai.app.guard import HOST, Guard
from genkai.app.page import ICON, show_page
from genkai.app.workspace import open_file, open_unsaved
from genkai.common.errors import Location, refusal
from genkai.common.output.console import Terminal
from genkai.common.text import Lang, say
from genkai.design.tables import Tables
from genkai.house.model import House


def serve(path: Path | None, tables: Tables, lang: Lang, port: int, *, opens_browser: bool) -> None:
    """Until Ctrl-C. Port 0 is any free one. Raises InputError."""
    editor = Editor(tables, lang, open_unsaved(House(), tables) if path is None else open_file(path, tables))
    try:
        listener = socket.create_server((HOST, port))
    except (OSError, OverflowError):
        raise refusal(Location(key="--port"), "app.no_port", port=port) from None
    guard = Guard(_site(editor), listener.getsockname()[1])
    config = uvicorn.Config(guard, log_level="error", proxy_headers=False, ws="wsproto", timeout_graceful_shutdown=2)
    print(guard.address, flush=True)
    Terminal(lang, stderr=True).line(say("app.serving", lang))
    if opens_browser:
        threading.Thread(target=webbrowser.open, args=(guard.address,), daemon=True).start()
    gc.freeze()  # sweeping all that was imported would stall a click
    with suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])


def _site(editor: Editor) -> FastAPI:
    site = FastAPI(openapi_url=None)

    @site.get("/underlay/{key}")
    def underlay(key: str) -> Response:
        if (picture := editor.pictures.by_key(key)) is None:
            return Response(status_code=404)
        return Response(picture.content, media_type=picture.media_type)

    @ui.page("/")
    def page() -> None:
        show_page(editor)

    ui.run_with(
        site,
        title="genkai",
        favicon=ICON,
        language="ja" if editor.lang == "ja" else "en-US",
        tailwind=False,
        gzip_middleware_factory=None,
        binding_refresh_interval=None,
        reconnect_timeout=60,  # a large house keeps the server silent for seconds
        show_welcome_message=False,
    )
    return site
