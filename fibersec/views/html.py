"""Summaries and pictures as HTML, for notebooks and the report."""

import base64
import datetime
import functools
from collections.abc import Sequence

import jinja2

from fibersec.common.summary import Summary, quantity
from fibersec.common.version import __version__


@functools.cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("fibersec.views"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.globals["quantity"] = quantity
    return environment


def embedded(panels: Sequence[Sequence[object]], units: str) -> str:
    """A picture as the source of an <img>."""
    from fibersec.views.plots import picture

    return "data:image/svg+xml;base64," + base64.b64encode(picture(panels, units, "svg")).decode()


def whole_page(template: str, **content: object) -> str:
    made = {"version": __version__, "date": datetime.date.today()}
    return templates().get_template(template).render(**made, **content)


def summary_html(summary: Summary, drawn: object = None, units: str = "si") -> str:
    image = None if drawn is None else embedded([[drawn]], units)
    return (
        templates().get_template("notebook.html").render(summary=summary, image=image, units=units)
    )
