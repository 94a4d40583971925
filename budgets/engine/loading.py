"""Reading and writing JSON and YAML files.

PyYAML only splits the text. Its own types follow YAML 1.1, where 1e-4 is text, 010 is eight and NO is
false; here a plain scalar is a decimal number, true, false or null, and otherwise text.
"""

import codecs
import copy
import itertools
import json
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

import yaml

from budgets.engine import limits
from budgets.engine.decimals import is_beyond_float
from budgets.engine.messages import _
from budgets.engine.refusal import Refusal, excerpt

_INTEGER = re.compile(r"[+-]?[0-9]+")
_FLOAT = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_WORDS = {
    spelling: value
    for word, value in {"true": True, "false": False, "null": None, "~": None, "": None}.items()
    for spelling in (word, word.title(), word.upper())
}
_MOST_INLINE_ENTRIES = 12
_TEXT_TAG = "tag:yaml.org,2002:str"
_Scanner = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def load(data: bytes | str) -> Any:
    """The plain data in a JSON or YAML file. Keys are always text."""
    if len(data) > limits.FILE_BYTES:
        raise Refusal(_("The file is larger than %(size)s MB.") % {"size": limits.FILE_BYTES // 1_000_000})
    text = (data if isinstance(data, str) else _decode(data)).removeprefix("\ufeff")
    if fenced := re.fullmatch(r"```\w{0,10}[ \r]{0,9}(\n.*)```", text.strip(), re.DOTALL):
        text = fenced[1]  # as copied from a page of Markdown
    json_error = None
    if text.lstrip().startswith(("{", "[")):
        try:
            return _load_json(text)
        except json.JSONDecodeError as error:
            json_error = error  # it may still be YAML in flow style
    try:
        return _Builder(yaml.parse(text, _Scanner)).document()
    except (yaml.YAMLError, UnicodeError) as error:
        if json_error and re.match(r'[\s{\[]*"', text):
            raise _unreadable(json_error.lineno, json_error.msg) from None
        raise _yaml_fault(error, text) from None


def dump_yaml(data: Any) -> str:
    """YAML that `load` reads back as `data`, with the keys in their order."""
    text: str = yaml.dump(
        data, Dumper=_Dumper, allow_unicode=True, sort_keys=False, default_flow_style=None, width=110
    )
    return text


def unwrap(data: Any, key: str) -> Any:
    """A document that stands bare, or under `key` beside other things."""
    return data[key] if isinstance(data, dict) and key in data else data


def _decode(data: bytes) -> str:
    encoding = "utf-8"
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif b"\0" in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        # A guessed code page could turn µ or ° into another letter, and so into another unit.
        raise Refusal(_("The file is not text in UTF-8 or UTF-16. Save it as UTF-8.")) from None


def _scalar(text: str) -> Any:
    """A number that no float can hold stays text, so that whoever needs a number can refuse it, or warn."""
    if text in _WORDS:
        return _WORDS[text]
    if len(text) > limits.NUMBER_CHARACTERS or not _FLOAT.fullmatch(text):
        return text
    if _INTEGER.fullmatch(text):
        return int(text)
    number = float(text)
    return text if not math.isfinite(number) or (number and is_beyond_float(text)) else number


def _load_json(text: str) -> Any:
    numbers = itertools.count()

    def number(written: str) -> Any:
        # Counted as they come, since reading a million takes a second.
        if next(numbers) > limits.FILE_VALUES:
            raise _too_many()
        return _scalar(written)

    try:
        data = json.loads(
            text, object_pairs_hook=_mapping, parse_float=number, parse_int=number, parse_constant=str
        )
    except RecursionError:
        raise _too_deep() from None
    level, count = [data], 1
    for _depth in range(limits.FILE_DEPTH + 1):
        nested = [item for item in level if isinstance(item, dict | list)]
        level = [child for item in nested for child in (item.values() if isinstance(item, dict) else item)]
        count += len(level)
        if count > limits.FILE_VALUES:
            raise _too_many()
        if not level:
            return data
    raise _too_deep()


def _mapping(pairs: Iterable[tuple[str, Any]]) -> dict[str, object]:
    mapping: dict[str, object] = {}
    for key, value in pairs:
        if key in mapping:
            raise Refusal(_("The key “%(key)s” is given twice.") % {"key": excerpt(key)})
        mapping[key] = value
    return mapping


class _Builder:
    """Plain data from YAML events, counting an alias as all that it stands for."""

    def __init__(self, events: Iterator[Any]) -> None:
        self.events = events
        self.anchors: dict[str, tuple[Any, int, int]] = {}  # the value, its size, its height
        self.size = 0
        self.deepest = 0

    def document(self) -> Any:
        starts = (event for event in self.events if isinstance(event, yaml.DocumentStartEvent))
        if next(starts, None) is None:
            raise Refusal(_("The file is empty."))
        data = self.value(next(self.events), 0)
        if next(starts, None) is not None:
            raise Refusal(_("The file holds more than one YAML document."))
        return data

    def grow(self, size: int, depth: int) -> None:
        self.size += size
        if depth > self.deepest:
            self.deepest = depth
        if self.size > limits.FILE_VALUES:
            raise _too_many()
        if depth > limits.FILE_DEPTH:
            raise _too_deep()

    def value(self, event: Any, depth: int) -> Any:
        if type(event) is yaml.ScalarEvent and event.anchor is None and event.tag is None:
            self.grow(1 + len(event.value) // 32, depth)  # the bulk of any file, so by the shortest way
            return event.value if event.style else _scalar(event.value)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise _at(
                    event,
                    _("The alias *%(name)s stands for nothing above it.") % {"name": excerpt(event.anchor)},
                )
            data, size, height = self.anchors[event.anchor]
            self.grow(size + 1, depth + height)
            return copy.deepcopy(data)
        if event.tag not in (None, _TEXT_TAG):
            raise _at(event, _("YAML tags are not allowed."))
        size_before, deepest_before, self.deepest = self.size, self.deepest, depth
        # A list or a mapping takes far longer to read than a number does.
        self.grow(1 if isinstance(event, yaml.ScalarEvent) else 3, depth)
        if isinstance(event, yaml.ScalarEvent):
            self.grow(len(event.value) // 32, depth)
            data = event.value if event.style or event.tag else _scalar(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            data = self.sequence(depth + 1)
        else:
            data = self.mapping(depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = (data, self.size - size_before, self.deepest - depth)
        self.deepest = max(self.deepest, deepest_before)
        return data

    def sequence(self, depth: int) -> list[Any]:
        items: list[Any] = []
        tight = spaced = False
        end = 0
        while not isinstance(event := next(self.events), yaml.SequenceEndEvent):
            item = self.value(event, depth)
            if items and type(item) is int and type(items[-1]) is int:
                gap = event.start_mark.index - end
                tight, spaced = tight or gap == 1, spaced or gap > 1
                if tight and spaced:
                    # [49,792, 49,803] would be four readings.
                    raise _at(event, _("This list seems to have decimal commas. Write decimal points."))
            items.append(item)
            end = event.end_mark.index
        return items

    def mapping(self, depth: int) -> dict[str, object]:
        own: dict[str, object] = {}
        merged: dict[str, object] = {}
        while not isinstance(key := next(self.events), yaml.MappingEndEvent):
            if not isinstance(key, yaml.ScalarEvent):
                raise _at(key, _("A key must be text."))
            self.grow(1 + len(key.value) // 32, depth)
            value = self.value(next(self.events), depth)
            if key.value == "<<" and not key.style:
                for source in value if isinstance(value, list) else [value]:
                    if not isinstance(source, dict):
                        raise _at(key, _("Only mappings can be merged with <<."))
                    merged |= {name: item for name, item in source.items() if name not in merged}
            elif key.value in own:
                raise _at(key, _("The key “%(key)s” is given twice.") % {"key": excerpt(key.value)})
            else:
                own[key.value] = value
        return merged | own


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True

    def represent_text(self, text: str) -> yaml.ScalarNode:
        # PyYAML quotes what YAML 1.1 would misread, which leaves out text such as 1e-4.
        needs_quotes = not text.isprintable() or not isinstance(_scalar(text), str)
        return self.represent_scalar(_TEXT_TAG, text, style='"' if needs_quotes else None)

    def represent_entries(self, entries: dict[Any, Any]) -> yaml.MappingNode:
        # A long mapping gets a line for each entry, so that one new translation is one changed line.
        style = False if len(entries) > _MOST_INLINE_ENTRIES else None
        return self.represent_mapping(self.DEFAULT_MAPPING_TAG, entries, flow_style=style)


_Dumper.add_representer(dict, _Dumper.represent_entries)
_Dumper.add_representer(str, _Dumper.represent_text)


def _yaml_fault(error: Exception, text: str) -> Refusal:
    if not isinstance(error, yaml.MarkedYAMLError) or error.problem_mark is None:
        return Refusal(_("The file holds characters that are not text."))
    mark = error.problem_mark
    if text[mark.index : mark.index + 1] == "%":
        return _unreadable(mark.line + 1, _("put text that starts with a per cent sign in quotes"))
    if text[mark.index : mark.index + 1] == "\t":
        return _unreadable(mark.line + 1, _("indent with spaces, not tabs"))
    if found := re.search(r"^[ -]{0,80}\w{1,80}:\xa0", text[: mark.index], re.MULTILINE):
        line = text.count("\n", 0, found.start()) + 1
        return _unreadable(line, _("the space after the colon is a no-break space, so type it again"))
    return _unreadable(mark.line + 1, error.problem or "")


def _unreadable(line: int, problem: str) -> Refusal:
    return Refusal(
        _("Line %(line)s is not valid JSON or YAML: %(problem)s.")
        % {"line": line, "problem": excerpt(problem, 100)}
    )


def _at(event: Any, message: str) -> Refusal:
    return Refusal(_("Line %(line)s: %(message)s") % {"line": event.start_mark.line + 1, "message": message})


def _too_deep() -> Refusal:
    return Refusal(_("The file is nested more than %(depth)s deep.") % {"depth": limits.FILE_DEPTH})


def _too_many() -> Refusal:
    return Refusal(
        _("The file holds, or expands to, more than %(count)s values.") % {"count": limits.FILE_VALUES}
    )
