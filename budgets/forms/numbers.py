from collections.abc import Callable
from decimal import Decimal
from typing import Any

from django import forms

from budgets.importers.numbers import Comma, read_number
from budgets.metrology import decimals
from budgets.models.fields import refusals_as_errors


class NumberField(forms.CharField):
    """Any usual spelling in, decimal text with the typed digits out."""

    default_error_messages = {"required": "Enter a number here."}

    def __init__(
        self, *, rule: Callable[[str], object] = decimals.number, unit: str = "", **kwargs: Any
    ) -> None:
        # A browser's maxlength would silently cut a long paste short.
        kwargs["max_length"] = None
        super().__init__(**kwargs)
        self.rule, self.unit = rule, unit
        self.comma: Comma | None = None
        self.widget.attrs |= {"class": "number", "autocomplete": "off", "spellcheck": "false"}

    def to_python(self, value: Any) -> str:
        text = super().to_python(value)
        if not text:
            return ""
        with refusals_as_errors():
            digits = read_number(text, unit=self.unit, comma=self.comma)
            self.rule(digits)
        return digits


def whole_number(low: int, high: int, **kwargs: Any) -> NumberField:
    return NumberField(rule=lambda text: decimals.whole(text, low, high), **kwargs)


class ProbabilityField(NumberField):
    """Typed in %, kept as a fraction."""

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("label", "Coverage probability, %")
        super().__init__(rule=lambda text: decimals.between(text, 50, Decimal("99.99")), unit="%", **kwargs)

    def clean(self, value: Any) -> str:
        return f"{Decimal(super().clean(value)).scaleb(-2):f}"

    @staticmethod
    def as_typed(p: str) -> str:
        return f"{Decimal(p).scaleb(2):f}"
