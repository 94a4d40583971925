from django.urls import include, path

from certificates import views
from certificates.uncertainty_report.views import procedure_report, session_report
from certificates.verification.views import verification

urlpatterns = [
    path("", include("certificates.review.urls")),
    path("", include("certificates.signing.urls")),
    path("verify/<slug:code>/", verification, name="verification"),
    path("sessions/<int:pk>/report.pdf", session_report, name="session-report"),
    path("procedures/<int:pk>/report/", procedure_report, name="procedure-report"),
    path("certificates/", views.certificate_list, name="certificates"),
    path("certificates/<int:pk>/", views.certificate, name="certificate"),
    path("certificates/<int:pk>/progress/", views.certificate_progress, name="certificate-progress"),
    path("certificates/<int:pk>/retry/", views.certificate_retry, name="certificate-retry"),
    path("certificates/<int:pk>/adopt/", views.certificate_adopt, name="certificate-adopt"),
    path("certificates/<int:pk>/pdf/", views.certificate_file, {"kind": "pdf"}, name="certificate-pdf"),
    path("certificates/<int:pk>/dcc.xml", views.certificate_file, {"kind": "dcc"}, name="certificate-dcc"),
    path("certificates/<int:pk>/amend/", views.certificate_amend, name="certificate-amend"),
    path("certificates/<int:pk>/withdraw/", views.certificate_withdraw, name="certificate-withdraw"),
]
