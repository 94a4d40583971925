"""The CMS envelope around a signature, which is the one part of a signed PDF that nothing signs.

So that a change there is noticed too, an envelope has one permitted form, and the signed part of the PDF
lists the certificates that it may carry.
"""

from collections.abc import Collection
from typing import Any

from asn1crypto import cms

# The key, in the PDF's catalogue, of the SHA-256 digests of those certificates.
CARRIED = "/LABC_Certificates"
NO_PARAMETERS = (b"", b"\x05\x00")


def signer_of(envelope: cms.ContentInfo) -> Any:
    (signer,) = envelope["content"]["signer_infos"]
    named = signer["sid"].chosen
    for each in envelope["content"]["certificates"]:
        if (each.chosen.issuer, each.chosen.serial_number) == (
            named["issuer"],
            named["serial_number"].native,
        ):
            return each.chosen
    raise ValueError("the signer's certificate is missing")


def rebuilt(
    envelope: cms.ContentInfo, carried: Collection[str], *, is_stamp: bool = False
) -> cms.ContentInfo:
    """The permitted form, made from the envelope's signed parts and the listed certificates."""
    data, own = envelope["content"], signer_of(envelope)
    (old,) = data["signer_infos"]
    digest, mechanism = old["digest_algorithm"], old["signature_algorithm"]
    _check_algorithms(digest, mechanism)
    named = {"issuer": own.issuer, "serial_number": own.serial_number}
    signer = {
        "version": "v1",
        "sid": cms.SignerIdentifier({"issuer_and_serial_number": named}),
        "digest_algorithm": digest,
        "signed_attrs": old["signed_attrs"],
        "signature_algorithm": mechanism,
        "signature": old["signature"].native,
    }
    content: dict[str, object] = {"content_type": "data"}
    if is_stamp:
        stamped = cms.ParsableOctetString(bytes(data["encap_content_info"]["content"]))
        content = {"content_type": "tst_info", "content": stamped}
    elif old["unsigned_attrs"]:
        stamp = rebuilt(old["unsigned_attrs"][0]["values"][0], carried, is_stamp=True)
        signer["unsigned_attrs"] = [{"type": "signature_time_stamp_token", "values": [stamp]}]
    # A signer's own certificate needs no listing: the signed attributes hold its digest.
    certificates = [each.chosen for each in data["certificates"]]
    fields = {
        "version": "v3" if is_stamp else "v1",
        "digest_algorithms": [digest],
        "encap_content_info": content,
        "certificates": [each for each in certificates if each is own or each.sha256.hex() in carried],
        "signer_infos": [cms.SignerInfo(signer)],
    }
    return cms.ContentInfo({"content_type": "signed_data", "content": cms.SignedData(fields)})


def _check_algorithms(digest: Any, mechanism: Any) -> None:
    name = mechanism["algorithm"].native
    if name.startswith("sha") and mechanism.hash_algo != digest["algorithm"].native:
        raise ValueError("the algorithms disagree")
    for algorithm in [digest] if name == "rsassa_pss" else [digest, mechanism]:
        if algorithm.contents.removeprefix(algorithm["algorithm"].dump()) not in NO_PARAMETERS:
            raise ValueError("an algorithm has unknown parameters")
