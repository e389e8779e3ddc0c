"""What any page must meet: axe-core's rules, and a tablet's width."""

from axe_playwright_python.sync_playwright import Axe

TABLET = {"width": 768, "height": 1024}
# Preloading would copy style sheets into the page, against its content security policy.
_OPTIONS = {"resultTypes": ["violations"], "preload": False}


def faults_of(page):
    found = [
        f"{rule['id']} at {node['target']}"
        for rule in Axe().run(page, options=_OPTIONS).response["violations"]
        for node in rule["nodes"]
    ]
    if excess := page.evaluate("document.documentElement.scrollWidth - document.documentElement.clientWidth"):
        found.append(f"{excess} px too wide")
    return found
