"""Bytes to text, with every line ending in a line feed."""

import codecs
import re
from contextlib import suppress

from budgets.engine import Refusal
from budgets.engine.messages import _
from budgets.engine.refusal import excerpt
from instruments.readers.remarks import Remarks

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
    (b"\x84\x31\x95\x33", "gb18030"),
]
_SIGNATURES = {
    b"%PDF": "PDF",
    b"\x89PNG": "PNG",
    b"\xff\xd8\xff": "JPEG",
    b"\x1f\x8b": "gzip",
    b"Rar!": "RAR",
}
_PAGES = {"cp1252": "Windows-1252", "cp1251": "Windows-1251", "gb18030": "GB18030"}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a]")
_FOREIGN_WORD = re.compile(r"[A-Za-z]*[^\x00-\x7f](?:[A-Za-z]|[^\x00-\x7f])*")
_SIGNS = re.compile(r"[°±²³µ·№‰–—«»“”’…€\xa0]|º(?=C)")


def decode(data: bytes, remarks: Remarks) -> str:
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise Refusal(_("This is a %(kind)s file, not text or a workbook.") % {"kind": kind})
    # Loggers pad the end with zeros, and DOS ends a file with Ctrl-Z.
    text = _decode(data, remarks).replace("\ufeff", "").rstrip("\x00\x1a")
    _refuse_binary(text)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _refuse_binary(text: str) -> None:
    sample = text[:20_000]
    if len(_CONTROL.findall(sample)) > len(sample) / 50:
        raise Refusal(_("This is a binary file, not text or a workbook."))


def _decode(data: bytes, remarks: Remarks) -> str:
    if encoding := next((name for mark, name in _MARKS if data.startswith(mark)), "") or _utf16(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            raise Refusal(
                _("The file begins as %(encoding)s text, but is damaged at byte %(byte)s.")
                % {"encoding": encoding.upper(), "byte": error.start}
            ) from None
    with suppress(UnicodeDecodeError):
        return data.decode("utf-8")
    _refuse_binary(data[:20_000].rstrip(b"\x00\x1a").decode("latin-1"))
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    # A code page seldom makes valid UTF-8 by chance, so this is UTF-8 with a stray byte.
    if len(text) - len(text.encode("ascii", "ignore")) > 8 * damaged and "encoding" not in remarks.answers:
        lines = text.splitlines()
        bad = [number for number, line in enumerate(lines, 1) if "\ufffd" in line]
        message = _("Line %(lines)s: a byte is not UTF-8, and is read as “�”: “%(text)s”.")
        remarks.about(message, bad, lines[bad[0] - 1])
        return text
    return data.decode(_code_page(data, remarks))


def _utf16(data: bytes) -> str:
    """Without a mark, it shows in the zero byte beside every digit and separator."""
    sample = data[:4000].rstrip(b"\x00")
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 16 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return ""


def _code_page(data: bytes, remarks: Remarks) -> str:
    """Judged by spelling, since a table has too few words for letter statistics."""
    lines = (line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(line[:2000] for line, _count in zip(lines, range(300), strict=False))
    words: dict[str, list[str]] = {}
    for page in _PAGES:
        with suppress(UnicodeDecodeError):
            data.decode(page)
            found = _FOREIGN_WORD.findall(sample.decode(page, "ignore"))
            if found and found not in words.values():
                words[page] = found
    if not words:
        raise Refusal(_("The file's encoding is not known. Save it as UTF-8."))
    scores = {page: sum(_likelihood(word, page) for word in each) / len(each) for page, each in words.items()}
    ranked = sorted(scores, key=lambda page: -scores[page])
    best = scores[ranked[0]]
    clear = best >= 0.6 and all(scores[page] < best - 0.15 for page in ranked[1:])
    if clear and "encoding" not in remarks.answers:
        return ranked[0]
    choices = [(page, f"{_PAGES[page]}, “{excerpt(' '.join(words[page][:4]), 40)}”") for page in ranked]
    return remarks.ask("encoding", _("The file's encoding is uncertain. Which reads rightly?"), choices)


def _likelihood(word: str, page: str) -> float:
    if page == "gb18030":
        foreign = [character for character in word if not character.isascii()]
        return sum(map(_chinese, foreign)) / len(foreign)
    return min(_alphabetic(part, page) for part in _SIGNS.split(word))


def _chinese(character: str) -> float:
    code = character.encode("gb18030")
    if len(code) == 4:
        return float(character in "µ²³−\xa0")
    # The common characters, punctuation and Greek of GB2312.
    return float(code[1] >= 0xA1 and (0xB0 <= code[0] <= 0xD7 or code[0] in (0xA1, 0xA3, 0xA6)))


def _alphabetic(word: str, page: str) -> float:
    if word.isascii():
        return 1
    if not word.isalpha():
        return 0
    usual_case = word.islower() or word.istitle() or word in ("мСм", "мкСм", "кПа", "гПа", "кОм", "мВ", "мА")
    if page == "cp1251":
        if not re.fullmatch(r"[А-яЁё]+", word):
            return 0
        if word in ("й", "ъ", "ы", "ь", "щ", "ё"):
            return 0.2  # none of them is a word or a symbol
        return 1 if usual_case else 0.7 if word.isupper() else 0.2
    accented = sum(not letter.isascii() for letter in word)
    if len(word) == 1:
        return 0.6
    return (1 if usual_case or word.isupper() else 0.4) if accented <= 0.6 * len(word) else 0
