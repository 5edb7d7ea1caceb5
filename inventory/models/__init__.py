from inventory.models.audit import Change, Operation
from inventory.models.calculations import Calculation, FactorUse
from inventory.models.entries import Entry, Value
from inventory.models.files import Evidence, SavedMapping, SourceFile, Upload
from inventory.models.inventories import Inventory

__all__ = [
    "Calculation",
    "Change",
    "Entry",
    "Evidence",
    "FactorUse",
    "Inventory",
    "Operation",
    "SavedMapping",
    "SourceFile",
    "Upload",
    "Value",
]
