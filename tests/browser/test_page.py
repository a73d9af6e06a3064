"""Opens the HTML form of a proof in headless Chromium. SUBSUMER names the command."""

import os
import shutil
import subprocess

import pytest
from playwright.sync_api import expect, sync_playwright

LONG = """.decl step(n: number, note: symbol)
step(0, "<img src=x onerror=alert(1)></script>").
/// NEXT: one more.
step(n + 1, note) :- step(n, note), n < 9999.
"""


@pytest.fixture(scope="module")
def proof(tmp_path_factory):
    folder = tmp_path_factory.mktemp("page")
    (folder / "long.dl").write_text(LONG)
    command = [os.environ["SUBSUMER"], "why", "--program", "long.dl", "step(9999, _)"]
    subprocess.run([*command, "-o", "proof.html"], cwd=folder, check=True)
    return (folder / "proof.html").as_uri()


@pytest.fixture
def page(proof):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page()
        events = []
        page.on("request", lambda request: events.append(request.url))
        page.on("pageerror", lambda error: events.append(str(error)))
        page.on("dialog", lambda dialog: events.append(dialog.message))
        page.goto(proof)
        yield page
        assert events == [proof]


def chosen(page):
    return page.locator('[aria-selected="true"]')


def test_text_stays_text_and_the_rule_stands_beside_a_step(page):
    expect(chosen(page)).to_contain_text("<img src=x onerror=alert(1)></script>")
    expect(page.locator("img")).to_have_count(0)
    expect(page.locator("#detail")).to_contain_text("step(n + 1, note) :- step(n, note)")


def test_the_keyboard_moves_and_folds(page):
    page.keyboard.press("ArrowDown")
    expect(chosen(page)).to_contain_text("step(9998,")
    page.keyboard.press("ArrowLeft")
    expect(page.get_by_role("treeitem")).to_have_count(2)
    page.keyboard.press("*")
    page.keyboard.press("End")
    expect(chosen(page)).to_contain_text("long.dl:2")
    assert page.get_by_role("treeitem").count() < 100


def test_a_search_opens_the_way_to_its_match(page):
    page.keyboard.press("/")
    page.keyboard.type("step(42,")
    expect(page.locator("#found")).to_have_text("1 of 1")
    expect(chosen(page)).to_be_in_viewport()
    expect(chosen(page)).to_contain_text("step(42,")


def test_dark_mode_has_light_text(page):
    colour = "getComputedStyle(document.querySelector('.text')).color"
    assert page.evaluate(colour) == "rgb(0, 0, 0)"
    page.emulate_media(color_scheme="dark")
    assert page.evaluate(colour) == "rgb(255, 255, 255)"
