"""Reading files into a plan, and storing a plan."""

from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone

from basics.editing.permissions import VIEW, Actor
from basics.quantities.text import COMMA, SEMICOLON, Refusal, Text
from basics.sheets.archives import Unpacked
from basics.sheets.bulk import collector_paused
from basics.sheets.cells import Fault, FileRefusal
from basics.sheets.reading import files_in, read_sheets
from factors.county_names import counties_of
from factors.library.models import StatisticRevision
from factors.library.services import save_revisions
from factors.models import County
from inventory.entering.services.entries import lock_for_edit, origin_now, store
from inventory.entering.services.evidence import keep
from inventory.entering.services.years import create_inventory, set_gwp
from inventory.models import Change, Inventory, Operation, SourceFile, Upload
from inventory.records import trail
from inventory.uploads.evidence import file_as_evidence
from inventory.uploads.mapping.reading import from_json, to_json
from inventory.uploads.planning.plan import Plan
from inventory.uploads.planning.planner import make_plan
from inventory.uploads.reading.archive_units import unit_warnings
from inventory.uploads.reading.rows import Reading, Wanted
from inventory.uploads.reading.sheet_mapping import SheetMapping
from inventory.uploads.recognition import read_file, unreadable
from inventory.uploads.services.mappings import MAPPING, read_by_saved
from inventory.uploads.sheets.importing import import_rows

_UNRECOGNISED = Text(
    "無法辨識此檔案的格式：既不是活動數據表（須有「排放源」與「數值」欄），也不是已知的政府統計表。請在網頁上傳並設定欄位對應。",
    "The layout is not recognised: it is neither an activity sheet (with “source” and “value”) nor a known government table. Upload it in the browser to map its columns.",
)
_NO_STATISTICS = Text(
    "無法辨識此檔案的格式：既不是統計資料表（須有「數列」、「期間」與「數值」等欄），也不是已知的政府統計表。請在網頁上傳並設定欄位對應。",
    "The layout is not recognised: it is neither a statistics sheet (with “series”, “period”, “value” and so on) nor a known government table. Upload it in the browser to map its columns.",
)
_UNANSWERED = Text("檔案未載明{what}，請以 {options} 指定。", "The file does not say its {what}. Give {options}.")
_WHICH_MAPPING = Text(
    "無法確定此檔案是哪一個統計項目。請以 --mapping 指定下列欄位對應的編號或名稱，或在網頁上另行設定：{choices}",
    "It is not certain which series the file holds. Give --mapping the number or the name of one of these, or map it in the browser: {choices}",
)
QUESTIONS = {
    "county": Text("縣市", "county"),
    "year": Text("年度", "year"),
    "month": Text("月份", "month"),
    "crop": Text("期作", "crop"),
    "fuel": Text("油品", "fuel"),
    "unit": Text("單位", "unit"),
}


class Overtaken(Refusal):
    def __init__(self) -> None:
        super().__init__(
            Text(
                "預覽之後，有人修改了這些檔案會更動的項目。請重新確認預覽。",
                "Since the preview, someone changed something that these files change too. Look at the preview again.",
            )
        )


def read(actor: Actor, file: SourceFile, content: bytes, wanted: Wanted) -> Reading:
    origin = origin_now(actor)._replace(file_id=file.pk, file=file.filename)
    try:
        sheets = read_sheets(content)
    except FileRefusal as refusal:
        return unreadable(Reading(file.filename), refusal)

    def read_by(*mappings: SheetMapping) -> Reading:
        return read_file(actor, sheets, wanted, origin, file.answers, mappings)

    if file.mapping:
        return read_by(from_json(file.mapping))
    reading = read_by()
    return reading if reading.layout else read_by_saved(actor, sheets, file.answers.get(MAPPING, ""), reading, read_by)


def _lacking(reading: Reading, wanted: Wanted) -> Text | None:
    """What the browser would ask about the file."""
    if MAPPING in reading.unanswered:
        choices = (Text.of(" ").join([saved, label]) for saved, label in reading.candidates.items())
        return _WHICH_MAPPING.format(choices=SEMICOLON.join(choices))
    if unclear := [prompt for name, prompt in reading.prompts.items() if name in reading.unanswered]:
        return Text("", " ").join([*unclear, Text("請以 --unit 指定。", "Give --unit.")])
    if not reading.layout:
        return _NO_STATISTICS if wanted.library else _UNRECOGNISED
    if asked := sorted(reading.unanswered):
        options = ", ".join(f"--{name}" for name in asked)
        return _UNANSWERED.format(what=COMMA.join(QUESTIONS[name] for name in asked), options=options)
    return None


def _whole_plan(actor: Actor, readings: list[Reading], wanted: Wanted, unpacked: Unpacked) -> Plan:
    """The plan for a command, which cannot ask anything and loads all of a file or none of it."""
    lacking = [Fault("", "", cause, each.name) for each in readings if (cause := _lacking(each, wanted))]
    plan = Plan(readings, faults=lacking) if lacking else make_plan(actor, readings, wanted)
    if plan.faults:
        raise FileRefusal(fault if len(readings) > 1 else fault._replace(file="") for fault in plan.faults)
    if unpacked.passed_over:
        plan.notices.append(unpacked.notice)
    plan.warnings[:0] = unit_warnings(unpacked)
    if plan.empty:
        raise FileRefusal(
            Text.of(" ").join([Text("檔案中沒有可載入的數值。", "The file has no values to load."), *plan.notices])
        )
    return plan


def plan_file(
    actor: Actor, filename: str, content: bytes, wanted: Wanted, answers: Mapping[str, str] | None = None
) -> Plan:
    """Plans what `load` would store, and stores nothing."""
    unpacked = files_in(filename, content)
    readings = [
        # Facilities and repeated values are told apart by their file's id.
        read(actor, SourceFile(pk=-number, filename=each.name, answers=answers or {}), each.content, wanted)
        for number, each in enumerate(unpacked.files, 1)
    ]
    return _whole_plan(actor, readings, wanted, unpacked)


@collector_paused()
def load(actor: Actor, filename: str, content: bytes, wanted: Wanted, answers: Mapping[str, str] | None = None) -> Plan:
    """Loads one file at once, or all the files of a .zip. Otherwise it raises `FileRefusal` and keeps nothing."""
    unpacked = files_in(filename, content)
    options = {"library": True} if wanted.library else {}
    upload = Upload.objects.create(author_id=actor.pk, state=Upload.State.PREVIEW, options=options)
    files = [SourceFile(upload=upload, answers=answers or {}) for _ in unpacked.files]
    try:
        readings = [
            read(actor, keep(file, *member), member.content, wanted)
            for file, member in zip(files, unpacked.files, strict=True)
        ]
        with transaction.atomic():
            lock_counties(readings)
            plan = _whole_plan(actor, readings, wanted, unpacked)
            commit(actor, upload, plan)
    except BaseException:
        if Upload.objects.filter(pk=upload.pk, confirmed=None).delete()[0]:
            for file in files:
                file.file.delete(save=False)
        raise
    return plan


def lock_counties(readings: list[Reading]) -> None:
    """Locks the counties that an upload may change.

    Before planning, so that the plan stays true until it is stored. Always in one order, against deadlock.
    """
    inventories = Inventory.objects.select_for_update().order_by("pk")
    if not any(
        reading.national or reading.observations or reading.declared for reading in readings
    ):  # the library's revision locks them all
        inventories = inventories.filter(county__in={row.county for reading in readings for row in reading.rows})
    list(inventories.values_list("pk"))
    with_sheets = [county.pk for reading in readings if reading.declared for county in reading.counties]
    list(County.objects.select_for_update(no_key=True).filter(pk__in=with_sheets).order_by("pk"))


def _one_each(revisions: list[StatisticRevision]) -> list[StatisticRevision]:
    """Keeps one revision of each national figure.

    A statistics sheet and an agency's file in one upload may give the same national figure. The sheet's holds.
    """
    return list({(each.subject, each.holder): each for each in revisions}.values())


def commit(actor: Actor, upload: Upload, plan: Plan) -> None:
    """Stores a plan. It runs inside the transaction in which `lock_counties` was called and the plan made."""
    operation = trail.begin(actor, Operation.Action.UPLOAD, upload=upload)
    national = [each.revision for each in plan.factors if each.changes]
    save_revisions(actor, _one_each([*national, *(each.revision for each in plan.library.changed)]), operation)
    # An upload to the library lists inventories only to show its effect on them.
    years = [] if upload.options.get("library") else plan.years
    for planned in years:
        if not (planned.differences or planned.inventory):
            continue
        inventory, created = create_inventory(operation, planned.county, planned.year, planned.gwp)
        if not created and not planned.inventory:
            raise Overtaken
        planned.inventory = inventory = lock_for_edit(actor, inventory)
        set_gwp(operation, inventory, planned.gwp)
        if planned.differences:
            store(operation, inventory, planned.stored, planned.differences)
        trail.record_entries(operation, inventory, planned.repeats, Change.Kind.REPEATED)
    attached = []
    for file, reading in zip(upload.files.all(), plan.readings, strict=True):
        file.public, file.counties = reading.public, sorted(county.code for county in reading.counties)
        file.mapping = to_json(reading.mapping) if reading.mapping else None
        file.save(update_fields=["public", "counties", "mapping"])
        if reading.evidence:
            attached += file_as_evidence(actor, file, reading.evidence)
    filled = {planned.county.code for planned in years} | {each.holder for each in national}
    filled |= {each.inventory.county_id for each in attached}
    for sheet in plan.sheets:
        if import_rows(type(sheet.kind)(actor, sheet.kind.county), sheet.rows, operation).faults:
            raise Overtaken
        filled |= sheet.kind.counties(sheet.records)
    upload.counties.set(County.objects.filter(pk__in=filled))
    upload.state, upload.confirmed, upload.progress = Upload.State.LOADED, timezone.now(), 100
    # What the author could see at this time decides who may read figures that the files put under no county.
    reach = counties_of(actor, VIEW) if actor.pk else upload.counties.all()
    upload.options |= {"reach": [county.code for county in reach], "evidence": [each.pk for each in attached]}
    upload.save(update_fields=["state", "confirmed", "progress", "options"])
