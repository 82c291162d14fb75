"""Lets in only the browser that was given the address."""

import secrets

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from genkai.app.underlays import MAX_MB
from genkai.common.text import LANGS, say

HOST = "127.0.0.1"
# NiceGUI compiles its templates in the page, so scripts need inline and eval. No other host is allowed anything.
_POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; connect-src 'self' ws://{host}; object-src 'none'; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'"
)


class Guard:
    """The token comes in the address, and from then on in a cookie. This wraps pages, files and the socket alike."""

    def __init__(self, app: ASGIApp, port: int) -> None:
        self._app, self._token, self._cookie = app, secrets.token_urlsafe(24), f"genkai-{port}"
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in (HOST, "localhost")}
        self.address = f"http://{HOST}:{port}/?token={self._token}"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
            return
        request = HTTPConnection(scope)

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["content-security-policy"] = _POLICY.format(host=request.headers["host"])
                headers.update({"referrer-policy": "same-origin", "x-content-type-options": "nosniff"})
                if self._is_token(request.query_params.get("token")):
                    headers.append("set-cookie", f"{self._cookie}={self._token}; HttpOnly; SameSite=Strict; Path=/")
            await send(message)

        if (status := self._refusal(request)) is None:
            await self._app(scope, receive, send_guarded)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})  # before the handshake, this is a 403
        else:
            words = "\n".join(say("app.forbidden", lang) for lang in LANGS) if status == 403 else ""
            await PlainTextResponse(words, status)(scope, receive, send)

    def _refusal(self, request: HTTPConnection) -> int | None:
        headers = request.headers
        host = headers.get("host", "")
        if host not in self._hosts or headers.get("origin", f"http://{host}") != f"http://{host}":
            return 403
        # A page on another port of this machine is the same site, so the browser would send it our cookie.
        is_ours = headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        if not self._is_token(request.query_params.get("token", request.cookies.get(self._cookie) if is_ours else "")):
            return 403
        return 413 if int(headers.get("content-length", 0)) > (MAX_MB + 1) * 2**20 else None

    def _is_token(self, given: str | None) -> bool:
        return secrets.compare_digest((given or "").encode(errors="replace"), self._token.encode())
