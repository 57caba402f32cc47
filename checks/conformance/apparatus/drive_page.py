"""Uses the page of an edition in headless Chromium, and prints what happened as JSON."""
# mypy: disable-error-code="import-not-found, import-untyped"

import json
import shutil
import statistics
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# From the start of loading to the frame after the script has run.
READY = """addEventListener("DOMContentLoaded", () => requestAnimationFrame(() =>
    setTimeout(() => (window.readyAt = performance.now()))))"""
LINES = "[...document.querySelectorAll('[data-row] .text p')].map((it) => it.textContent)"
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"

address = Path(sys.argv[1]).as_uri()
errors: list[str] = []
requests: list[str] = []
with sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
    page = browser.new_context(offline=True).new_page()
    page.on("console", lambda it: errors.append(it.text) if it.type == "error" else None)
    page.on("pageerror", lambda it: errors.append(str(it)))
    page.on("request", lambda it: requests.append(it.url) if it.url != address else None)
    page.add_init_script(READY)
    times = []
    for _ in range(5):
        page.goto(address)
        times.append(page.wait_for_function("window.readyAt").json_value())

    link = page.locator(".text a[href]").first
    link.focus()
    page.keyboard.press("Enter")
    reaches_entry = page.evaluate("document.activeElement.matches('.apparatus li')")
    page.keyboard.press("Escape")
    comes_back = link.evaluate("(it) => it === document.activeElement")

    texts = {}
    page.locator("#witnesses input:checked").uncheck()
    for box in page.locator("#witnesses input").all():
        box.press("Space")
        texts[box.get_attribute("value")] = "".join(f"{it}\n" for it in page.evaluate(LINES))
        box.press("Space")

    page.locator("#agreement summary").press("Enter")
    page.locator("#map button").first.press("ArrowRight")
    page.keyboard.press("Enter")
    compares_pair = page.locator("#witnesses input:checked").count() == 2
    page.locator("#map button:not(.hot)", has_not_text="–").first.click()
    page.set_viewport_size({"width": 375, "height": 700})
    works = {
        "Enter leads to the entry": reaches_entry,
        "Escape leads back": comes_back,
        "the map chooses a pair": compares_pair,
        "differences are highlighted": page.locator(".differs").count() > 0,
        "it fits a phone": page.evaluate(OVERFLOW) <= 0,
    }
result = {"errors": errors, "requests": requests, "texts": texts, "works": works}
print(json.dumps(result | {"milliseconds": statistics.median(times)}))
