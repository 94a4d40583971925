"""Tokens, as Django REST framework sees them."""

from django.utils.translation import gettext as _
from drf_spectacular.authentication import TokenScheme
from rest_framework import authentication, exceptions

from labcal.core.accounts.tokens import find_token
from labcal.core.models import ApiToken, User


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        token = find_token(key)
        if token is None:
            raise exceptions.AuthenticationFailed(_("This token is unknown, expired or revoked."))
        return token.user, token


class TokenDescription(TokenScheme):  # type: ignore[no-untyped-call]
    target_class = "labcal.core.api.authentication.TokenAuthentication"
    priority = 1
