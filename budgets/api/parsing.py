"""JSON bodies, read so that no number passes through a float."""

import json
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext as _
from ninja.parser import Parser

from budgets.api.errors import refused, too_large
from budgets.metrology.decimals import excerpt
from budgets.metrology.notices import Notice

MAX_BYTES = 10_000_000


@dataclass(frozen=True, slots=True)
class Digits:
    """A JSON number as it was written. It is no `str`, so that a field for text refuses it."""

    text: str

    def __str__(self) -> str:
        return self.text

    __repr__ = __str__


class ExactParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        try:
            return json.loads(
                body_of(request),
                parse_float=Digits,
                parse_int=Digits,
                parse_constant=Digits,
                object_pairs_hook=_as_object,
            )
        except json.JSONDecodeError as fault:
            message = _("The body is not valid JSON: see line %(line)s, column %(column)s.")
            raise refused(400, "not-json", message % {"line": fault.lineno, "column": fault.colno}) from None


def body_of(request: HttpRequest, limit: int = MAX_BYTES) -> bytes:
    if len(request.body) > limit:
        raise too_large(limit)
    return request.body


def _as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(found := dict(pairs)) < len(pairs):
        # The keys keep the order in which they first came, so the lists part at the first repeat.
        key = next(key for (key, _value), first in zip(pairs, [*found, None], strict=False) if key != first)
        raise refused(400, "duplicate-key", Notice("duplicate-key", {"key": excerpt(key)}).message)
    return found
