"""The manager's pages: the lab's people."""

from copy import copy
from typing import Any

from django import forms
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from labcal.core.accounts import lockout, people, second_factor, tokens
from labcal.core.editing.conflicts import Edit, State
from labcal.core.editing.form_state import state_of
from labcal.core.forms import SignedIn, form_page, posted
from labcal.core.lists import Column, list_page
from labcal.core.models import Lab, User
from labcal.core.models.people import STAFF_ROLES
from labcal.core.permissions import require_manager
from labcal.core.search import SearchFilters
from labcal.core.views.access import offer_revoking, password_field


class PersonForm(forms.ModelForm[User]):
    password = password_field(
        gettext_lazy("Password"),
        required=False,
        help_text=gettext_lazy("At least 10 characters. Leave it empty to keep the present one."),
    )

    class Meta:
        model = User
        fields = ["name", "username", "email", "role", "is_active"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.is_customer:
            self.fields["role"].disabled = True
        else:
            self.fields["role"].choices = STAFF_ROLES  # type: ignore[attr-defined]


class PersonFilters(SearchFilters):
    search_fields = ["name", "username", "email"]

    class Meta:
        model = User
        fields = ["role"]


def person_list(request: SignedIn) -> HttpResponseBase:
    require_manager(request.user)
    locked_out = lockout.locked_out()

    def status(person: User) -> str:
        if not person.is_active:
            return _("Deactivated")
        return _("Locked out") if person.username in locked_out else _("Active")

    columns = [
        Column(pgettext("of a person", "Name"), "name", "name"),
        Column(_("User name"), "username", "username"),
        Column(_("Role"), "get_role_display", "role"),
        Column(_("Status"), status, "is_active"),
    ]
    return list_page(
        request,
        User.objects.all(),
        PersonFilters,
        columns,
        title=_("People"),
        empty=_("Add the people who work in the laboratory."),
        add=(_("Add a person"), reverse("person-add")),
        order="name",
    )


def _stored_person(person: User) -> State:
    return state_of(PersonForm(instance=person))


def person_edit(request: SignedIn, pk: int | None = None) -> HttpResponse:
    require_manager(request.user)
    person = None if pk is None else get_object_or_404(User, pk=pk)
    edit = Edit(request, person, _stored_person, hold=Lab.objects.get()) if person else None
    form = PersonForm(posted(request), instance=copy(person))
    page: dict[str, Any] = {"title": _("Add a person"), "back": reverse("people")}
    if person is None:
        form.fields["password"].help_text = _(
            "At least 10 characters. Or leave it empty, and then make a link that lets them choose one."
        )
    else:
        page |= {
            "title": person.name,
            "template": "core/person.html",
            "person": person,
            "has_two_steps": second_factor.is_on(person),
            "locked_until": lockout.locked_until(person.username),
        }
    if person == request.user:
        del form.fields["password"]  # one's own is changed only with the present one
    elif person:
        offer_revoking(form, person)

    def save() -> User | str:
        values = dict(form.cleaned_data)
        password, revoke = values.pop("password", ""), values.pop("revoke_tokens", False)
        saved = people.save_person(actor=request.user, person=person, values=values, password=password)
        if revoke:
            tokens.revoke_tokens(actor=request.user, person=saved)
        return reverse("people") if saved.has_usable_password() else saved

    return form_page(request, form, save, edit=edit, **page)
