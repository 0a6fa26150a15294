"""Drives the page that $GCBP_PAGE names in Chromium, as a user would."""

import base64
import json
import os
import shutil
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGE = Path(os.environ.get("GCBP_PAGE", ROOT / "dist" / "gcbp.html")).resolve()
SERVED = "http://localhost/gcbp.html"

PASTE = """text => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
}"""

DROP = """(target, [name, base64]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(base64), letter => letter.charCodeAt(0))], name));
    target.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


def launch(playwright, *flags):
    return playwright.chromium.launch(executable_path=shutil.which("chromium"), args=list(flags))


def tabbed(*lines):
    """What a spreadsheet puts on the clipboard for these rows, whose cells are divided by |."""
    return "".join(line.replace("|", "\t") + "\r\n" for line in lines)


class User:
    def __init__(self, browser, width=1280):
        self.context = browser.new_context(viewport={"width": width, "height": 900}, locale="en-GB", offline=True)
        self.page = self.context.new_page()
        self.requests, self.faults = [], []
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))
        self.page.goto(PAGE.as_uri())
        self.settle()

    def serve(self, html):
        """As from a web server. The browser is offline, and is handed the page when it asks."""
        self.page.route(SERVED, lambda route: route.fulfill(body=html, content_type="text/html"))
        self.page.goto(SERVED)
        self.settle()

    def settle(self):
        """Waits until the page has nothing to do, and returns its state."""
        idle = "body[data-state=ready], body[data-state=refused], body[data-state=solved]"
        return self.page.wait_for_selector(idle, timeout=60_000).get_attribute("data-state")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def paste(self, table, text):
        self.page.locator(f"#{table}-0-0").focus()
        self.page.evaluate(PASTE, text)
        return self.settle()

    def drop(self, table, name, content):
        self.page.locator(f"#{table}").evaluate(DROP, [name, base64.b64encode(content).decode()])
        self.page.locator(f"#{table} .file", has_text=name).wait_for()
        return self.settle()

    def enter(self, items, stock):
        self.press("Start empty")
        self.paste("stock", stock)
        return self.paste("items", items)

    def solve(self):
        self.page.click("#solve")
        return self.settle()

    def text(self, selector):
        return self.page.inner_text(selector)

    def report(self):
        return self.page.frame_locator("#report").locator("body").inner_text()

    def save(self, name):
        with self.page.expect_download() as download:
            self.press(name)
        return Path(download.value.path()).read_bytes()

    def answer(self):
        return json.loads(self.save("JSON"), parse_float=Fraction)
