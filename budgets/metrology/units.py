"""Units as sizes of a step. Pint knows the names; one that it does not know works as a label."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from budgets.metrology import everyday_units
from budgets.metrology.decimals import exact
from budgets.metrology.dimensions import DECIBEL, NUMBER, TEMPERATURE, Dimension
from budgets.metrology.messages import phrase
from budgets.metrology.notices import refusal

# Where each temperature scale has its zero, in kelvin.
ZEROS = {"K": 0.0, "°C": 273.15, "°F": 459.67 / 1.8}

_SPELLINGS = {
    "℃": "°C",
    "℉": "°F",
    "º": "°",
    "˚": "°",
    "° ": "°",
    "μ": "µ",
    "∆": "Δ",
    "Ohm": "Ω",
    "'": "arcmin",
    '"': "arcsec",
    "′": "arcmin",
    "″": "arcsec",
}
# Pint reads Nm as a yarn count and Pas as several pascals, and its rpm holds a factor of 2π.
_MEANINGS = [
    (r"\b([mckµ]?N)m\b", r"(\1*m)"),
    (r"Pas\b", "Pa*s"),
    (r"\brpm\b", "(1/min)"),
    (r"\bppb\b", "(nm/m)"),
]
_MEANINGS.append((r"\b([a-zµ]?[VA]) ?[AD]C\b", r"\1"))
_MEANINGS += [(r"^Volts?( [AD]C)?$", "V"), (r"^Amps?( [AD]C)?$", "A")]
_MEANINGS.append((r"\brps\b", "(1/s)"))
_LABELS = re.compile(r"[%‰].+|RH|pH|Np|neper|oct|octave|decade|.*bel")
_POWERS = str.maketrans({"⁻": "-", "¹": "1", "²": "2", "³": "3", "⁴": "4", "^": None, "*": None})
_TOKEN = re.compile(
    r"\s*(?:(?P<sign>[*/·⋅(])|(?P<name>1|\)|[A-Za-zµΩÅ°%‰Δ][A-Za-z0-9_µΩ°]*)"
    r"(?P<power>(?:\^|\*\*)-?\d(?:\.\d)?|-\d|⁻?[¹²³⁴])?)"
)
_ROOTS = {"gram": "kg", "meter": "m", "second": "s", "ampere": "A", "kelvin": "K", "mole": "mol"}
_ROOTS |= {"candela": "cd", "radian": "rad"}


@dataclass(frozen=True)
class Unit:
    """`size` is one step in coherent SI. `scale` is set if a value in this unit may be a temperature."""

    size: float
    dimension: Dimension
    scale: str | None = None

    @property
    def zero(self) -> float:
        return ZEROS[self.scale or "K"]


def factor(source: str, target: str) -> Decimal:
    """What a difference of 1 `source` is in `target`: 0.1 °C is 0.1 K, never 273.25 K."""
    if _spelled(source) == _spelled(target):
        return Decimal(1)
    first, second = unit_named(source), unit_named(target)
    if first.dimension != second.dimension:
        if unknown := [*first.dimension.labels, *second.dimension.labels]:
            raise refusal("unknown-unit", unknown=unknown[0], unit=source or "1", other=target or "1")
        none = phrase("a pure number")
        raise refusal("units-differ", unit=source or none, other=target or none)
    return Decimal(f"{first.size / second.size:.15g}")


def convert(value: Decimal, source: str, target: str) -> Decimal:
    """A reading in another unit: 20 °C is 293.15 K."""
    scale = factor(source, target)
    if source == target:
        return value
    first, second = unit_named(source), unit_named(target)
    shift = (first.zero - second.zero) / second.size if first.scale and second.scale else 0
    with exact():
        return (value * scale + Decimal(f"{shift:.14g}")).normalize()


def of_differences(unit: str) -> str:
    """The unit, marked so that a value in it cannot be taken for a temperature."""
    return f"Δ{unit}" if unit_named(unit).scale else unit


@lru_cache(maxsize=1024)
def unit_named(text: str) -> Unit:
    spelled = product = _spelled(text)
    for pattern, meaning in _MEANINGS:
        product = re.sub(pattern, meaning, product)
    tokens = list(_TOKEN.finditer(product))
    if "".join(token[0] for token in tokens) == product and (unit := _product(tokens)):
        return unit
    return _label(spelled)


def _spelled(unit: str) -> str:
    unit = unicodedata.normalize("NFC", unit.strip())
    for variant, usual in _SPELLINGS.items():
        unit = unit.replace(variant, usual)
    return unit


def _product(tokens: list[re.Match[str]]) -> Unit | None:
    """Pint gets single names only: it would evaluate m^9^9^9, and fail on a label among known units."""
    if len(tokens) == 1 and tokens[0]["name"] not in (None, ")") and not tokens[0]["power"]:
        return _single(tokens[0]["name"])
    so_far, sign = Unit(1.0, NUMBER), 1
    outer: list[tuple[Unit, int]] = []
    for token in tokens:
        if token["sign"] == "(":
            outer.append((so_far, sign))
            so_far, sign = Unit(1.0, NUMBER), 1
        elif token["sign"]:
            # In J/mol K and W/m·K, all that follows the stroke is under it.
            sign = {"/": -1, "*": 1}.get(token["sign"], sign)
        elif token["name"] == ")" and not outer:
            return None
        else:
            if token["name"] == ")":
                part, (so_far, sign) = so_far, outer.pop()
            else:
                part = _single(token["name"])
            power = sign * Fraction((token["power"] or "1").translate(_POWERS))
            if not 1e-30 < part.size < 1e30:
                return None
            so_far = Unit(so_far.size * part.size ** float(power), so_far.dimension * part.dimension**power)
    return so_far if not outer and 1e-60 < so_far.size < 1e60 else None


def _single(name: str) -> Unit:
    if name == "1":
        return Unit(1.0, NUMBER)
    if name.startswith("dB"):
        return Unit(1.0, DECIBEL)
    if name.startswith("Δ") and (base := _known(name[1:])):
        return Unit(base.size, base.dimension)
    if unit := _known(name):
        return unit
    if name[-1] in "234" and (base := _known(name[:-1])):
        return Unit(base.size ** int(name[-1]), base.dimension ** int(name[-1]))
    return _label(name)


def _label(text: str) -> Unit:
    return Unit(1.0, Dimension.of([(text, 1)]))


def _known(name: str) -> Unit | None:
    if not name or _LABELS.fullmatch(name):
        return None
    if everyday := everyday_units.UNITS.get(name):
        size, dimension = everyday
        return Unit(size, dimension, (name if name in ZEROS else "K") if dimension == TEMPERATURE else None)
    return from_pint(name)


def from_pint(name: str) -> Unit | None:
    registry = _registry()
    try:
        unit = registry.parse_units(name)
        size, root = registry.get_root_units(unit)
    except Exception:  # Pint's parser raises many unrelated types for text that is no unit.
        return None
    powers = {
        each: Fraction(power) for each, power in registry.Quantity(1, root).unit_items() if each != "count"
    }
    dimension = Dimension.of((_ROOTS.get(each, each), power) for each, power in powers.items())
    scale = None
    if dimension == TEMPERATURE and "delta" not in str(unit):
        scale = {"degree_Celsius": "°C", "degree_Fahrenheit": "°F"}.get(str(unit), "K")
    size = float(f"{size * 1e-3 ** float(powers.get('gram', 0)):.15g}") if "gram" in powers else float(size)
    return Unit(size, dimension, scale) if size > 0 else None


@cache
def _registry() -> Any:
    import pint  # Slow to load, and not needed for everyday units.

    return pint.UnitRegistry()
