from django.urls import path

from inventory.urls import INVENTORY
from plans.views import documents, grid_targets, measures, pathway, removing, scenarios, targets, yearly_results

urlpatterns = [
    path(INVENTORY + "targets/", targets.targets, name="targets"),
    path(INVENTORY + "targets/<slug:what>/", measures.item, name="plan-item"),
    path(INVENTORY + "targets/<slug:what>/remove/", removing.remove, name="plan-item-remove"),
    path("trail/<int:pk>/restore-plan/", removing.restore, name="change-restore-plan"),
    path(INVENTORY + "measures.<sheet:kind>", targets.measures_file, name="measures-file"),
    path(INVENTORY + "measures/effect/", measures.effect, name="measure-effect"),
    path(INVENTORY + "measures/years/", yearly_results.measure_years, name="measure-years"),
    path(INVENTORY + "measures/results/", yearly_results.results, name="measure-results"),
    path(INVENTORY + "measures/results.<sheet:kind>", yearly_results.results_sheet, name="measure-results-file"),
    path(INVENTORY + "documents/files/<int:pk>/", documents.kept_file, name="kept-document"),
    path(INVENTORY + "documents/<slug:document>/", documents.document, name="plan-document"),
    path(INVENTORY + "documents/<slug:document>/draft.<slug:form>", documents.draft_file, name="plan-draft"),
    path(INVENTORY + "documents/<slug:document>/text/<slug:chapter>/", documents.chapter, name="plan-chapter"),
    path(INVENTORY + "pathway/", pathway.pathway, name="pathway"),
    path(INVENTORY + "pathway/costs/", pathway.costs, name="pathway-costs"),
    path(INVENTORY + "pathway/scenarios/", pathway.comparison, name="pathway-comparison"),
    path(INVENTORY + "pathway/explain/", pathway.figure, name="pathway-figure"),
    path(INVENTORY + "pathway/scenario/", scenarios.change, name="pathway-scenario"),
    path(INVENTORY + "pathway/scenario/add/", scenarios.add, name="pathway-scenario-add"),
    path("public/<county:county>/documents/<int:pk>/", documents.public_file, name="public-document"),
    path("factors/grid-targets/", grid_targets.targets, name="grid-targets"),
    path("factors/grid-targets/edit/", grid_targets.target, name="grid-target"),
]
