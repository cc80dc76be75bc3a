"""The subcommand that serves the live editor."""

from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from fibersec.cli import options as o
from fibersec.common.errors import missing_extra
from fibersec.common.fields import whole_number

app = typer.Typer()


@app.command("app")
def editor(
    file: Annotated[Path | None, typer.Argument(help="A section file to start from.")] = None,
    port: Annotated[int, typer.Option(help="On 127.0.0.1; 0 takes any free one.")] = 8765,
    browser: Annotated[bool, typer.Option("--browser/--no-browser", help="Open the page.")] = True,
    encoding: o.Encoding = None,
) -> None:
    """A live editor in the browser. It changes no file."""
    if not all(map(find_spec, ("plotly", "starlette", "uvicorn"))):
        raise missing_extra("app", "The editor")
    from fibersec.app.server import serve

    serve(file, encoding, whole_number("--port", port, 0, 65_535), browser)
