"""The language in which a session's certificate is printed."""

import re

from django.utils.translation import get_language_info
from django.utils.translation import gettext as _

from budgets.assembly.procedure import ProcedureFile
from instruments.snapshot.schema import Snapshot

_LETTERS = {"en": "[A-Za-z]", "ru": "[А-я]", "zh-hans": "[\u4e00-\u9fff]"}


def printed_language(copy: Snapshot) -> str:
    name = str(get_language_info(copy.language)["name_translated"])
    return _("%(language)s, beside English") % {"language": name} if copy.beside_english else name


def missing_translation(file: ProcedureFile, language: str) -> str:
    """Empty if all is well. A file does not name its own language, so the script of its title tells."""
    if re.search(_LETTERS[language], file.translations_of(file.title).get(language, file.title)):
        return ""
    return _(
        "The procedure has no translation into the certificate's language, %(language)s, "
        "so its title and headings are printed as they were written."
    ) % {"language": get_language_info(language)["name_translated"]}
