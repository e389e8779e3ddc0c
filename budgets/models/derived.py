"""Two columns that the database itself keeps true, so that lists can filter and sort by an index.

Triggers do it, which no way of writing can pass by: not `update()`, a bulk insert, or SQL from outside.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Source:
    """A table on whose `columns` a derived one depends. `affected` gives the ids that {row} bears on."""

    table: str
    columns: str
    affected: str


@dataclass(frozen=True)
class Derived:
    table: str
    column: str
    value: str
    sources: tuple[Source, ...]


def _resting_on(condition: str) -> str:
    return f"""
        SELECT s.budget_id FROM budgets_basis b JOIN budgets_submission s ON s.id = b.submission_id
        WHERE {condition}"""


_DUE_DATE = Derived(
    "budgets_instrument",
    "derived_due_on",
    """COALESCE((
        SELECT c.valid_until FROM budgets_certificate c
        WHERE c.instrument_id = budgets_instrument.id AND NOT c.retired
        ORDER BY c.calibrated_on DESC, c.id DESC LIMIT 1
    ), due_on)""",
    (
        Source(
            "budgets_certificate", "instrument_id, retired, calibrated_on, valid_until", "{row}.instrument_id"
        ),
    ),
)

# `services.out_of_date.causes_for` in SQL. Expiry comes with no write, so this is a day and not a flag.
_GOOD_UNTIL = Derived(
    "budgets_budget",
    "derived_good_until",
    """(
        SELECT MIN(CASE
            WHEN b.version < COALESCE(
                c.figures_version, s.figures_version, u.figures_version, r.figures_version, i.figures_version
            ) OR c.retired OR s.retired OR u.retired OR c.id IS NOT NULL AND EXISTS (
                SELECT 1 FROM budgets_certificate n
                WHERE n.instrument_id = c.instrument_id AND NOT n.retired
                AND (n.calibrated_on, n.id) > (c.calibrated_on, c.id) AND EXISTS (
                    SELECT 1 FROM budgets_point p
                    WHERE p.certificate_id = n.id AND p.measuring_range_id = r.id AND p.state = 'as-left'
                )
            ) THEN '0001-01-01' ELSE c.valid_until
        END)
        FROM budgets_basis b
        LEFT JOIN budgets_certificate c ON c.id = b.certificate_id
        LEFT JOIN budgets_series s ON s.id = b.series_id
        LEFT JOIN budgets_budget u ON u.id = b.budget_id
        LEFT JOIN budgets_measuringrange r ON r.id = b.measuring_range_id
        LEFT JOIN budgets_instrument i ON i.id = b.instrument_id
        WHERE b.submission_id = (
            SELECT v.submission_id FROM budgets_revision v
            WHERE v.budget_id = budgets_budget.id ORDER BY v.number DESC LIMIT 1
        )
    )""",
    (
        Source("budgets_revision", "budget_id, submission_id, number", "{row}.budget_id"),
        Source(
            "budgets_basis",
            "",
            "SELECT budget_id FROM budgets_revision WHERE submission_id = {row}.submission_id",
        ),
        Source(
            "budgets_certificate",
            "instrument_id, figures_version, retired, calibrated_on, valid_until",
            _resting_on("""b.certificate_id = {row}.id OR b.measuring_range_id IN (
                SELECT measuring_range_id FROM budgets_point WHERE certificate_id = {row}.id)"""),
        ),
        Source(
            "budgets_point",
            "certificate_id, measuring_range_id, state",
            _resting_on("b.measuring_range_id = {row}.measuring_range_id"),
        ),
        Source("budgets_series", "figures_version, retired", _resting_on("b.series_id = {row}.id")),
        Source("budgets_budget", "figures_version, retired", _resting_on("b.budget_id = {row}.id")),
        Source("budgets_measuringrange", "figures_version", _resting_on("b.measuring_range_id = {row}.id")),
        Source("budgets_instrument", "figures_version", _resting_on("b.instrument_id = {row}.id")),
    ),
)

DERIVED = (_DUE_DATE, _GOOD_UNTIL)
