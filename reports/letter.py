"""The draft of the official letter (函) that asks for data. It is always in Chinese."""

from basics.quantities.text import printable
from basics.quantities.years import ROC_OFFSET
from inventory.compilation.narrative.pictures import letterhead_of
from inventory.core.methods.reported import REPORTED
from inventory.data_requests.questionnaire import EVERY_GAS, official_day, title_of
from inventory.models import DataRequest
from reports.document.blocks import Document, Paragraph

_NUMERALS = "一二三四五"


def _addressed(agency: str) -> str:
    """As a letter calls its reader: 貴公司, 貴局, 貴署."""
    if agency.endswith("公司"):
        return "貴公司"
    return f"貴{agency[-1]}" if agency[-1] in "局處署府所站廠科部會" else "貴單位"


def letter_of(request: DataRequest) -> Document:
    county, letterhead = request.county, letterhead_of(request.county)
    bureau = letterhead.bureau_zh
    sender = bureau if bureau.startswith(county.name_zh[:2]) else f"{county.name_zh}政府{bureau}"
    ours, you, year = f"本{county.name_zh[-1]}", _addressed(request.agency), f"{request.year - ROC_OFFSET}年"
    named = (EVERY_GAS if each.method == REPORTED else each.key.source_label.zh for each in request.asked)
    subjects = "、".join(dict.fromkeys(named))
    due, email = official_day(request.due), letterhead.email
    contacts = {"地址": letterhead.address, "承辦人": letterhead.compiler, "電話": letterhead.phone, "電子信箱": email}
    reasons = (
        f"{ours}參照環境部「縣市層級溫室氣體排放量盤查作業指引」辦理溫室氣體盤查，須蒐集轄內各排放源之活動數據。",
        f"請{you}依附件調查表，填列{year}1月1日至12月31日於{ours}轄內之下列資料：{subjects}。",
        f"填妥後請將調查表電子檔{f'寄至{email}' if email else '回傳承辦人'}；無法提供之項目，請於備註欄敘明。",
    )
    fields = ("發文日期：", f"發文字號：{request.number}", "速別：普通件", "密等及解密條件或保密期限：")
    lines = [
        ("Title", f"{sender}　函（稿）"),
        *(("Sender", f"{name}：{value}") for name, value in contacts.items()),
        ("Part", f"受文者：{request.agency}"),
        *(("Field", each) for each in (*fields, f"附件：{title_of(request)}1份")),
        ("Part", f"主旨：為辦理{ours}{year}溫室氣體盤查，請{you}於{due}前提供相關資料，請查照惠復。"),
        ("Part", "說明："),
        *(("Item", f"{numeral}、{each}") for numeral, each in zip(_NUMERALS, reasons, strict=False)),
        *(("Field", each) for each in (f"正本：{request.agency}", "副本：")),
    ]
    document = Document(f"函 {request.agency}", sender, [], "", draft=False, letter=True)
    document.blocks += (Paragraph(printable(text), f"Letter {style}") for style, text in lines)
    return document
