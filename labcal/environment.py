"""Settings from environment variables. A mistake stops the start with a line that names the variable."""

import os
from urllib.parse import urlsplit

import environ

MAIL_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}


def whole_number(name: str, default: int, *, least: int = 0, most: int = 1_000_000) -> int:
    text = os.environ.get(name, "").strip() or str(default)
    if not (text.isdecimal() and least <= int(text) <= most):
        raise SystemExit(f"{name} must be a whole number from {least} to {most}, not “{text}”.")
    return int(text)


def mail_server(url: str) -> dict[str, object]:
    """Django's EMAIL_ settings. The refusal does not repeat the URL, which may hold a password."""
    try:
        parts = urlsplit(url)
        if parts.scheme in MAIL_PORTS and parts.hostname:
            return {**environ.Env.email_url_config(url), "EMAIL_PORT": parts.port or MAIL_PORTS[parts.scheme]}
    except ValueError:
        pass
    raise SystemExit(
        "EMAIL_URL must look like smtp+tls://user:password@host:587, beginning with smtp://, smtp+tls:// "
        "or smtp+ssl://. Percent-encode any punctuation in the user and the password."
    )
