"""The app in a real browser, worked by mouse and keyboard. The benchmark and the screenshots use it too."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]
PATIENCE_MS = 120_000
ROOT = Path(__file__).parent.parent

expect.set_options(timeout=PATIENCE_MS)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield browser
        browser.close()


class Server:
    """``genkai app`` in ``folder``, which also holds its drafts."""

    def __init__(self, folder, *arguments, program=(sys.executable, "-m", "genkai", "app", "--no-browser")):
        self.log = Path(folder) / "server.log"
        own = {"GENKAI_DRAFTS": str(Path(folder) / ".drafts"), "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
        with self.log.open("a") as log:
            command = [*program, *map(str, arguments)]
            self.process = subprocess.Popen(
                command, cwd=folder, env=os.environ | own, stdout=subprocess.PIPE, stderr=log
            )
        self.address = self.process.stdout.readline().decode().strip()
        assert self.address, self.log.read_text(encoding="utf-8")
        self.origin = self.address.partition("/?")[0]

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()


class User:
    def __init__(self, browser, server):
        self.server, self.errors, self.requests = server, [], []
        self.page = page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("request", lambda request: self.requests.append(request.url))
        self.visit(server.address)

    def visit(self, address):
        self.page.goto(address)
        self.page.wait_for_function("window.did_handshake")

    def press(self, name):
        """A button, in the dialog if one is open."""
        self.page.locator(f"[data-do={name}]").last.click()

    def pick(self, what, name):
        """A tool, storey, tab, line or sheet."""
        self.page.locator(f'[data-{what}="{name}"]').click()
        expect(self.page.locator(f'[data-{what}="{name}"].is-on')).to_be_visible()

    def field(self, key, form=None):
        return self.page.locator((f"[data-form={form}] " if form else "") + f"[data-key={key}]").last

    def type(self, key, value, form=None):
        field = self.field(key, form).locator("input")
        field.fill(str(value))
        field.press("Enter")

    def choose(self, key, option, form=None):
        self.field(key, form).locator(".q-select__dropdown-icon").click()
        self.page.get_by_role("option", name=option, exact=True).click()
        if self.field(key, form).locator(".q-select--multiple").count():
            self.field(key, form).locator(".q-select__dropdown-icon").click()
        expect(self.page.get_by_role("listbox")).to_have_count(0)

    def pixel(self, point):
        script = """(world, [x, y]) => {
            const at = new DOMPoint(x, -y).matrixTransform(world.getScreenCTM());
            return [at.x, at.y] }"""
        return self.page.locator(".world").evaluate(script, list(point))

    @contextmanager
    def answered(self):
        """Waits until the server has answered what is done within."""
        before = self.page.locator(".board").get_attribute("data-edits")
        yield
        expect(self.page.locator(".board")).not_to_have_attribute("data-edits", before)

    def drag(self, start, end=None, key=None):
        """In the building's mm, and a little off, as a hand is. With no end, a click."""
        mouse, (x, y), (to_x, to_y) = self.page.mouse, self.pixel(start), self.pixel(end or start)
        with self.answered():
            key and self.page.keyboard.down(key)
            mouse.move(x + 2, y - 1)
            mouse.down()
            end and mouse.move(to_x - 2, to_y + 2, steps=3)
            mouse.up()
            key and self.page.keyboard.up(key)

    def keys(self, keys):
        with self.answered():
            self.page.keyboard.press(keys)

    def save_as(self, name):
        self.press("save")
        self.page.locator(".sheet input").fill(name)
        self.press("save")
        expect(self.page.locator(".header .state")).to_have_text(name)

    def sees(self, verdict):
        expect(self.page.locator(".verdict")).to_have_attribute("data-verdict", verdict)

    @property
    def margin(self):
        return self.page.locator(".verdict .figure").inner_text()

    def part(self, name):
        return self.page.locator(f'.board [data-id="{name}"]')
