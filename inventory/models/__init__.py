from inventory.models.audit import Change, Operation
from inventory.models.calculations import Calculation
from inventory.models.data_requests import DataRequest
from inventory.models.entries import Entry, Value
from inventory.models.files import DeletedEvidence, Evidence, SavedMapping, SourceFile, Upload
from inventory.models.inventories import Inventory
from inventory.models.measures import Measure, MeasureYear, Target
from inventory.models.pictures import Cover, Picture
from inventory.models.plan_documents import PlanDocument, PlanFile, PlanStep
from inventory.models.publishing import Passage, ReportFile
from inventory.models.review import Answer, Comment, Notice, Statement, Submission
from inventory.models.scenarios import GridTarget, Scenario, ScenarioMeasure
from inventory.models.uncertainty import ActivityRange, Uncertainty
from inventory.models.unsaved import UnsavedForm

__all__ = [
    "ActivityRange",
    "Answer",
    "Calculation",
    "Change",
    "Comment",
    "Cover",
    "DataRequest",
    "DeletedEvidence",
    "Entry",
    "Evidence",
    "GridTarget",
    "Inventory",
    "Measure",
    "MeasureYear",
    "Notice",
    "Operation",
    "Passage",
    "Picture",
    "PlanDocument",
    "PlanFile",
    "PlanStep",
    "ReportFile",
    "SavedMapping",
    "Scenario",
    "ScenarioMeasure",
    "SourceFile",
    "Statement",
    "Submission",
    "Target",
    "Uncertainty",
    "UnsavedForm",
    "Upload",
    "Value",
]
