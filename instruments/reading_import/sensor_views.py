"""Pages that fill an instrument's coefficients from a file."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from instruments.coefficients.forms import CoefficientsForm
from instruments.models import Instrument
from instruments.reading_import.sensors import Offer, import_coefficients
from instruments.reading_import.uploads import table_of
from instruments.reading_import.views import upload_page
from labcal.core.forms import SignedIn, form_page, id_in, posted
from labcal.core.models import StoredFile
from labcal.core.permissions import require_recorder

TEMPLATE = "instruments/import_sensors.html"


def upload(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    instrument = get_object_or_404(Instrument, pk=pk)
    return upload_page(
        request,
        instrument,
        "instrument-sensors-import",
        title=_("Coefficients of %(name)s from a file") % {"name": instrument},
        intro=_("A Sea-Bird .cal, .xmlcon, .xml, .cnv or .asc file, or a terminal capture."),
    )


def sensors(request: SignedIn, pk: int) -> HttpResponse:
    """The file's sensors; with `?sensor=`, counted from 1, the form filled from that one."""
    require_recorder(request.user)
    instrument = get_object_or_404(Instrument, pk=pk)
    if (file := StoredFile.objects.filter(pk=id_in(request.GET, "file")).first()) is None:
        return redirect("instrument-coefficients-import", pk)
    try:
        table = table_of(file)
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return redirect("instrument-coefficients-import", pk)
    offers = [Offer(sensor, instrument) for sensor in table.sensors]
    title = _("Coefficients of %(name)s from a file") % {"name": instrument}
    context = {"instrument": instrument, "file": file, "table": table, "offers": offers}
    if not 1 <= (number := id_in(request.GET, "sensor")) <= len(offers) or not offers[number - 1].taken:
        return render(request, TEMPLATE, {**context, "title": title})
    offer = offers[number - 1]
    form = CoefficientsForm(posted(request), instrument=instrument, initial=offer.initial)
    if offer.serial_differs:
        words = _("Sensor %(serial)s belongs to this instrument") % {"serial": offer.sensor.serial}
        form.fields["despite_serial"] = forms.BooleanField(label=words, required=False)
    listing = f"{request.path}?file={file.pk}"

    def save() -> Instrument | str:
        values = dict(form.cleaned_data)
        despite = values.pop("despite_serial", False)
        if not values["starts_history"]:
            del values["starts_history"]  # a file knows nothing of a repair marked on the set it supersedes
        import_coefficients(actor=request.user, offer=offer, file=file, values=values, despite_serial=despite)
        return listing if sum(bool(each.taken) for each in offers) > 1 else instrument

    return form_page(
        request, form, save, title=title, back=listing, template=TEMPLATE, offer=offer, file=file, table=table
    )
