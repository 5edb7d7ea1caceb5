from django.urls import path

from inventory.urls import INVENTORY
from reports.views import explanation, plotly_script, results, waste

urlpatterns = [
    path(INVENTORY, results.overview, name="overview"),
    path(INVENTORY + "results/<slug:tab>/", results.results, name="results"),
    path(INVENTORY + "results.<sheet:kind>", results.report_file, name="report-file"),
    path(INVENTORY + "tables/<slug:slug>.xlsx", results.table_file, name="table-file"),
    path(INVENTORY + "waste/switch/", waste.switch, name="waste-switch"),
    path(INVENTORY + "waste/<slug:tab>/", waste.waste, name="waste"),
    path(INVENTORY + "explain/", explanation.explanation, name="explain"),
    path("scripts/plotly-<str:version>.js", plotly_script.plotly_script, name="plotly"),
]
