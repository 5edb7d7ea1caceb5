from django.urls import path

from inventory.urls import INVENTORY
from reports.pathways import grid_views, pathway_views, scenario_views

urlpatterns = [
    path(INVENTORY + "pathway/", pathway_views.pathway, name="pathway"),
    path(INVENTORY + "pathway/costs/", pathway_views.costs, name="pathway-costs"),
    path(INVENTORY + "pathway/scenarios/", pathway_views.comparison, name="pathway-comparison"),
    path(INVENTORY + "pathway/explain/", pathway_views.figure, name="pathway-figure"),
    path(INVENTORY + "pathway/scenario/", scenario_views.change, name="pathway-scenario"),
    path(INVENTORY + "pathway/scenario/add/", scenario_views.add, name="pathway-scenario-add"),
    path("factors/grid-targets/", grid_views.targets, name="grid-targets"),
    path("factors/grid-targets/edit/", grid_views.target, name="grid-target"),
]
