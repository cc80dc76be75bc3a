"""The editor, started as a user starts it and driven in Chromium."""

import re
import shutil
import statistics
import subprocess
import sys
from contextlib import contextmanager

from validation.common import FIGURES, ROOT, environment

_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# From the keystroke to the frame after the section and its curve were redrawn.
_TIMED_EDIT = """([id, value]) => new Promise((done) => {
  const [field, start] = [document.getElementById(id), performance.now()];
  const stop = () => done(performance.now() - start);
  const painted = () => requestAnimationFrame(() => setTimeout(stop));
  document.addEventListener("redrawn", painted, { once: true });
  field.value = value;
  field.dispatchEvent(new Event("input"));
})"""
SPACING = "form-confinement[0].spacing"


def chromium_path() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "chrome"))), None)


@contextmanager
def served(*arguments, python=sys.executable, **options):
    """Gives its address."""
    command = [python, "-m", "fibersec", "app", *map(str, arguments), "--port", "0", "--no-browser"]
    options = {"env": environment()} | options
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            yield re.search(r"http://\S+", server.stdout.readline())[0]
        finally:
            server.kill()


@contextmanager
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=chromium_path(), args=_QUIET)
        yield chromium
        chromium.close()


def field(page, name):
    return page.locator(f'[id="{name}"]')


def settle(page) -> None:
    """Until all that is shown answers to the last edit. A first run compiles meanwhile."""
    busy = ".waiting:not([hidden] *)"
    done = f"document.querySelector('#diagram svg') && !document.querySelector('{busy}')"
    page.wait_for_function(f"() => {done}", timeout=180_000)


def opened(chromium, address, width=1440, height=900):
    page = chromium.new_context(viewport={"width": width, "height": height}).new_page()
    page.goto(address)
    settle(page)
    return page


def edit_times(rival, rounds=25) -> tuple[float, float]:
    """Median seconds from an edit to its picture, and of `rival`, taking turns."""
    from validation.scaling import seconds

    with served(ROOT / "sections" / "tied-square.toml") as address, browser() as chromium:
        page, times = opened(chromium, address), []
        field(page, "load-axial").fill("2000")
        for turn in range(rounds):
            settle(page)
            page.wait_for_timeout(200)
            theirs = seconds(rival)
            times.append((page.evaluate(_TIMED_EDIT, [SPACING, 60 + 3 * turn]) / 1e3, theirs))
    return tuple(map(statistics.median, zip(*times, strict=True)))


def screenshot() -> None:
    """The README's."""
    with served(ROOT / "sections" / "tied-square.toml") as address, browser() as chromium:
        page = opened(chromium, address, 1440, 860)
        for name, value in {"load-axial": "4000", SPACING: "200"}.items():
            field(page, name).fill(value)
        settle(page)
        page.click("#pin")
        field(page, SPACING).fill("75")
        field(page, "point").fill("60")
        settle(page)
        page.wait_for_timeout(500)
        page.screenshot(path=FIGURES / "editor.png")
