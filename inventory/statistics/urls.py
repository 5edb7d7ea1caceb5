from django.urls import path, re_path

from inventory.statistics import forms, views

urlpatterns = [
    path("statistics/", views.library, name="library"),
    re_path(r"^statistics/export\.(?P<kind>xlsx|csv)$", views.export, name="library-export"),
    path("statistics/upload/", views.upload, name="library-upload"),
    path("statistics/fetch/", views.fetch, name="library-fetch"),
    path("statistics/<slug:series>/", views.series, name="series"),
    path("statistics/<slug:series>/add/", forms.add, name="statistic-add"),
    path("statistics/<slug:series>/<slug:period>/", views.statistic, name="statistic"),
    path("statistics/<slug:series>/<slug:period>/revise/", forms.revise, name="statistic-revise"),
]
