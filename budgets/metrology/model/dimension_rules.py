"""The dimension of an operation's result, or a refusal where its operands do not fit."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from budgets.metrology.dimensions import ANGLE, DECIBEL, NUMBER, Dimension
from budgets.metrology.messages import phrase
from budgets.metrology.model.term import Term
from budgets.metrology.notices import Refusal

Fault = Callable[..., Refusal]

_GIVE_ANGLES = ("asin", "acos", "atan")


def dimension_of(operation: str, operands: Sequence[Term], exact_exponent: bool, fault: Fault) -> Dimension:
    first, last = operands[0], operands[-1]
    if operation in ("+", "-", "atan2"):
        if not (fits(first, last.dimension) or fits(last, first.dimension)):
            raise fault("dimensions-differ", left=in_words(first.dimension), right=in_words(last.dimension))
        return (
            ANGLE
            if operation == "atan2"
            else max(first.dimension, last.dimension, key=lambda d: len(d.powers))
        )
    if operation in ("*", "/"):
        return first.dimension * last.dimension ** (1 if operation == "*" else -1)
    if operation in ("(-)", "()", "abs", "kelvin"):
        return first.dimension
    if operation == "sqrt":
        return first.dimension ** Fraction(1, 2)
    # A label may be an argument: a level in dB is the exponent in 10^(L/20).
    if last.dimension.is_physical:
        raise fault("argument-has-unit", unit=last.dimension)
    if operation != "^":
        return ANGLE if operation in _GIVE_ANGLES else NUMBER
    exponent = Fraction(last.value).limit_denominator(1000)
    if exact_exponent and abs(exponent - last.value) < 1e-12 and abs(exponent) <= 100:
        return first.dimension**exponent
    if first.dimension.without_angle != NUMBER:
        raise fault("inexact-exponent", unit=first.dimension)
    return NUMBER


def fits(term: Term, dimension: Dimension) -> bool:
    """A bare number, such as 20*log10(a/b), may be taken as decibels; a percentage may not."""
    return term.dimension.without_angle == dimension.without_angle or (term.bare and dimension == DECIBEL)


def in_words(dimension: Dimension) -> str:
    return phrase("a quantity in {unit}", unit=dimension) if dimension != NUMBER else phrase("a pure number")
