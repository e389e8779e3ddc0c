"""The equations at the inputs' estimates: values, exact derivatives and dimensions, in one pass."""

import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from budgets.metrology import units
from budgets.metrology.equations import Equation, Node
from budgets.metrology.equations.operations import OPERATIONS, OPERATORS
from budgets.metrology.equations.parsing import mistake
from budgets.metrology.model import temperatures
from budgets.metrology.model.dimension_rules import dimension_of
from budgets.metrology.model.inputs import Quantity
from budgets.metrology.model.term import Term
from budgets.metrology.notices import Notice, Refusal, at

Key = TypeVar("Key")

LARGEST = 1e100
_EPSILON = sys.float_info.epsilon


class FirstOrder:
    """`terms` holds each input and result by its symbol; `offsets`, what each kelvin() adds."""

    def __init__(self, equations: Sequence[Equation], inputs: Sequence[Quantity]) -> None:
        self._inputs = inputs
        self.terms = {each.symbol: _input_term(index, each) for index, each in enumerate(inputs)}
        self.offsets: dict[Node, float] = {}
        self.warnings: list[Notice] = []
        self.notes: list[Notice] = []
        for index, equation in enumerate(equations):
            with at("model", index), np.errstate(all="ignore"):
                if equation.result in self.terms:
                    start = equation.text.index(equation.result)
                    raise mistake("defined-twice", equation.text, start, start + len(equation.result))
                self.terms[equation.result] = equation.fold(partial(self._visit, equation))

    def _visit(self, equation: Equation, node: Node, operands: list[Term]) -> Term:
        def fault(code: str, **params: object) -> Refusal:
            return mistake(code, equation.text, node.start, node.end, part=equation.quote(node), **params)

        if node.kind == "symbol":
            if node.text not in self.terms and node.text != "pi":
                raise fault("unknown-symbol")
            return self.terms.get(node.text, Term(math.pi))
        term = Term(float(node.text)) if node.kind == "number" else _applied(node.text, operands)
        if not math.isfinite(term.value) or (node is equation.root and abs(term.value) > LARGEST):
            raise fault("division-by-zero" if node.text == "/" and not operands[1].value else "undefined")
        if node.kind == "number":
            return term
        for index, slope in term.slopes.items():
            if self._inputs[index].u and not math.isfinite(slope):
                raise fault("undefined-derivative", symbol=self._inputs[index].symbol)

        exact_exponent = not any(self._inputs[index].u for index in operands[-1].slopes)
        term = replace(term, dimension=dimension_of(node.text, operands, exact_exponent, fault))
        params = {"part": equation.quote(node)}
        if node.text in ("+", "-"):
            temperatures.check_sum(operands, fault, lambda code: self.warnings.append(Notice(code, params)))
        elif temperatures.is_multiplied(node.text, operands):
            self.notes.append(Notice("degrees-in-product", params))
        elif node.text == "kelvin":
            self.offsets[node] = temperatures.kelvin_offset(operands[0], fault)
            term = replace(term, value=term.value + self.offsets[node], shifts={temperatures.ABSOLUTE: 1.0})
        return term


def _input_term(index: int, quantity: Quantity) -> Term:
    unit = units.unit_named(quantity.unit)
    value = float(quantity.value) * unit.size
    shifts = {unit.scale: 1.0} if unit.scale else {}
    return Term(value, unit.dimension, {index: 1.0}, shifts, _EPSILON * abs(value), bare=not quantity.unit)


def _applied(name: str, operands: Sequence[Term]) -> Term:
    operation, values = OPERATIONS[name], [np.float64(each.value) for each in operands]
    value = float(operation.apply(*values))
    partials = [float(each) for each in operation.partials(*values)]
    carried = (abs(by) * each.noise for by, each in zip(partials, operands, strict=True))
    keeps_unit = name in ("sqrt", "abs", "kelvin") or (name in OPERATORS and name != "^")
    return Term(
        value=value,
        slopes=_chained(partials, (each.slopes for each in operands)),
        shifts=_chained(partials, (each.shifts for each in operands)),
        noise=_EPSILON * abs(value) + sum(filter(math.isfinite, carried)),
        bare=all(each.bare for each in operands) if keeps_unit else name != "^" or operands[0].bare,
    )


def _chained(partials: Sequence[float], derivatives: Iterable[Mapping[Key, float]]) -> dict[Key, float]:
    total: dict[Key, float] = {}
    for outer, inner in zip(partials, derivatives, strict=True):
        for key, derivative in inner.items():
            total[key] = total.get(key, 0.0) + outer * derivative
    return total
