"""The townships of each county, to tell them from the other rows that a table prints among them."""

import re
from functools import cache

from basics.quantities.footnote_marks import unmarked
from basics.quantities.text import Text, fold, quoted
from factors.models import County

# The 368 of the Ministry of the Interior's population table for 2023, and Tainan's former 中區 and 西區.
# They are without 鄉, 鎮, 市 or 區, which changes when a township or its county is raised in rank.
_NAMES = {
    "新北市": (
        "板橋 三重 中和 永和 新莊 新店 樹林 鶯歌 三峽 淡水 汐止 瑞芳 土城 蘆洲 五股 泰山 林口 "
        "深坑 石碇 坪林 三芝 石門 八里 平溪 雙溪 貢寮 金山 萬里 烏來"
    ),
    "臺北市": "松山 信義 大安 中山 中正 大同 萬華 文山 南港 內湖 士林 北投",
    "桃園市": "桃園 中壢 大溪 楊梅 蘆竹 大園 龜山 八德 龍潭 平鎮 新屋 觀音 復興",
    "臺中市": (
        "中 東 南 西 北 西屯 南屯 北屯 豐原 東勢 大甲 清水 沙鹿 梧棲 后里 神岡 潭子 大雅 新社 "
        "石岡 外埔 大安 烏日 大肚 龍井 霧峰 太平 大里 和平"
    ),
    "臺南市": (
        "新營 鹽水 白河 柳營 後壁 東山 麻豆 下營 六甲 官田 大內 佳里 學甲 西港 七股 將軍 北門 "
        "新化 善化 新市 安定 山上 玉井 楠西 南化 左鎮 仁德 歸仁 關廟 龍崎 永康 東 南 北 安南 "
        "安平 中西 中 西"
    ),
    "高雄市": (
        "鹽埕 鼓山 左營 楠梓 三民 新興 前金 苓雅 前鎮 旗津 小港 鳳山 林園 大寮 大樹 大社 仁武 "
        "鳥松 岡山 橋頭 燕巢 田寮 阿蓮 路竹 湖內 茄萣 永安 彌陀 梓官 旗山 美濃 六龜 甲仙 杉林 "
        "內門 茂林 桃源 那瑪夏"
    ),
    "宜蘭縣": "宜蘭 羅東 蘇澳 頭城 礁溪 壯圍 員山 冬山 五結 三星 大同 南澳",
    "新竹縣": "竹北 關西 新埔 竹東 湖口 橫山 新豐 芎林 寶山 北埔 峨眉 尖石 五峰",
    "苗栗縣": ("苗栗 頭份 苑裡 通霄 竹南 後龍 卓蘭 大湖 公館 銅鑼 南庄 頭屋 三義 西湖 造橋 三灣 獅潭 泰安"),
    "彰化縣": (
        "彰化 員林 鹿港 和美 北斗 溪湖 田中 二林 線西 伸港 福興 秀水 花壇 芬園 大村 埔鹽 埔心 "
        "永靖 社頭 二水 田尾 埤頭 芳苑 大城 竹塘 溪州"
    ),
    "南投縣": "南投 埔里 草屯 竹山 集集 名間 鹿谷 中寮 魚池 國姓 水里 信義 仁愛",
    "雲林縣": ("斗六 斗南 虎尾 西螺 土庫 北港 古坑 大埤 莿桐 林內 二崙 崙背 麥寮 東勢 褒忠 臺西 元長 四湖 口湖 水林"),
    "嘉義縣": ("太保 朴子 布袋 大林 民雄 溪口 新港 六腳 東石 義竹 鹿草 水上 中埔 竹崎 梅山 番路 大埔 阿里山"),
    "屏東縣": (
        "屏東 潮州 東港 恆春 萬丹 長治 麟洛 九如 里港 鹽埔 高樹 萬巒 內埔 竹田 新埤 枋寮 新園 "
        "崁頂 林邊 南州 佳冬 琉球 車城 滿州 枋山 三地門 霧臺 瑪家 泰武 來義 春日 獅子 牡丹"
    ),
    "臺東縣": "臺東 成功 關山 卑南 大武 太麻里 東河 長濱 鹿野 池上 綠島 延平 海端 達仁 金峰 蘭嶼",
    "花蓮縣": "花蓮 鳳林 玉里 新城 吉安 壽豐 光復 豐濱 瑞穗 富里 秀林 萬榮 卓溪",
    "澎湖縣": "馬公 湖西 白沙 西嶼 望安 七美",
    "基隆市": "中正 七堵 暖暖 仁愛 中山 安樂 信義",
    "新竹市": "東 北 香山",
    "嘉義市": "東 西",
    "金門縣": "金城 金湖 金沙 金寧 烈嶼 烏坵",
    "連江縣": "南竿 北竿 莒光 東引",
}
_NOT_CHINESE = re.compile(r"[^\u4e00-\u9fff]")
TOWNSHIP = re.compile(r"[\u4e00-\u9fff]{1,8}(?<![地部])[鄉鎮市區]")
_MARKED_TOWNSHIP = re.compile(rf"[^\u4e00-\u9fff]*({TOWNSHIP.pattern})(?:\([^()]*\)|[^\u4e00-\u9fff]*)")
SUBTOTAL = re.compile(r".+(?:[合小總]計|total)\)?")
COMPARISON = re.compile(
    "平均|中位數|同期|同月|[上去前]一?[年月期季]|增減|增加|減少|成長|變動|差[額異]|比[率例重較]|百分比|[占佔]比|累[計積]"
    "|最[高低大小]值?$|目標值?$|%|average|median|(?:previous|last)(?:year|month)|(?<![a-z])(?:mean|change)$"
)


def township_in(label: str) -> str:
    """The township that a label names, without a mark, a number or a note beside it: ※泰安鄉. Blank if it names none."""
    found = _MARKED_TOWNSHIP.fullmatch(fold(unmarked(label)[0]))
    return found[1] if found and not SUBTOTAL.fullmatch(found[0]) and not COMPARISON.search(found[0]) else ""


@cache
def _patterns(county: str) -> tuple[re.Pattern[str], re.Pattern[str], re.Pattern[str]]:
    """The patterns for a label that ends in one of the county's townships, for one that has it anywhere, and for a full name."""
    names = [fold(name) for name in _NAMES.get(county, "").split()]
    long = "|".join(name for name in names if len(name) > 1) or "(?!)"
    compass = "|".join(name for name in names if len(name) == 1) or "(?!)"
    named = f"(?:{long})[鄉鎮市區]"
    in_full = f"{named}|^(?:{compass})區"
    return re.compile(f"(?:{in_full}|{long})$"), re.compile(f"{in_full}|(?:{long})$"), re.compile(named)


class Townships:
    """The townships of one county. Labels are folded, and may start with the county's name."""

    def __init__(self, county: County) -> None:
        self._own = [fold(name) for name in (county.name_zh, *county.former_names)]
        self._at_end, self._anywhere, self._in_full = _patterns(county.name_zh)

    def _bare(self, label: str) -> str:
        label = _NOT_CHINESE.sub("", label)
        return next((label.removeprefix(name) for name in self._own if label.startswith(name)), label)

    def is_one(self, label: str) -> bool:
        return bool(self._at_end.search(self._bare(label)))

    def names_one(self, label: str) -> bool:
        """Whether the label is a township's, or of something in one, such as 後龍鎮甲牧場."""
        return bool(self._anywhere.search(self._bare(label)))

    def in_title(self, title: str) -> str:
        """The township that a folded title names, if it names just one."""
        named = set(self._in_full.findall(title)) - set(self._own)
        return named.pop() if len(named) == 1 else ""


def township_warning(county: County, title: str) -> Text | None:
    """For a table that is loaded as the county's, under a folded title that names one of its townships."""
    warning = Text(
        "標題寫的是{township}，但數值會當作全縣市的數值載入。",
        "The title says {township}, but its figures would be loaded as the whole county's.",
    )
    return warning.format(township=quoted(township)) if (township := Townships(county).in_title(title)) else None
