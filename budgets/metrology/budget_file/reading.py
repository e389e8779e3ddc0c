"""From JSON text to a checked budget and back, with every fault named at its place."""

import json
from typing import Any

from budgets.metrology import decimals
from budgets.metrology.budget_file.faults import located
from budgets.metrology.budget_file.indication import IndicationBudget
from budgets.metrology.budget_file.options import FORMAT_VERSION
from budgets.metrology.notices import refusal

MAX_BYTES = 50_000_000


def loads(content: bytes | str) -> IndicationBudget:
    if len(content) > MAX_BYTES:
        raise refusal("too-large", limit=MAX_BYTES // 10**6)
    try:
        # Numbers stay text, so that their digits never pass through a float.
        data = json.loads(
            content, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_without_repeats
        )
    except json.JSONDecodeError as fault:
        raise refusal("not-json", line=fault.lineno, column=fault.colno, detail=fault.msg) from None
    except UnicodeDecodeError:
        raise refusal("not-text") from None
    except RecursionError:
        raise refusal("too-deep") from None
    return parse(data)


def parse(data: object) -> IndicationBudget:
    if isinstance(data, dict):
        _check_format(data)
    with located():
        return IndicationBudget.model_validate(data)


def dumps(budget: IndicationBudget) -> str:
    data = budget.model_dump(mode="json", exclude_defaults=True)
    return json.dumps({"kind": budget.kind, "version": budget.version} | data, indent=2, ensure_ascii=False)


def _check_format(data: dict[Any, Any]) -> None:
    """Checked first: the keys of another kind or a newer format would all look like typing mistakes."""
    version = str(data.get("version", ""))
    if version.isdecimal() and len(version) < 9 and int(version) > FORMAT_VERSION:
        raise refusal("newer-version", "version", version=version, known=FORMAT_VERSION)
    if data.get("kind", "indication") != "indication":
        raise refusal("not-a-choice", "kind", value=decimals.excerpt(data["kind"]), choices="'indication'")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result = {}
    for key, value in pairs:
        if key in result:
            raise refusal("duplicate-key", key=decimals.excerpt(key))
        result[key] = value
    return result
