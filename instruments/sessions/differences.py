"""What differs between two frozen copies of a session: at review, after a return, and in an amendment.

The English decides what has changed, so a new translation is no change, and every language lists the same.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from budgets.engine.messages import ENGLISH, figures, using_decimal_mark
from instruments.models import Customer
from instruments.sessions.printed import FACT, FIGURE, OF_TABLE, READING, Entry, entries
from instruments.snapshot.schema import Snapshot
from labcal.core.languages import in_english

# Past this many changed readings at one point, they are counted instead of listed.
MOST_READINGS_LISTED = 6

# By the English kind, place and label: the entry in English, and in the active language.
Entries = dict[tuple[int, str, str], tuple[Entry, Entry]]


@dataclass(frozen=True)
class Difference:
    entry: Entry
    before: str
    after: str  # the same as `before` where what changed cannot be shown in a line

    @property
    def subject(self) -> str:
        return ", ".join(filter(None, [self.entry.place, self.entry.label]))

    @property
    def text(self) -> str:
        texts = {"label": self.entry.label, "before": self.before, "after": self.after}
        if self.before == self.after:
            return _("%(label)s: changed") % texts
        return _("%(label)s: %(before)s → %(after)s") % texts


def _entries(copy: Snapshot, with_budgets: bool) -> Entries:
    with in_english(), using_decimal_mark("."):
        english = entries(copy.in_language(ENGLISH), with_budgets=with_budgets)
    worded = entries(copy.as_read(), with_budgets=with_budgets)
    return {
        (plain.kind, plain.place, plain.label): (plain, entry)
        for plain, entry in zip(english, worded, strict=True)
    }


def _tidy(text: str) -> str:
    return " ".join(text.split()) or "—"


def _reordered(old: Snapshot, new: Snapshot) -> Iterator[Difference]:
    before = {(table.item, table.stage): [each.nominal for each in table.points] for table in old.tables}
    for table in new.as_read().tables:
        was, now = before.get((table.item, table.stage), []), [each.nominal for each in table.points]
        if was != now and sorted(was) == sorted(now):
            entry = Entry(OF_TABLE, "", f"{table.title}, {_('Order of the points')}", "")
            yield Difference(entry, figures(was), figures(now))


def compared(old: Snapshot, new: Snapshot) -> list[Difference]:
    """Of two stored copies, in the active language. It names both customers, so it is for staff alone."""
    if Customer.are_one(old.customer.id, new.customer.id):  # a merge gives one customer two ids
        old = old.model_copy(update={"customer": old.customer.model_copy(update={"id": new.customer.id})})
    before, after = (_entries(copy, old.annex and new.annex) for copy in (old, new))
    found = []
    for key, (_english, entry) in {**before, **after}.items():
        absent = entry._replace(text="", unseen="")
        (was, was_shown), (now, now_shown) = (each.get(key, (absent, absent)) for each in (before, after))
        # What is unseen is not announced with a table or a point that has only just come or gone.
        if _tidy(was.text) != _tidy(now.text) or (
            was.unseen != now.unseen and key in before and key in after
        ):
            found.append(Difference(entry, _tidy(was_shown.text), _tidy(now_shown.text)))
    return [*found, *_reordered(old, new)]


def _for_new_customer(found: list[Difference], former: str) -> Iterator[Difference]:
    for each in found:
        if each.entry.kind == FACT and each.entry.label == _("Customer"):
            yield Difference(each.entry, former, each.after)
        elif not each.entry.private:
            yield each


def differences(old: Snapshot, new: Snapshot) -> list[str]:
    """In words, a line for each fact and each point. An amendment prints them for the new copy's customer."""
    found = compared(old, new)
    if not Customer.are_one(old.customer.id, new.customer.id):
        found = list(_for_new_customer(found, _("another customer")))
    changes: dict[tuple[int, str], list[str]] = {}
    for each in found:
        changes.setdefault((each.entry.kind, each.entry.place), []).append(each.text)
    lines = changes.get((FACT, ""), [])
    for place in dict.fromkeys(each.entry.place for each in found if each.entry.place):
        readings = changes.get((READING, place), [])
        if len(readings) > MOST_READINGS_LISTED:
            readings = [
                ngettext("%(count)d reading", "%(count)d readings", len(readings)) % {"count": len(readings)}
            ]
        lines.append(f"{place}. {'; '.join([*readings, *changes.get((FIGURE, place), [])])}")
    return lines + changes.get((OF_TABLE, ""), [])
