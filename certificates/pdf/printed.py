"""The copies of a session that its certificate is printed from, and whether the fonts can draw them."""

from collections.abc import Iterator
from typing import TypeVar

from budgets.engine.messages import ENGLISH
from certificates.pdf.annex import annex_texts
from certificates.pdf.layout.bilingual import Both, alone, decimal_mark_of
from certificates.pdf.layout.fonts import undrawable_in
from instruments.snapshot.schema import Snapshot

NOT_PRINTED = {"readings", "budget", "result", "uses", "from_items", "range", "calibrates"}
Copy = TypeVar("Copy", bound=Snapshot)


def as_printed(stored: Copy) -> Both[Copy]:
    lead = stored.in_language(stored.language, decimal_mark_of(stored.language))
    return Both(lead, stored.in_language(ENGLISH)) if stored.beside_english else alone(lead)


def undrawable(stored: Snapshot) -> list[str]:
    """The characters that a certificate of this session would have to print, and no font can draw."""
    return undrawable_among(as_printed(stored))


def undrawable_among(both: Both[Copy]) -> list[str]:
    copies = [both.lead] if both.english is both.lead else [both.lead, both.english]
    return undrawable_in(
        text for copy in copies for text in (*_printed_texts(copy.model_dump()), *annex_texts(copy))
    )


def _printed_texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list):
        for item in value:
            yield from _printed_texts(item)
    elif isinstance(value, dict):
        yield from _printed_texts([item for key, item in value.items() if key not in NOT_PRINTED])
