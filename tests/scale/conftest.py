from tests.records.conftest import quick_pdf, review, reviewer, revision  # noqa: F401
