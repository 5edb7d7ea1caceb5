"""Every route, as every wrong user. A new route fails here until it is given its rule."""

from datetime import date
from urllib.parse import urlencode

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from django.utils import timezone

from inventory.core.engine.entries import EntryKey
from inventory.entering.services.evidence import attach_evidence
from inventory.models import Change, Operation, PlanFile, SourceFile
from inventory.review.services.verification import attach_statement
from plans.services.documents import Final, document_of, keep_final
from reports.building import build_file, order
from reports.services.pictures import add_picture
from tests.inventory.review.support import approved, submitted
from tests.reports.specimen import picture
from tests.support import MIAOLI, TAIPEI, load, make_user, row, set_factor

KEY = EntryKey("electricity.rail")
OPEN = {
    "sign-in",
    "sign-out",
    "setup",
    "language",
    "plotly",
    "public",
    "public-file",
    "public-index",
    "public-index-data",
    "public-data",
    "public-statement",
    "public-document",
    "health",
    "reset",
    "reset-confirm",
}

EVERYONE = {"officer", "reviewer", "viewer", "stranger", "steward", "administrator", "verifier"}
READERS = EVERYONE - {"stranger", "verifier"}
OF_A_SUBMISSION = READERS | {"verifier"}
OFFICER, OFFICERS, ADMIN = {"officer"}, {"officer", "stranger"}, {"administrator"}
NOBODY = set()

# Who may GET, and who may POST. "stranger" is an officer of another county.
RULES = {
    "home": (EVERYONE, NOBODY),
    **dict.fromkeys(["about", "guide"], (EVERYONE, NOBODY)),
    **dict.fromkeys(["requests", "request-sheet", "request-letter", "brief-file", "citing-report"], (READERS, NOBODY)),
    "request": (READERS, OFFICER),
    "request-add": (OFFICER, OFFICER),
    **dict.fromkeys(["country", "country-years"], (EVERYONE, NOBODY)),
    "counties": ({"steward", "administrator"}, NOBODY),
    **dict.fromkeys(["analysis", "interval", "measures-file"], (READERS, NOBODY)),
    **dict.fromkeys(["ranges", "targets"], (READERS, OFFICER)),
    **dict.fromkeys(["plan-item", "plan-item-remove", "measure-years", "plan-chapter"], (OFFICER, OFFICER)),
    "measure-effect": (OFFICER, NOBODY),
    **dict.fromkeys(["measure-results", "plan-document"], (READERS, OFFICER)),
    **dict.fromkeys(["measure-results-file", "plan-draft", "kept-document"], (READERS, NOBODY)),
    "pathway": (READERS, OFFICER),
    **dict.fromkeys(["pathway-costs", "pathway-comparison", "pathway-figure"], (READERS, NOBODY)),
    **dict.fromkeys(["pathway-scenario", "pathway-scenario-add"], (OFFICER, OFFICER)),
    "grid-targets": (EVERYONE, NOBODY),
    "grid-target": ({"steward"}, {"steward"}),
    "report": (READERS, NOBODY),
    "report-files": (READERS, READERS),
    "built-file": (READERS, NOBODY),
    "crf-file": (READERS, NOBODY),
    **dict.fromkeys(["passage", "cover", "pictures"], (OFFICER, OFFICER)),
    **dict.fromkeys(["picture-insert", "text-preview"], (NOBODY, OFFICER)),
    "picture": (READERS, NOBODY),
    **dict.fromkeys(["change-restore-year", "change-restore-plan"], (NOBODY, OFFICER)),
    "publication": (NOBODY, {"officer", "reviewer"}),
    "switch-public": (NOBODY, OFFICER),
    "security": (EVERYONE, EVERYONE),
    "password": (EVERYONE, EVERYONE),
    "accounts": (ADMIN, NOBODY),
    "account": (ADMIN, ADMIN),
    "account-add": (ADMIN, ADMIN),
    "factors": (EVERYONE, NOBODY),
    "factor-export": (EVERYONE, NOBODY),
    "factor": (READERS, NOBODY),
    "factor-add": (OFFICERS | {"steward"},) * 2,
    "factor-import": (OFFICERS | {"steward"},) * 2,
    "factor-revise": (OFFICER | {"steward"},) * 2,
    **dict.fromkeys(["library", "library-export", "series", "statistic"], (EVERYONE, NOBODY)),
    "library-fetch": (NOBODY, {"steward"}),
    **dict.fromkeys(["library-upload", "statistic-add", "statistic-revise"], ({"steward"}, {"steward"})),
    "become-steward": (NOBODY, ADMIN),
    "estimate": (EVERYONE, OFFICER),
    "estimate-explain": (EVERYONE, NOBODY),
    "estimate-facilities": (EVERYONE, NOBODY),
    "facilities": (READERS, NOBODY),
    "inventory-estimate": (READERS, OFFICER),
    "past": (OFFICERS, OFFICERS),
    "start": (OFFICERS, OFFICERS),
    "uploads": (OFFICERS | {"steward"},) * 2,
    "upload-refused": (OFFICER, NOBODY),
    "file-mapping": (OFFICER, OFFICER),
    "upload": (READERS, OFFICER),
    "notices": (EVERYONE, NOBODY),
    "unsaved-discard": (NOBODY, EVERYONE),
    "trail": (EVERYONE, NOBODY),
    "trail-export": (EVERYONE, NOBODY),
    "queue": ({"reviewer"}, NOBODY),
    "submission": (OF_A_SUBMISSION, {"reviewer"}),
    "verification": (OF_A_SUBMISSION, {"officer", "verifier"}),
    **dict.fromkeys(["statement", "verifier-package"], (OF_A_SUBMISSION, NOBODY)),
    "entry-comment": (NOBODY, {"officer", "reviewer"}),
    "waste": (READERS, NOBODY),
    "waste-switch": (OFFICER, OFFICER),
    "notation": (OFFICER, OFFICER),
    "gpc-rows": (OFFICER, OFFICER),
    "settings": (OFFICER, OFFICER),
    "entry-add": (OFFICER, OFFICER),
    "entry-history": (READERS, OFFICER),
    **dict.fromkeys(["data", "entry", "evidence", "inventory-upload", "review"], (READERS, OFFICER)),
    **dict.fromkeys(
        [
            "delete",
            "entry-rename",
            "entry-remove",
            "entry-attach",
            "entry-split",
            "entry-overlay",
            "change-restore",
            "upload-undo",
        ],
        (NOBODY, OFFICER),
    ),
    **dict.fromkeys(
        ["county", "overview", "results", "explain", "freshness", "data-results", "entry-result"], (READERS, NOBODY)
    ),
    **dict.fromkeys(
        [
            "template",
            "export",
            "table-file",
            "report-file",
            "file",
            "file-cells",
            "factor-users",
            "versions",
            "recalculation",
            "upload-progress",
        ],
        (READERS, NOBODY),
    ),
}


def routes(resolver):
    for pattern in resolver.url_patterns:
        if isinstance(pattern, URLResolver):
            if pattern.namespace != "api":  # which takes tokens, and has tests of its own
                yield from routes(pattern)
        else:
            yield pattern.name, list(pattern.pattern.regex.groupindex)


ROUTES = {name: parameters for name, parameters in routes(get_resolver()) if name not in OPEN}


def test_every_route_has_a_rule():
    assert ROUTES.keys() == RULES.keys()


@pytest.fixture
def clients(sign_in):
    by_county = {kind: sign_in(kind, MIAOLI) for kind in ("officer", "reviewer", "viewer", "verifier")}
    return (
        by_county
        | {kind: sign_in(kind) for kind in ("steward", "administrator")}
        | {"stranger": sign_in("officer", TAIPEI)}
    )


def address(name, officer):
    inventory = load(row("electricity.rail", 1, "GWh"), actor=officer).years[0].inventory
    things = {
        "account": officer,
        "unsaved": officer,  # any number will do
        "factor": set_factor("steam", 1, "t/t", county=MIAOLI).factor,
        "upload": Operation.objects.filter(action="upload").get().upload,
        "file": SourceFile.objects.get(),
        "change": Change.objects.get(kind="entry"),
        "evidence": attach_evidence(officer, inventory, KEY, "bill.pdf", b"bill"),
    }
    if name == "built-file":
        order(inventory, None, "ods", "en")
        things["built"] = inventory.report_files.get()
        build_file(things["built"].pk)
    if name == "kept-document":
        document = document_of(inventory.county, "progress", 2023, "en")
        keep_final(officer, inventory, document, Final(1, timezone.now(), "", "report", {"odt": b"kept"}), "")
        things["kept"] = PlanFile.objects.get()
    arguments = {
        "document": "progress",
        "chapter": "review",
        "form": "odt",
        "section": "profile",
        "what": "target",
        "county": MIAOLI,
        "year": 2023,
        "sector": "energy",
        "slug": "sectors",
        "kind": "xlsx",
        "version": "1",
        "series": "population",
        "period": "2023",
    }
    if name.startswith("request"):
        things["request"] = inventory.county.data_requests.create(year=2023, agency="A firm", due=date(2024, 5, 2))
        arguments["kind"] = "odt"
    if name == "citing-report":
        approved(officer, make_user("approver", "reviewer", MIAOLI), rail=1)
        arguments["kind"] = "docx"
    if name == "picture":
        arguments["number"] = add_picture(officer, MIAOLI, "map.png", picture()).number
    if name in ("submission", "verification", "statement", "verifier-package"):
        submission = submitted(officer, rail=1)
        arguments["number"] = submission.number
        things["statement"] = attach_statement(
            officer, submission, "Body", date(2024, 5, 2), "limited", "s.pdf", b"%PDF-"
        )
    arguments["tab"] = {"waste": "methods", "analysis": "key"}.get(name, "summary")
    arguments["pk"] = getattr(things.get(name.split("-")[0]), "pk", None)
    return (
        reverse(name, kwargs={each: arguments[each] for each in ROUTES[name]})
        + "?"
        + urlencode(KEY._asdict() | {"method": "reported"})
    )


@pytest.mark.sweep
@pytest.mark.parametrize("name", ROUTES)
def test_route_admits_only_its_roles(name, clients):
    url = address(name, clients["officer"].user)
    operations = Operation.objects.count()
    for method, allowed in zip(("get", "post"), RULES[name], strict=True):
        assert getattr(Client(), method)(url).url.startswith("/sign-in/")
        for who in EVERYONE - allowed:
            assert getattr(clients[who], method)(url).status_code in (403, 405), (method, who)
    assert Operation.objects.count() == operations
    for method, allowed in zip(("get", "post"), RULES[name], strict=True):
        for who in allowed:
            assert getattr(clients[who], method)(url).status_code in (200, 302), (method, who)


WITH_A_SUBMISSION = {
    *("results", "facilities", "explain", "analysis", "interval", "ranges", "waste", "evidence"),
    *("table-file", "report-file", "crf-file"),
}


@pytest.mark.sweep
@pytest.mark.parametrize("name", [name for name in ROUTES if "verifier" not in RULES[name][0]])
def test_naming_a_submission_opens_only_its_own_pages_to_its_own_verifier(name, clients, sign_in):
    officer, verifier = clients["officer"].user, clients["verifier"]
    url = address(name, officer) + "&submission=1"
    if name != "citing-report":
        submitted(officer, rail=1)
    assert (verifier.get(url).status_code == 200) == (name in WITH_A_SUBMISSION)
    assert verifier.post(url).status_code in (403, 405) or "verifier" in RULES[name][1]
    assert sign_in("verifier", TAIPEI).get(url).status_code in (403, 405)


def test_lists_show_nothing_of_other_counties(clients):
    address("home", clients["officer"].user)
    for page in ("/", "/factors/?q=steam", "/factors/export.csv?q=steam", "/uploads/", "/trail/", "/trail.csv"):
        assert "Miaoli" not in clients["stranger"].get(page).text
        assert "test.csv" not in clients["stranger"].get(page).text
        assert "test.csv" not in clients["verifier"].get(page).text


def test_a_background_save_of_someone_signed_out_fails_instead_of_redirecting(miaoli):
    assert Client().post(miaoli.url("data", "energy"), headers={"HX-Request": "true"}).status_code == 401
