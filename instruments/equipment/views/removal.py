"""The pages that remove, void, restore and merge a record."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from instruments.equipment.customer_names import customer_names, namesakes
from instruments.equipment.dependents import Record, resting_on
from instruments.equipment.merge_plan import Merged, plan_merge
from instruments.equipment.merging import merge_records, require_merger
from instruments.equipment.removal import remove_record, restore_record, void_record, why_superseded
from instruments.filters import InstrumentFilters
from instruments.models import Customer, Instrument, StandardCertificate
from instruments.sessions.calculation import drafts_of
from labcal.core.forms import Lines, SignedIn, form_page, id_in, posted, refusal_as_message
from labcal.core.permissions import require_recorder
from labcal.core.search import search

OFFERED = 20


class VoidForm(forms.Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500, widget=Lines(2))


def _after_removal(record: Record) -> str:
    if isinstance(record, StandardCertificate):
        return record.standard.get_absolute_url()
    if isinstance(record, Customer):
        return reverse("customers")
    return reverse("standards" if record.is_standard else "instruments")


def remove(request: SignedIn, pk: int, model: type[Record]) -> HttpResponse:
    """It offers to remove the record, or to void it if something rests on it."""
    require_recorder(request.user)
    record: Record = get_object_or_404(model, pk=pk)  # type: ignore[assignment]
    resting = resting_on(record)
    voiding = bool(resting) or "reason" in request.POST
    form = (VoidForm if voiding else forms.Form)(posted(request))

    def save() -> Record | str:
        if voiding:
            return void_record(actor=request.user, record=record, reason=form.cleaned_data["reason"])
        remove_record(actor=request.user, record=record)
        return _after_removal(record)

    owner = record.standard if isinstance(record, StandardCertificate) else record
    return form_page(
        request,
        form,
        save,
        title=(_("Void %(name)s") if voiding else _("Remove %(name)s")) % {"name": record},
        button=_("Void it") if voiding else _("Remove it"),
        done=_("It is now void.") if voiding else _("Removed."),
        back=record.get_absolute_url(),
        template="instruments/removal.html",
        closed=why_superseded(record) or (record.why_void() if resting else ""),
        kind=model._meta.model_name,
        resting=resting,
        drafts=drafts_of(owner) if isinstance(owner, Instrument) else [],
    )


@require_POST
def restore(request: SignedIn, pk: int, model: type[Record]) -> HttpResponse:
    require_recorder(request.user)
    record: Record = get_object_or_404(model, pk=pk)  # type: ignore[assignment]
    with refusal_as_message(request):
        restore_record(actor=request.user, record=record)
        messages.success(request, _("It is no longer void."))
    return redirect(record)


def _candidates(record: Merged, words: str) -> list[tuple[Merged, str]]:
    """Each with its name. Until something is searched for, those of the same name or serial number."""
    names = customer_names()
    if isinstance(record, Customer):
        found: QuerySet[Customer] = (
            search(Customer.objects.exclude(pk=record.pk), ["search_text"], words)
            if words
            else namesakes(record)
        )
        return [(each, names[each.pk]) for each in found.order_by("-pk")[:OFFERED]]
    others = Instrument.objects.exclude(pk=record.pk).order_by("-pk")
    alike = search(
        others, InstrumentFilters.search_fields if words else ["search_text"], words or record.serial
    )
    return [
        (
            each,
            " · ".join(
                filter(None, [each.serial, each.name, names.get(each.customer_id or 0), f"#{each.pk}"])
            ),
        )
        for each in dict.fromkeys(
            [*([] if words else record.records().exclude(pk=record.pk)), *alike[:OFFERED]]
        )
    ]


def merge(request: SignedIn, pk: int, model: type[Merged]) -> HttpResponse:
    """The other record is chosen, the merge is shown, and only then is it confirmed."""
    record: Merged = get_object_or_404(model, pk=pk)  # type: ignore[assignment]
    require_merger(request.user, record)
    into = model.every.filter(pk=id_in(request.GET, "into")).first()
    words = request.GET.get("find", "").replace("\0", "")[:200].strip()
    context: dict[str, object] = {"title": _("Merge %(name)s") % {"name": record}, "record": record}
    context |= {"route": f"{model._meta.model_name}-merge", "words": words, "into": into}
    seal = request.POST.get("seal")
    try:
        if into:
            context["plan"] = plan_merge(record, into)
            if seal:
                kept = merge_records(actor=request.user, record=record, into=into, seal=seal)
                messages.success(request, _("The two records are now one."))
                return redirect(kept)
    except ValidationError as refusal:
        context["faults"] = refusal.messages
    if "plan" not in context:
        context["candidates"] = _candidates(record, words)
    return render(request, "instruments/merge.html", context)
