"""Web addresses that only the computer itself can open."""

import ipaddress
import socket
from urllib.parse import urlsplit

LOOPBACK = ("localhost", "127.0.0.1", "::1")


def is_loopback(address: str) -> bool:
    """Whether a browser takes the address's host for its own computer. No name is looked up."""
    try:
        host = (urlsplit(address).hostname or "").rstrip(".")
        if host in LOOPBACK or host.removesuffix(".localdomain").rpartition(".")[2] in (
            "localhost",
            "ip6-localhost",
        ):
            return True
        # inet_aton reads the short forms that browsers accept too, such as 127.1.
        found = ipaddress.ip_address(host if ":" in host else socket.inet_aton(host))
    except (OSError, ValueError):
        return False
    found = getattr(found, "ipv4_mapped", None) or found
    return bool(host) and (found.is_loopback or found.is_unspecified)
