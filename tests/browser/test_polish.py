import pytest
from playwright.sync_api import expect

from tests.browser.actions import PASSWORD, download, fill, paste, press, values
from tests.reading_output import pdf_pages

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_from_the_first_visit_to_an_english_report_in_polish(page, tmp_path):
    page.goto("/")
    press(page, "Polski")
    fill(page, {"Nazwa laboratorium": "Laboratorium Masy", "Nazwa użytkownika": "łucja"})
    fill(page, {"Hasło": PASSWORD, "Potwierdzenie hasła": PASSWORD})
    page.get_by_label("Dodaj przykładowe dane").check()
    press(page, "Utwórz konto administratora")
    press(page, "Przyrządy")
    page.goto("/ranges/1/series/new/")
    expect(page.locator("html")).to_have_attribute("lang", "pl")

    fill(page, {"Wartość nominalna": "2,5"})
    cells = page.locator("[name=readings-value]")
    paste(page, cells.first, "Odczyt\n2,501\n2,502\n2,506")
    expect(page.locator(".grid-status")).to_contain_text("Wklejone wiersze: 3. Pierwszy wiersz, „Odczyt”")
    expect(page.locator("#live")).to_contain_text("2,5030")

    # Switching would lose what was typed, so the browser asks first.
    with page.expect_event("dialog") as asked:
        page.once("dialog", lambda dialog: dialog.dismiss())
        page.get_by_role("button", name="English").click(no_wait_after=True)
    assert asked.value.type == "beforeunload"
    assert values(cells)[0] == "2,501"
    press(page, "Zapisz serię")
    expect(page.locator(".flash").first).to_have_text("Zapisano: Seria dla 2,5 g.")

    page.goto("/budgets/1/")
    expect(page.locator("#summary")).to_contain_text("0,073")
    expect(page.get_by_label("Język raportu")).to_have_value("pl")
    page.get_by_label("Język raportu").select_option("English")
    assert "0.073" in pdf_pages(download(page, "Pobierz PDF", tmp_path).read_bytes())[0]
    press(page, "English")
    expect(page.locator("#summary")).to_contain_text("0.073")
