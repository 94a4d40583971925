"""The manager's mail log, and each person's choice of messages."""

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from labcal.core.forms import SignedIn, form_page, posted, refusal_as_message
from labcal.core.lists import Column, list_page
from labcal.core.permissions import require_manager
from labcal.core.search import SearchFilters
from labcal.core.views.queue_log import act_on, log_columns, managed
from labcal.mail import services
from labcal.mail.message import message_id
from labcal.mail.models import Kind, Message
from labcal.mail.sending import failed_mail

WHEN = {
    Kind.REVIEW: gettext_lazy("When a session that you may approve is submitted."),
    Kind.RETURNED: gettext_lazy("When a session that you submitted or operate is returned."),
    Kind.ISSUED: gettext_lazy("When the certificate of a session that you operate is issued."),
    Kind.DIGEST: gettext_lazy("On Monday morning, if a standard or an instrument is due."),
}


class AddressForm(forms.Form):
    address = forms.EmailField(label=gettext_lazy("Email"), max_length=254)


class MessageFilters(SearchFilters):
    search_fields = ["address", "about", "subject"]

    class Meta:
        model = Message
        fields = ["kind", "state"]


def mail_log(request: SignedIn) -> HttpResponseBase:
    require_manager(request.user)
    columns = log_columns(Column(_("Message"), str), Column(_("Recipient"), "address"))
    return list_page(
        request,
        Message.objects.defer("body"),
        MessageFilters,
        columns,
        title=_("Mail log"),
        empty=_("Nothing has been sent yet."),
        add=(_("Send a test message"), reverse("mail-test")) if settings.LABCAL_MAIL_IS_SET else None,
        template="mail/log.html",
        is_set=settings.LABCAL_MAIL_IS_SET,
        failed=failed_mail().count(),
    )


def message_page(request: SignedIn, pk: int) -> HttpResponse:
    message = managed(request, Message, pk)
    context = {"row": message, "message_id": message_id(message), "is_sending": settings.LABCAL_MAIL_IS_SET}
    return render(request, "mail/message.html", context)


def mail_test(request: SignedIn) -> HttpResponse:
    require_manager(request.user)
    form = AddressForm(posted(request), initial={"address": request.user.email})
    return form_page(
        request,
        form,
        lambda: services.send_test(actor=request.user, **form.cleaned_data),
        title=_("Send a test message"),
        back=reverse("mail-log"),
        intro=_("It is tried once, and the next page shows how it went."),
        button=_("Send"),
        done=_("The test message is queued."),
    )


@require_POST
def mail_again(request: SignedIn) -> HttpResponse:
    with refusal_as_message(request):
        count = services.send_failed_again(actor=request.user)
        messages.success(request, _("Messages queued again: %(count)d.") % {"count": count})
    return redirect("mail-log")


@require_POST
def message_again(request: SignedIn, pk: int) -> HttpResponse:
    return act_on(request, Message, pk, lambda row: services.send_again(actor=request.user, message=row))


@require_POST
def message_cancel(request: SignedIn, pk: int) -> HttpResponse:
    return act_on(request, Message, pk, lambda row: services.cancel_message(actor=request.user, message=row))


def mail_choices(request: SignedIn) -> HttpResponse:
    person, form = request.user, forms.Form(posted(request))
    off = services.turned_off(person)
    for kind in services.kinds_for(person):
        form.fields[kind] = forms.BooleanField(
            label=kind.label, help_text=WHEN[kind], required=False, initial=kind not in off
        )

    def save() -> str:
        services.choose_mail(actor=person, wanted=[kind for kind, on in form.cleaned_data.items() if on])
        return request.path

    if not settings.LABCAL_MAIL_IS_SET:
        intro = _("No mail server is set, so nothing is sent. Your choices will hold once there is one.")
    elif person.email:
        intro = _("Messages go to %(email)s. A manager can change that.") % {"email": person.email}
    else:
        intro = _("You have no email address, so you get no messages. A manager can add one.")
    return form_page(request, form, save, title=_("Your email"), back=reverse("dashboard"), intro=intro)
