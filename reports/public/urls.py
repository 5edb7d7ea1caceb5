from django.urls import path

from reports.public import views as public

urlpatterns = [
    path("", public.index, name="public-index"),
    path("data.<slug:kind>", public.public_data, name="public-index-data"),
    path("<county:county>/", public.county_page, name="public"),
    path("<county:county>/data.<slug:kind>", public.public_data, name="public-data"),
    path("<county:county>/files/<int:pk>/", public.public_file, name="public-file"),
]
