"""A column that lets a large table be searched by any part of its words, in any letter case and script."""

import json
import re
import unicodedata
from collections.abc import Sequence
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.models.lookups import Contains

BEYOND_ASCII = re.compile(r"[^\x00-\x7f]")
# Z marks a character's start, and sixteen other capitals stand for its hexadecimal digits.
AS_CAPITALS = str.maketrans("0123456789abcdef", "ABCDEFGHIJKLMNOP")


def fold(text: str) -> str:
    """Without case or width, and in ASCII, since that is all that every PostgreSQL locale can index.

    Folded text has no capitals of its own, so a match can begin only at a character's start.
    """
    plain = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")
    return BEYOND_ASCII.sub(lambda found: f"Z{ord(found[0]):05x}".translate(AS_CAPITALS), plain)


def _words(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, dict):
        return _words([part for pair in value.items() for part in pair])
    if isinstance(value, list | tuple):
        return " ".join(map(_words, value))
    # As JSON spells it, so that a document gives the same words before and after it is stored.
    text = (
        value
        if isinstance(value, str)
        else json.dumps(value, cls=DjangoJSONEncoder, ensure_ascii=False).strip('"')
    )
    return text.replace("\0", "")


class SearchText(models.TextField[str, str]):
    """Holds the named fields, folded. `save` and `bulk_create` fill it; a queryset's `update` does not."""

    def __init__(self, *, sources: Sequence[str], **options: Any) -> None:
        self.sources = sources
        super().__init__(**{**options, "editable": False, "blank": True})

    def deconstruct(self) -> Any:
        name, path, arguments, options = super().deconstruct()
        return name, path, arguments, {**options, "sources": list(self.sources)}

    def pre_save(self, record: models.Model, add: bool) -> str:
        text = fold(" ".join(_words(getattr(record, name)) for name in self.sources))
        setattr(record, self.attname, text)
        return text


@SearchText.register_lookup
class Holds(Contains):
    lookup_name = "holds"

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        return compiler.compile(Contains(self.lhs, fold(self.rhs)))

    def as_sqlite(self, compiler: Any, connection: Any) -> Any:
        # SQLite's LIKE would take the capitals of `fold` for letters.
        column, parameters = compiler.compile(self.lhs)
        return f"INSTR({column}, %s) > 0", [*parameters, fold(self.rhs)]


def index_search_text(table: str) -> migrations.RunPython:
    """A trigram index, on PostgreSQL. SQLite reads the whole column."""

    def create(_apps: object, editor: BaseDatabaseSchemaEditor) -> None:
        if editor.connection.vendor == "postgresql":
            editor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
            editor.execute(
                f"CREATE INDEX {table}_trigrams ON {table} USING gin (search_text gin_trgm_ops) "
                "WITH (fastupdate = off)"
            )

    def drop(_apps: object, editor: BaseDatabaseSchemaEditor) -> None:
        editor.execute(f"DROP INDEX IF EXISTS {table}_trigrams")

    return migrations.RunPython(create, drop)
