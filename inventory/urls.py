from django.urls import path, register_converter
from django.urls.converters import IntConverter, StringConverter

from inventory.views import entry, grid, home, live, uploads


class CountyCode(StringConverter):
    regex = "[0-9]{5}"


class Year(IntConverter):
    regex = "[0-9]{4}"


class SheetKind(StringConverter):
    regex = "xlsx|csv"


register_converter(CountyCode, "county")
register_converter(Year, "year")
register_converter(SheetKind, "sheet")

INVENTORY = "<county:county>/<year:year>/"

urlpatterns = [
    path("", home.home, name="home"),
    path("start/", home.start, name="start"),
    path("uploads/", uploads.anywhere, name="uploads"),
    path("uploads/<int:pk>/", uploads.preview, name="upload"),
    path("uploads/<int:pk>/file/", uploads.original, name="upload-file"),
    path("<county:county>/", home.county, name="county"),
    path(INVENTORY + "settings/", home.settings, name="settings"),
    path(INVENTORY + "delete/", home.delete, name="delete"),
    path(INVENTORY + "freshness/", live.freshness, name="freshness"),
    path(INVENTORY + "data/<slug:sector>/", grid.grid, name="data"),
    path(INVENTORY + "data/<slug:sector>/results/", grid.grid_results, name="data-results"),
    path(INVENTORY + "entry/", entry.entry, name="entry"),
    path(INVENTORY + "entry/result/", entry.result, name="entry-result"),
    path(INVENTORY + "entry/add/", entry.add, name="entry-add"),
    path(INVENTORY + "entry/rename/", entry.rename, name="entry-rename"),
    path(INVENTORY + "entry/remove/", entry.remove, name="entry-remove"),
    path(INVENTORY + "entry/attach/", entry.attach, name="entry-attach"),
    path(INVENTORY + "evidence/<int:pk>/", entry.evidence, name="evidence"),
    path(INVENTORY + "upload/", uploads.of_inventory, name="inventory-upload"),
    path(INVENTORY + "template.<sheet:kind>", uploads.template, name="template"),
    path(INVENTORY + "export.<sheet:kind>", uploads.export, name="export"),
]
