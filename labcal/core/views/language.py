"""The page on which a person chooses their language."""

from django import forms
from django.conf import settings
from django.http import HttpResponse
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from labcal.core.accounts import people
from labcal.core.forms import SignedIn, form_page, posted
from labcal.core.languages import browser_language, lab_language
from labcal.core.permissions import open_to_customers


class LanguageForm(forms.Form):
    language = forms.ChoiceField(
        label=gettext_lazy("Language"),
        required=False,
        help_text=gettext_lazy("For your pages and mail. A certificate is in its customer's language."),
        choices=[("", gettext_lazy("The browser's language")), *settings.LANGUAGES],
    )


@open_to_customers
def choose_language(request: SignedIn) -> HttpResponse:
    form = LanguageForm(posted(request), initial={"language": request.user.language})

    def save() -> str:
        chosen = form.cleaned_data["language"]
        people.choose_language(actor=request.user, language=chosen)
        # So that the word of success is already in it.
        translation.activate(chosen or browser_language(request) or lab_language())
        return reverse("language")

    return form_page(request, form, save, title=_("Language"), back=reverse("dashboard"))
