"""Monte Carlo on the full model, beside its linearisation on the same draws."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from budgets.metrology import monte_carlo, units
from budgets.metrology.budget_file.options import MonteCarlo
from budgets.metrology.distributions import Distribution, Floats
from budgets.metrology.equations import Node
from budgets.metrology.equations.operations import OPERATIONS
from budgets.metrology.model.correlations import Correlations
from budgets.metrology.model.first_order import LARGEST
from budgets.metrology.model.inputs import Quantity
from budgets.metrology.model.measurands import Measurand
from budgets.metrology.notices import refusal

_LEAST_CHECKED, _MOST_CHECKED = 10**5, 10**6
# Draws held at once, 8 bytes each. With more, the same seeded run is repeated for each batch of results.
_MOST_HELD = 16 * 10**6
_MOST_STEPS = 5 * 10**9


@dataclass(frozen=True)
class Draws:
    """`ordered` are the draws at which the result is defined. The intervals are the check's, at 95 %."""

    ordered: Floats
    undefined: float
    interval: tuple[float, float]
    linear_interval: tuple[float, float]


@dataclass(frozen=True)
class Simulator:
    inputs: Sequence[Quantity]
    correlations: Correlations
    measurands: Sequence[Measurand]
    offsets: dict[Node, float]
    settings: MonteCarlo

    @property
    def _total(self) -> int:
        return max(self.settings.draws, _LEAST_CHECKED)

    @property
    def _checked(self) -> int:
        return min(self._total, _MOST_CHECKED)

    @property
    def _batch(self) -> int:
        return max(_MOST_HELD // (self._total + self._checked), 1)

    def check_size(self) -> None:
        steps = sum(10 * len(each.shares) for each in self.inputs) + len(self.correlations.linked) ** 2 // 10
        steps += sum(len(each.equation.nodes) + len(each.sensitivities) for each in self.measurands)
        steps *= math.ceil(len(self.measurands) / self._batch)
        if self._total > _LEAST_CHECKED and steps * self._total > _MOST_STEPS:
            raise refusal("long-simulation", "monte_carlo", "draws", draws=self.settings.draws)

    def run(self) -> Iterator[Draws]:
        for start in range(0, len(self.measurands), self._batch):
            stop = min(start + self._batch, len(self.measurands))
            full = [np.empty(self._total) for _ in range(start, stop)]
            linear = [np.empty(self._checked) for _ in range(start, stop)]
            monte_carlo.in_blocks(self._total, self.settings.seed, partial(self._fill, start, full, linear))
            while full:
                yield self._sorted(full.pop(0), linear.pop(0))

    def _sorted(self, full: Floats, linear: Floats) -> Draws:
        linear.sort()
        if self.settings.draws == self._checked:
            checked = ordered = _defined(full)
        else:
            checked = _defined(full[: self._checked].copy())
            ordered = _defined(full[: self.settings.draws])
        undefined = 1 - len(ordered) / self.settings.draws or 1 - len(checked) / self._checked
        interval = monte_carlo.symmetric_interval(checked, 0.95) if len(checked) > 1 else (math.inf, math.inf)
        return Draws(ordered, undefined, interval, monte_carlo.symmetric_interval(linear, 0.95))

    def _fill(
        self,
        first: int,
        full: list[Floats],
        linear: list[Floats],
        generator: np.random.Generator,
        block: slice,
    ) -> None:
        count = block.stop - block.start
        deviations = self._deviations(generator)
        values: dict[str, Any] = {"pi": math.pi}
        for index, each in enumerate(self.inputs):
            values[each.symbol] = (float(each.value) + deviations.get(index, 0.0)) * units.unit_named(
                each.unit
            ).size
        for position, measurand in enumerate(self.measurands[: first + len(full)]):
            value = values[measurand.symbol] = measurand.equation.fold(partial(self._visit, values))
            if position < first:
                continue
            in_unit = (value + measurand.offset) / measurand.size
            full[position - first][block] = np.broadcast_to(in_unit, monte_carlo.BLOCK)[:count]
            if len(target := linear[position - first][block]):
                target[:] = 0
                for index, sensitivity in measurand.sensitivities.items():
                    if index in deviations:
                        target += sensitivity * deviations[index][: len(target)]
                target += measurand.value

    def _visit(self, values: dict[str, Any], node: Node, operands: list[Any]) -> Any:
        if node.kind == "operation":
            result = OPERATIONS[node.text].apply(*operands)
            return result + self.offsets[node] if node in self.offsets else result
        return values[node.text] if node.kind == "symbol" else float(node.text)

    def _deviations(self, generator: np.random.Generator) -> dict[int, Floats]:
        """A whole block of each uncertain input's deviations from its estimate."""
        count, links = monte_carlo.BLOCK, self.correlations
        independent = generator.standard_normal((len(links.linked), count))
        # Not BLAS, whose last digits may depend on the number of cores.
        scores = dict(zip(links.linked, np.einsum("ij,jk->ik", links.score_factor, independent), strict=True))
        deviations = {}
        for group in links.groups:
            # One χ² for the whole group makes its readings a multivariate t.
            dof = next(iter(group.values())).component.distribution.dof
            stretch = np.sqrt(dof / generator.chisquare(dof, count))
            for index, paired in group.items():
                others = [
                    each.component.distribution for each in self.inputs[index].shares if each is not paired
                ]
                deviations[index] = paired.component.u * stretch * scores[index] + _sum(others, generator)
        for index, quantity in enumerate(self.inputs):
            if quantity.u and index not in deviations:
                parts = [each.distribution for each in quantity.components if each.u]
                linked = index in scores
                deviations[index] = (
                    _by_score(parts, scores[index], generator) if linked else _sum(parts, generator)
                )
        return deviations


def _sum(parts: Sequence[Distribution], generator: np.random.Generator) -> Any:
    return sum(part.draw(generator, monte_carlo.BLOCK) for part in parts)


def _by_score(parts: Sequence[Distribution], scores: Floats, generator: np.random.Generator) -> Floats:
    """The Gaussian copula. A sum of unlike parts has no handy quantile, so its draws are dealt by rank."""
    if len(parts) == 1:
        return parts[0].at_normal_score(scores)
    if all(part.shape == "normal" for part in parts):
        return math.hypot(*(part.u for part in parts)) * scores
    dealt = np.empty_like(scores)
    dealt[np.argsort(scores)] = np.sort(_sum(parts, generator))
    return dealt


def _defined(values: Floats) -> Floats:
    """Sorted in place; NaN goes last, and what has overflowed to either end."""
    values.sort()
    return values[np.searchsorted(values, -LARGEST * 1e20) : np.searchsorted(values, LARGEST * 1e20)]
