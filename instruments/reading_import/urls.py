from django.urls import path

from instruments.reading_import import sensor_views, views

SESSION, INSTRUMENT = "sessions/<int:pk>/import/", "instruments/<int:pk>/coefficients/import/"

urlpatterns = [
    path(SESSION, views.upload, name="session-import"),
    path(f"{SESSION}preview/", views.preview, name="session-preview-import"),
    path(f"{SESSION}undo/", views.undo, name="session-undo-import"),
    path(INSTRUMENT, sensor_views.upload, name="instrument-coefficients-import"),
    path(f"{INSTRUMENT}sensors/", sensor_views.sensors, name="instrument-sensors-import"),
]
