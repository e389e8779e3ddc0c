"""A model's results in the units that are wanted for them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from budgets.metrology import units
from budgets.metrology.budget_file import ModelBudget
from budgets.metrology.dimensions import DECIBEL, NUMBER, PER_SECOND
from budgets.metrology.equations import Equation
from budgets.metrology.equations.parsing import mistake
from budgets.metrology.model import temperatures
from budgets.metrology.model.dimension_rules import fits, in_words
from budgets.metrology.model.first_order import LARGEST, FirstOrder
from budgets.metrology.model.inputs import Quantity
from budgets.metrology.model.term import Term
from budgets.metrology.notices import Notice, Refusal, refusal


@dataclass(frozen=True)
class Measurand:
    """A result in its unit is (SI value + `offset`) / `size`. Sensitivities are by the input's index."""

    equation: Equation
    unit: str
    size: float
    offset: float
    value: float
    noise: float
    sensitivities: dict[int, float]
    is_degrees: bool

    @property
    def symbol(self) -> str:
        return self.equation.result


def measurand_of(
    budget: ModelBudget, equation: Equation, model: FirstOrder, inputs: Sequence[Quantity]
) -> Measurand:
    symbol, term = equation.result, model.terms[equation.result]
    used = [inputs[index] for index in sorted(term.slopes)]
    name = budget.output_units.get(symbol) or _default_unit(term, used)
    params = {"symbol": symbol, "unit": name}

    def fault(code: str, **more: object) -> Refusal:
        return refusal(code, "output_units", symbol, **params, **more)

    unit = (
        units.unit_named(name)
        if name != str(term.dimension)
        else units.Unit(1.0, term.dimension, _scale(name))
    )
    if not any(each.unit for each in inputs) and unit.dimension not in (NUMBER, term.dimension):
        # With no unit on any input there is nothing to convert from: the unit is a label.
        unit = units.Unit(1.0, term.dimension)
    if not fits(term, unit.dimension):
        raise fault("wrong-output-unit", found=in_words(term.dimension))
    uses_pi = any("pi" in text for text in budget.model)
    if unit.dimension.without_angle == PER_SECOND and unit.dimension != term.dimension and not uses_pi:
        model.warnings.append(Notice("revolutions", params))
    names = {name, *(each.unit for each in used)} - {"dB"}
    if len(levels := sorted(each for each in names if units.unit_named(each).dimension == DECIBEL)) > 1:
        raise fault("levels-differ", levels=levels)
    offset = temperatures.result_offset(
        term,
        unit,
        [
            (term.slopes[i], model.terms[inputs[i].symbol].value)
            for i in term.slopes
            if model.terms[inputs[i].symbol].shifts
        ],
        fault,
        warn=lambda code: model.warnings.append(Notice(code, params)),
        note=lambda code: model.notes.append(Notice(code, params)),
    )
    sensitivities = {
        index: slope * (units.unit_named(inputs[index].unit).size / unit.size)
        for index, slope in term.slopes.items()
    }
    value = (term.value + offset) / unit.size
    if max([abs(value), *(abs(c) * inputs[i].u for i, c in sensitivities.items() if inputs[i].u)]) > LARGEST:
        root = equation.root
        too_large = mistake("undefined", equation.text, root.start, root.end, part=equation.quote(root))
        raise too_large.under(("model", budget.model.index(equation.text)))
    noise = (term.noise + math.ulp(offset)) / unit.size
    return Measurand(equation, name, unit.size, offset, value, noise, sensitivities, bool(unit.zero))


def _scale(coherent_unit: str) -> str | None:
    return "K" if coherent_unit == "K" else None


def _default_unit(term: Term, used: Sequence[Quantity]) -> str:
    """An angle's unit is never taken for a pure number, or sin(θ) would come out in degrees."""
    if scale := temperatures.own_scale(term):
        return next(
            (each.unit for each in used if scale != "K" and units.unit_named(each.unit).scale == scale), scale
        )
    if term.dimension == DECIBEL:
        # A level plus a gain is a level, and the difference of two levels is a gain.
        levels = [
            (each.unit, term.slopes[index]) for index, each in zip(sorted(term.slopes), used, strict=True)
        ]
        levels = [(unit, slope) for unit, slope in levels if unit.startswith("dB") and unit != "dB"]
        return levels[0][0] if round(sum(slope for _, slope in levels), 9) else "dB"
    physical = term.dimension.without_angle
    wanted = (term.dimension, physical) if physical != NUMBER else (term.dimension,)
    alike = (each.unit for each in used if units.unit_named(each.unit).dimension in wanted)
    return next(alike, str(term.dimension))
