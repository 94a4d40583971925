"""What a table of results is called."""

from django.utils.translation import gettext

from instruments.snapshot.schema import TableCopy


def table_title(table: TableCopy) -> str:
    """The name that heads a table, and by which the statement refers to it."""
    patterns = {
        "": "%(title)s",
        "as_found": gettext("%(title)s, as found"),
        "as_left": gettext("%(title)s, as left"),
    }
    return patterns[table.stage] % {"title": table.title}
