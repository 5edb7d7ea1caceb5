// A measure's form offers only the sources, units and destinations that fit what is already chosen.

function offerOnly(select, fits) {
  for (const option of select.options) option.hidden = option.disabled = !fits(option);
  if (select.selectedOptions[0]?.disabled) select.selectedIndex = 0;
  for (const group of select.querySelectorAll("optgroup")) group.hidden = !group.querySelector("option:not([hidden])");
}

function narrowChoices({ elements }) {
  const renewables = elements.kind.value === "renewables";
  offerOnly(elements.sources, (option) => !renewables || !option.value || "electric" in option.dataset);
  const units = elements.sources.selectedOptions[0]?.dataset.units?.split(" ") ?? ["%"];
  // A stored unit stays on offer for the stored source, so that opening the form changes nothing.
  const asStored = elements.sources.selectedOptions[0]?.defaultSelected;
  offerOnly(elements.unit, (option) => units.includes(option.value) || (asStored && option.defaultSelected));
  const family = elements.sources.selectedOptions[0]?.dataset.family;
  const families = family ? [family] : ["energy", "waste"];
  offerOnly(
    elements.destination,
    (option) => !option.value || families.includes(option.dataset.family) || (asStored && option.defaultSelected),
  );
}

const measureForm = document.querySelector("form.measure");
narrowChoices(measureForm);
measureForm.addEventListener("input", () => narrowChoices(measureForm));
