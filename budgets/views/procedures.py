"""Pages of procedures."""

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.http import require_POST

from budgets import procedure_versions
from budgets.authoring.comparison import differences, laid_out
from budgets.filters import ProcedureFilters
from budgets.models import Procedure, Retirement, newest_approved, procedure_name, with_retirement
from labcal.core.exports import download
from labcal.core.forms import SignedIn, form_page, id_in, posted, refusal_as_message
from labcal.core.lists import Column, list_page
from labcal.core.permissions import require_manager


class RetirementForm(forms.ModelForm[Retirement]):
    class Meta:
        model = Retirement
        fields = ["reason"]


def procedure_list(request: SignedIn) -> HttpResponseBase:
    columns = [
        Column(_("Title"), "name", "shown_title"),
        Column(_("Version"), "version", "version"),
        Column(_("Status"), "standing_text", "status", status="standing"),
        Column(pgettext("date", "Approved"), "approved_at", "approved_at"),
    ]
    return list_page(
        request,
        with_retirement().alias(shown_title=procedure_name()),
        ProcedureFilters,
        columns,
        title=_("Procedures"),
        empty=_("A manager adds the laboratory's methods here."),
        add=(_("New procedure"), reverse("procedure-add")) if request.user.may_manage else None,
        order="shown_title",
        template="budgets/procedure_list.html",
    )


def _versions_of(found: Procedure) -> QuerySet[Procedure]:
    return Procedure.objects.filter(key=found.key).select_related("approved_by").order_by("-version")


def procedure(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(Procedure, pk=pk)
    context = {
        "object": found,
        "file": found.file,
        "why_not": procedure_versions.why_not_approve(request.user, found),
    }
    family, in_use = _versions_of(found), newest_approved().filter(key=found.key).first()
    context |= {"versions": family, "in_use": in_use}
    context["retirement"] = Retirement.objects.filter(procedure_key=found.key).first()
    if found == in_use:
        offered = family.filter(version__gt=found.version).exclude(shipped_digest="")
        context["offered"] = offered.first()
    elif in_use and not found.is_approved:
        context["passages"] = differences(laid_out(in_use.source), laid_out(found.source))
        context["sets_own_aside"] = found.shipped_digest and in_use.authors.exists()
    return render(request, "budgets/procedure.html", context)


def procedure_compare(request: SignedIn, pk: int) -> HttpResponse:
    """Any two versions of the procedure; unless they are named, this one and the one before."""
    found = get_object_or_404(Procedure, pk=pk)
    family = _versions_of(found)
    new = family.filter(version=id_in(request.GET, "new")).first() or found
    earlier = family.filter(version__lt=new.version).first()
    old = family.filter(version=id_in(request.GET, "old")).first() or earlier or new
    context: dict[str, object] = {
        "object": found,
        "title": found.name,
        "versions": family,
        "old": old,
        "new": new,
    }
    if "as_written" in request.GET:
        context |= {"as_written": True, "passages": differences(old.source, new.source)}
    else:
        context["passages"] = differences(laid_out(old.source), laid_out(new.source))
    return render(request, "budgets/procedure_compare.html", context)


def procedure_export(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(Procedure, pk=pk)
    return download(f"{found.key}-v{found.version}", "yaml", found.source.encode(), "application/yaml")


def _what_follows(approved: Procedure, drafted_as: int) -> str:
    if approved.is_retired:
        return _("This version is approved. No session will use it while the procedure is retired.")
    if approved.version != drafted_as:
        text = _(
            "A later version had been approved, so this is now version %(version)d. New sessions will use it."
        )
        return text % {"version": approved.version}
    return _("New sessions will use this version.")


@require_POST
def procedure_approve(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(Procedure, pk=pk)
    with refusal_as_message(request):
        approved = procedure_versions.approve_procedure(
            actor=request.user, procedure=found, seen=request.POST.get("seen", "")
        )
        messages.success(request, _what_follows(approved, found.version))
    return redirect(found)


def procedure_remove(request: SignedIn, pk: int) -> HttpResponse:
    require_manager(request.user)
    found = get_object_or_404(Procedure, pk=pk)

    def save() -> Procedure | str:
        procedure_versions.remove_draft(actor=request.user, procedure=found)
        return _versions_of(found).first() or reverse("procedures")

    intro = _("This cannot be undone. To keep its text, export it first.")
    if found.shipped_digest:
        intro = _(
            "It came with an upgrade of LabCal, and is not offered again. To keep its text, export it first."
        )
    return form_page(
        request,
        forms.Form(posted(request)),
        save,
        title=_("Remove the draft “%(procedure)s”") % {"procedure": found},
        intro=intro,
        button=_("Remove the draft"),
        done=_("The draft is removed."),
        back=found.get_absolute_url(),
        closed=procedure_versions.why_not_remove(found),
    )


def procedure_retire(request: SignedIn, pk: int) -> HttpResponse:
    require_manager(request.user)
    found, form = get_object_or_404(Procedure, pk=pk), RetirementForm(posted(request))
    return form_page(
        request,
        form,
        lambda: procedure_versions.retire_procedure(actor=request.user, procedure=found, **form.cleaned_data),
        title=_("Retire “%(procedure)s”") % {"procedure": found.name},
        intro=_(
            "No new session can be opened by any of its versions. Open sessions go on, "
            "and its certificates can still be amended."
        ),
        button=_("Retire the procedure"),
        done=_("The procedure is retired."),
        back=found.get_absolute_url(),
        closed=procedure_versions.why_not_use(found),
    )


@require_POST
def procedure_reinstate(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(Procedure, pk=pk)
    with refusal_as_message(request):
        found = procedure_versions.reinstate_procedure(actor=request.user, procedure=found)
        messages.success(request, _("New sessions will use this version."))
    return redirect(found)
