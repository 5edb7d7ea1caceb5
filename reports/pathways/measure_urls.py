"""The routes of measures' figures and of the statutory documents, under an inventory's address."""

from django.urls import path

from inventory.urls import INVENTORY
from reports.pathways import document_views, measure_views, results_views

urlpatterns = [
    path(INVENTORY + "measures/effect/", measure_views.effect, name="measure-effect"),
    path(INVENTORY + "measures/years/", results_views.measure_years, name="measure-years"),
    path(INVENTORY + "measures/results/", results_views.results, name="measure-results"),
    path(INVENTORY + "measures/results.<sheet:kind>", results_views.results_sheet, name="measure-results-file"),
    path(INVENTORY + "documents/files/<int:pk>/", document_views.kept_file, name="kept-document"),
    path(INVENTORY + "documents/<slug:document>/", document_views.document, name="plan-document"),
    path(INVENTORY + "documents/<slug:document>/draft.<slug:form>", document_views.draft_file, name="plan-draft"),
    path(INVENTORY + "documents/<slug:document>/text/<slug:chapter>/", document_views.chapter, name="plan-chapter"),
]
