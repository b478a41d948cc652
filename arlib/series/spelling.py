"""How one time is written: the names of months and units, and the shapes of dates and clocks."""

import re

# In English, German, French, Spanish, Italian, Portuguese and Dutch.
MONTH_NAMES = [
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
]
MONTHS = {
    short: month
    for month, names in enumerate(MONTH_NAMES, 1)
    for name in names.split()
    for short in (name, name[:3], name[:4], name[:5])
    if short != "jui"
}
# The headers that name each part of a time, by the letter that `codes.dates` gives that part.
UNITS = {
    "Y": "year|yr|yyyy|jahr|année|año|anno|ano|jaar",
    "m": "month|mon?|mm|monat|mois|mes|mese|mês|maand|period",
    "q": "quarter|qtr|quartal|trimestre|yq",
    "w": "week|wk|ww|woche|kw|semaine|semana",
    "d": "day|dy|dd|tag|jour|día",
    "j": "doy|ddd|jday|yday|julian(.?day)?|day.?of.?(the.)?year",
    "H": "hour|hr|hh|hour.?(ending|beginning)|hhmm",
    "M": "minute",
}
MARKERS = {"m": "m", "w": "W", "week": "W", "wk": "W", "kw": "W", "d": "D", "h": "H", "s": "H"}
MARKERS |= dict.fromkeys(["q", "qtr", "quarter", "quartal", "t", "k"], "Q")
FILLER = re.compile(r"st|nd|rd|th|of|de|[年月日년월일]|(mon|tue|wed|thu|fri|sat|sun)(r?s?|\w*day)")
# A shape has Y for four digits, n for one or two, M for a month's name and a letter for a
# marker such as Q. It maps to each meaning that its numbers may have, with y for a short year.
SHAPES = {
    "Y": "Y", "YY": "Y_", "Yn": "Ym", "Ymn": "Ym", "nY": "mY", "MY": "mY", "YM": "Ym", "Mn": "my",
    "Ynn": "Ymd", "YMn": "Ymd", "nMY": "dmY", "MnY": "mdY", "nMn": "dmy", "Mnn": "mdy",
    "YQn": "Yq", "YnQ": "Yq", "QnY": "qY", "nQY": "qY", "Qnn": "qy", "nQn": "qy",
    "YWn": "Yw Ye", "YWnn": "Ywu", "WnY": "wY eY", "YDn": "Yj",
    "YHn": "Yh", "HnY": "hY", "nnY": "dmY mdY", "nnn": "dmy mdy ymd",
}  # fmt: skip
PARTS = ("M", "mn", "Qn")  # months and quarters without their year
TOKEN = re.compile(r"\d+|[^\W\d_]+")
# Marks of a provisional or estimated figure, and pointers to a footnote: 8.3*, 2.5 p, 7 [note 1].
FLAG = r" ?(?:[*#†‡]{1,3}|\([A-Za-z]{1,2}\)|\[[\w ,]{1,16}\])| [bdepru]{1,3}| [EPRfs]"
FLAGGED = re.compile(rf"(?<=\w)(?:{FLAG})$")
CLOCK = re.compile(
    r"(?:^|[, ]+|T)(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?([AaPp][Mm])? ?"
    r"((?:Z|UTC|GMT)?(?:[-+]\d\d(?::?\d\d)?)?)$"
)
OFFSET = re.compile(r"(?<=.{7}\d) ?[-+](0\d|1[0-4]):?(00|30|45)$")
ENGLISH = "|".join(rf"{month[:3]}[a-z]*+" for month in MONTH_NAMES)
PLAIN = re.compile(rf"(?:[-\d/.,'\s]|{ENGLISH}|{FILLER.pattern}|[wm]|(?<!^\d)q)+", re.IGNORECASE)


def names(header: object, unit: str) -> bool:
    """Say whether a header mentions a unit of time, as "epiweek" does."""
    return re.search(UNITS[unit], str(header), re.IGNORECASE) is not None


def unflagged(text: str) -> str:
    """Drop a flag from the end of a label."""
    return text if text[-1:].isdigit() or len(text) > 59 else FLAGGED.sub("", text)


def shape(text: str) -> tuple[str, list[int]]:
    """Reduce a date to its shape and its numbers: "Jan-49" gives ("Mn", [1, 49])."""
    text = unflagged(text)
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)?", text):
        text = "-".join(filter(None, compact.groups()))
    if not re.fullmatch(r"\d+(([-/.: ]|\. )\d+(\2\d+)?\.?)?|(?=.*[^\W\d])[-\w/.,:' ]{2,40}", text):
        return "", []
    letters, numbers = "", []
    for token in TOKEN.findall(text.lower()):
        if token.isdecimal():
            letters += {1: "n", 2: "n", 4: "Y"}.get(len(token), "n" if letters == "YD" else "x")
            numbers.append(int(token))
        elif token in MONTHS:
            letters += "M"
            numbers.append(MONTHS[token])
        elif not FILLER.fullmatch(token):
            letters += MARKERS.get(token, "x")
    return letters, numbers


def is_time(text: str) -> bool:
    """Say whether text has the look of a time, or of a part of one. 2020 5 is two numbers."""
    if len(text) > 59 or text.replace(" ", "").isdigit():
        return False
    day = OFFSET.sub("", CLOCK.sub("", text))
    return not day or shape(day)[0] in (*SHAPES, *PARTS)


def is_plain(text: str, form: str) -> bool:
    """Say whether a label is in figures or English, with no flag, and has the shape of its form."""
    day = CLOCK.sub("", text.strip())
    return bool(PLAIN.fullmatch(day)) and (form or "Y") in SHAPES.get(shape(day)[0], "").split()
