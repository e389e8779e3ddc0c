"""Pydantic's and the JSON parser's faults as refusals in the project's own words."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from budgets.language import Labels, current, gettext
from budgets.metrology import decimals
from budgets.metrology.messages import phrase
from budgets.metrology.messages.phrases import later
from budgets.metrology.notices import Notice, Refusal

# The libraries speak only English, so other languages get these in place of their words.
_DETAILS = Labels(
    {
        "string_type": "Text is expected here",
        "string_too_short": "This cannot be empty",
        "string_too_long": "The text may have up to {max_length} characters",
        "too_short": "There are too few entries here: the least is {min_length}",
        "bool_type": "Write true or false here",
    }
)
_JSON_FAULTS = Labels(
    {
        "Expecting value": "a value is missing",
        "Expecting property name": "a key in double quotes is missing",
        "Expecting ',' delimiter": "a comma or a closing bracket is missing",
        "Expecting ':' delimiter": "a colon is missing",
        "Unterminated string": "a text has no closing quote",
        "Illegal trailing comma": "a comma stands before a closing bracket",
        "Extra data": "something follows the last bracket",
    }
)


def either(choices: str) -> str:
    """Pydantic's "'a', 'b' or 'c'" in any language."""
    others, _, last = choices.rpartition(" or ")
    return phrase("{others} or {last}", others=others, last=last) if others else last


def json_fault(english: str) -> str:
    return later(_json_fault, english)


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
        yield Notice("not-a-choice", {"value": value, "choices": either(context["expected"])}, path)
    elif kind == "too_long":
        yield Notice("too-many", {"limit": context["max_length"]}, path)
    elif kind == "tuple_type":
        yield Notice("not-a-list", {}, path)
    elif kind in ("model_type", "dict_type"):
        yield Notice("not-an-object", {}, path)
    else:
        yield Notice("invalid", {"detail": later(_detail, fault["msg"], kind, context)}, path)


def _detail(english: str, kind: str, context: Mapping[str, object]) -> str:
    if current() == "en":
        return english
    return _DETAILS[kind].format_map(context) if kind in _DETAILS else gettext("This value cannot be used")


def _json_fault(english: str) -> str:
    if current() == "en":
        return english
    known = (text for start, text in _JSON_FAULTS.items() if english.startswith(start))
    return next(known, gettext("this character cannot stand here"))
