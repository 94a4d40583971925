"""What belongs to a customer."""

from django.db.models import QuerySet

from certificates.models import Certificate
from instruments.models import Customer, Instrument


def instruments_of(customer_id: int) -> QuerySet[Instrument]:
    return Instrument.objects.filter(customer=customer_id, is_standard=False)


def certificates_of(customer_id: int) -> QuerySet[Certificate]:
    """A certificate stays with the customer it names, whoever owns the instrument now."""
    issued = Certificate.objects.filter(
        customer__in=Customer.ids_of(customer_id), status=Certificate.Status.ISSUED
    )
    return issued.defer("frozen").select_related("ending")


def passed_to_another(certificate: Certificate) -> bool:
    """Its replacement names another customer, so the replacement and its reason must stay hidden."""
    successor = certificate.ending.replaced_by if hasattr(certificate, "ending") else None
    return successor is not None and not Customer.are_one(successor.customer_id, certificate.customer_id)
