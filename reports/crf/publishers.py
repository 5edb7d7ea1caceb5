"""The English names of the statistics that estimates cite. An estimate stores them in Chinese."""

_NAMES = {
    "環境部 事業溫室氣體排放量資訊平台": "Ministry of Environment (facility emissions registry)",
    "環境部 溫室氣體年排放量": "Ministry of Environment (facilities' yearly emissions)",
    "內政部戶政司 村里戶數及人口": "Department of Household Registration (population by village)",
    "環境部 國家溫室氣體排放清冊": "Ministry of Environment (national greenhouse gas inventory)",
    "主計總處 縣市重要統計指標": "Directorate-General of Budget, Accounting and Statistics (key indicators of counties)",
    "能源署 能源平衡表": "Energy Administration (energy balance)",
    "能源署 各縣市汽車加油站汽柴油銷售統計": "Energy Administration (petrol-station sales by county)",
    "台灣電力公司 各縣市用電統計": "Taipower (electricity use by county)",
    "漁業署 漁業統計年報": "Fisheries Agency (statistical yearbook)",
    " 年版": " edition",
    **{
        f"（{month} 月數值疑有誤，以前一年同月代替）": f" (a doubtful month {month} is replaced by that of the year before)"
        for month in range(1, 13)
    },
}
_IN_FULL = {"行政院主計總處 ": "主計總處 ", "經濟部能源署 ": "能源署 ", "農業部漁業署 ": "漁業署 "}


def in_english(citation: str) -> str:
    for name, other in (*_IN_FULL.items(), *_NAMES.items()):
        citation = citation.replace(name, other)
    return citation
