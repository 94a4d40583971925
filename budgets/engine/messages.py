"""Translation of the engine's messages, by whatever catalogue the application plugs in."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from gettext import NullTranslations
from typing import Protocol

ENGLISH = "en"
# Stands for the decimal mark in a sentence that is kept, until a page or a certificate chooses one.
OPEN_MARK = "\N{ONE DOT LEADER}"


class Translator(Protocol):
    """Such as a catalogue of the standard library, or the module `django.utils.translation`."""

    def gettext(self, message: str, /) -> str: ...
    def ngettext(self, singular: str, plural: str, count: int, /) -> str: ...
    def pgettext(self, context: str, message: str, /) -> str: ...


_translator: Translator = NullTranslations()
_language: Callable[[], str | None] = str
_mark = ContextVar("decimal_mark", default=".")


def use_translator(translator: Translator, language: Callable[[], str | None] = str) -> None:
    """Pass every later message through `translator`, which speaks `language()`."""
    global _translator, _language
    _translator, _language = translator, language


def _(message: str) -> str:
    return _translator.gettext(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _translator.ngettext(singular, plural, count)


def pgettext(context: str, message: str) -> str:
    return _translator.pgettext(context, message)


@contextmanager
def translating(translator: Translator, code: str) -> Iterator[None]:
    """For a command, which has the process to itself."""
    former = _translator, _language
    use_translator(translator, lambda: code)
    try:
        yield
    finally:
        use_translator(*former)


def language() -> str:
    return _language() or ENGLISH


def decimal_mark() -> str:
    return _mark.get()


@contextmanager
def using_decimal_mark(mark: str) -> Iterator[None]:
    token = _mark.set(mark)
    try:
        yield
    finally:
        _mark.reset(token)


def figure(number: object) -> str:
    """A number that stands in a sentence. Serials, dates, clauses and formulas never pass through here."""
    return str(number).replace(".", _mark.get())


def quantity(number: float, unit: str) -> str:
    """A value with its unit, as it stands in a sentence."""
    return f"{figure(f'{number + 0.0:.12g}')} {unit}".strip()


def figures(numbers: Iterable[object]) -> str:
    """Commas cannot part numbers that may come to hold commas."""
    return (", " if _mark.get() == "." else "; ").join(map(figure, numbers))
