from django.urls import path

from inventory.urls import INVENTORY
from reports.pathways import document_views, grid_views, measure_views, pathway_views, results_views, scenario_views
from reports.views import targets

urlpatterns = [
    path(INVENTORY + "targets/", targets.targets, name="targets"),
    path(INVENTORY + "targets/<slug:what>/", measure_views.item, name="plan-item"),
    path(INVENTORY + "measures.<sheet:kind>", targets.measures_file, name="measures-file"),
    path(INVENTORY + "measures/effect/", measure_views.effect, name="measure-effect"),
    path(INVENTORY + "measures/years/", results_views.measure_years, name="measure-years"),
    path(INVENTORY + "measures/results/", results_views.results, name="measure-results"),
    path(INVENTORY + "measures/results.<sheet:kind>", results_views.results_sheet, name="measure-results-file"),
    path(INVENTORY + "documents/files/<int:pk>/", document_views.kept_file, name="kept-document"),
    path(INVENTORY + "documents/<slug:document>/", document_views.document, name="plan-document"),
    path(INVENTORY + "documents/<slug:document>/draft.<slug:form>", document_views.draft_file, name="plan-draft"),
    path(INVENTORY + "documents/<slug:document>/text/<slug:chapter>/", document_views.chapter, name="plan-chapter"),
    path(INVENTORY + "pathway/", pathway_views.pathway, name="pathway"),
    path(INVENTORY + "pathway/costs/", pathway_views.costs, name="pathway-costs"),
    path(INVENTORY + "pathway/scenarios/", pathway_views.comparison, name="pathway-comparison"),
    path(INVENTORY + "pathway/explain/", pathway_views.figure, name="pathway-figure"),
    path(INVENTORY + "pathway/scenario/", scenario_views.change, name="pathway-scenario"),
    path(INVENTORY + "pathway/scenario/add/", scenario_views.add, name="pathway-scenario-add"),
    path("factors/grid-targets/", grid_views.targets, name="grid-targets"),
    path("factors/grid-targets/edit/", grid_views.target, name="grid-target"),
]
