from django.urls import include, path

from certificates.impact import urls as impact
from labcal import lab_profile, token_pages
from labcal.api.docs import api_docs
from labcal.dashboard.views import dashboard
from labcal.first_start import set_up
from labcal.search.views import search_page
from labcal.validation import validation

urlpatterns = [
    path("", dashboard, name="dashboard"),
    path("search/", search_page, name="search"),
    path("tokens/", token_pages.token_list, name="tokens"),
    path("tokens/<int:pk>/revoke/", token_pages.token_revoke, name="token-revoke"),
    path("lab/", lab_profile.lab, name="lab"),
    path("set-up/", set_up, name="set-up"),
    path("validation/", validation, name="validation"),
    path("", include("labcal.core.urls")),
    path("", include("budgets.urls")),
    path("", include("instruments.urls")),
    path("", include("certificates.urls")),
    path("", include(impact.urlpatterns)),
    path("", include("certificates.webhooks.urls")),
    path("", include("certificates.portal.urls")),
    path("", include("labcal.mail.urls")),
    path("", include("labcal.operations.urls")),
    path("", include("labcal.labels.urls")),
    path("api-docs/", api_docs, name="api-docs"),
    path("api/v1/", include("labcal.api.urls")),
]

handler400 = "labcal.core.http.outages.bad_request"
handler500 = "labcal.core.http.outages.server_error"
