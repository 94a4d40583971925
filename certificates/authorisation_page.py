"""The page on which a manager names a procedure's people."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from budgets.authorisations import Duty, authorise, named_for, role_allows
from budgets.models import Procedure
from labcal.core.editing import Edit
from labcal.core.form_state import state_of
from labcal.core.forms import SignedIn, form_page, posted
from labcal.core.models import Lab, User
from labcal.core.permissions import require_manager


class AuthorisationForm(forms.Form):
    def __init__(self, *args: Any, procedure: Procedure) -> None:
        super().__init__(*args)
        everyone = User.objects.order_by("name")
        for duty, label in (
            (Duty.PERFORM, _("May perform it")),
            (Duty.APPROVE, _("May approve its sessions")),
        ):
            named = named_for(procedure, duty)
            offered = [person.pk for person in everyone if role_allows(person, duty) or person in named]
            self.fields[duty.value] = forms.ModelMultipleChoiceField(
                everyone.filter(pk__in=offered),
                label=label,
                initial=named,
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )


def procedure_people(request: SignedIn, pk: int) -> HttpResponse:
    require_manager(request.user)
    procedure = get_object_or_404(Procedure, pk=pk)
    edit = Edit(
        request, procedure, lambda each: state_of(AuthorisationForm(procedure=each)), hold=Lab.objects.get()
    )
    form = AuthorisationForm(posted(request), procedure=procedure)

    def save() -> Procedure:
        authorise(actor=request.user, procedure=procedure, **form.cleaned_data)
        return procedure

    return form_page(
        request,
        form,
        save,
        title=_("Authorised people: %(procedure)s") % {"procedure": procedure.name},
        intro=_(
            "This holds for every version. While nobody is ticked for a duty, "
            "everyone whose role allows it may do it."
        ),
        back=procedure.get_absolute_url(),
        edit=edit,
    )
