"""PDF output. `certificate` sets the certificate; the other modules serve any report."""

from certificates.pdf.certificate import render, signature_reason
from certificates.pdf.layout.fonts import UndrawableError
from certificates.pdf.logo import LogoError
from certificates.pdf.printed import undrawable

__all__ = ["LogoError", "UndrawableError", "render", "signature_reason", "undrawable"]
