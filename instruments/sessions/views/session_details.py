"""Listing and opening sessions, and changing their details."""

from datetime import date
from typing import Any, TypedDict

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from budgets.models import Procedure, procedures_in_use
from budgets.procedure_versions import why_not_use
from instruments.equipment.customer_names import told_apart
from instruments.filters import InstrumentFilters, SessionFilters
from instruments.models import Instrument, Session
from instruments.sessions import services as sessions
from instruments.sessions.views.role_choice import all_standards, role_field
from labcal.core import audit
from labcal.core.editing.conflicts import Edit, State
from labcal.core.editing.form_state import state_of
from labcal.core.forms import DateInput, Lines, SignedIn, form_page, id_in, posted
from labcal.core.lists import Column, list_page
from labcal.core.permissions import require_recorder
from labcal.core.search import search


class Chosen(TypedDict):
    """The arguments of `open_session` and `update_session` that the form gives."""

    values: audit.Values
    standards: sessions.Standards


class StartForm(forms.Form):
    OFFERED = 250
    NARROWS = {"hx-get": "?", "hx-trigger": "input changed delay:200ms", "hx-swap": "outerHTML"}

    find = forms.CharField(
        label=gettext_lazy("Search"),
        required=False,
        help_text=gettext_lazy("By serial number, kind or customer. The newest are offered first."),
        widget=forms.SearchInput({**NARROWS, "hx-select": "#id_instrument", "hx-target": "#id_instrument"}),
    )
    instrument = forms.ModelChoiceField(
        Instrument.objects.exclude(status=Instrument.Status.RETIRED), label=gettext_lazy("Instrument")
    )
    procedure = forms.ModelChoiceField(Procedure.objects.none(), label=gettext_lazy("Procedure"))

    def __init__(self, *args: Any, chosen: Instrument | None, words: str, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["procedure"].queryset = procedures_in_use()  # type: ignore[attr-defined]
        field: Any = self.fields["instrument"]
        found = search(field.queryset, InstrumentFilters.search_fields, words.replace("\0", "")).order_by(
            "-id"
        )[: self.OFFERED]
        offered = dict.fromkeys(filter(None, [chosen, *found]))
        blank = [] if words and len(offered) == 1 else [("", field.empty_label)]
        field.widget.choices = [*blank, *told_apart(offered).items()]


class DetailsForm(forms.ModelForm[Session]):
    """The session's own fields, after a choice of standard for each of the procedure's roles."""

    class Meta:
        model = Session
        fields = sessions.DETAILS
        widgets = {"performed_on": DateInput(), "due_on": DateInput(), "remarks": Lines(2)}

    def __init__(self, *args: Any, procedure: Procedure, instrument: Instrument, **options: Any) -> None:
        super().__init__(*args, **options)
        self.roles = {f"standards.{key}": key for key in procedure.file.roles}
        # Another date may make other standards fit.
        asks_again = {"hx-get": "?", "hx-include": "#roles", "hx-select": "#roles", "hx-target": "#roles"}
        self.fields["performed_on"].widget.attrs |= {**asks_again, "hx-swap": "outerHTML"}
        day, standards = self._day(), all_standards()
        for name, key in self.roles.items():
            self.fields[name] = role_field(procedure.file, key, day, standards, instrument)
        # A script that posts without the field leaves the reason as it is.
        if self.instance.amends_id and (not self.is_bound or "amendment_reason" in self.data):
            self.fields["amendment_reason"] = forms.CharField(
                label=capfirst(_("reason for the amendment")),
                help_text=_("The certificate prints it."),
                initial=self.instance.amendment_reason,
                widget=Lines(2),
            )

    def _day(self) -> date:
        try:
            day: date = self.fields["performed_on"].clean(self["performed_on"].value())
        except ValidationError:
            return timezone.localdate()
        return day

    def role_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.roles]

    def detail_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in sessions.DETAILS]

    def chosen(self) -> Chosen:
        return {
            "values": self.cleaned_data,
            "standards": {key: self.cleaned_data[name] for name, key in self.roles.items()},
        }


def session_list(request: HttpRequest) -> HttpResponseBase:
    columns = [
        Column(_("Session"), str, "id"),
        Column(_("Instrument"), "instrument", "instrument__kind"),
        Column(_("Customer"), "instrument.customer", "instrument__customer__name"),
        Column(_("Procedure"), "procedure.name", "procedure__title"),
        Column(_("Date"), "performed_on", "performed_on"),
        Column(_("Operator"), "operator", "operator__name"),
        Column(_("State"), "get_state_display", "state", status="state"),
    ]
    return list_page(
        request,
        Session.objects.select_related("instrument__customer", "procedure", "operator"),
        SessionFilters,
        columns,
        title=_("Sessions"),
        empty=_("Register an instrument, then open a session to calibrate it."),
        add=(_("Open a session"), reverse("session-start")),
        order="-performed_on",
    )


def start(request: SignedIn) -> HttpResponse:
    """The first step: which instrument, by which procedure."""
    require_recorder(request.user)
    asked = request.POST or request.GET
    instrument = Instrument.objects.filter(pk=id_in(asked, "instrument")).first()
    initial: dict[str, object] = {"instrument": instrument, "procedure": id_in(request.GET, "procedure")}
    if instrument and not initial["procedure"]:
        suitable = (each for each in procedures_in_use() if each.file.is_for(instrument.kind))
        initial["procedure"] = next(suitable, None)
    form = StartForm(posted(request), initial=initial, chosen=instrument, words=str(asked.get("find", "")))
    if form.is_valid():
        return redirect("session-open", form.cleaned_data["instrument"].pk, form.cleaned_data["procedure"].pk)
    context = {
        "form": form,
        "title": _("Open a session"),
        "button": _("Continue"),
        "back": reverse("sessions"),
    }
    return render(request, "form.html", context)


def open_session(request: SignedIn, instrument_pk: int, procedure_pk: int) -> HttpResponse:
    require_recorder(request.user)
    instrument = get_object_or_404(Instrument, pk=instrument_pk)
    procedure = get_object_or_404(Procedure, pk=procedure_pk)
    initial: dict[str, object] = {"performed_on": timezone.localdate()}
    is_here = instrument.visits.filter(returned_on=None).exists()
    if procedure.file.on_site and instrument.customer and not is_here:
        initial["site"] = instrument.customer.name
    form = DetailsForm(
        posted(request), procedure=procedure, instrument=instrument, initial=initial | request.GET.dict()
    )
    return form_page(
        request,
        form,
        lambda: sessions.open_session(
            actor=request.user, instrument=instrument, procedure=procedure, **form.chosen()
        ),
        title=_("Open a session"),
        intro=f"{instrument} · {procedure}",
        template="instruments/session_form.html",
        button=_("Open the session"),
        done=_("The session is open. Enter its readings."),
        back=instrument.get_absolute_url(),
        closed=why_not_use(procedure) or instrument.why_void(),
    )


def _chosen_standards(session: Session) -> dict[str, object]:
    return {f"standards.{use.role}": use.standard_id for use in session.roles.all()}


def _stored_details(session: Session) -> State:
    return state_of(
        DetailsForm(
            instance=session,
            initial=_chosen_standards(session),
            procedure=session.procedure,
            instrument=session.instrument,
        )
    )


def session_edit(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    session = get_object_or_404(Session, pk=pk)
    edit = Edit(request, session, _stored_details)
    form = DetailsForm(
        posted(request),
        instance=session,
        procedure=session.procedure,
        instrument=session.instrument,
        initial=_chosen_standards(session) | request.GET.dict(),
    )

    def save() -> Session:
        saved = sessions.update_session(actor=request.user, session=session, **form.chosen())
        if session.visit_id and not saved.visit_id:
            left = _(
                "This date lies outside %(visit)s, so the certificate prints no receipt or order number."
            )
            messages.warning(request, left % {"visit": session.visit})
        return saved

    return form_page(
        request,
        form,
        save,
        title=str(session),
        intro=f"{session.instrument} · {session.procedure}",
        template="instruments/session_form.html",
        back=session.get_absolute_url(),
        edit=edit,
        closed=sessions.why_closed(session),
    )
