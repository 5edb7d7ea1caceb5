"""What an officer tells an upload: which years and counties to take, and what its files do not say."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from basics.editing.fields import ParsedField
from basics.editing.permissions import EDIT, Actor
from basics.quantities.text import Text, fold, tidy
from basics.quantities.units import parse_unit
from basics.quantities.years import month_label, parse_year, span_label, year_label
from factors.county_names import counties_of
from factors.library.services import is_steward
from factors.models import County
from inventory.core.methods.catalog import SOURCES
from inventory.models import SourceFile, Upload
from inventory.uploads.evidence import ENTRIES
from inventory.uploads.layouts.balance import BALANCE_UNITS
from inventory.uploads.layouts.farming import crop_in
from inventory.uploads.layouts.results import LONGEST_PUBLICATION, PUBLICATION
from inventory.uploads.reading.periods import period_in_title
from inventory.uploads.services.mappings import MAPPING


def _unit(text: str) -> str:
    parse_unit(text)
    return tidy(text, 30)


def _publication(text: str) -> str:
    return tidy(text, LONGEST_PUBLICATION)


def _texts(field: forms.BoundField, value: Any) -> set[str]:
    """A field's value as a browser would send it: without blanks, and without a choice that is not offered."""
    texts = {str(each).strip() for each in (value if isinstance(value, list) else [value]) if each}
    if isinstance(field.field, forms.ChoiceField):
        return set(filter(field.field.valid_value, texts))
    return texts


class ChoicesForm(forms.Form):
    def __init__(self, *args: Any, upload: Upload, actor: Actor, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        preview, options = upload.preview, upload.options
        to_library = bool(options.get("library"))
        self.upload, self.counties = upload, list(County.objects.all()) if to_library else counties_of(actor, EDIT)
        self.described = list(zip(upload.files.all(), preview.get("files", ()), strict=False))
        for file, described in self.described:
            for question in described["questions"]:
                self.fields[f"{question}-{file.pk}"] = self._question(question, file, described)
        years = preview.get("years", [])
        if len(years) > 1 and not options.get("year"):
            usual = [options["usual_year"] if options.get("usual_year") in years else preview["usual_year"]]
            # An agency's table may reach back decades. Her own is wanted whole.
            usual += [year for _file, each in self.described if each["mapped"] for year in each["years"]]
            picked = options.get("years") or (
                usual if upload.state == Upload.State.ASKING and not to_library else years
            )
            self._ticks("years", _("Years to load"), [(year, str(year_label(year))) for year in years], picked, int)
            if any("year" in described["unanswered"] for _file, described in self.described):
                self.fields["years"].help_text = _("A year that you give for a file above is loaded too.")
        if preview.get("statistics") and is_steward(actor) and counties_of(actor, EDIT):
            label = _("Put the figures in the statistics library, for every county, and not in inventories")
            self.fields["library"] = forms.BooleanField(label=label, required=False, initial=to_library)
        if not to_library:
            self._ask_what_to_fill()

    def _ask_what_to_fill(self) -> None:
        preview, options = self.upload.preview, self.upload.options
        counties = [
            (each.code, str(each))
            for each in self.counties
            if each.code in preview.get("counties", ()) or preview.get("fuel_use")
        ]
        if len(counties) > 1 and not options.get("county"):
            self._ticks(
                "counties",
                _("Counties to fill"),
                counties,
                options.get("counties") or [code for code, _name in counties],
                str,
            )
        if preview.get("fuel_use") and self.counties:
            label = _(
                "Share the national fuel use out to homes, services, farms and fishery, where a county has no entries for them"
            )
            self.fields["allocate"] = forms.BooleanField(
                label=label, required=False, initial=options.get("allocate", True)
            )

    def _ticks(self, name: str, label: Any, choices: list[Any], initial: list[Any], coerce: Any) -> None:
        self.fields[name] = forms.TypedMultipleChoiceField(
            label=label, choices=choices, initial=initial, coerce=coerce, widget=forms.CheckboxSelectMultiple
        )

    def _question(self, question: str, file: SourceFile, described: dict[str, Any]) -> forms.Field:
        """The field that asks one question about a file. A file's name only suggests the answer."""
        options, said = self.upload.options, file.answers.get(question)
        year, month = period_in_title(fold(file.filename)) or (None, None)
        if offered := described.get("choices", {}).get(question):
            listed = [(code, str(Text(*label))) for code, label in offered]
            asked: dict[str, Any] = {
                "label": str(Text(*described["prompts"][question])),
                "choices": listed,
                "required": False,
            }
            if question == ENTRIES:
                return forms.MultipleChoiceField(
                    initial=(said or "").split("\n"), widget=forms.CheckboxSelectMultiple, **asked
                )
            return forms.ChoiceField(initial=said or listed[0][0], **asked)
        if prompt := described.get("prompts", {}).get(question):
            if question == PUBLICATION:
                return ParsedField(_publication, label=str(Text(*prompt)), initial=said, required=False)
            hint = Text("請填寫單位，例如 公噸、千公噸 或 萬元。", "Give the unit, such as t, 1000 t or 1000 NT$.")
            return ParsedField(_unit, label=str(Text(*prompt)), initial=said, help_text=str(hint))
        if question == MAPPING:
            return forms.ChoiceField(
                label=_("Which series is this?"),
                help_text=_("These saved mappings have its headings. If it is none of them, map its columns."),
                choices=[(saved, str(Text(*label))) for saved, label in described["candidates"]],
                initial=said,
                required=False,
                widget=forms.RadioSelect,
            )
        if question == "year":
            return ParsedField(
                parse_year,
                label=_("Year"),
                initial=said or options.get("year") or year,
                help_text=_("Such as 112 or 2023."),
            )
        label, choices, suggested = {
            "month": (_("Month"), [(str(each), str(month_label(each))) for each in range(1, 13)], month),
            "crop": (
                _("Crop"),
                [(each.code, str(each.label)) for each in SOURCES["rice"].items],
                crop_in(file.filename),
            ),
            "unit": (_("Unit"), [(unit, str(parse_unit(unit).label)) for unit in BALANCE_UNITS], None),
            "fuel": (_("Fuel"), [(each.code, str(each.label)) for each in SOURCES["fuel.road"].items], None),
            "county": (
                _("County"),
                [(each.code, str(each)) for each in self.counties],
                options.get("county") or options.get("usual_county"),
            ),
        }[question]
        return forms.ChoiceField(label=label, choices=[("", "—"), *choices], initial=said or suggested)

    @property
    def by_file(self) -> list[tuple[SourceFile, dict[str, Any], list[forms.BoundField]]]:
        return [
            (file, each | self._years_of(each), [self[f"{name}-{file.pk}"] for name in each["questions"]])
            for file, each in self.described
        ]

    def _years_of(self, described: dict[str, Any]) -> dict[str, Any]:
        years, options = described.get("years", ()), self.upload.options
        wanted = [options["year"]] if options.get("year") else options.get("years")
        return {
            "span": years and span_label(years[0], years[-1]),
            "unused": years and wanted and not {*years} & {*wanted},
        }

    @property
    def unrecognised(self) -> bool:
        return any(not described["layout"] and not described.get("candidates") for _file, described in self.described)

    @property
    def differs_from_preview(self) -> bool:
        """Whether a tick or an answer was changed after the preview was made."""
        return self.is_bound and any(_texts(field, field.data) != _texts(field, field.initial) for field in self)

    @property
    def general(self) -> list[forms.BoundField]:
        return [self[name] for name in ("library", "years", "counties", "allocate") if name in self.fields]

    @property
    def answers(self) -> dict[SourceFile, dict[str, str]]:
        """The answers that are valid."""
        given = {
            name: "\n".join(map(str, value)) if isinstance(value, list) else str(value or "")
            for name, value in self.cleaned_data.items()
        }
        return {
            file: file.answers
            | {name: given[field] for name in each["questions"] if (field := f"{name}-{file.pk}") in given}
            for file, each in self.described
        }

    @property
    def options(self) -> dict[str, Any]:
        """The upload's options, as chosen.

        A year or a county that she has just named for one file is wanted, ticked or not.
        """
        options = {field.name: self.cleaned_data[field.name] for field in self.general if not field.errors}
        for file, said in self.answers.items():
            for question, name, kind in (("year", "years", int), ("county", "counties", str)):
                if name in options and question in said:
                    offered = {str(code) for code, _label in getattr(self.fields[name], "choices")}  # noqa: B009
                    if said[question] != file.answers.get(question) or said[question] not in offered:
                        options[name].append(kind(said[question]))
        return options
