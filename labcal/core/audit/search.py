"""Finds audit entries by the words that their reader sees, although they are stored in English."""

import json
from collections.abc import Callable, Iterator, Sequence
from functools import cache

from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast, Concat
from django.utils.translation import gettext

from labcal import catalogues
from labcal.core.audit import words
from labcal.core.languages import current_language
from labcal.core.models import AuditEntry
from labcal.core.search_text import fold
from labcal.core.stored_text import own_words

Entries = QuerySet[AuditEntry]
Meanings = Callable[[str], Iterator[Q]]
MOST_WORDS_IN_AN_ACTION = 6


@cache
def _actions(language: str) -> list[tuple[str, str]]:
    """No index lists the actions that are in use, so every message that has the form of one is taken."""
    return [
        (message, fold(gettext(message)))
        for message in catalogues.translated_messages(language)
        if message[0].islower() and "%" not in message and len(message.split()) <= MOST_WORDS_IN_AN_ACTION
    ]


@cache
def _vocabulary(_language: str) -> list[tuple[str, str]]:
    return sorted({(stored, fold(shown)) for stored, shown in words.vocabulary()})


def _stored_for(word: str, pairs: list[tuple[str, str]]) -> set[str]:
    wanted = fold(word)
    return {stored for stored, shown in pairs if wanted in shown and wanted not in fold(stored)}


def as_action(word: str) -> Iterator[Q]:
    # Each alternative has a condition that the index serves, and one that makes it exact.
    for action in _stored_for(word, _actions(current_language())):
        yield Q(search_text__holds=action, action=action)


def as_name(word: str) -> Iterator[Q]:
    for label, message in words.NAMES.items():
        if fold(word) in fold(" ".join(own_words(gettext(message)))) and gettext(message) != message:
            stored = max(own_words(message), key=len)
            yield Q(search_text__holds=stored, record_type=label, record_name__contains=stored)


def as_change(word: str) -> Iterator[Q]:
    for stored in _stored_for(word, _vocabulary(current_language())):
        yield Q(search_text__holds=stored, changed__contains=json.dumps(stored))


def find(entries: Entries, text: str, meanings: Sequence[Meanings], column: str = "") -> Entries:
    """The entries that have each word: as it is, in `column` if one is named, or in one of its meanings."""
    entries = entries.alias(changed=Concat(Cast("before", TextField()), Cast("after", TextField())))
    for word in dict.fromkeys(text.split()):
        matches = Q(search_text__holds=word)
        if column:
            matches &= Q(**{f"{column}__folded__contains": word})
        alternatives = (each for meaning in meanings for each in meaning(word))
        entries = entries.filter(Q(matches, *alternatives, _connector=Q.OR))
    return entries
