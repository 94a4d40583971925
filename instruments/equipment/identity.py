"""What makes two records one instrument. An owner has at most one instrument of each identity."""

import hashlib
import unicodedata
from typing import Any

from django.db import models


def folded(text: str) -> str:
    """What two spellings of a name share, whatever their case and spacing."""
    plain = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")
    # A soft hyphen or a space of no width comes along with pasted text, and nobody can see it.
    visible = plain if plain.isascii() else "".join(c for c in plain if unicodedata.category(c) != "Cf")
    return " ".join(visible.split())


def identity_of(kind: str, maker: str, model: str, serial: str) -> str:
    """A digest, since the folded words may be too long for an index. A change to it needs a migration."""
    words = "\n".join(map(folded, (kind, maker, model, serial)))
    return hashlib.sha256(words.encode(errors="surrogatepass")).hexdigest()


class Identity(models.CharField[str, str]):
    """`save` and `bulk_create` fill it; a queryset's `update` does not."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{**options, "max_length": 64, "editable": False, "blank": True})

    def pre_save(self, record: Any, add: bool) -> str:
        identity = identity_of(record.kind, record.maker, record.model, record.serial)
        setattr(record, self.attname, identity)
        return identity
