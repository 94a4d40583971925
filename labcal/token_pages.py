"""The page of API tokens. It stands here because a token can be limited to a customer."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from instruments.equipment.customer_names import CustomerField, customer_names
from instruments.models import Customer
from labcal.core.accounts import tokens
from labcal.core.forms import DateInput, SignedIn, posted, show_refusal
from labcal.core.models import ApiToken, User
from labcal.core.permissions import open_to_customers


class TokenForm(forms.ModelForm[ApiToken]):
    customer = CustomerField(
        label=_("Limited to a customer"),
        required=False,
        help_text=_("It then reads their instruments and issued certificates, and nothing else."),
    )

    class Meta:
        model = ApiToken
        fields = ["name", "expires_on", "read_only"]
        widgets = {"expires_on": DateInput()}

    def __init__(self, data: Any, person: User) -> None:
        super().__init__(data)
        if not person.may_manage:
            del self.fields["customer"]
        if not person.may_record:
            del self.fields["read_only"]


@open_to_customers
@never_cache
def token_list(request: SignedIn) -> HttpResponse:
    form, secret = TokenForm(posted(request), request.user), ""
    if form.is_valid():
        values: dict[str, Any] = {"read_only": True, **form.cleaned_data}
        customer = values.pop("customer", None)
        try:
            secret = tokens.create_token(actor=request.user, customer_id=customer and customer.pk, **values)
        except ValidationError as refusal:
            show_refusal(form, refusal)
        else:
            form = TokenForm(None, request.user)
    listed = ApiToken.objects.all() if request.user.may_manage else request.user.tokens.all()
    listed = listed.filter(revoked_at=None).select_related("user").order_by("-id")
    customers = customer_names()
    if own := request.user.customer_id:  # they must not learn that another customer has their name
        customers = {own: Customer.every.get(pk=own).name}
    context = {"form": form, "secret": secret, "tokens": listed, "customers": customers}
    return render(request, "core/tokens.html", context)


@open_to_customers
@require_POST
def token_revoke(request: SignedIn, pk: int) -> HttpResponse:
    tokens.revoke_token(actor=request.user, token=get_object_or_404(ApiToken, pk=pk))
    return redirect("tokens")
