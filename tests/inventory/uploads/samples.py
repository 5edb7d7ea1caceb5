"""Small tables in the government's layouts. Their figures are made up."""


def _rows(text):
    return [line.strip().split("|") for line in text.strip().splitlines()]


_USES = ["住宅部門", "服務業部門(含包燈)", "農林漁牧", "工業部門"]
WIDE = {
    "": [
        [
            "日期",
            "縣市",
            *(head for use in _USES for head in (f"{use}售電量(度)", f"{use}用電佔比(%)")),
            "合計售電量(度)",
        ],
        *(
            [
                f"2022年{month:02}月",
                name,
                *(cell for part in (1, 2, 3, 4) for cell in (str(part * size), str(part / 10))),
                str(10 * size),
            ]
            for month in range(1, 13)
            for name, size in (("新竹縣", 1000), ("苗栗縣", 2000), ("花蓮縣", 500), ("合計", 3500))
        ),
    ]
}
LONG = {
    "": _rows("""
    年月|縣市|用電性質|售電量(千度)|用電佔比(%)
    11201|苗栗縣|住宅|100|10
    11201|苗栗縣|服務業|200|20
    11201|苗栗縣|農林漁牧|300|30
    11201|苗栗縣|工業|400|40
    11201|台南市|住宅|10|25
    11201|台南市|服務業|100|25
    11201|台南市|農林漁牧|100|25
    11201|台南市|工業|100|25""")
}


def stations(month, gasoline=100, total=None):
    return {
        "銷售統計表": _rows(f"""
        112年{month}月份各縣市汽車加油站汽、柴油銷售量統計表
        ( 單位：公秉 )
        縣市別|站　數|汽　油|柴　油|合　計
        苗栗縣|3|{gasoline}|50|{gasoline + 50}
        臺北市|2|10|5|15
        合　計|5|{total or gasoline + 10}|55|{(total or gasoline + 10) + 55}
        資料來源：測試""")
    }


def _balance(homes):
    months = [f"{year}年{month:02}月" for year in (2022, 2023) for month in range(1, 13)][:20]
    labels = [
        ("　農業部門", 7),
        ("　　農牧及林業", 0),
        ("　　漁業", 7),
        ("　服務業部門", 0),
        ("　住宅部門", homes),
        ("　非能源消費", 9),
        ("　　服務業部門", 9),
    ]
    return [["單位:公秉"], ["日期", *months], *([label, *[str(use)] * len(months)] for label, use in labels)]


BALANCE = {"液化石油氣": _balance(1000), "(丙烷混合氣)": _balance(400)}
BY_AGE = {
    name: _rows(f"""
    各縣市人口數按性別及五歲年齡組分
    中華民國{name}年底
    區 域 別|性別|總     計|0
    |計|10000|1
    總　　計|男|5100|1
    |女|4900|0
    |計|10000|1
    臺灣省|男|5100|1
    |女|4900|0
    |計|2500|0
    苗 栗 縣|男|1300|0
    |女|1200|0
    |計|4500|1
    臺 中 縣|男|2300|1
    |女|2200|0
    |計|3000|0
    臺 中 市|男|1500|0
    |女|1500|0""")
    for name in ("111", "98")
}
TOWNSHIPS = {
    "": _rows("""
    statistic_yyy|site_id|people_total|area
    統計年|區域別|年底人口數|土地面積
    111|新竹縣竹北市|2000|46
    111|新竹縣竹東鎮|1,000|53
    111|苗栗縣頭份市|700|53
    111|東沙群島|… |2.38
    |說明：人口密度係指每單位土地面積內之人口數。||""")
}
WASTE = {"": _rows("year|county|garbagegenerated|garbageclearance|foodwastesrecycled\n112|苗栗縣|900|400|80")}
OPEN_DATA = {
    "": _rows("""
    app_year|companyname|controlno|city|sicname1|co2|ch4|n2o|hfcs|pfcs|sf6|nf3|tot2|tot|cause|check_yn
    111|甲化工 竹北廠|J001|新竹縣|基本化學材料製造業|900|60|0.00|40|0|0|0|5000|6000|依法申報|是
    111|乙發電廠|J002|新竹縣|電力供應業|70000|0|0|0|0|0||10|70010|依法申報|是
    111|丙紙廠|J003|新竹縣|紙板製造業|200|0|0|0|0|0||0|200|自願揭露|否
    111|丁垃圾焚化廠|J004|新竹縣|無害廢棄物處理業|300|0|0|0|0|0||0|300|自願揭露|否""")
}
REGISTRY = {
    "": _rows("""
    年度|管制編號|事業名稱|直接排放量(公噸CO2e)|能源間接排放量(公噸CO2e)|合計排放量(公噸CO2e)|縣市別|行業分類
    111|J001|甲化工股份有限公司竹北廠|1,000.50|5,000.00|6,000.50|新竹縣|基本化學材料製造業
    111|J002|乙發電廠|70,000.00||70,000.00|新竹縣|電力供應業""")
}
RICE = {
    "": _rows("""
    縣市名稱|初步種植面積|實際種植面積|收穫面積|稻穀總產量
    公頃|公頃|公頃|公斤|
    苗栗縣|90|100.00|95|600000
    合　　計|90|100.00|95|600000""")
}


def _vessels(area, kind, power):
    return _rows(
        f"4‧漁船數量\n{area}\n|漁 業 別|{kind}\n||艘數|噸數|馬力|艘數|噸數|馬力\n1|總計|5|9|{power}|1|1|7\n2|小計|5|9|3|-|-|-"
    )


VESSELS = {
    "總計": _vessels("總計", "總  計", 400),
    "總計-1": _vessels("總計", "其  他", 11),
    "苗栗縣": _vessels("苗栗縣", "總  計", 400),
    "新竹縣": _vessels("新竹縣", "總  計", "-"),
}

PIGS = {
    "": _rows("""
    110年各鄉鎮家畜在養量
    單位：頭
    縣市|鄉鎮|毛豬|山羊
    新竹縣|竹北市|1,000|10
    |新埔鎮|2000|-
    |小計|3000|10
    苗栗縣|後龍鎮|500|5""")
}
