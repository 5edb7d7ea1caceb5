"""The tonnes without a figure come to more than the county's threshold of the estimate."""

from collections.abc import Iterator

from basics.quantities.text import Text
from inventory.compilation.checks.coverage_notices import partial_notice
from inventory.compilation.checks.findings import WARNING, Finding, Subject

RULE = "partial"
_WAYS_OUT = Text(
    "註記代號與 0 都不能補足推估應有的排放量。請填入數值或採用推估值；已併入其他排放源者，請註記 IE 並指明列於何處；"
    "若是推估有誤（例如工廠已關閉），請管理者更新統計資料庫。",
    "Neither a notation key nor 0 stands for tonnes that the estimate expects. Give the figure or use the estimate. "
    "If another source includes it, mark it IE and name that source. "
    "If the estimate is wrong, as after a plant has closed, have the statistics library brought up to date.",
)


def check(subject: Subject) -> Iterator[Finding]:
    coverage = subject.coverage
    if notice := partial_notice(subject.figures, coverage):
        cause = Text("", " ").join([notice, _WAYS_OUT])
        yield Finding(RULE, WARNING, cause, stake=coverage.estimate * (1 - coverage.share))
