from django.urls import include, path, register_converter
from django.urls.converters import IntConverter, StringConverter

from inventory.data_requests import views as data_requests
from inventory.entering.views import entry, grid, landfill_history, notation, recalculating, unsaved
from inventory.estimates import views as estimates
from inventory.review.views import comments, factor_users, notices, queue, review, trail, verification
from inventory.uploads.views import files, mapping, past, uploads
from inventory.years import views as years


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
    path("", years.home, name="home"),
    path("start/", years.start, name="start"),
    path("uploads/", uploads.anywhere, name="uploads"),
    path("factors/import/", uploads.anywhere, name="factor-import"),
    path("uploads/past/", past.past, name="past"),
    path("uploads/<int:pk>/", uploads.upload, name="upload"),
    path("uploads/<int:pk>/progress/", uploads.progress, name="upload-progress"),
    path("uploads/<int:pk>/refused.xlsx", uploads.refused, name="upload-refused"),
    path("uploads/<int:pk>/undo/", uploads.undo, name="upload-undo"),
    path("files/<int:pk>/", files.original, name="file"),
    path("files/<int:pk>/cells/", files.cells, name="file-cells"),
    path("files/<int:pk>/mapping/", mapping.mapping, name="file-mapping"),
    path("", include("inventory.statistics.urls")),
    path("queue/", queue.queue, name="queue"),
    path("unsaved/<int:pk>/discard/", unsaved.discard, name="unsaved-discard"),
    path("notices/", notices.notices, name="notices"),
    path("factors/<int:pk>/users/", factor_users.factor_users, name="factor-users"),
    path("trail/", trail.trail, name="trail"),
    path("trail/<int:pk>/restore-year/", trail.restore_deleted_year, name="change-restore-year"),
    path("trail.<sheet:kind>", trail.export, name="trail-export"),
    path(INVENTORY + "restore/<int:pk>/", trail.restore_change, name="change-restore"),
    path(INVENTORY + "review/", review.review, name="review"),
    path(INVENTORY + "submissions/<int:number>/", review.submission, name="submission"),
    path(INVENTORY + "submissions/<int:number>/verification/", verification.verification, name="verification"),
    path(INVENTORY + "submissions/<int:number>/statements/<int:pk>/", verification.statement_file, name="statement"),
    path(INVENTORY + "versions/", review.versions, name="versions"),
    path(INVENTORY + "recalculation/", review.recalculation, name="recalculation"),
    path(INVENTORY + "entry/comment/", comments.comment, name="entry-comment"),
    path("<county:county>/", years.county, name="county"),
    path(INVENTORY + "settings/", years.settings, name="settings"),
    path(INVENTORY + "delete/", years.delete, name="delete"),
    path(INVENTORY + "freshness/", recalculating.freshness, name="freshness"),
    path(INVENTORY + "data/<slug:sector>/", grid.grid, name="data"),
    path(INVENTORY + "data/<slug:sector>/results/", grid.grid_results, name="data-results"),
    path(INVENTORY + "estimate/", estimates.estimate, name="inventory-estimate"),
    path(INVENTORY + "requests/", data_requests.requests, name="requests"),
    path(INVENTORY + "requests/add/", data_requests.add, name="request-add"),
    path(INVENTORY + "requests/<int:pk>/", data_requests.one_request, name="request"),
    path(INVENTORY + "requests/<int:pk>/sheet.xlsx", data_requests.questionnaire, name="request-sheet"),
    path(INVENTORY + "notation/", notation.notation, name="notation"),
    path(INVENTORY + "gpc-rows/", notation.gpc_rows, name="gpc-rows"),
    path(INVENTORY + "entry/", entry.entry, name="entry"),
    path(INVENTORY + "entry/result/", entry.result, name="entry-result"),
    path(INVENTORY + "entry/history/", landfill_history.history, name="entry-history"),
    path(INVENTORY + "entry/add/", entry.add, name="entry-add"),
    path(INVENTORY + "entry/rename/", entry.rename, name="entry-rename"),
    path(INVENTORY + "entry/remove/", entry.remove, name="entry-remove"),
    path(INVENTORY + "entry/overlay/", entry.overlay, name="entry-overlay"),
    path(INVENTORY + "entry/split/", entry.split, name="entry-split"),
    path(INVENTORY + "entry/attach/", entry.attach, name="entry-attach"),
    path(INVENTORY + "evidence/<int:pk>/", entry.evidence, name="evidence"),
    path(INVENTORY + "upload/", uploads.of_inventory, name="inventory-upload"),
    path(INVENTORY + "template.<sheet:kind>", uploads.template, name="template"),
    path(INVENTORY + "export.<sheet:kind>", uploads.export, name="export"),
]
