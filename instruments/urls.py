from django.urls import include, path

from instruments.bench import views
from instruments.equipment.views import equipment, removal, service, visits
from instruments.intervals import views as interval
from instruments.models import Customer, Instrument, StandardCertificate
from instruments.sessions.views import session_details, session_tools, submitting
from instruments.standards.views import standard_certificates, standards

STANDARD = {"is_standard": True}
CUSTOMER, INSTRUMENT, CERTIFICATE = (
    {"model": model} for model in (Customer, Instrument, StandardCertificate)
)

urlpatterns = [
    path("", include("instruments.conformity.urls")),
    path("", include("instruments.bench.urls")),
    path("", include("instruments.reading_import.urls")),
    path("", include("instruments.equipment.spreadsheet_import.urls")),
    path("", include("instruments.coefficients.urls")),
    path("customers/", equipment.customer_list, name="customers"),
    path("customers/add/", equipment.customer_edit, name="customer-add"),
    path("customers/<int:pk>/", equipment.customer, name="customer"),
    path("customers/<int:pk>/edit/", equipment.customer_edit, name="customer-edit"),
    path("customers/<int:pk>/remove/", removal.remove, CUSTOMER, name="customer-remove"),
    path("customers/<int:pk>/restore/", removal.restore, CUSTOMER, name="customer-restore"),
    path("customers/<int:pk>/merge/", removal.merge, CUSTOMER, name="customer-merge"),
    path("instruments/", equipment.instrument_list, name="instruments"),
    path("instruments/add/", equipment.instrument_edit, name="instrument-add"),
    path("instruments/<int:pk>/", equipment.instrument, name="instrument"),
    path("instruments/<int:pk>/edit/", equipment.instrument_edit, name="instrument-edit"),
    path("instruments/<int:pk>/remove/", removal.remove, INSTRUMENT, name="instrument-remove"),
    path("instruments/<int:pk>/restore/", removal.restore, INSTRUMENT, name="instrument-restore"),
    path("instruments/<int:pk>/merge/", removal.merge, INSTRUMENT, name="instrument-merge"),
    path("instruments/<int:pk>/status/", service.status_edit, name="instrument-status-edit"),
    path("instruments/<int:pk>/interval/", interval.interval_edit, name="instrument-interval-edit"),
    path("instruments/<int:pk>/receive/", visits.receive, name="instrument-receive"),
    path("visits/", visits.here_list, name="visits"),
    path("visits/all/", visits.visit_list, name="visits-all"),
    path("visits/<int:pk>/", visits.visit, name="visit"),
    path("visits/<int:pk>/edit/", visits.visit_edit, name="visit-edit"),
    path("visits/<int:pk>/return/", visits.hand_back, name="visit-return"),
    path("standards/<int:pk>/checks/add/", service.check_add, name="standard-check-add"),
    path("standards/", standards.standard_list, name="standards"),
    path("standards/add/", equipment.instrument_edit, STANDARD, name="standard-add"),
    path("standards/<int:pk>/", standards.standard, name="standard"),
    path("standards/<int:pk>/edit/", equipment.instrument_edit, STANDARD, name="standard-edit"),
    path(
        "standards/<int:standard_pk>/certificates/add/",
        standard_certificates.certificate_edit,
        name="standard-certificate-add",
    ),
    path("standards/certificates/<int:pk>/", standard_certificates.certificate, name="standard-certificate"),
    path(
        "standards/certificates/<int:pk>/edit/",
        standard_certificates.certificate_edit,
        name="standard-certificate-edit",
    ),
    path(
        "standards/certificates/<int:pk>/remove/",
        removal.remove,
        CERTIFICATE,
        name="standard-certificate-remove",
    ),
    path(
        "standards/certificates/<int:pk>/restore/",
        removal.restore,
        CERTIFICATE,
        name="standard-certificate-restore",
    ),
    path("sessions/", session_details.session_list, name="sessions"),
    path("sessions/open/", session_details.start, name="session-start"),
    path(
        "sessions/open/<int:instrument_pk>/<int:procedure_pk>/",
        session_details.open_session,
        name="session-open",
    ),
    path("sessions/<int:pk>/", views.session, name="session"),
    path("sessions/<int:pk>/edit/", session_details.session_edit, name="session-edit"),
    path("sessions/<int:pk>/submit/", submitting.submit, name="session-submit"),
    path("sessions/<int:pk>/notes/add/", session_tools.note_add, name="session-note-add"),
    path("sessions/<int:pk>/as-left/", session_tools.as_left, name="session-as-left"),
    path("sessions/<int:pk>/as-left/remove/", session_tools.as_left_remove, name="session-as-left-remove"),
    path("sessions/<int:pk>/again/", session_tools.again, name="session-again"),
    path("sessions/<int:pk>/worksheet/", session_tools.blank_worksheet, name="session-worksheet"),
    path("sessions/<int:pk>/cancel/", submitting.cancel, name="session-cancel"),
    path("sessions/<int:pk>/points/add/", views.add_point, name="session-point-add"),
    path("points/<int:pk>/nominal/", views.correct_point, name="point-nominal"),
    path("points/<int:pk>/remove/", views.remove_point, name="point-remove"),
    path("points/<int:pk>/fit/", views.leave_out_of_fit, name="point-fit"),
    path("points/<int:pk>/skip/", views.skip_point, name="point-skip"),
    path("points/<int:pk>/leave-out/", views.leave_out, name="point-leave-out"),
]
