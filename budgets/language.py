"""The language of sentences and figures, for the code that runs without Django."""

import gettext as catalogues
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

LANGUAGES = {"en": "English", "pl": "Polski"}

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
    return _catalogue(current()).gettext(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue(current()).ngettext(singular, plural, count)


def pgettext(context: str, message: str) -> str:
    return _catalogue(current()).pgettext(context, message)


def gettext_noop(message: str) -> str:
    """Marks a text that is translated where it is used."""
    return message


@cache
def _catalogue(language: str) -> catalogues.NullTranslations:
    return catalogues.translation("django", Path(__file__).with_name("locale"), [language], fallback=True)
