"""The public page behind a certificate's QR code. It shows no result and no customer."""

import hashlib

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt

from certificates.models import Certificate
from certificates.verification.succession import succession_of
from labcal.core.http.rate_limits import limit_public


@login_not_required
@csrf_exempt  # it changes nothing
@never_cache
@limit_public("verification")
def verification(request: HttpRequest, code: str) -> HttpResponse:
    issued = Certificate.objects.filter(status=Certificate.Status.ISSUED).defer("frozen")
    certificate = get_object_or_404(issued, code=code)
    context: dict[str, object] = {"certificate": certificate, "succession": succession_of(certificate)}
    if request.method == "POST":
        # The file is only hashed: nothing that a stranger sends is ever parsed.
        digest, upload = hashlib.sha256(), request.FILES.get("pdf")
        for chunk in upload.chunks() if upload else ():
            digest.update(chunk)
        context["outcome"] = (
            "none" if not upload else "same" if digest.hexdigest() == certificate.sha256 else "other"
        )
    response = render(request, "certificates/verification.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response
