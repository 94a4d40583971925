"""The routes under /api/v1/."""

from django.urls import path
from rest_framework.routers import DefaultRouter

from budgets.api import BudgetViewSet, FitViewSet, ProcedureViewSet
from certificates.api import CertificateViewSet
from certificates.feed import ChangeViewSet
from certificates.impact import urls as impact
from certificates.review.api import ReviewedSessionViewSet
from instruments.api.equipment import CustomerViewSet, InstrumentViewSet
from instruments.api.standards import StandardViewSet
from instruments.api.visits import VisitViewSet
from labcal.core.api.description import DescriptionView
from labcal.core.api.files import FileViewSet

router = DefaultRouter()
router.include_format_suffixes = False
router.register("customers", CustomerViewSet)
router.register("instruments", InstrumentViewSet)
router.register("standards", StandardViewSet)
router.register("visits", VisitViewSet)
router.register("procedures", ProcedureViewSet)
router.register("sessions", ReviewedSessionViewSet)
router.register("budgets", BudgetViewSet)
router.register("fits", FitViewSet, basename="fit")
router.register("certificates", CertificateViewSet)
router.register("changes", ChangeViewSet, basename="change")
router.register("files", FileViewSet, basename="file")
schema = DescriptionView.as_view()

app_name = "api"
urlpatterns = [*router.urls, *impact.api_urlpatterns, path("schema/", schema, name="schema")]
