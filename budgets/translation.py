"""One switch for both Django's language and that of the code that runs without Django."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils import translation

from budgets.language import LANGUAGES, current, speaking

# Django's own messages have a British spelling apart from its default one.
_IN_DJANGO = {"en": "en-gb"}


@contextmanager
def in_language(language: str | None) -> Iterator[None]:
    """For this thread only. Without a language, the current one stays."""
    language = language or current()
    if language not in LANGUAGES:
        raise ValueError(f"Labcalc has no language “{language}”. Choose from: {', '.join(LANGUAGES)}.")
    with speaking(language), translation.override(_IN_DJANGO.get(language, language)):
        yield
