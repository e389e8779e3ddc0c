"""The English sentence for each warning and refusal code."""

from collections.abc import Mapping
from decimal import Decimal

from budgets.metrology.messages.imports import IMPORTS
from budgets.metrology.messages.model_refusals import MODEL_REFUSALS
from budgets.metrology.messages.refusals import REFUSALS
from budgets.metrology.messages.warnings import NOTES, WARNINGS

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

SHAPES: dict[str, str] = {
    "normal": "normal",
    "student-t": "Student t",
    "rectangular": "rectangular",
    "triangular": "triangular",
    "trapezoidal": "trapezoidal",
    "u-shaped": "U-shaped",
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SENTENCES = WARNINGS | NOTES | REFUSALS | MODEL_REFUSALS | IMPORTS


def sentence(code: str, params: Mapping[str, object]) -> str:
    text = _SENTENCES[code].format_map({name: _words(value) for name, value in params.items()})
    # A budget without a unit leaves a gap where the unit would stand.
    return text.replace("  ", " ").replace(" .", ".").replace(" ,", ",")


def written(value: Decimal) -> str:
    """All its digits, with a power of ten in place of a long run of zeros that only mark the place."""
    power, place = value.adjusted(), int(value.as_tuple().exponent)
    if value and (power < -7 or place > 5):
        digits = f"{value:E}".partition("E")[0]
        return f"{digits}×10{str(power).translate(_RAISED)}".replace("-", "−")
    return f"{value:f}".replace("-", "−")


def span(low: Decimal, high: Decimal) -> str:
    """A range as text; a dash beside a minus sign or a power of ten would be misread."""
    first, last = written(low), written(high)
    return f"{first} to {last}" if low < 0 or "×" in first + last else f"{first}–{last}"


def _words(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    if isinstance(value, tuple):
        return span(*value)
    if isinstance(value, list):
        *first, last = map(_words, value)
        return f"{', '.join(first)} and {last}" if first else last
    return str(value)
