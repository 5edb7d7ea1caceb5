from django.urls import path, re_path

from factors import views

urlpatterns = [
    path("factors/", views.search, name="factors"),
    path("factors/add/", views.add, name="factor-add"),
    re_path(r"^factors/export\.(?P<kind>xlsx|csv)$", views.export, name="factor-export"),
    path("factors/<int:pk>/", views.factor, name="factor"),
    path("factors/<int:pk>/revise/", views.revise, name="factor-revise"),
]
