"""How a form's reply is kept. It may show a token or recovery codes, so only that form can open it."""

import base64
import hashlib
import json
import zlib
from http import HTTPStatus

from cryptography.fernet import Fernet, InvalidToken
from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.utils.crypto import salted_hmac

FORM_ID = "form_id"


def _sign_in_of(request: HttpRequest) -> str:
    return request.COOKIES.get(settings.SESSION_COOKIE_NAME, "")


class FormKey:
    """Made from all that was sent, with the form's random id, which is stored nowhere."""

    def __init__(self, request: HttpRequest) -> None:
        # A page renews its CSRF token when the person signs in again, and a body's boundary is always new.
        fields: list[object] = [
            *sorted(each for each in request.POST.lists() if each[0] != "csrfmiddlewaretoken")
        ]
        for name, uploads in sorted(request.FILES.lists()):
            for upload in uploads:
                fields.append((name, [upload.name, hashlib.file_digest(upload, "sha256").hexdigest()]))
                upload.seek(0)
        sent = json.dumps([request.get_full_path(), fields])
        digest = salted_hmac("labcal.sent_twice", sent, algorithm="sha512").digest()
        self.name, self._cipher = digest[:32].hex(), Fernet(base64.urlsafe_b64encode(digest[32:]))

    def seal(self, request: HttpRequest, response: HttpResponseBase) -> str:
        """Empty after a failure, of which nobody knows how far it got."""
        if not isinstance(response, HttpResponse) or response.status_code >= HTTPStatus.INTERNAL_SERVER_ERROR:
            return ""
        renewed = response.cookies.get(settings.SESSION_COOKIE_NAME)
        head = {
            "sign_ins": [_sign_in_of(request), *([renewed.value] if renewed else [])],
            "status": response.status_code,
            "headers": dict(response.items()),
            "cookies": {name: [cookie.value, dict(cookie)] for name, cookie in response.cookies.items()},
        }
        packed = zlib.compress(json.dumps(head).encode() + b"\n" + response.content)
        return self._cipher.encrypt(packed).decode()

    def unseal(self, request: HttpRequest, sealed: str) -> HttpResponse | None:
        """Only for the sign-in that sent the form, or that the form began."""
        try:
            line, _newline, body = zlib.decompress(self._cipher.decrypt(sealed)).partition(b"\n")
        except InvalidToken:
            return None
        head = json.loads(line)
        if _sign_in_of(request) not in head["sign_ins"]:
            return None
        parts = {"content": body, "status": head["status"], "headers": head["headers"]}
        target = head["headers"].get("Location")
        response = HttpResponseRedirect(target, **parts) if target else HttpResponse(**parts)
        for name, (value, attributes) in head["cookies"].items():
            response.cookies[name] = value
            response.cookies[name].update(attributes)
        return response
