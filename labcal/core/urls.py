from django.urls import path

from labcal.core.files import serve_file
from labcal.core.views import access, account_help, management, password_reset, sign_in, trail, two_step
from labcal.core.views.language import choose_language

urlpatterns = [
    path("healthz", access.health, name="health"),
    path("sign-in/", sign_in.sign_in, name="sign-in"),
    path("sign-in/code/", sign_in.code, name="sign-in-code"),
    path("sign-out/", sign_in.sign_out, name="sign-out"),
    path("still-here/", sign_in.still_here, name="still-here"),
    path("reset/", password_reset.ask, name="password-reset"),
    path("reset/<slug:code>/", password_reset.choose, name="password-link"),
    path("two-step/", two_step.two_step, name="two-step"),
    path("password/", access.password, name="password"),
    path("language/", choose_language, name="language"),
    path("people/", management.person_list, name="people"),
    path("people/add/", management.person_edit, name="person-add"),
    path("people/<int:pk>/", management.person_edit, name="person-edit"),
    path("people/<int:pk>/unlock/", account_help.unlock, name="person-unlock"),
    path("people/<int:pk>/link/", account_help.link, name="person-link"),
    path("people/<int:pk>/two-step-off/", account_help.two_step_off, name="person-two-step-off"),
    path("files/<int:pk>/", serve_file, name="file"),
    path("audit/", trail.audit_trail, name="audit"),
]
