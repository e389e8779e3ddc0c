"""The English sentence for each warning and refusal code."""

from collections.abc import Mapping
from decimal import Decimal

METHODS: dict[str, str] = {
    "pn": "PN (rectangular + normal)",
    "convolution": "Convolution",
    "welch-satterthwaite": "Welch–Satterthwaite",
    "fixed": "Fixed k",
    "geometric": "Geometric sum",
    "algebraic": "Algebraic sum (worst case)",
    "dominant": "Dominant component",
    "worst-point": "Worst point",
    "monte-carlo": "Monte Carlo",
}

WARNINGS = {
    "few-readings": (
        "Fewer than 10 readings were taken at {nominals} {unit}. "
        "Take 10 or more in each series, so that the scatter is well known."
    ),
    "few-series": ("The scatter rests on {count} series. Measure at least 3, spread over the range."),
    "uneven-series": (
        "No series was measured in {spans} {unit}. Add one in each third of the range that has none."
    ),
    "error-exceeds-U": (
        "In {spans} {unit} the certificate shows an error larger than U, so a reading near that point "
        "usually lies further than U from the true value. Correct readings for the certificate's error, "
        "or choose the worst-point method."
    ),
    "unequal-scatter": (
        "The series do not share one scatter: s runs from {smallest} to {largest} {unit}. "
        "Check the readings. If the scatter really changes over the range, use local scatter."
    ),
    "outlier": (
        "Far from the rest of the series at {nominal} {unit} (Grubbs's test), and still counted: "
        "{readings} {unit}. Check your notes, and exclude a reading only if you know a reason."
    ),
    "no-scatter": (
        "No series shows any scatter, so the pooled s is 0 and the resolution stands in for it. "
        "Check that each reading was a separate measurement."
    ),
    "low-coverage": (
        "In {spans} {unit} the method “{method}” covers as little as {covers} %, where {p} % was asked for. "
        "Choose the convolution method."
    ),
    "inconsistent-results": (
        "The results given for “{name}” differ by more than their uncertainties allow (χ² test, 5 %). "
        "Check them: their weighted mean looks more certain than it is."
    ),
    "off-centre-limits": (
        "The limits of “{name}” are not centred on zero, and only their width is counted. "
        "Correct readings for their midpoint, or give the larger limit as a half-width."
    ),
    "certificate-expired": (
        "Certificate {number} expired on {date}. Have the instrument calibrated again, "
        "and base the budget on the new certificate."
    ),
}

REFUSALS = {
    "not-json": "This is not a budget file: it is not valid JSON (line {line}, column {column}: {detail}).",
    "not-text": "This is not a budget file: it is not text in UTF-8. Save it as JSON in that encoding.",
    "too-deep": "This is not a budget file: its brackets are nested too deeply.",
    "too-large": "A budget file may hold up to {limit} MB, and this one is larger.",
    "duplicate-key": "The key “{key}” stands twice in one object. Keep one of them.",
    "unknown-key": "Unknown key “{key}”. The nearest known one is “{nearest}”.",
    "missing-key": "The key “{key}” is missing.",
    "newer-version": (
        "This file has format version {version}, and this Labcalc reads up to {known}. Upgrade Labcalc."
    ),
    "not-a-choice": "“{value}” is not known here. Choose {choices}.",
    "not-a-list": "A list in square brackets is expected here.",
    "not-an-object": "An object with keys, in curly brackets, is expected here.",
    "not-a-date": "“{value}” is not a date. Write it as year-month-day, like 2025-03-31.",
    "not-printable": "Remove the line break or control character.",
    "invalid": "{detail}.",
    "not-a-number": "“{value}” is not a number. Write digits with a decimal point, like 0.05.",
    "unreadable-number": "“{value}” is not a number. Type digits with one decimal point or comma, like 0.05.",
    "ambiguous-comma": "“{value}” could be {decimal} or {grouped}. Type it as one of these two.",
    "wrong-unit": "“{value}” ends in “{found}”, but this must be in {unit}. Convert it, and type the number.",
    "stray-unit": "“{value}” ends in “{found}”. Type the number alone.",
    "out-of-scale": (
        "“{value}” is beyond what Labcalc computes with: up to 40 digits, between 1e-40 and 1e40 in size."
    ),
    "not-whole": "{value} is not a whole number.",
    "negative": "This cannot be negative, but it is {value}. Enter its size without a sign.",
    "not-positive": "This must be greater than zero, but it is {value}.",
    "out-of-bounds": "This must lie between {low} and {high}, but it is {value}.",
    "too-many": "At most {limit} entries are allowed here.",
    "not-a-pair": "Give two numbers here: the lower, then the upper.",
    "not-rising": "The first number must be lower than the second, but they are {low} and {high}.",
    "one-of": "Give exactly one of {keys}.",
    "needs-key": "“{key}” needs “{needed}” beside it.",
    "stray-key": "“{key}” has no meaning beside “{beside}”. Remove it.",
    "wrong-distribution": "A {distribution} distribution cannot be given by “{key}”. Use {choices}.",
    "empty-spec": "Give at least one of “percent_of_reading”, “percent_of_span” and “digits”.",
    "few-results": "Give at least two results.",
    "units-differ": (
        "{unit} and {other} are not units of one quantity, so one cannot be converted to the other. "
        "Use the same unit for both, or two of one kind, like g and mg."
    ),
    "not-a-fraction": "A relative size is a plain fraction, or is in % or ppm. It cannot be in {unit}.",
    "few-points": (
        "At least two certificate points at different nominal values are needed. Add another point."
    ),
    "no-series": "At least one series of repeated readings is needed. Add a series.",
    "one-reading": "A series needs at least two readings to show a scatter. Add more readings.",
    "no-steps": "Give at least one interval with its step.",
    "repeated-limit": "Two intervals end at {limit}. Give each its own limit.",
    "beyond-steps": (
        "No step applies at {nominal}: the last interval ends at {limit}. Extend it, or add an interval."
    ),
    "not-a-point": "{value} is not a point of the certificate. Choose from {nominals}.",
    "empty-range": "{low} and {high} are one point of the certificate. Choose two different points.",
    "name-taken": "Another component is already named “{name}”. Give this one its own name.",
    "too-many-draws": (
        "{draws} draws for each of {count} ranges are more than the limit of {limit} in all. "
        "Use fewer draws or fewer ranges."
    ),
}

_SENTENCES = WARNINGS | REFUSALS


def sentence(code: str, params: Mapping[str, object]) -> str:
    text = _SENTENCES[code].format_map({name: _words(value) for name, value in params.items()})
    # A budget without a unit leaves a gap where the unit would stand.
    return text.replace("  ", " ").replace(" .", ".").replace(" ,", ",")


def span(low: Decimal, high: Decimal) -> str:
    """A range as text; a dash beside a minus sign would be misread."""
    return f"{low:f} to {high:f}".replace("-", "−") if low < 0 else f"{low:f}–{high:f}"


def _words(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, tuple):
        return span(*value)
    if isinstance(value, list):
        *first, last = map(_words, value)
        return f"{', '.join(first)} and {last}" if first else last
    return str(value)
