"""The charts of a budget."""

import math

import numpy as np
from matplotlib.figure import Figure

from budgets.metrology.convolution import Convolution
from budgets.metrology.indication import IndicationResult, RangeResult
from budgets.reports.charts.canvas import ACCENT, INK, TINT, error_bars, label, nominal_axis, svg


def step_chart(result: IndicationResult) -> bytes:
    budget = result.budget

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        lows, highs = (
            [float(each.low) for each in result.ranges],
            [float(each.high) for each in result.ranges],
        )
        U = np.array([each.U for each in result.ranges])
        axes.bar(lows, 2 * U, np.subtract(highs, lows), -U, align="edge", color=TINT, label="±U")
        axes.hlines([*U, *-U], lows * 2, highs * 2, color=ACCENT, linewidth=1.5)
        error_bars(axes, budget.points, INK, "Certificate's error, with its own U")
        nominal_axis(axes, budget.points, budget.unit)
        axes.use_sticky_edges = False
        axes.margins(0.03, 0.08)
        axes.set_ylabel(label("Error and ±U", budget.result_unit))

    return svg(draw, 6.6, 3.0)


def density_chart(result: RangeResult, unit: str) -> bytes:
    reach = max(3.5 * result.u_c, 1.2 * result.U)
    x = np.union1d(np.linspace(-reach, reach, 301), [-result.U, result.U])
    density = Convolution(each.distribution for each in result.components).density(x)
    normal = np.exp(-0.5 * (x / result.u_c) ** 2) / (result.u_c * math.sqrt(2 * math.pi))

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        inside = np.abs(x) <= result.U
        axes.fill_between(x[inside], density[inside], color=TINT, label="±U")
        axes.plot(x, density, color=ACCENT, label="Sum of the components")
        axes.plot(x, normal, color=INK, linestyle="--", linewidth=0.9, label="Normal curve")
        axes.set(xlabel=label("Deviation from the true value", unit), ylabel="Probability density")
        axes.set(yticks=[], ylim=(0, None))

    return svg(draw, 6.0, 2.9)
