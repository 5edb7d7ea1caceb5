"""The processor time of the commonest requests, against the first release's."""

from statistics import fmean, median

from benchmarks.measuring import COMMON_PAGES, SAVES, at_most
from benchmarks.released import both_versions

ROUNDS = 7
SAVE = {"form": "an entry's form", "saving": "saving it, and the next page", "recomputing": "recomputing after it"}


def medians(rounds):
    return {step: median(each for found in rounds for each in found[step]) for step in (*COMMON_PAGES, *SAVE)}


def an_action(seconds):
    """The mean cost of what a user of `scale` does next: she reads one of the pages, or saves."""
    return (1 - SAVES) * fmean(seconds[page] for page in COMMON_PAGES) + SAVES * sum(seconds[step] for step in SAVE)


def run():
    with both_versions("visit") as versions:
        rounds = [[version.measure() for version in versions] for _ in range(ROUNDS)]
    today, *release = map(medians, zip(*rounds, strict=True))
    for step, seconds in today.items():
        compared = "".join(
            f", {seconds / then[step]:.2f} of the release's {then[step] * 1000:.0f} ms" for then in release
        )
        print(f"    {SAVE.get(step, step)}: {seconds * 1000:.0f} ms{compared}")
    for then in release:
        label = (
            f"the mean action, {an_action(today) * 1000:.0f} ms against the release's {an_action(then) * 1000:.0f} ms"
        )
        at_most(label, an_action(today) / an_action(then), 0.5)
