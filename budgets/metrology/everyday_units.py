"""The units that most budgets use. Loading Pint takes a hundred times as long as computing such a budget."""

from budgets.metrology.dimensions import NAMED, NUMBER, PER_SECOND, TEMPERATURE, Dimension

_PREFIXES = {"p": -12, "n": -9, "µ": -6, "u": -6, "m": -3, "c": -2, "": 0, "k": 3, "M": 6, "G": 9}
# Each with the power of ten that it is of its coherent SI unit.
_PREFIXED = {name: (0, dimension) for name, dimension in NAMED.items() if name != "kg"}
_PREFIXED |= {"g": (-3, NAMED["kg"]), "bar": (5, NAMED["Pa"]), "Hz": (0, PER_SECOND)}

# A name's size in coherent SI, and its dimension.
UNITS: dict[str, tuple[float, Dimension]] = {
    prefix + name: (float(f"1e{shift + power}"), dimension)
    for prefix, shift in _PREFIXES.items()
    for name, (power, dimension) in _PREFIXED.items()
}
UNITS |= {"°C": (1.0, TEMPERATURE), "%": (0.01, NUMBER), "ppm": (1e-6, NUMBER)}
UNITS |= {"hPa": (100.0, NAMED["Pa"]), "min": (60.0, NAMED["s"]), "h": (3600.0, NAMED["s"])}
