from django.urls import path

from inventory.urls import INVENTORY
from reports.views import (
    analysis,
    counties,
    estimate,
    explanation,
    plotly_script,
    public,
    report,
    results,
    targets,
    waste,
)

urlpatterns = [
    path(INVENTORY, results.overview, name="overview"),
    path(INVENTORY + "results/<slug:tab>/", results.results, name="results"),
    path(INVENTORY + "results.<sheet:kind>", results.report_file, name="report-file"),
    path(INVENTORY + "tables/<slug:slug>.<slug:kind>", results.table_file, name="table-file"),
    path(INVENTORY + "waste/switch/", waste.switch, name="waste-switch"),
    path(INVENTORY + "waste/<slug:tab>/", waste.waste, name="waste"),
    path(INVENTORY + "explain/", explanation.explanation, name="explain"),
    path(INVENTORY + "report/", report.report, name="report"),
    path(INVENTORY + "report/files/", report.files, name="report-files"),
    path(INVENTORY + "report/files/<int:pk>/", report.built_file, name="built-file"),
    path(INVENTORY + "report/text/<slug:section>/", report.passage, name="passage"),
    path(INVENTORY + "report/public/", report.switch_public, name="switch-public"),
    path(INVENTORY + "analysis/interval/", analysis.interval, name="interval"),
    path(INVENTORY + "analysis/ranges/", analysis.ranges, name="ranges"),
    path(INVENTORY + "analysis/<slug:tab>/", analysis.analysis, name="analysis"),
    path(INVENTORY + "targets/", targets.targets, name="targets"),
    path(INVENTORY + "targets/<slug:what>/", targets.item, name="plan-item"),
    path(INVENTORY + "measures.<sheet:kind>", targets.measures_file, name="measures-file"),
    path("estimates/" + INVENTORY, estimate.county_estimate, name="estimate"),
    path("estimates/" + INVENTORY + "explain/", estimate.explanation, name="estimate-explain"),
    path("counties/", counties.counties, name="counties"),
    path("public/<county:county>/", public.county_page, name="public"),
    path("public/<county:county>/files/<int:pk>/", public.public_file, name="public-file"),
    path("scripts/plotly-<str:version>.js", plotly_script.plotly_script, name="plotly"),
]
