import json

from django.core.files.uploadedfile import SimpleUploadedFile

from budgets.models import Budget
from tests.lab import example, point_at, text_of

TYPED = {"title": "Sum", "model": "y = 2 * x", "coverage": "k", "coverage_value": "2"}
TYPED |= {"input.1.name": "x", "input.1.value": "1,5"}
TYPED |= {"component.2.input": "1", "component.2.kind": "standard", "component.2.u": "0.1"}


def test_the_editor_saves_a_budget_and_then_changes_it(pages):
    client = pages("technician")
    client.post("/budgets/add/", TYPED)
    client.post(f"/budgets/{Budget.objects.get().pk}/edit/", TYPED | {"component.2.u": "0.2"})
    assert Budget.objects.get().result["reported"] == {"value": "3.00", "U": "0.80", "k": "2"}


def test_the_editor_refuses_a_faulty_budget_and_keeps_what_was_typed(pages):
    page = text_of(pages("technician").post("/budgets/add/", TYPED | {"component.2.u": "0.1.2"}))
    assert "inputs.x.components" in page
    assert 'value="0.1.2"' in page
    assert not Budget.objects.exists()


def test_a_file_is_imported_whole_or_refused_by_name(pages):
    client, worked = pages("technician"), example("humidity-rig")
    client.post("/budgets/import/", {"document": SimpleUploadedFile("a.json", json.dumps(worked).encode())})
    assert (Budget.objects.get().title, Budget.objects.get().document) == (worked["title"], worked["budget"])
    faulty = SimpleUploadedFile("a.yaml", b"model: y = missing\ninputs: {}")
    assert "missing" in text_of(client.post("/budgets/import/", {"document": faulty}))
    assert Budget.objects.count() == 1


def test_the_api_recomputes_on_every_save_and_keeps_the_order_of_the_inputs(api):
    client, first = api("technician"), {"title": "A", "document": example("salinity-sensor")["budget"]}
    address = f"/api/v1/budgets/{client.post('/api/v1/budgets/', first).json()['id']}/"
    client.patch(address, {"document": example("conductivity-meter")["budget"]})
    assert list(client.patch(address, {"document": {"model": "y = z"}}).json()["errors"]) == ["document"]
    saved = client.get(address).json()
    assert (saved["title"], saved["result"]["reported"]["U"]) == ("A", "0.057")
    assert list(saved["document"]["inputs"]) == ["C", "S", "t", "p"]


def test_a_points_budget_is_written_only_by_its_session(measured, api, pages):
    pk = point_at(measured).budget_id
    assert api("manager").patch(f"/api/v1/budgets/{pk}/", {"title": "Mine"}).status_code == 400
    for send in (pages("manager").get, pages("manager").post):
        assert "follows from a session" in send(f"/budgets/{pk}/edit/", follow=True).text
