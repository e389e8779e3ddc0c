import re

import pytest

from tests.browser.actions import press
from tests.browser.audit import TABLET, faults_of
from tests.routes import first_addresses

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_the_audit_finds_faults(page):
    page.set_content('<input><div style="width: 2000px">wide</div>')
    assert {"label at ['input']", "728 px too wide"} <= set(faults_of(page))


def test_every_page_in_polish_on_a_tablet(examples):
    """Polish has the longer words. The week by keyboard audits the pages that need work in progress."""
    page, found = examples, {}
    page.set_viewport_size(TABLET)
    press(page, "Polski")
    page.wait_for_selector("html[lang=pl]")
    # Charts are pictures of a fixed size to the page, and drawing them would take most of the time.
    # They are blocked in the browser, as `page.route` would also turn its cache off.
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    network.send("Network.setBlockedURLs", {"urls": ["*/1/*.svg*"]})
    for address in first_addresses():
        if re.search(r"\.\w+\?", address):
            continue
        response = page.request.get(address, max_redirects=0)
        # Parts of pages, files and redirections have no title.
        if response.ok and b"</title>" in response.body()[:2000]:
            page.goto(address)
            found[address.partition("?")[0]] = faults_of(page)
    assert {"/", "/budgets/1/", "/ranges/1/reading/", "/admin/budgets/certificate/1/change/"} <= set(found)
    assert "\n".join(f"{address}: {fault}" for address, faults in found.items() for fault in faults) == ""
