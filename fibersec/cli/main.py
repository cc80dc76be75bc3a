"""The entry point: it gathers the subcommands, and turns a user's error into one message."""

import codecs
import gc
import io
import sys
import unicodedata
import warnings
from typing import Annotated

import typer

from fibersec.cli import analyses, batch, columns, cyclic, design, editor, export, files, sway
from fibersec.cli.options import UsageProblem
from fibersec.cli.repeats import OneValueEach
from fibersec.common.errors import FibersecError
from fibersec.common.version import __version__
from fibersec.views.terminal import harmless

app = typer.Typer(
    cls=OneValueEach,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _commands in (files, editor, analyses, columns, design, sway, cyclic, export, batch):
    app.add_typer(_commands.app)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"fibersec {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Fiber-section analysis of confined reinforced-concrete columns."""


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    """Greek letters by name, where the output's code page has none."""
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    name = unicodedata.name(letter, "")
    plain = {"−": "-", "·": "-", "²": "2", "°": " deg", "’": "'", "′": "'"}.get(letter, "?")
    return (name.split()[-1].lower() if name.startswith("GREEK") else plain), error.start + 1


def _show_warning(message: Warning | str, *_: object) -> None:
    print(f"warning: {harmless(str(message))}", file=sys.stderr)


def main() -> None:
    gc.set_threshold(100_000)  # loading makes many objects and no garbage
    codecs.register_error("fibersec", _spelt_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="fibersec")
    with warnings.catch_warnings():
        warnings.showwarning = _show_warning  # type: ignore[assignment]
        try:
            app(prog_name="fibersec")
        except (FibersecError, UsageProblem) as error:
            print(f"error: {harmless(str(error))}", file=sys.stderr)
            sys.exit(2)
        finally:
            gc.freeze()  # spares the last collection, of everything, on the way out
