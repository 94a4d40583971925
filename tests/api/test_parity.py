"""Whatever the pages can write, the API can. A write function is a public one that takes an `actor`."""

import ast
from pathlib import Path

from django.urls import reverse

from certificates.models import Certificate, Review
from tests import lab as work
from tests.labcal.marked_up import routes

ROOT = Path(__file__).parents[2]
PAGES_ONLY = {
    "approve_session": "Approval stays with a signed-in person.",
    "withdraw_certificate": "It ends what a reviewer signed for, for good, so a reviewer does it in person.",
    "try_again": "It restarts the signing, which a person does after mending its cause.",
}
# The laboratory's methods and its set-up, which are not among the records that programs write.
SET_UP = ("budgets/procedure_versions", "budgets/authorisations", "certificates/signing")
SET_UP += ("certificates/webhooks", "certificates/portal", "certificates/review/numbering")
MODULES = {
    path.relative_to(ROOT).as_posix(): ast.parse(path.read_text(encoding="utf-8"))
    for app in ("budgets", "instruments", "certificates", "labcal")
    for path in (ROOT / app).rglob("*.py")
}


def called_in(tree):
    calls = (node.func for node in ast.walk(tree) if isinstance(node, ast.Call))
    return {getattr(call, "attr", None) or getattr(call, "id", None) for call in calls}


def imports(tree, *prefixes):
    return any(
        isinstance(node, ast.ImportFrom) and node.module.startswith(prefixes) for node in ast.walk(tree)
    )


def test_every_write_that_a_page_calls_is_called_by_the_api():
    writes = {
        node.name
        for name, tree in MODULES.items()
        if not name.startswith(("labcal/", *SET_UP))
        for node in tree.body
        if isinstance(node, ast.FunctionDef) and "actor" in [each.arg for each in node.args.kwonlyargs]
    }
    api = [tree for tree in MODULES.values() if imports(tree, "rest_framework")]
    pages = [tree for tree in MODULES.values() if imports(tree, "django.http") and tree not in api]
    by_pages, by_api = (writes & set().union(*map(called_in, trees)) for trees in (pages, api))
    assert {"save_customer", "import_readings", "save_budget", "adopt_certificate"} <= by_pages
    # `save_readings` only sums up what `write_readings` answers.
    assert by_pages - by_api - {"save_readings"} == set(PAGES_ONLY)
    assert not any("approve" in name for name in by_api)


def test_no_token_approves(submitted, api):
    seen, review = submitted.last_submission().pk, reverse("review", args=[submitted.pk])
    wish = {"decision": "approve", "approve": "1", "seen": seen, "password": work.PASSWORD}
    for client in (api("reviewer"), api("manager")):
        assert client.post(review, wish, format="multipart").url.startswith("/sign-in/")
        assert client.patch(f"/api/v1/sessions/{submitted.pk}/", {"state": "approved"}).status_code == 400
        assert client.post("/api/v1/certificates/", {"session": submitted.pk}).status_code == 405
    assert [name for name, _keys, _view in routes() if name.startswith("api:") and "approv" in name] == []
    assert (Review.objects.count(), Certificate.objects.count()) == (0, 0)
