"""The language that a document is printed in, and the English that may stand beside it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

from django.utils import translation
from django_stubs_ext import StrOrPromise

from budgets.engine.messages import ENGLISH, using_decimal_mark
from certificates.pdf.layout.text import Span
from certificates.wording.punctuation import marked_like

DECIMAL_MARKS = {"ru": ","}
SAID_ALREADY = "…"
BETWEEN = "\xa0/ "

Whole = TypeVar("Whole")
Part = TypeVar("Part")
Setter: TypeAlias = Callable[[str], Sequence[Span]]

_beside_english = ContextVar("beside_english", default=False)


def decimal_mark_of(language: str) -> str:
    return DECIMAL_MARKS.get(language, ".")


@contextmanager
def printed_in(language: str, beside_english: bool = False) -> Iterator[None]:
    """The English beside a language takes that language's decimal mark: one document never has two."""
    token = _beside_english.set(beside_english and language != ENGLISH)
    try:
        with translation.override(language), using_decimal_mark(decimal_mark_of(language)):
            yield
    finally:
        _beside_english.reset(token)


def is_beside_english() -> bool:
    return _beside_english.get()


def plain(text: str) -> list[Span]:
    return [Span(text)]


@dataclass(frozen=True)
class Words:
    """A text, and its English where that is printed too."""

    lead: str
    english: str = ""

    def __bool__(self) -> bool:
        return bool(self.lead)

    def __str__(self) -> str:
        return self.lead + (BETWEEN + self.english if self.english else "")

    def stacked(self, setter: Setter = plain) -> list[Span]:
        return self._spans("\n", setter)

    def inline(self, setter: Setter = plain) -> list[Span]:
        return self._spans(BETWEEN, setter)

    def _spans(self, between: str, setter: Setter) -> list[Span]:
        english = [Span(between), *setter(self.english)] if self.english else []
        return [*setter(self.lead), *(span.quietly() for span in english)]

    def changed(self, change: Callable[[str], str]) -> "Words":
        return Words(change(self.lead), self.english and change(self.english))

    def without(self, shared: "Words") -> "Words":
        """If `shared` has no English, being a user's own text, then it is not said again in the English."""
        return self if shared.english else _paired(self.lead, _trimmed(self.english.replace(shared.lead, "")))


# A lazy message is said in both languages, and a plain string as it is.
Sayable: TypeAlias = StrOrPromise | Words


def _trimmed(english: str) -> str:
    return english.strip(f" ,:{SAID_ALREADY}")


def _paired(lead: str, english: str) -> Words:
    """What follows a colon alike in both, such as a reason that somebody typed, is printed once."""
    lead, english = lead.strip(), marked_like(lead, english.strip())
    if english == lead:
        return Words(lead)
    colons = (at for at in range(len(english)) if english.startswith(": ", at))
    return Words(lead, next((english[:at] for at in colons if lead.endswith(english[at + 2 :])), english))


def in_both(word: Callable[[], str]) -> Words:
    return Both(None, None).words(lambda _nothing: word())


def say(message: Sayable, **values: Words | str | int) -> Words:
    """Fill a message's placeholders. The English repeats counts, but no text that has none of its own."""
    if isinstance(message, Words):
        return message
    if isinstance(message, str):
        return Words(message)
    if not values:
        return in_both(lambda: str(message))
    given = {name: Words(each) if isinstance(each, str) else each for name, each in values.items()}
    lead = {name: each.lead if isinstance(each, Words) else each for name, each in given.items()}
    english = {
        name: each.english or SAID_ALREADY if isinstance(each, Words) else each
        for name, each in given.items()
    }
    words = Both(lead, english).words(lambda filling: message % filling)
    return Words(
        words.lead, words.english.removeprefix(f"{SAID_ALREADY}, ").removesuffix(f": {SAID_ALREADY}")
    )


@dataclass(frozen=True)
class Both(Generic[Whole]):
    """A record in the document's language and in English. Figures are read from `lead` alone."""

    lead: Whole
    english: Whole

    def words(self, word: Callable[[Whole], str]) -> Words:
        if not is_beside_english():
            return Words(word(self.lead).strip())
        return _paired(*self._each(word))

    def lines(self, word: Callable[[Whole], Sequence[str]]) -> list[Words]:
        return [each.words(str) for each in self.parts(word)]

    def part(self, pick: Callable[[Whole], Part | None]) -> "Both[Part] | None":
        lead, english = self._each(pick)
        return None if lead is None or english is None else Both(lead, english)

    def parts(self, pick: Callable[[Whole], Sequence[Part]]) -> "list[Both[Part]]":
        return [Both(*pair) for pair in zip(*self._each(pick), strict=True)]

    def _each(self, pick: Callable[[Whole], Part]) -> tuple[Part, Part]:
        lead = pick(self.lead)
        if not is_beside_english():
            return lead, lead
        with translation.override(ENGLISH):
            return lead, pick(self.english)


def alone(record: Whole) -> Both[Whole]:
    """For a document in one language."""
    return Both(record, record)
