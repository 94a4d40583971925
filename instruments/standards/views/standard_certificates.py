"""Pages of a standard's certificate."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from budgets.fields import refusal_beside
from budgets.models import procedures_in_use
from instruments.models import CertificateLine, Standard, StandardCertificate
from instruments.readers.dcc import LARGEST_DCC, Dcc, read_dcc
from instruments.row_validation import MOST_ROWS
from instruments.standards.certificates import (
    in_the_labs_units,
    needs_revision,
    save_standard_certificate,
    why_not_change,
)
from labcal.core import audit
from labcal.core.editing.conflicts import FIELD, Edit, State
from labcal.core.editing.form_state import state_of
from labcal.core.files import LARGEST_FILE, SHOWN, store_file
from labcal.core.forms import (
    DateInput,
    RowForm,
    SignedIn,
    Suggesting,
    filled_rows,
    form_page,
    id_in,
)
from labcal.core.models import StoredFile
from labcal.core.permissions import require_recorder


def quantities_asked_for() -> list[str]:
    files = [procedure.file for procedure in procedures_in_use()]
    return sorted({file.word(derived.quantity) for file in files for derived in file.derived()} - {""})


class CertificateForm(forms.ModelForm[StandardCertificate]):
    reason = forms.CharField(label=gettext_lazy("Reason for the revision"), max_length=500)

    class Meta:
        model = StandardCertificate
        fields = ["issuer", "number", "valid_from", "valid_until", "sign"]
        widgets = {"valid_from": DateInput(), "valid_until": DateInput()}


class LineForm(RowForm):
    class Meta:
        model = CertificateLine
        fields = [
            field.name for field in CertificateLine._meta.fields if field.editable and not field.primary_key
        ]
        labels = {"k": "k", "dof": "ν", "probability": gettext_lazy("or p, %")}
        widgets = {"quantity": Suggesting(quantities_asked_for)}


def certificate(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(StandardCertificate, pk=pk)
    context = {"object": found, "routes": "standard-certificate"}
    return render(request, "instruments/standard_certificate.html", context)


LineTable = forms.formset_factory(LineForm, extra=0, max_num=MOST_ROWS, validate_max=True)


def _uploaded_scan(request: SignedIn) -> StoredFile:
    upload: Any = request.FILES["scan"]
    content = upload.read(LARGEST_FILE + 1)
    if not content.startswith(tuple(SHOWN)):
        raise ValidationError(
            _("“%(name)s” is not a PDF, PNG or JPEG file. XML goes under “Digital Calibration Certificate”.")
            % {"name": upload.name}
        )
    return store_file(actor=request.user, name=upload.name, content=content)


def _uploaded_dcc(request: SignedIn) -> tuple[StoredFile, Dcc]:
    upload: Any = request.FILES.get("dcc")
    if upload is None:
        raise ValidationError(_("Choose the XML file first."))
    content = upload.read(LARGEST_DCC + 1)
    with refusal_beside():
        dcc = read_dcc(content)
    return store_file(actor=request.user, name=upload.name, content=content), dcc


def _read_again(file: StoredFile) -> Dcc | None:
    """The notes and the warning stay on the page through a refused save."""
    try:
        with refusal_beside():
            return read_dcc(file.read())
    except (ValidationError, OSError):
        return None


def _stored(found: StandardCertificate) -> State:
    rows: list[Any] = list(found.lines.values())
    shown = state_of(CertificateForm(instance=found), LineTable(initial=rows, prefix="lines"))
    return {**shown, "file": audit.stored_values(found)["file"]}


def _edited(request: SignedIn, pk: int) -> StandardCertificate:
    """If a revision was made while the form was open, the form is compared with that, and changes that."""
    found = get_object_or_404(StandardCertificate, pk=pk)
    while request.POST.get(FIELD) and found.is_revised:
        found = found.revised_by
    return found


def certificate_edit(
    request: SignedIn, pk: int | None = None, standard_pk: int | None = None
) -> HttpResponse:
    require_recorder(request.user)
    found = None if pk is None else _edited(request, pk)
    owner = found.standard if found else get_object_or_404(Standard, pk=standard_pk)
    edit = Edit(request, found, _stored, hold=owner) if found else None
    # A browser forgets a chosen file, so an upload is stored at once and the form carries its id.
    kept = found.file if found else None
    file = StoredFile.objects.filter(pk=id_in(request.POST, "file")).first() or kept
    reading = "read" in request.POST or "dcc" in request.FILES
    dcc, faults = None, {}
    try:
        if "scan" in request.FILES:
            file = _uploaded_scan(request)
    except ValidationError as refusal:
        faults["scan"] = refusal.messages
    try:
        if reading:
            file, dcc = _uploaded_dcc(request)
    except ValidationError as refusal:
        faults["dcc"] = refusal.messages

    head: dict[str, object] = {}
    rows: list[Any] = list(found.lines.values()) if found else []
    saving = request.method == "POST" and not (reading or faults)
    if dcc:
        head = {name: getattr(dcc, name) for name in CertificateForm.Meta.fields}
        head["reason"] = request.POST.get("reason")
        rows = in_the_labs_units(dcc, owner)
    elif faults:
        head = {**request.POST.dict()}
        typed = filled_rows(LineTable(request.POST, prefix="lines"))
        rows = [{field.name: field.value() for field in row} for row in typed]
    if not dcc and file and file != kept and not file.media_type:
        dcc = _read_again(file)

    form = CertificateForm(request.POST if saving else None, instance=found, initial=head)
    lines = (
        LineTable(request.POST, prefix="lines") if saving else LineTable(initial=rows or [{}], prefix="lines")
    )
    revising = bool(found and needs_revision(found))
    if not revising:
        del form.fields["reason"]

    def save() -> StandardCertificate:
        values = {**form.cleaned_data, "file": file}
        return save_standard_certificate(
            actor=request.user,
            standard=owner,
            certificate=found,
            reason=values.pop("reason", ""),
            values=values,
            lines=[row.cleaned_data for row in filled_rows(lines)],
        )

    return form_page(
        request,
        form,
        save,
        title=_("Certificate of %(standard)s") % {"standard": owner},
        back=(found or owner).get_absolute_url(),
        template="instruments/standard_certificate_form.html",
        formset=lines,
        closed=owner.why_void() or (why_not_change(found) if found else ""),
        revising=revising,
        standard=owner,
        edit=edit,
        file=file,
        uploaded=file if file != kept else None,
        faults=faults,
        dcc=dcc,
        other_serial=dcc and not dcc.names_serial(owner.serial),
    )
