"""The fields that a spreadsheet can fill, and the heads under which laboratories keep them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from instruments.equipment.identity import folded as folded
from labcal.core.languages import in_every_language


@dataclass(frozen=True)
class Field:
    key: str
    label: StrOrPromise
    heads: str  # besides the label, separated by |; the likeliest first
    required: bool = False
    also: StrOrPromise = ""  # a further head, in every language

    @property
    def spellings(self) -> list[str]:
        """The same for every reader, and with the heads of a template or an export in any language."""
        english, *translated = in_every_language(self.label)
        return [english, *self.heads.split("|"), *translated, *filter(None, in_every_language(self.also))]


_OWNER = "customer|customer name|client|owner|company|organisation|organization|заказчик|клиент|владелец|"
_OWNER += "организация|контрагент|客户|客户名称|委托单位|送检单位|单位名称"

CUSTOMER = [
    Field("name", _("Name"), f"{_OWNER}|name|наименование|название|名称", required=True),
    Field("contact", _("Contact"), "contact|contact person|contact name|контакт|контактное лицо|联系人"),
    Field(
        "email", _("Email"), "email|email address|эл. почта|электронная почта|почта|邮箱|电子邮箱|电子邮件"
    ),
    Field("address", _("Address"), "address|postal address|адрес|юридический адрес|地址|单位地址"),
    Field(
        "language",
        _("Language of certificates"),
        "language of certificates|certificate language|language|язык сертификатов|язык|证书语言|语言",
    ),
    Field("beside_english", _("Beside English"), "beside English|bilingual|двуязычный|双语|中英对照"),
]
OWNER = Field("customer", _("Customer"), _OWNER)
IDENTITY = [
    Field(
        "serial",
        _("Serial number"),
        "serial number|serial|serial no|s/n|заводской номер|заводской №|зав. №|зав. номер|серийный номер|"
        "серийный №|出厂编号|序列号|仪器编号|编号",
        required=True,
    ),
    Field(
        "kind",
        _("Kind"),
        "kind|instrument|standard|equipment|description|name|наименование|наименование СИ|"
        "наименование эталона|прибор|средство измерений|эталон|仪器名称|器具名称|设备名称|标准器名称|名称",
        required=True,
    ),
    Field(
        "maker",
        _("Maker"),
        "maker|manufacturer|make|brand|изготовитель|производитель|制造商|制造厂|生产厂家|制造单位|厂家",
    ),
    Field("model", _("Model"), "model|model no|model number|type|модель|тип|тип СИ|型号|型号规格|规格型号"),
]
DETAILS = [
    Field(
        "interval_months",
        _("Calibration interval, months"),
        "calibration interval|interval|МПИ|межповерочный интервал|межкалибровочный интервал|интервал|"
        "校准周期|检定周期|周期",
    ),
    Field("status", _("Status"), "status|статус|состояние|状态"),
    Field("notes", _("Notes"), "notes|note|remarks|comment|comments|примечание|примечания|комментарий|备注"),
]
LAST = Field(
    "prior_calibrated_on",
    _("Last calibration"),
    "last calibrated|last cal|last cal date|last calibration date|date of last calibration|calibrated on|"
    "calibration date|cal date|date calibrated|дата последней калибровки|дата последней поверки|"
    "последняя поверка|дата калибровки|дата поверки|上次校准日期|上次检定日期|校准日期|检定日期",
)
NEXT = Field(
    "prior_due_on",
    _("Next due"),
    "next due date|next calibration|next calibration date|next cal|next cal date|calibration due|cal due|"
    "cal due date|due date|due|valid until|дата следующей калибровки|дата следующей поверки|"
    "следующая поверка|следующая калибровка|действительно до|годен до|下次校准日期|下次检定日期|有效期至",
)
MEASURE = [
    Field(
        "quantity", _("Quantity"), "quantity|parameter|величина|измеряемая величина|параметр|被测量|测量参数"
    ),
    Field("unit", _("Unit"), "unit|units|ед. изм.|единица|единица измерения|единицы|单位|计量单位"),
]
RANGE = [
    Field("low", _("Range from"), "range from|from|min|low|lower limit|от|нижний предел|下限|测量下限"),
    Field("high", _("Range to"), "range to|to|max|high|upper limit|до|верхний предел|上限|测量上限"),
    Field(
        "resolution",
        _("Resolution"),
        "resolution|разрешение|дискретность|цена деления|分辨力|分辨率|分度值",
    ),
    Field(
        "error_limit",
        _("Error limit, ±"),
        "error limit|MPE|tolerance|accuracy|погрешность|предел погрешности|"
        "предел допускаемой погрешности|最大允许误差|允差",
    ),
    Field(
        "error_limit_percent", _("Error limit, % of reading"), "plus % of reading|погрешность, % от показания"
    ),
]
CERTIFICATE = [
    Field(
        "number",
        _("Certificate number"),
        "certificate number|certificate|certificate no|cert no|номер свидетельства|№ свидетельства|"
        "свидетельство|номер сертификата|№ сертификата|证书编号|证书号",
    ),
    Field(
        "issuer",
        _("Issuer"),
        "issuer|issued by|calibrated by|кем выдано|кем выдан|поверитель|校准机构|检定机构|溯源机构",
    ),
    Field(
        "valid_from",
        _("Calibrated on"),
        "calibrated on|calibration date|cal date|last calibration|valid from|дата поверки|дата калибровки|"
        "校准日期|检定日期",
    ),
    Field(
        "valid_until",
        _("Valid until"),
        "valid until|certificate valid until|due|due date|expiry date|next calibration|действительно до|"
        "действителен до|годен до|有效期至|有效期",
    ),
]
LINE = [
    Field("part", _("Part"), "part|component|составляющая|分量"),
    Field("line_low", _("Certified at, or from"), "at|point|точка|校准点"),
    Field("line_high", _("Certified to"), "certified to"),
    Field("correction", _("Correction"), "correction|поправка|修正值"),
    Field("error", _("Error of indication"), "error of indication|погрешность показания|示值误差"),
    Field("states", _("States: U, limit or resolution"), "states"),
    Field(
        "absolute",
        _("Uncertainty"),
        "uncertainty|U|expanded uncertainty|неопределенность|расширенная неопределенность|"
        "扩展不确定度|不确定度",
    ),
    Field("figure_unit", _("Unit of the uncertainty"), "uncertainty unit"),
    Field("percent", _("Uncertainty, % of reading"), "U, % of reading"),
    Field("k", "k", "coverage factor|коэффициент охвата|包含因子"),
    Field("probability", _("Probability, %"), "probability|вероятность|包含概率"),
    Field("dof", _("Degrees of freedom"), "degrees of freedom|dof|число степеней свободы|自由度"),
]
FIELDS = {
    "customer": CUSTOMER,
    # In an exported list of standards, "Due on" is worked out from certificates that the list does not hold.
    "instrument": [*IDENTITY, OWNER, *DETAILS, *MEASURE, *RANGE, LAST, replace(NEXT, also=_("Due on"))],
    "standard": [*IDENTITY, *DETAILS, *MEASURE, *RANGE, *CERTIFICATE, *LINE, LAST, NEXT],
}


def keys(*groups: Sequence[Field]) -> list[str]:
    return [field.key for group in groups for field in group]


def split_head(head: str) -> tuple[str, str]:
    """A name, and what follows it in brackets or after a comma."""
    found = re.fullmatch(r"([^,(\[（，]+)[,(\[（，](.*)", head, re.DOTALL)
    return (found[1], found[2].strip(" )]）")) if found else (head, "")


def _bare(head: str) -> str:
    return re.sub(r"[^\w%]", "", folded(head))


@cache
def _known_heads() -> frozenset[str]:
    return frozenset(
        _bare(head) for fields in FIELDS.values() for field in fields for head in field.spellings
    )


def is_head(cell: str) -> bool:
    """Whether any list has a field under this head."""
    return len(cell) < 100 and not _known_heads().isdisjoint([_bare(cell), _bare(split_head(cell)[0])])


def propose(fields: Sequence[Field], heads: Sequence[str]) -> dict[str, int]:
    """For each field that a head names, the index of its column."""
    mapping: dict[str, int] = {}
    # Whole heads go first: "Error limit, % of reading" is not "Error limit".
    for spelt in ([_bare(head) for head in heads], [_bare(split_head(head)[0]) for head in heads]):
        for field in fields:
            for known in map(_bare, field.spellings):
                free = [at for at, head in enumerate(spelt) if head == known and at not in mapping.values()]
                if free:
                    mapping.setdefault(field.key, free[0])
    certified = keys(CERTIFICATE, LINE)
    if "number" not in mapping and not set(mapping).isdisjoint(certified):
        # Dates alone make no certificate.
        return propose([field for field in fields if field.key not in certified], heads)
    return mapping
