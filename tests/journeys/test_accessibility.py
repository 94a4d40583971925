"""Every page in the URL table, at the width of a tablet: axe, overflow and the keyboard."""

from itertools import chain
from urllib.parse import urlsplit

import pytest
from django.urls import Resolver404, resolve
from playwright.sync_api import expect

from tests.demo import serve_demo
from tests.journeys.keyboard import keyboard_faults, watch_keyboard
from tests.journeys.server import serve, wait_for
from tests.journeys.steps import accessibility_faults, sign_in
from tests.journeys.tour import Tour
from tests.labcal.test_every_route import TABLE
from tests.mail_server import SENDER, free_port, receiving_mail
from tests.receiver import receiving

ROUTES = {name for name, methods in TABLE.items() if "GET" in methods and not name.startswith("api:")}
# Files, and parts that a page fetches. The test asks for each, to see that it is so.
NOT_PAGES = {
    *("health", "still-here", "file", "signing-certificates", "procedure-yaml"),
    *("budget-xlsx", "budget-yaml", "budget-json", "session-report", "review-preview"),
    *("instrument-coefficients-cal", "instrument-coefficients-xml", "standard-impact-export"),
    *("certificate-pdf", "certificate-dcc", "portal-pdf", "portal-dcc"),
    *("session-cell-history", "session-monte-carlo", "certificate-progress", "standard-impact-part"),
}
# Editors and Monte Carlo fill their part of a page after it has loaded.
COUNT_FETCHES = """
    window.fetching = 0;
    const plainFetch = fetch;
    window.fetch = (...request) => {
        fetching++;
        return plainFetch(...request).finally(() => setTimeout(() => fetching--, 50));
    };
"""


def wait_until_filled(page):
    wait_for(lambda: page.evaluate("!fetching && !document.querySelector('.htmx-request')"), page.url)


def route_of(page):
    try:
        return resolve(urlsplit(page.url).path).view_name
    except Resolver404:
        return ""


@pytest.fixture
def new_tablet(new_page):
    def make():
        page = watch_keyboard(new_page())
        page.add_init_script(COUNT_FETCHES)
        page.set_viewport_size({"width": 768, "height": 1024})
        return page

    return make


@pytest.fixture
def tour(tmp_path, new_tablet):
    port = free_port()
    variables = {"EMAIL_URL": f"smtp://127.0.0.1:{port}", "LABCAL_MAIL_FROM": SENDER}
    with (
        receiving_mail(port),
        serve_demo(tmp_path, LABCAL_WEBHOOK_NETWORKS="127.0.0.1", **variables) as server,
    ):
        yield Tour(server, new_tablet)


def first_page(folder, new_tablet):
    folder.mkdir()
    with serve(folder, "--no-worker") as server:
        page = new_tablet()
        page.goto(server.address)
        yield page


def test_every_page_passes_axe_fits_a_tablet_and_works_by_keyboard(tour, new_tablet, tmp_path):
    visited, headers, faults = set(), set(), []

    def the_rest():
        for name in sorted(ROUTES - NOT_PAGES - visited):
            yield tour.open(tour.manager, name)

    with receiving() as receiver:
        for page in chain(first_page(tmp_path / "empty", new_tablet), tour.walks(receiver.url), the_rest()):
            wait_until_filled(page)
            visited.add(route_of(page))
            # The header is the same on most pages, and Tab goes through each kind once.
            header = page.locator("body > header").text_content()
            faults += accessibility_faults(page)
            faults += keyboard_faults(page, "body > main" if header in headers else "body")
            headers.add(header)
    for name in sorted(ROUTES - visited):
        reply = tour.fetch(name)
        if not reply.ok or b"<!doctype html" in reply.body()[:200].lower():
            faults.append(f"{name} was not visited, and answers {reply.status} with a page")
    assert not faults, "\n".join(faults)
    assert ROUTES - visited == NOT_PAGES


@pytest.mark.parametrize(
    ("markup", "fault"),
    [
        ("<button tabindex=-1>Save</button>", "Tab misses"),
        ("<a href=/ style='outline: none'>Back</a>", "no visible focus"),
        ("<input onkeydown='return false'><input>", "Tab is trapped"),
        ("<p onclick='print()'>Print</p>", "only a click"),
        ("<p style='cursor: pointer'>Open</p>", "only a click"),
        ("<p id=go>Go</p><script>go.addEventListener('click', print)</script>", "only a click"),
    ],
)
def test_the_keyboard_check_finds(markup, fault, new_tablet):
    page = new_tablet()
    page.goto(f"data:text/html,<input type=date>{markup}")
    [found] = keyboard_faults(page)
    assert fault in found


def test_the_menu_opens_and_closes_by_keyboard(demo, new_page):
    page = sign_in(new_page(), demo, "technician")
    item = page.get_by_role("link", name="Audit trail")
    for leave in ("Escape", "Shift+Tab+Tab"):
        page.locator(".menu summary").press("Enter")
        page.keyboard.press("Tab")
        expect(item).to_be_focused()
        page.keyboard.press(leave)
        expect(item).to_be_hidden()
