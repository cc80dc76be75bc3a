"""The README's Python, and a use of Pint and of each extra, for .ci/lowest."""

import json
import math
import re
import subprocess
import sys
import urllib.request
from pathlib import Path

import openpyxl
from dask.distributed import Client

import fibersec as fs

ROOT = Path(__file__).parents[1]

if __name__ == "__main__":
    names = {}  # the second example goes on from the first
    for code in re.findall(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S):
        exec(code, names)

    assert math.isclose(fs.Rectangle(width="1 yard", depth=500).width, 914.4)

    drawing = fs.read_dxf(ROOT / "tests" / "cases" / "faults" / "hatched-bars.dxf")
    assert [(bars.diameter, len(bars.points)) for bars in drawing.bars] == [(20, 8)]

    book = openpyxl.Workbook()
    book.active.append(["name", "N [kN]", "Mx [kN-m]", "My [kN-m]"])
    book.active.append(["wind", 1250, 300, 40])
    book.save("loads.xlsx")
    assert list(fs.read_loads("loads.xlsx").axial) == [1250e3]

    section, cases = fs.load("sections/tied-square.toml"), fs.grid({"axial": [0, 1e6]})
    with Client(host="127.0.0.1", n_workers=1, dashboard_address="127.0.0.1:0") as client:
        spread = fs.study(section, cases, executor=client.get_executor())
    assert spread.to_dict() == fs.study(section, cases).to_dict()

    # The installed package, and so its wheel, must hold the editor's page.
    command = [sys.executable, "-m", "fibersec", "app", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://\S+", server.stdout.readline())[0]
            fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
            assert all(fetch(address + name).read() for name in ("", "app.js", "plotly.min.js"))
            asked = json.dumps({"keys": section.to_dict()}).encode()
            found = json.load(fetch(address + "api/curve", asked))
            assert found["curve"]["peak"] == fs.moment_curvature(section).peak.moment
        finally:
            server.kill()
