"""Pages and downloads of coefficients."""

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from instruments.coefficients import files, fleet
from instruments.coefficients.forms import CoefficientsForm, RepairForm
from instruments.coefficients.history import Step
from instruments.coefficients.services import mark_repair, save_coefficients
from instruments.models import CoefficientSet, Instrument
from labcal.core.editing.conflicts import Edit, State
from labcal.core.editing.form_state import state_of
from labcal.core.exports import download
from labcal.core.forms import SignedIn, form_page, id_in, posted
from labcal.core.paging import PAGE_SIZE
from labcal.core.permissions import require_recorder


def _chosen(request: HttpRequest, instrument: Instrument) -> CoefficientSet | None:
    """`?set=` names one; otherwise it is the current one of `?channel=`, or of the first channel."""
    sets = instrument.coefficient_sets.order_by("channel", "-day", "-id")
    if "set" in request.GET:
        return get_object_or_404(sets, pk=id_in(request.GET, "set"))
    wanted = request.GET.get("channel")
    return next((each for each in sets if wanted in (None, each.channel)), None)


def _as_typed(chosen: CoefficientSet) -> dict[str, object]:
    values = "\n".join(f"{name} = {text}" for name, text in chosen.values.items())
    return {name: getattr(chosen, name) for name in ("channel", "form", "day", "starts_history")} | {
        "values": values
    }


def _in_place_of(chosen: CoefficientSet) -> CoefficientSet:
    """A correction is a new set of the same channel and day."""
    return chosen.instrument.coefficient_sets.filter(channel=chosen.channel, day=chosen.day).latest("id")


def coefficients_add(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    instrument = get_object_or_404(Instrument, pk=pk)
    like, edit = _chosen(request, instrument), None
    initial: dict[str, object] = {"channel": like.channel, "form": like.form} if like else {}
    if like and "set" in request.GET:

        def stored(record: Instrument) -> State:
            return state_of(CoefficientsForm(instrument=record, initial=_as_typed(_in_place_of(like))))

        initial, edit = _as_typed(like), Edit(request, instrument, stored)
    form = CoefficientsForm(posted(request), instrument=instrument, initial=initial)

    def save() -> Instrument:
        save_coefficients(actor=request.user, instrument=instrument, values=form.cleaned_data)
        return instrument

    return form_page(
        request,
        form,
        save,
        title=_("Coefficients of %(name)s") % {"name": instrument},
        intro=_("A set with the channel and date of an earlier one takes its place."),
        edit=edit,
        back=instrument.get_absolute_url(),
        closed=instrument.why_void(),
    )


def repair_edit(request: SignedIn, pk: int) -> HttpResponse:
    require_recorder(request.user)
    instrument = get_object_or_404(Instrument, pk=pk)
    if (chosen := _chosen(request, instrument)) is None:
        return redirect(instrument)

    def stored(_record: Instrument) -> State:
        marked = CoefficientSet.objects.get(pk=chosen.pk).starts_history
        return state_of(RepairForm(initial={"starts_history": marked}))

    edit = Edit(request, instrument, stored)
    form = RepairForm(posted(request), initial={"starts_history": chosen.starts_history})
    return form_page(
        request,
        form,
        lambda: mark_repair(actor=request.user, coefficients=chosen, **form.cleaned_data).instrument,
        title=f"{instrument}: {chosen}",
        intro=_("A repair or a new sensor starts a new history: no drift is worked out across it."),
        edit=edit,
        back=instrument.get_absolute_url(),
        closed=instrument.why_void(),
    )


def coefficients_file(request: HttpRequest, pk: int, ending: str) -> HttpResponse:
    instrument = get_object_or_404(Instrument, pk=pk)
    if (chosen := _chosen(request, instrument)) is None:
        return redirect(instrument)
    if not Step(chosen).is_whole:
        raise Http404
    write, content_type = files.WRITERS[ending]
    return download(f"{instrument.serial} {chosen}", ending, write(chosen), content_type)


def fleet_drift(request: HttpRequest) -> HttpResponse:
    cells = fleet.cells()
    context = {
        "title": _("Drift of the conductivity cells"),
        "page": Paginator(cells, PAGE_SIZE).get_page(request.GET.get("page")),
        "spread": fleet.spread(cell.counted for cell in cells),
    }
    if any(cell.steps[0].looks_repaired for cell in cells):
        # Leaving a jump out is a guess until a person marks it, so the other answer is given too.
        context["with_jumps"] = fleet.spread(cell.steps[0] for cell in cells)
    return render(request, "instruments/coefficients_fleet.html", context)
