"""The app in a real server, and a planner at a real browser."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PATIENCE = 90_000  # milliseconds; the first search may have to compile


def find_chromium():
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "chrome"))), None)


@contextmanager
def serving(command=(sys.executable, "-m", "layoutopt", "app", "--no-browser", "--port"), keep="", **options):
    """`command` ends with the option that takes the port. Yields the address, and kills the server outright at the end.

    Projects are kept only in `keep`, never in the user's own data folder.
    """
    options["env"] = {**options.get("env", os.environ), "LAYOUTOPT_KEEP": str(keep)}
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    server = subprocess.Popen([*command, str(port)], stdout=subprocess.DEVNULL, **options)
    address, direct = f"http://127.0.0.1:{port}", urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        for _ in range(600):
            try:
                direct.open(f"{address}/_stcore/health", timeout=5).close()
                break
            except OSError:
                assert server.poll() is None, "the server did not start"
                time.sleep(0.1)
        yield address
    finally:
        server.kill()
        server.wait()


@contextmanager
def chromium():
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)


class Planner:
    def __init__(self, browser, address, **options):
        self.address, self.requests = address, []
        self.context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}} | options)
        self.context.set_default_timeout(PATIENCE)
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.page = self.context.new_page()
        self.page.goto(address)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True).locator("visible=true")

    def click(self, name):
        self.settle()
        self.button(name).first.click()

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def settle(self):
        """Wait until the page's script has run to its end."""
        self.page.wait_for_selector('[data-testid="stApp"][data-test-script-state="notRunning"]')

    def go(self, title):
        self.page.get_by_role("link", name=title, exact=True).click()
        self.page.mouse.move(0, 400)

    def upload(self, path):
        self.page.locator("input[type=file]").first.set_input_files(path)

    def choose(self, label, option):
        self.settle()
        self.page.get_by_role("combobox", name=label).click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def room(self, text):
        """A room of the first plan, by a part of its "room: clinic"."""
        return self.page.locator(".rooms .room").filter(has=self.page.locator("title", has_text=text)).first

    def centre(self, text):
        self.room(text).scroll_into_view_if_needed()
        box = self.room(text).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def carry(self, source, target):
        self.settle()
        self.page.mouse.move(*self.centre(source))
        self.page.mouse.down()
        self.page.mouse.move(*self.centre(target), steps=4)

    def drag(self, source, target):
        self.carry(source, target)
        self.page.mouse.up()

    def download(self, label):
        with self.page.expect_download() as download:
            self.click(label)
        return download.value.path().read_bytes()
