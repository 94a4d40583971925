"""A key that a write ignores is accepted, and named in the reply."""

from tests import lab as work


def named(reply):
    return [text.partition(":")[0] for text in reply.get("warnings", [])]


def test_an_ignored_key_is_named_and_the_rest_is_saved(program, meter):
    client, route = program("technician"), f"instruments/{meter.pk}"
    reply = client.send("patch", route, {"due_on": "2031-01-01", "is_standard": True, "notes": "Dented"})
    assert reply["warnings"][0] == "due_on: This cannot be written here, so it was ignored."
    assert (named(reply), reply["due_on"], reply["notes"]) == (["due_on", "is_standard"], None, "Dented")
    assert "warnings" not in client.get(route)
    assert "warnings" not in client.send("put", route, reply)
    assert named(client.post("customers", id=0, name="Fjord Survey")) == ["id"]


def test_an_action_warns_too_and_so_does_its_repeated_reply(api, technician):
    standard, client = work.make_standard(technician, "gauge"), api("technician")
    check = {"day": "2024-06-03", "quantity": "pressure", "unit": "bar", "reference": "1", "reading": "2"}
    first, again = (
        client.post(
            f"/api/v1/standards/{standard.pk}/checks/",
            check | {"limit": "0.1", "passed": True},
            headers={"Idempotency-Key": "once"},
        ).json()
        for _ in range(2)
    )
    assert (first["passed"], named(first)) == (False, ["passed"])
    assert again == first


def test_a_refusal_keeps_its_shape(program):
    assert "warnings" not in program("technician").refused("instruments", due_on="2031-01-01")


def test_the_description_has_them_on_the_replies_to_writes(description):
    schemas = description["components"]["schemas"]
    for name in ("Customer", "Instrument", "Standard", "Session", "Visit", "Budget", "StandardCertificate"):
        assert schemas[name]["properties"]["warnings"]["items"] == {"type": "string"}
        assert "warnings" not in schemas[name]["required"]
