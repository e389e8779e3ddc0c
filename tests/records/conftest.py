import pytest

from tests.records.steps import issued, person, signed_in


@pytest.fixture
def reviewer(technician):
    return person("reviewer")


@pytest.fixture
def review(reviewer):
    return signed_in(reviewer)


@pytest.fixture
def quick_pdf(monkeypatch):
    """Typesetting takes a second, and most tests ask only that the bytes are kept."""
    monkeypatch.setattr("budgets.services.approval.render_pdf", lambda *given, **_: repr(given[2]).encode())


@pytest.fixture
def revision(budget, technician, reviewer, quick_pdf):
    return issued(budget, technician, reviewer)
