import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_a_new_token_works_in_the_reference_until_it_is_revoked(examples):
    page, violations = examples, []
    page.on("console", lambda line: "Content Security Policy" in line.text and violations.append(line.text))
    page.goto("/tokens/")
    page.get_by_label("Name").fill("Balance room")
    page.get_by_role("button", name="Make a token").click()
    page.get_by_role("button", name="Copy").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    secret = page.evaluate("navigator.clipboard.readText()")

    page.get_by_role("link", name="API reference").click()
    page.get_by_role("button", name="Authorize").first.click()
    dialog = page.locator(".modal-ux")
    dialog.get_by_role("textbox").fill(secret)
    dialog.get_by_role("button", name="Apply credentials").click()
    dialog.get_by_text("Close").click()
    operation = page.locator(".opblock[id$='-evaluate_budget_file']")
    operation.locator(".opblock-summary-control").click()
    operation.get_by_role("button", name="Try it out").click()
    operation.get_by_role("button", name="Execute").click()
    assert operation.locator(".live-responses-table .response .response-col_status").inner_text() == "200"
    assert not violations

    page.get_by_role("link", name="API tokens").click()
    expect(page.get_by_role("row", name="Balance room")).not_to_contain_text("Never")
    page.get_by_role("button", name="Revoke").click()
    expect(page.get_by_role("status")).to_contain_text("is revoked")
    assert page.request.get("/api/v1/me", headers={"Authorization": f"Bearer {secret}"}).status == 401
