"""The manager's pages for webhooks and the delivery log."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from certificates.webhooks import services
from certificates.webhooks.delivering import failed_deliveries
from certificates.webhooks.models import Delivery, Webhook
from instruments.equipment.customer_names import CustomerField, customer_name, customer_names
from labcal.core.editing.conflicts import Edit
from labcal.core.editing.form_state import state_of
from labcal.core.forms import SignedIn, form_page, posted, refusal_as_message
from labcal.core.lists import Column, list_page
from labcal.core.models import Lab
from labcal.core.permissions import require_manager
from labcal.core.search import SearchFilters
from labcal.core.views.queue_log import act_on, log_columns, managed

RECENT_DELIVERIES = 10


class WebhookForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name"), max_length=100)
    url = forms.CharField(
        label=gettext_lazy("Address"),
        max_length=1000,
        help_text=gettext_lazy("It begins with https:// or http://. Redirects are not followed."),
    )
    customer = CustomerField(
        label=gettext_lazy("Limited to a customer"),
        required=False,
        help_text=gettext_lazy("It then hears of their certificates alone."),
    )


class WebhookFilters(SearchFilters):
    search_fields = ["name", "url", "customer__name"]

    class Meta:
        model = Webhook
        fields = ["state"]


class DeliveryFilters(SearchFilters):
    search_fields = ["number", "event", "message_id"]

    class Meta:
        model = Delivery
        fields = ["webhook", "state"]


def webhook_list(request: SignedIn) -> HttpResponseBase:
    require_manager(request.user)
    names = customer_names()
    columns = [
        Column(_("Name"), "name", "name"),
        Column(_("Address"), "url", "url"),
        Column(_("Limited to"), lambda webhook: names.get(webhook.customer_id), "customer__name"),
        Column(_("Status"), "get_state_display", "state", status="badge"),
    ]
    return list_page(
        request,
        Webhook.objects.select_related("customer"),
        WebhookFilters,
        columns,
        title=_("Webhooks"),
        empty=_("Add a webhook to tell another program of each certificate issued, replaced or withdrawn."),
        add=(_("Add a webhook"), reverse("webhook-add")),
        order="state",
        template="webhooks/list.html",
    )


def webhook_page(request: SignedIn, pk: int) -> HttpResponse:
    webhook = managed(request, Webhook, pk)
    context = {
        "object": webhook,
        "customer": webhook.customer and customer_name(webhook.customer),
        "recent": webhook.deliveries.order_by("-id")[:RECENT_DELIVERIES],
        "failed": failed_deliveries().filter(webhook=webhook).count(),
    }
    return render(request, "webhooks/webhook.html", context)


def _secret_page(
    request: SignedIn, form: forms.Form, save: Callable[[], Webhook], **page: Any
) -> HttpResponse:
    """A form that ends by showing a new secret, in the reply itself: a redirect would have to store it."""
    saved: list[Webhook] = []

    def keep() -> Webhook:
        saved.append(save())
        return saved[0]

    reply = form_page(request, form, keep, **page)
    return render(request, "webhooks/secret.html", {"webhook": saved[0]}) if saved else reply


@never_cache
def webhook_add(request: SignedIn) -> HttpResponse:
    require_manager(request.user)
    form = WebhookForm(posted(request))
    return _secret_page(
        request,
        form,
        lambda: services.save_webhook(actor=request.user, **form.cleaned_data),
        title=_("Add a webhook"),
        back=reverse("webhooks"),
    )


@never_cache
def webhook_secret(request: SignedIn, pk: int) -> HttpResponse:
    webhook = managed(request, Webhook, pk)
    return _secret_page(
        request,
        forms.Form(posted(request)),
        lambda: services.replace_secret(actor=request.user, webhook=webhook),
        title=_("Replace the secret of %(webhook)s") % {"webhook": webhook},
        back=webhook.get_absolute_url(),
        intro=_("The present secret is no longer used. What the receiver refuses meanwhile is tried again."),
        button=_("Replace the secret"),
    )


def _form_of(webhook: Webhook, data: Any = None) -> WebhookForm:
    return WebhookForm(data, initial={name: getattr(webhook, name) for name in WebhookForm.base_fields})


def webhook_edit(request: SignedIn, pk: int) -> HttpResponse:
    webhook = managed(request, Webhook, pk)
    edit = Edit(request, webhook, lambda each: state_of(_form_of(each)), hold=Lab.objects.get())
    form = _form_of(webhook, posted(request))
    if form.is_valid():
        try:
            services.look_up(form.cleaned_data["url"])
        except ValidationError as refusal:
            form.add_error(None, refusal)
    return form_page(
        request,
        form,
        lambda: services.save_webhook(
            actor=request.user, webhook=webhook, looked_up=True, **form.cleaned_data
        ),
        title=_("Edit %(webhook)s") % {"webhook": webhook},
        edit=edit,
        back=webhook.get_absolute_url(),
    )


def webhook_remove(request: SignedIn, pk: int) -> HttpResponse:
    webhook = managed(request, Webhook, pk)

    def remove() -> str:
        services.remove_webhook(actor=request.user, webhook=webhook)
        return reverse("webhooks")

    return form_page(
        request,
        forms.Form(posted(request)),
        remove,
        title=_("Remove %(webhook)s") % {"webhook": webhook},
        back=webhook.get_absolute_url(),
        intro=_("What has not been delivered yet is cancelled, and the log stays. This cannot be undone."),
        button=_("Remove the webhook"),
        done=_("Removed."),
    )


@require_POST
def webhook_pause(request: SignedIn, pk: int, paused: bool) -> HttpResponse:
    return act_on(
        request,
        Webhook,
        pk,
        lambda each: services.set_paused(actor=request.user, webhook=each, paused=paused),
    )


@require_POST
def webhook_test(request: SignedIn, pk: int) -> HttpResponse:
    webhook = managed(request, Webhook, pk)
    with refusal_as_message(request):
        return redirect(services.send_test(actor=request.user, webhook=webhook))
    return redirect(webhook)


@require_POST
def webhook_again(request: SignedIn, pk: int) -> HttpResponse:
    webhook = managed(request, Webhook, pk)
    with refusal_as_message(request):
        count = services.send_failed_again(actor=request.user, webhook=webhook)
        messages.success(request, _("Deliveries queued again: %(count)d.") % {"count": count})
    return redirect(webhook)


def delivery_list(request: SignedIn) -> HttpResponseBase:
    require_manager(request.user)
    columns = log_columns(
        Column(_("Webhook"), "webhook", "webhook__name"),
        Column(_("Event"), "event", "event"),
        Column(_("Certificate"), "number", "number"),
    )
    return list_page(
        request,
        Delivery.objects.select_related("webhook"),
        DeliveryFilters,
        columns,
        title=_("Delivery log"),
        empty=_("Nothing has been sent yet. A webhook's page can send a test event."),
    )


def delivery_page(request: SignedIn, pk: int) -> HttpResponse:
    delivery = managed(request, Delivery, pk)
    context = {"row": delivery, "is_sending": delivery.webhook.state == Webhook.State.ACTIVE}
    return render(request, "webhooks/delivery.html", context)


@require_POST
def delivery_again(request: SignedIn, pk: int) -> HttpResponse:
    return act_on(request, Delivery, pk, lambda row: services.send_again(actor=request.user, delivery=row))


@require_POST
def delivery_cancel(request: SignedIn, pk: int) -> HttpResponse:
    return act_on(
        request, Delivery, pk, lambda row: services.cancel_delivery(actor=request.user, delivery=row)
    )
