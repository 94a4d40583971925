"""What a manager changes about signing."""

from cryptography import x509
from django.db import transaction
from django.utils.timezone import localdate
from django.utils.translation import gettext_noop

from certificates.issuing import keys_folder
from certificates.signing import bundles, pades, ring
from labcal.core import audit
from labcal.core.models import Lab, User
from labcal.core.permissions import require_manager


def install_key(*, actor: User, bundle: bytes, password: str) -> None:
    require_manager(actor)
    _rotate(actor, gettext_noop("signing key installed"), bundles.unpack(bundle, password))


def make_new_key(*, actor: User) -> None:
    require_manager(actor)
    _rotate(actor, gettext_noop("signing key made"), pades.new_key(Lab.objects.get().name))


@transaction.atomic
def name_timestamp_service(*, actor: User, url: str) -> None:
    require_manager(actor)
    audit.save_record(actor, Lab.objects.get(), {"timestamp_url": url})


@transaction.atomic
def _rotate(actor: User, action: str, pem: bytes) -> None:
    # The lab's row is locked, so that two rotations at once cannot lose one of the certificates.
    lab = audit.locked(Lab.objects.get())
    before, after = ring.present(keys_folder()), ring.PublicKey(x509.load_pem_x509_certificate(pem))
    audit.log(actor, action, lab, before=_facts(before) if before else {}, after=_facts(after))
    # Last, because a file cannot be rolled back.
    ring.rotate(keys_folder(), pem)


def _facts(key: ring.PublicKey) -> dict[str, str]:
    return {"subject": key.subject, "fingerprint": key.fingerprint, "expires": str(localdate(key.expires))}
