"""Runs the notebooks, and stores their outputs small and free of the machine that ran them."""

import base64
import io
import re
from pathlib import Path

import nbclient
import nbformat
from PIL import Image

from validation.common import ROOT, environment

PATHS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def executed(path: Path) -> nbformat.NotebookNode:
    notebook = nbformat.read(path, as_version=4)
    client = nbclient.NotebookClient(
        notebook,
        timeout=600,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": path.parent}},
    )
    return client.execute(env=environment())


def _with_palette(png: str) -> str:
    """A plot has few colours, so a palette makes it a third of the size."""
    picture, smaller = Image.open(io.BytesIO(base64.b64decode(png))), io.BytesIO()
    picture.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(
        smaller, "png", optimize=True
    )
    return base64.b64encode(smaller.getvalue()).decode()


def _to_store(outputs: list) -> list:
    for output in outputs:
        if "image/png" in output.get("data", {}):
            output.data["image/png"] = _with_palette(output.data["image/png"])
        if output.get("name") == "stderr":
            # Python puts a path before a warning, and only a first run says that it is compiling.
            output.text = "".join(re.findall(r"\w*Warning: .*\n", output.text))
    return [output for output in outputs if output.get("text") != ""]


def store_outputs(path: Path) -> None:
    notebook = executed(path)
    notebook.metadata.language_info = {"name": "python"}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = _to_store(cell.outputs)
    nbformat.write(notebook, path)
