from types import SimpleNamespace

import pytest

from budgets.services import save_budget
from labcal.core.http import rate_limits
from tests.lab import text_of
from tests.signing_in import at

DOCUMENT = {
    "model": "y = x",
    "inputs": {"x": {"value": 1, "components": [{"name": "scale", "kind": "resolution", "step": 0.1}]}},
}


@pytest.fixture(autouse=True)
def clock(settings, monkeypatch):
    """Three requests a minute, so one returns every 20 seconds."""
    settings.LABCAL_PUBLIC_RATE = settings.LABCAL_EVALUATION_RATE = 3
    clock = SimpleNamespace(seconds=0, monotonic=lambda: clock.seconds)
    monkeypatch.setattr(rate_limits, "time", clock)
    monkeypatch.setattr(rate_limits, "allowances", rate_limits.Allowances())
    return clock


@pytest.mark.parametrize(
    "page", ["/sign-in/", "/sign-in/code/", "/reset/", "/reset/1-x/", "/set-up/", "/verify/unknown/"]
)
def test_a_public_page_is_limited_by_address(lab, clock, page):
    client = at("192.0.2.1")
    assert 429 not in [client.get(page).status_code for _ in range(3)]
    clock.seconds = 5
    refused = client.get(page, headers={"X-Forwarded-For": "192.0.2.7"})
    assert (refused.status_code, refused["Retry-After"]) == (429, "15")
    assert "Try again in 15 seconds" in text_of(refused)
    assert at("192.0.2.2").get(page).status_code != 429
    clock.seconds = 20
    assert [client.get(page).status_code == 429 for _ in range(2)] == [False, True]


def test_a_flood_on_one_page_leaves_the_others_open(lab, client):
    assert [client.get("/verify/unknown/").status_code for _ in range(4)][-1] == 429
    assert client.get("/sign-in/").status_code == client.get("/healthz").status_code == 200


def test_a_persons_evaluations_share_one_allowance(manager, pages, api, submitted):
    own, program = pages("manager"), api("manager")
    budget = save_budget(actor=manager, title="Length", document=DOCUMENT)
    assert [program.post("/api/v1/budgets/evaluate/", DOCUMENT).status_code for _ in range(3)] == [200] * 3
    for route in ("budgets", "fits"):
        refused = program.post(f"/api/v1/{route}/evaluate/", DOCUMENT)
        assert (refused.status_code, refused["Retry-After"], refused.json()["code"]) == (
            429,
            "20",
            "throttled",
        )
    for editor in ("budgets", "procedures"):
        assert "Try again in 20 seconds" in own.post(f"/{editor}/preview/").json()["fault"]
    part = own.post(f"/budgets/{budget.pk}/monte-carlo/", headers={"HX-Request": "true"})
    assert (part.status_code, text_of(part)[:3]) == (429, "<p ")
    assert own.get(f"/sessions/{submitted.pk}/monte-carlo/").status_code == 429
    assert api("reader").post("/api/v1/budgets/evaluate/", DOCUMENT).status_code == 200


def test_an_allowance_is_not_saved_up(clock):
    rate_limits.allowances.take("caller", 3)
    clock.seconds = 3600
    assert [rate_limits.allowances.take("caller", 3) for _ in range(4)] == [0, 0, 0, 20]
