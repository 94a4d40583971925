from django.urls import path

from certificates.review import views
from certificates.review.views import procedure_people, review_queue
from instruments.sessions.views.submitting import monte_carlo

urlpatterns = [
    path("reviews/", review_queue, name="review-queue"),
    path("sessions/<int:pk>/review/", views.review, name="review"),
    path("sessions/<int:pk>/review/preview.pdf", views.preview, name="review-preview"),
    path("sessions/<int:pk>/monte-carlo/", monte_carlo, name="session-monte-carlo"),
    path("procedures/<int:pk>/people/", procedure_people, name="procedure-people"),
]
