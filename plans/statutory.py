"""The two documents that a county must publish: their chapters, and when the yearly one is due."""

from datetime import date
from typing import NamedTuple

from basics.quantities.text import Text

PROGRAMME, PROGRESS = "programme", "progress"
PERIOD_YEARS = 5
_FIRST_PERIOD = 2016


class Chapter(NamedTuple):
    title: Text
    prompt: Text
    """What the officers should write in it, beside what the calculation gives."""
    needed: bool = False
    """The calculation cannot write it, so the document is not finalised without the officers' text."""


CHAPTERS = {
    PROGRAMME: {
        "situation": Chapter(
            Text("現況分析", "The present situation"),
            Text(
                "轄區的地理、人口與產業，以及前一期的推動情形。排放量的圖表由盤查帶入。",
                "The county's geography, people and industry, and what was done so far. The inventory gives the emissions.",
            ),
        ),
        "goals": Chapter(
            Text("方案目標", "Goals"),
            Text(
                "質性目標與訂定的理由。量化目標由「目標與措施」帶入。",
                "Goals in words, and the reasons for them. The targets come from Targets and measures.",
            ),
        ),
        "schedule": Chapter(
            Text("推動期程", "Schedule"),
            Text(
                "階段的劃分與里程碑。各年的措施數由系統帶入。", "Stages and milestones. The measures give their years."
            ),
        ),
        "strategy": Chapter(
            Text("推動策略", "Strategy"),
            Text(
                "整體策略與分工。各部門的措施、主協辦機關與經費由系統帶入。",
                "The strategy as a whole. Each sector's measures, agencies and budgets are filled in.",
            ),
        ),
        "benefits": Chapter(
            Text("預期效益", "Expected benefits"),
            Text(
                "減量以外的效益，例如空氣品質。減量的推估由系統帶入。",
                "Benefits other than tonnes, such as cleaner air. The projection is filled in.",
            ),
        ),
        "oversight": Chapter(
            Text("管考機制", "Oversight"),
            Text(
                "由誰管考、多久檢討一次，進度落後時如何處理。",
                "Who follows the measures, how often, and what happens when one falls behind.",
            ),
            needed=True,
        ),
    },
    PROGRESS: {
        "summary": Chapter(
            Text("摘要", "Summary"),
            Text(
                "本年度的重點成果。措施數、達成情形與經費由系統帶入。",
                "The year's main results. The counts of measures and the money are filled in.",
            ),
        ),
        "results": Chapter(
            Text("推動策略及措施執行成果", "Results of the strategy and its measures"),
            Text(
                "整體的推動情形。各措施的成果與經費執行情形由「年度執行成果」帶入。",
                "How the year went as a whole. Each measure's result and spending come from the year's results.",
            ),
        ),
        "review": Chapter(
            Text("分析及檢討", "Analysis and review"),
            Text(
                "未達目標的原因與改善作法。排放現況與未達目標的措施由系統列出。",
                "Why targets were missed, and what will be done. Emissions and the measures that fell short are listed.",
            ),
            needed=True,
        ),
    },
}
NAMES = {
    PROGRAMME: Text("溫室氣體減量執行方案", "Greenhouse Gas Reduction Programme"),
    PROGRESS: Text("溫室氣體減量執行方案成果報告", "Progress Report on the Greenhouse Gas Reduction Programme"),
}
MEETING, COUNCIL, APPROVAL, PUBLISHED = "meeting", "council", "approval", "published"
STEPS = {
    MEETING: Text("舉辦座談會", "The public meeting"),
    COUNCIL: Text("送氣候變遷因應推動會", "The county's Climate Change Response Council"),
    APPROVAL: Text("環境部核定", "The Ministry of Environment's approval"),
    PUBLISHED: Text("對外公開", "Publication"),
}
PROCEDURES = {PROGRAMME: (MEETING, COUNCIL, APPROVAL, PUBLISHED), PROGRESS: (COUNCIL, PUBLISHED)}
"""The steps that the law asks of each document, in their order."""


def period_start(year: int) -> int:
    """The first year of the nation's five-year period in which a year falls, such as 2026 for 2026–2030."""
    return year - (year - _FIRST_PERIOD) % PERIOD_YEARS


def due_date(year: int) -> date:
    """When the report on a year's results is due."""
    return date(year + 1, 9, 30)
