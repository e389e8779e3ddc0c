"""Factors between units of differences. A unit that Pint does not know works as a label."""

import re
import unicodedata
from decimal import Decimal
from functools import cache, lru_cache
from typing import Any

from budgets.metrology.notices import refusal

_SPELLINGS = {
    "℃": "°C",
    "℉": "°F",
    "º": "°",
    "˚": "°",
    "° ": "°",
    "μ": "µ",
    "⋅": "·",
    "′": "arcmin",
    "″": "arcsec",
}
# Pint reads Nm as a yarn count, and its rpm holds a factor of 2π.
_MEANINGS = [(re.compile(r"^([mckµ]?N)m$"), r"\1*m"), (re.compile(r"\brpm\b"), "(1/min)")]
_LOGARITHMIC = re.compile(r"dB|bel\b|\bNp\b|neper|\boct|decade")
# Pint evaluates what it is given, so it only gets names with small powers, joined by * and /.
_FACTOR = r"\(?(?:1|[A-Za-zµΩÅ°%‰][A-Za-z0-9_µΩ]*(?:(?:\^|\*\*)-?[1-9]|⁻?[¹²³⁴])?)\)?"
_PRODUCT = re.compile(rf"{_FACTOR}(?:(?: ?[*/·] ?| ){_FACTOR})*")


def factor(source: str, target: str) -> Decimal:
    """What a difference of 1 `source` is in `target`: 0.1 °C is 0.1 K, never 273.25 K."""
    first, second = _spelled(source), _spelled(target)
    if first == second:
        return Decimal(1)
    a, b = _in_root_units(first), _in_root_units(second)
    if a is None or b is None or a[1] != b[1]:
        raise refusal("units-differ", unit=source or "1", other=target or "1")
    return Decimal(f"{a[0] / b[0]:.15g}")


def _spelled(unit: str) -> str:
    unit = unicodedata.normalize("NFC", unit.strip())
    for variant, usual in _SPELLINGS.items():
        unit = unit.replace(variant, usual)
    return unit


@lru_cache(maxsize=256)
def _in_root_units(unit: str) -> tuple[float, Any] | None:
    """Root units keep the radian, so an angle is not taken for a percentage."""
    if unit and (not _PRODUCT.fullmatch(unit) or _LOGARITHMIC.search(unit)):
        return None
    for pattern, meaning in _MEANINGS:
        unit = pattern.sub(meaning, unit)
    registry = _registry()
    try:
        size, root = registry.get_root_units(registry.parse_units(unit))
    except Exception:  # Pint's parser raises many unrelated types for text that is no unit.
        return None
    return (float(size), root) if 1e-40 < size < 1e40 else None


@cache
def _registry() -> Any:
    import pint  # Slow to load, and not needed where both units are the same.

    return pint.UnitRegistry()
