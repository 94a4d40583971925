import pytest

from budgets.models import procedures_in_use
from certificates.models import Certificate


@pytest.fixture
def demo_contents(demo_lab):
    """What the demo's certificates hold, for every shipped procedure."""
    contents = [each.content for each in Certificate.objects.order_by("pk")]
    assert {each.method.key for each in contents} == {each.key for each in procedures_in_use()}
    return contents
