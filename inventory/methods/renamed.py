"""The former codes and labels of what has been renamed since a release.

Users' databases and exported sheets hold them, so each stays here for good, with the code that it now means.
For example, `SOURCES = {"electricity.rail": "electricity.railways"}`, or `ITEMS = {("livestock", "豬"): "pig"}`
after only that label changed. The source in a pair is today's code.
"""

SOURCES: dict[str, str] = {}
ITEMS: dict[tuple[str, str], str] = {}
METHODS: dict[tuple[str, str], str] = {}
TERMS: dict[tuple[str, str], str] = {}


def within(source: str, names: dict[tuple[str, str], str]) -> list[tuple[str, str]]:
    """Each former name in one source, with the code that it now means."""
    return [(former, code) for (own, former), code in names.items() if own == source]
