"""Where a request comes from.

No header is read here. Behind a proxy, the web server has already put the client's address in REMOTE_ADDR.
"""

from ipaddress import IPv4Address, IPv6Address, IPv6Network, ip_address

from django.http import HttpRequest


def client_address(request: HttpRequest) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def client_network(request: HttpRequest) -> str | None:
    """What limits count by. One IPv6 client can take any address of its /64."""
    address = client_address(request)
    if isinstance(address, IPv6Address):
        address = IPv6Network((int(address), 64), strict=False).network_address
    return None if address is None else str(address)
