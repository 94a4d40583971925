"""The page on which a manager gives a customer a login."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from instruments.models import Customer
from labcal.core.accounts.people import save_person
from labcal.core.forms import SignedIn, form_page, posted
from labcal.core.models import Role, User
from labcal.core.permissions import require_manager
from labcal.core.views.access import password_field


class LoginForm(forms.ModelForm[User]):
    password = password_field(
        gettext_lazy("Password"),
        required=False,
        help_text=gettext_lazy("At least 10 characters. Leave it empty to give them a link instead."),
    )

    class Meta:
        model = User
        fields = ["name", "username", "email"]
        help_texts = {"name": ""}


def login_add(request: SignedIn, pk: int) -> HttpResponse:
    require_manager(request.user)
    customer = get_object_or_404(Customer, pk=pk)
    form = LoginForm(posted(request), initial={"name": customer.contact, "email": customer.email})

    def save() -> Customer | User:
        customer.require_not_void()
        values = {**form.cleaned_data, "role": Role.CUSTOMER, "customer_id": customer.pk}
        password = values.pop("password")
        person = save_person(actor=request.user, values=values, password=password)
        return customer if password else person

    return form_page(
        request,
        form,
        save,
        title=_("A login for %(customer)s") % {"customer": customer},
        intro=_("This person will see the customer's instruments and issued certificates, and nothing else."),
        button=_("Make the login"),
        back=customer.get_absolute_url(),
        closed=customer.why_void(),
    )
