"""The balance of P. Fotowicz, "Ocena niepewności wskazania przyrządu pomiarowego", tables 1, 2 and 5."""

from decimal import Decimal

ERRORS = {"1": "0.01", "2": "0.02", "5": "0.05", "10": "0.10", "30": "0.20"}
_LEVELS = {"1": "1.01", "2": "2.02", "5": "5.05", "10": "10.1", "30": "30.2"}
_STEPS_FROM_LEVEL = {
    "1": [0, 2, -2, 2, 4, 0, -2, 3, -4, 0],
    "2": [2, 0, -2, 0, 2, 0, -5, 0, 5, -2],
    "5": [5, 0, 1, -1, -3, 0, 1, 0, -1, -5],
    "10": [0, 0, -2, 2, -5, 4, -2, 0, 2, 0],
    "30": [2, -1, 0, 2, -5, -1, 0, 0, 5, -3],
}
READINGS = {
    nominal: [str(Decimal(_LEVELS[nominal]) + steps * Decimal("0.00001")) for steps in series]
    for nominal, series in _STEPS_FROM_LEVEL.items()
}
RANGES = ["1–2", "2–5", "5–10", "10–30", "1–30"]
PRINTED_U = ["0.073", "0.083", "0.11", "0.18", "0.17"]
PRINTED_K = ["1.96", "1.95", "1.91", "1.82", "1.93"]


def balance(**changes):
    document = {
        "kind": "indication",
        "title": "Balance",
        "unit": "g",
        "error_unit": "mg",
        "resolution": "0.01",
        "points": [{"nominal": x, "error": error, "U": "0.05", "k": "2"} for x, error in ERRORS.items()],
        "series": [{"nominal": x, "readings": list(readings)} for x, readings in READINGS.items()],
    }
    return {key: value for key, value in (document | changes).items() if value is not None}
