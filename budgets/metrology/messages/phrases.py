"""Text that is put into words when it is shown, as a result may be reported in any language."""

from collections.abc import Callable
from functools import partial

from budgets.language import speaking


class Phrase(str):
    """Its value is the English; `say` gives it in the current language."""

    say: Callable[[], str]


class Counted(str):
    """A sentence whose form depends on its parameter `count`. Its value is the English plural."""

    singular: str


def later(say: Callable[..., str], *arguments: object) -> Phrase:
    with speaking("en"):
        text = Phrase(say(*arguments))
    text.say = partial(say, *arguments)
    return text


def counted(singular: str, plural: str) -> Counted:
    text = Counted(plural)
    text.singular = singular
    return text
