"""Two customers may have one name. Wherever one is chosen, they are told apart."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from instruments.equipment.identity import folded
from instruments.models import Customer, Instrument
from labcal.core.forms import NameSelect


def _by_name() -> dict[str, list[tuple[int, str, str]]]:
    named = defaultdict(list)
    for pk, name, void in Customer.unmerged().order_by("name", "pk").values_list("pk", "name", "void_reason"):
        named[folded(name)].append((pk, name, void))
    return named


def namesakes(customer: Customer) -> QuerySet[Customer]:
    ids = [pk for pk, _name, _void in _by_name()[folded(customer.name)] if pk != customer.pk]
    return Customer.objects.filter(pk__in=ids).order_by("pk")


def customer_names(*, void: bool = True) -> dict[int, str]:
    """By id, in the order of the names. A shared name is followed by an address or a contact, and the id."""
    groups = _by_name().values()
    shared = Customer.every.in_bulk([pk for group in groups if len(group) > 1 for pk, _name, _void in group])
    names = {}
    for pk, name, reason in (each for group in groups for each in group if void or not each[2]):
        marks = [_("Void")] if reason else []
        if one := shared.get(pk):
            detail = " ".join((one.address or one.contact or one.email).split())
            marks = [Truncator(detail).chars(50), f"#{pk}", *marks]
        names[pk] = f"{name} ({', '.join(filter(None, marks))})" if marks else name
    return names


def customer_name(customer: Customer) -> str:
    return customer_names().get(customer.pk, customer.name)


def told_apart(instruments: Collection[Instrument]) -> dict[int, str]:
    """By id. Instruments that read alike are followed by their owners."""
    counts = Counter(folded(str(each)) for each in instruments)
    names = customer_names() if len(counts) < len(instruments) else {}
    return {
        each.pk: f"{each} · {names[each.customer_id]}"
        if each.customer_id and counts[folded(str(each))] > 1
        else str(each)
        for each in instruments
    }


class CustomerSelect(NameSelect):
    def names(self, chosen: str) -> Sequence[tuple[int, str]]:
        """A void customer is on offer only where it is chosen already: saving must not drop it unseen."""
        names = customer_names(void=False)
        if chosen.isdecimal() and len(chosen) < 18 and int(chosen) not in names:
            names |= {pk: name for pk, name in customer_names().items() if pk == int(chosen)}
        return list(names.items())


class CustomerField(forms.ModelChoiceField[Customer]):
    widget = CustomerSelect

    def __init__(self, **options: Any) -> None:
        super().__init__(**{**options, "queryset": Customer.unmerged()})
