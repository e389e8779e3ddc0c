import pytest
from playwright.sync_api import expect

from tests.browser.actions import download, fill, press, values
from tests.reading_output import pdf_pages

pytestmark = pytest.mark.browser


def row(page, symbol):
    return page.get_by_role("region", name=f"Input {symbol}", exact=True)


def know(page, symbol, kind, **fields):
    own = row(page, symbol)
    own.get_by_label("What I know").last.select_option(label=kind)
    for label, text in fields.items():
        own.get_by_label(label, exact=True).last.fill(text)
    return own


def choose(select, text):
    select.select_option(select.locator("option", has_text=text).first.get_attribute("value"))


@pytest.fixture
def editor(examples):
    press(examples, "Budgets")
    press(examples, "New budget")
    press(examples, "Start with an empty editor")
    return examples


def test_a_weighing_from_stored_records(editor, tmp_path):
    page = editor
    fill(page, {"Title": "Single weighing", "Equations": "m = I + rep + err"})
    expect(page.locator("#typeset")).to_have_text("m = I + rep + err")

    know(page, "I", "A display step", Value="5,00012", Unit="g", Step="0,00001")
    know(page, "rep", "The pooled s of stored series", Value="0").get_by_label("EX-001: 5 g").check()
    err = know(page, "err", "A point of a stored certificate", Value="0")
    choose(err.get_by_label("Certificate and point"), ": 5 g")
    choose(err.get_by_label("Take from it"), "The error as limits")
    err.get_by_role("button", name="Add another component").click()
    expect(err.get_by_label("What I know")).to_have_count(2)
    know(page, "err", "A point of a stored certificate")
    expect(err.get_by_label("Certificate and point")).to_have_count(2)
    choose(err.get_by_label("Certificate and point").last, ": 5 g")

    # u_c² = 0.01²/12 + 0.0263² + 0.05²/3 + 0.025² mg², so u_c = 0.0464 mg, ν_eff = 87 and k = 1.99.
    stated = "m = (5.000120 ± 0.000092) g"
    expect(page.locator("#preview")).to_contain_text(stated)
    press(page, "Save and compute")
    expect(page.locator(".stated")).to_contain_text(stated)
    expect(page.locator("#part .origin a")).to_have_count(3)
    page.wait_for_function("() => [...document.images].every(image => image.naturalWidth > 0)")

    pages = pdf_pages(download(page, "Download PDF", tmp_path).read_bytes())
    assert "(5.000120 ± 0.000092) g" in pages[0]
    assert "Certificate EX-001/" in pages[0]
    page.locator("#part .origin a").first.click()
    expect(page.get_by_role("heading", name="Series at 5 g")).to_be_visible()


@pytest.mark.slow
def test_mistakes_are_told_beside_their_fields_and_nothing_typed_is_lost(editor):
    page, equations = editor, editor.get_by_label("Equations")
    fill(page, {"Title": "Mistakes", "Equations": "y = a + b + c"})
    for symbol in "abc":
        know(page, symbol, "A standard uncertainty", Value="1", Unit="g", **{"Standard uncertainty u": "0,1"})
    expect(page.locator("#preview")).to_contain_text("y = (3.00 ± 0.34) g")

    equations.fill("y = a + * b")
    expect(page.locator("#id_equations_error")).to_contain_text("“*” cannot stand here")
    expect(page.locator("#typeset mark")).to_have_text("*")
    expect(page.locator("#preview")).not_to_contain_text("±")
    equations.fill("y = a + b")
    expect(row(page, "c")).to_be_hidden()
    equations.fill("y = a + b + c")

    row(page, "c").get_by_label("Unit", exact=True).fill("mm")
    expect(page.locator("#id_equations_error")).to_contain_text("the dimensions in “a + b + c” differ")
    expect(row(page, "c").get_by_label("Unit", exact=True)).to_be_focused()
    row(page, "c").get_by_label("Unit", exact=True).fill("g")

    cells = page.locator(".grid input")
    typed = ["a", "b", "0,9", "a", "c", "0,9", "b", "c", "-0,9"]
    for index, text in enumerate(typed):
        cells.nth(index).fill(text)
    expect(page.locator("#id_correlations_error")).to_contain_text("cannot all hold at once")
    with page.expect_navigation():
        press(page, "Save and compute")
    expect(page.locator("#id_correlations_error")).to_contain_text("cannot all hold at once")
    assert values(cells)[:9] == typed
    assert values(page.get_by_label("Standard uncertainty u")) == ["0,1"] * 3

    cells.nth(8).fill("0,9")
    # u_c² = 0.01 · (3 + 6 · 0.9)
    expect(page.locator("#preview")).to_contain_text("y = (3.00 ± 0.57) g")


def test_typing_goes_on_undisturbed_while_results_arrive(editor):
    editor.goto("/budgets/new/model/tolerances/")
    description = row(editor, "a").get_by_label("What it is")
    description.fill("")
    description.press_sequentially("slowly", delay=400)
    expect(description).to_have_value("slowly")
    row(editor, "a").get_by_role("button", name="Add another component").click()
    expect(row(editor, "a").get_by_label("What I know")).to_have_count(2)
    row(editor, "a").get_by_label("Remove this component").last.click()
    expect(editor.locator("#preview")).to_contain_text("gap = (0.40 ± 0.23) mm")


def test_the_interval_of_a_single_measurement(examples):
    examples.goto("/budgets/new/interval/")
    examples.get_by_label("A known U").check()
    examples.get_by_label("A converter's code").check()
    expect(examples.get_by_label("Errors, one to a line")).to_be_hidden()
    for name, text in {
        "title": "Converter",
        "unit": "mV",
        "U": "4,2",
        "code": "245",
        "bits": "8",
        "span": "1024",
    }.items():
        examples.locator(f"[name={name}]").fill(text)
    press(examples, "Save and compute")
    expect(examples.locator(".stated")).to_have_text("[977.8, 986.2] mV")
    examples.wait_for_function("() => [...document.images].every(image => image.naturalWidth > 0)")


def test_figures_outlast_a_change_of_kind_and_can_follow_a_new_name(editor):
    editor.get_by_label("Equations").fill("y = wid")
    own = know(editor, "wid", "A standard uncertainty", Value="1", **{"Standard uncertainty u": "0,1"})
    know(editor, "wid", "A display step", Step="5")
    know(editor, "wid", "A standard uncertainty")
    expect(own.get_by_label("Standard uncertainty u")).to_have_value("0,1")
    editor.get_by_label("Equations").fill("y = 2*width")
    press(editor, "Move wid to width")
    expect(editor.locator("#preview")).to_contain_text("y = 2.00 ± 0.39")
