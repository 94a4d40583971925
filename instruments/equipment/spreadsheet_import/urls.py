from django.urls import path

from instruments.equipment.spreadsheet_import.headers import FIELDS
from instruments.equipment.spreadsheet_import.views import import_page

urlpatterns = [
    path(f"{subject}s/import/", import_page, {"subject": subject}, name=f"{subject}-import")
    for subject in FIELDS
]
