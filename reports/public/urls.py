from django.urls import path

from reports.public import views

urlpatterns = [
    path("", views.index, name="public-index"),
    path("data.<slug:kind>", views.public_data, name="public-index-data"),
    path("<county:county>/", views.county_page, name="public"),
    path("<county:county>/data.<slug:kind>", views.public_data, name="public-data"),
    path("<county:county>/files/<int:pk>/", views.public_file, name="public-file"),
    path("<county:county>/statements/<int:pk>/", views.public_statement, name="public-statement"),
]
