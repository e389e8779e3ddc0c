"""The language of sentences and figures, for the code that runs without Django."""

import gettext as catalogues
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

LANGUAGES = {"en": "English", "pl": "Polski"}
LOCALE = Path(__file__).with_name("locale")

_WITH_DECIMAL_COMMA = {"pl"}

_current: ContextVar[str] = ContextVar("language", default="en")


def current() -> str:
    return _current.get()


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)


def gettext(message: str) -> str:
    # The catalogue keeps its own header under the empty message.
    return message and _catalogue(current()).gettext(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue(current()).ngettext(singular, plural, count)


def pgettext(context: str, message: str) -> str:
    return _catalogue(current()).pgettext(context, message)


def gettext_noop(message: str) -> str:
    """Marks a text that is translated where it is used."""
    return message


def decimal_mark() -> str:
    return "," if current() in _WITH_DECIMAL_COMMA else "."


def with_mark(figure: str) -> str:
    """For a figure alone: every point in the text is taken as a decimal point."""
    return figure.replace(".", decimal_mark())


def localised(stored: str) -> str:
    """Stored numbers, one to a line, with the language's decimal mark. Other text stays as it is."""
    return re.sub(r"(?m)^[+-]?\d*\.\d*([eE][+-]?\d+)?$", lambda found: with_mark(found[0]), stored)


def listed(figures: Iterable[str]) -> str:
    """Figures in a row, parted by a sign that is not the decimal mark."""
    return ("; " if decimal_mark() == "," else ", ").join(figures)


class Labels(dict[Any, str]):
    """English texts that are translated each time they are read. Those in a literal need no other mark."""

    def __getitem__(self, key: Any) -> str:
        return gettext(self.english(key))

    def __iter__(self) -> Iterator[Any]:
        # Unless this is overridden, dict(labels) and ** copy the English without asking __getitem__.
        return super().__iter__()

    def __or__(self, other: Any) -> Any:
        return Labels([*super().items(), *dict.items(other)])

    def english(self, key: Any) -> str:
        return super().__getitem__(key)

    def get(self, key: Any, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401

    def items(self) -> Any:
        return dict(self).items()

    def values(self) -> Any:
        return dict(self).values()


@cache
def _catalogue(language: str) -> catalogues.NullTranslations:
    return catalogues.translation("django", LOCALE, [language], fallback=True)
