"""An entry lacks a value that its method needs."""

from collections.abc import Iterator

from basics.quantities.text import COMMA, Text
from inventory.compilation.checks.findings import ERROR, Finding, Subject


def check(subject: Subject) -> Iterator[Finding]:
    for line in subject.figures.lines.values():
        if line.missing_terms:
            terms = [line.key.terms[name] for name in line.missing_terms]
            labels = COMMA.join(Text(term.label.zh, f"{term.label.en} ({term.name})") for term in terms)
            cause = Text("尚缺：{terms}。", "Still needed: {terms}.").format(terms=labels)
            yield Finding("missing-term", ERROR, cause, line.key)
