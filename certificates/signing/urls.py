from django.urls import path

from certificates.signing import views

urlpatterns = [
    path("signing/", views.signing_page, name="signing"),
    path("signing/laboratory.pem", views.public_certificates, name="signing-certificates"),
]
