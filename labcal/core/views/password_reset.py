"""The public pages for a forgotten password."""

import time

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from labcal.core.accounts import password_links
from labcal.core.forms import form_page, posted
from labcal.core.http.rate_limits import limit_public
from labcal.core.models import Lab
from labcal.core.views.access import NewPasswordForm, offer_revoking

# Every reply takes this long, or the audit entry's write would tell that the account exists.
REPLY_SECONDS = 0.25


class WhoForm(forms.Form):
    who = forms.CharField(label=gettext_lazy("User name or email"), max_length=254)


@login_not_required
@never_cache
@limit_public("reset")
def ask(request: HttpRequest) -> HttpResponse:
    title = _("Forgotten password")
    if not password_links.can_be_mailed(Lab.objects.get()):
        text = _("Ask a manager of the laboratory for a link that lets you choose a new password.")
        return render(request, "core/password_help.html", {"title": title, "text": text})
    form = WhoForm(posted(request))

    def send() -> str:
        due = time.monotonic() + REPLY_SECONDS
        password_links.mail_links(form.cleaned_data["who"])
        time.sleep(max(0, due - time.monotonic()))
        return reverse("sign-in")

    return form_page(
        request,
        form,
        send,
        title=title,
        back=reverse("sign-in"),
        intro=_("You will get an email with a link that lets you choose a new password."),
        button=_("Send the link"),
        done=_(
            "If that account exists and has an email address, a link is on its way. Otherwise ask a manager."
        ),
    )


@login_not_required
@never_cache
@sensitive_post_parameters()
@limit_public("reset")
def choose(request: HttpRequest, code: str) -> HttpResponse:
    person = password_links.owner_of(code)
    if person is None:
        context = {
            "title": _("This link no longer works"),
            "text": _("It has been used, has expired, or was not copied whole."),
            "offer_another": True,
        }
        return render(request, "core/password_help.html", context)
    form = NewPasswordForm(posted(request))
    offer_revoking(form, person)

    def save() -> str:
        typed = form.cleaned_data
        password_links.use_link(
            code=code, password=typed["password"], revoke_tokens=typed.get("revoke_tokens", False)
        )
        return reverse("sign-in")

    return form_page(
        request,
        form,
        save,
        title=_("Choose a password"),
        back="",
        intro=_("Your user name is %(username)s.") % {"username": person.username},
        done=_("Your password is set. Sign in with it."),
    )
