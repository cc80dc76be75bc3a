"""The local server. It answers this machine's own page, and nothing else."""

import json
import os
import socket
import threading
import tomllib
import warnings
import webbrowser
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Receive, Scope, Send

import fibersec as fs
from fibersec.app import answers
from fibersec.app.downloads import download
from fibersec.app.dropped import Tables, keys_of, opened
from fibersec.common import limits
from fibersec.common.errors import problems_of
from fibersec.common.progress import no_progress
from fibersec.common.result import plain
from fibersec.common.summary import shown_unit
from fibersec.io.schema import schema
from fibersec.io.section_file import STARTERS, starter

HOST = "127.0.0.1"

_KINDS = "length", "area", "stress", "force", "moment", "curvature", "angle", "mass per length"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}  # not the system's
_HEADERS = {
    # Plotly styles its elements in place.
    "Content-Security-Policy": "default-src 'self'; img-src 'self' data: blob:; "
    "style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def _own_page_only(app: ASGIApp, port: int) -> ASGIApp:
    """A foreign Host is another site that has pointed its name here."""
    hosts = {
        name + end for name in (HOST, "localhost") for end in (f":{port}", *[""] * (port == 80))
    }

    async def guarded(scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(scope=scope)
        own = f"http://{headers.get('host')}"
        is_own = headers.get("host") in hosts and headers.get("origin", own) == own
        if is_own and headers.get("sec-fetch-site", "none") in ("none", "same-origin"):
            await app(scope, receive, send)
        else:
            await PlainTextResponse("This is only for its own page.", 403)(scope, receive, send)

    return guarded


async def _body(request: Request, limit: int) -> bytes:
    content = bytearray()
    async for chunk in request.stream():
        content += chunk
        if len(content) > limit:
            raise fs.InputError(f"it is over the limit of {limit / 1e6:g} MB")
    return bytes(content)


def _entered(content: bytes) -> answers.Entered:
    try:
        return answers.Entered(**json.loads(content))
    except (ValueError, TypeError, RecursionError) as error:
        raise fs.InputError(f"the request is not what the page sends: {error}") from None


def _post(path: str, limit: int, answer: Callable[[bytes, Request], object]) -> Route:
    """Each answer has a thread of its own, so that a slow one holds up no other."""

    def quietly(content: bytes, request: Request) -> Response:
        with no_progress():
            found = answer(content, request)
        if isinstance(found, bytes):
            return Response(found, headers=_HEADERS, media_type="application/octet-stream")
        return Response(json.dumps(plain(found)), headers=_HEADERS, media_type="application/json")

    async def endpoint(request: Request) -> Response:
        try:
            return await run_in_threadpool(quietly, await _body(request, limit), request)
        except ClientDisconnect:  # a newer edit has taken its place
            return Response(status_code=499)
        except fs.FibersecError as error:
            problems = [
                [where, what.encode(errors="replace").decode()]
                for where, what in problems_of(error)
            ]
            return JSONResponse({"problems": problems}, 422, _HEADERS)

    return Route(f"/api/{path}", endpoint, methods=["POST"])


def _file(address: str, path: Path) -> Route:
    def endpoint(_: Request) -> Response:
        return Response(path.read_bytes(), headers=_HEADERS, media_type=_TYPES[path.suffix])

    return Route(address, endpoint)


def _files() -> list[Route]:
    folder, plotly = Path(__file__).with_name("static"), find_spec("plotly")
    assert plotly and plotly.origin
    own = [path for path in folder.iterdir() if path.suffix in _TYPES]
    bundle = Path(plotly.origin).parent / "package_data" / "plotly.min.js"
    return [_file("/", folder / "index.html"), *(_file(f"/{p.name}", p) for p in (*own, bundle))]


def application(keys: dict[str, Any] | None, port: int) -> ASGIApp:
    tables, small = Tables(), limits.MAX_SECTION_BYTES
    start = {
        "keys": keys,
        "schema": schema(),
        "starters": {kind: tomllib.loads(starter(kind)) for kind in STARTERS},
        "units": {
            units: {kind: shown_unit(kind, units) for kind in _KINDS} for units in ("si", "us")
        },
    }

    def name(request: Request) -> str:
        return request.query_params.get("name", "")[-200:]

    routes = [
        _post("start", small, lambda *_: start),
        _post("curve", small, lambda body, _: answers.curve(_entered(body))),
        _post("diagram", small, lambda body, _: answers.diagram(_entered(body))),
        _post("state", small, lambda body, _: answers.state(_entered(body))),
        _post("view", small, lambda body, _: answers.view(_entered(body), tables)),
        _post("download", small, lambda body, r: download(name(r), _entered(body), tables)),
        _post("open", limits.MAX_DXF_BYTES, lambda body, r: opened(name(r), body, r.query_params)),
        _post(
            "table", limits.MAX_TABLE_BYTES, lambda body, r: {"ticket": tables.keep(name(r), body)}
        ),
    ]
    return _own_page_only(Starlette(routes=[*_files(), *routes]), port)


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno else str(error)
        raise fs.InputError(
            f"--port: {port} cannot be used: {reason}; give another, or 0"
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each answer waits 40 ms
    return listener


def serve(file: Path | None, encoding: str | None, port: int, opens_browser: bool) -> None:
    keys = keys_of(file, encoding) if file else None
    warnings.simplefilter("ignore", fs.RangeWarning)  # the page shows them
    with _listening(port) as listener:
        port = listener.getsockname()[1]
        app, address = application(keys, port), f"http://{HOST}:{port}/"
        print(f"The editor is at {address} until you press Ctrl-C.", flush=True)
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        config = uvicorn.Config(
            app, log_level="error", lifespan="off", ws="none", timeout_graceful_shutdown=1
        )
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])
