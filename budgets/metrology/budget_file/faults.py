"""Pydantic's faults as refusals in the project's own words."""

from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from budgets.metrology import decimals
from budgets.metrology.notices import Notice, Refusal


@contextmanager
def located() -> Iterator[None]:
    try:
        yield
    except ValidationError as faults:
        raise Refusal(*(notice for fault in faults.errors() for notice in _notices(fault))) from None


def _notices(fault: ErrorDetails) -> Iterator[Notice]:
    path, kind, context = fault["loc"], fault["type"], fault.get("ctx", {})
    if isinstance(cause := context.get("error"), Refusal):
        yield from cause.under(path).problems
    elif kind == "missing":
        yield Notice("missing-key", {"key": path[-1]}, path[:-1])
    elif kind == "literal_error":
        value = decimals.excerpt(fault["input"])
        yield Notice("not-a-choice", {"value": value, "choices": context["expected"]}, path)
    elif kind == "too_long":
        yield Notice("too-many", {"limit": context["max_length"]}, path)
    elif kind == "tuple_type":
        yield Notice("not-a-list", {}, path)
    elif kind in ("model_type", "dict_type"):
        yield Notice("not-an-object", {}, path)
    else:
        yield Notice("invalid", {"detail": fault["msg"]}, path)
