import pytest

from budgets.models import procedures_in_use
from budgets.procedure_versions import install_shipped_procedures
from certificates.models import Certificate
from labcal.demo import ensure_demo

_demo_contents = []


@pytest.fixture
def demo_contents(db):
    """What the demo's certificates hold, for every shipped procedure. Made once, since that is slow."""
    if not _demo_contents:
        install_shipped_procedures()
        ensure_demo()
        contents = [each.content for each in Certificate.objects.order_by("pk")]
        assert {each.method.key for each in contents} == {each.key for each in procedures_in_use()}
        _demo_contents.extend(contents)
    return _demo_contents
