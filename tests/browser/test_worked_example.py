import datetime

import pytest
from playwright.sync_api import expect

from tests.browser.actions import download, fill, paste, press, set_up
from tests.reading_output import pdf_pages, stated_U
from tests.server import labcalc
from tests.worked_example import ERRORS, PRINTED_U, READINGS

pytestmark = pytest.mark.browser


def test_from_an_empty_database_to_the_report(page, tmp_path):
    page.goto("/")
    set_up(page)

    press(page, "Add an instrument")
    fill(page, {"Inventory number": "W-01", "Name": "Analytical balance", "Quantity": "Mass"})
    fill(page, {"Unit of readings": "g", "Unit of errors": "mg", "Step or scale division": "0,01"})
    press(page, "Save instrument")

    press(page, "Add a certificate")
    last_month = datetime.date.today() - datetime.timedelta(days=30)
    fill(
        page,
        {"Certificate number": "C/17", "Issuer": "Calibration laboratory", "Calibrated on": str(last_month)},
    )
    page.get_by_label("Original file").set_input_files(
        {"name": "c.pdf", "mimeType": "application/pdf", "buffer": b"%PDF"}
    )
    table = "".join(f"{x}\t{error}\t0.05\r\n" for x, error in ERRORS.items()).replace(".", ",")
    paste(page, page.get_by_label("Nominal, g").first, table)
    page.get_by_label("U, mg").nth(1).fill("-0,05")
    press(page, "Save certificate")
    expect(page.get_by_label("U, mg").nth(1)).to_be_focused()
    expect(page.get_by_text("This cannot be negative")).to_be_visible()
    page.get_by_label("U, mg").nth(1).fill("0,05")
    press(page, "Save certificate")
    assert download(page, "Download", tmp_path).read_bytes() == b"%PDF"

    press(page, "Add a series")
    for nominal, readings in READINGS.items():
        fill(page, {"Nominal value": nominal})
        first = page.get_by_label("Reading, g").first
        if nominal == "1":
            first.focus()
            page.keyboard.type("\n".join(readings))
            expect(page.locator("#live")).to_contain_text("0.0250")
        else:
            paste(page, first, "\r\n".join(readings).replace(".", ",") + "\r\n")
        press(page, "Save series" if nominal == "30" else "Save and add another")
        expect(page.get_by_text(f"Series at {nominal} g is saved")).to_be_visible()

    press(page, "Make the budget")
    press(page, "Save and compute")
    expect(page.locator("#summary .key")).to_have_text(PRINTED_U)
    page.wait_for_function("() => [...document.images].every(image => image.naturalWidth > 0)")

    report = download(page, "Download PDF", tmp_path)
    assert report.name == "UB-0001 W-01.pdf"
    assert stated_U(pdf_pages(report.read_bytes())[0]) == PRINTED_U
    assert (
        stated_U(labcalc(tmp_path, "evaluate", download(page, "Budget file", tmp_path)).stdout) == PRINTED_U
    )
