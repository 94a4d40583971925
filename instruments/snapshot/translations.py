"""How a frozen copy keeps its texts in other languages: by their place in it, and their English."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from budgets.engine.messages import OPEN_MARK

# By place, then by the English. A place names fields and keys, but no position in a list.
Wording = dict[str, dict[str, str]]

_BUDGET = r"(budget/inputs/[^/]+|result)"
# Nothing else may differ between languages. So no wording can touch a figure, a unit, a name or a date.
_TEXT_PLACES = re.compile(
    rf"""
    instrument/(kind|ranges) | method/(title|description) | standards/(role|name|certificate_number)
    | site | deviations/text | decision_rule/text | amendment/changes | coverage | approval_meaning
    | tables/(title | note | points/range | (symbols|setting|headings|summary)/label | summary/text
        | fit/(note | equation | curves | (headings|rows|figures)/label)
        | points/{_BUDGET}/(label | inputs/label | warnings/message
            | components/(name | origin/(standard|certificate|statement))))
    """,
    re.VERBOSE,
)
_FIGURE = re.compile(r"[-+\d.e]*")


class NotOnlyWording(ValueError):
    """Two copies differ in more than their wording."""


def _differing(english: Any, other: Any, place: str) -> Iterator[tuple[str, str, str]]:
    if english == other:
        return
    if isinstance(english, dict) and isinstance(other, dict) and list(english) == list(other):
        for key in english:
            yield from _differing(english[key], other[key], f"{place}/{key}".removeprefix("/"))
    elif isinstance(english, list) and isinstance(other, list) and len(english) == len(other):
        for pair in zip(english, other, strict=True):
            yield from _differing(*pair, place)
    elif (
        type(english) is type(other) is str
        and _TEXT_PLACES.fullmatch(place)
        and not (place == "tables/summary/text" and is_figure(english))
    ):
        yield place, english, other
    else:
        raise NotOnlyWording(place)


def is_figure(text: str) -> bool:
    """A summary holds figures, and also its verdict."""
    return bool(_FIGURE.fullmatch(text))


def wording_of(english: dict[str, object], other: dict[str, object]) -> Wording:
    """What turns the one copy into the other. Both are plain JSON."""
    wording: Wording = {}
    for place, text, translation in _differing(english, other, ""):
        wording.setdefault(place, {}).setdefault(text, translation)
    return wording


def _reworded(part: Any, places: Mapping[str, Mapping[str, str]], mark: str) -> Any:
    """`places` are counted from this part. What holds none of them is shared, not copied."""
    if isinstance(part, str):
        translation = places.get("", {}).get(part)
        return part if translation is None else translation.replace(OPEN_MARK, mark)
    if isinstance(part, list | tuple):
        return type(part)(_reworded(each, places, mark) for each in part)
    if not isinstance(part, dict | BaseModel):
        return part
    within: dict[str, dict[str, Mapping[str, str]]] = {}
    for place, texts in places.items():
        key, _slash, rest = place.partition("/")
        within.setdefault(key, {})[rest] = texts
    changed = {key: _reworded(value, within[key], mark) for key, value in dict(part).items() if key in within}
    return part | changed if isinstance(part, dict) else part.model_copy(update=changed)


def reworded(copy: BaseModel, wording: Wording, mark: str) -> Any:
    return _reworded(
        copy, {place: texts for place, texts in wording.items() if _TEXT_PLACES.fullmatch(place)}, mark
    )
