"""Files of the project's own making."""

import io

import xlsxwriter

from tests.worked_example import READINGS


def workbook(**sheets):
    """A cell is a value, or a pair of a value and its number format."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    value, shown = cell if isinstance(cell, tuple) else (cell, "General")
                    sheet.write(r, c, value, book.add_format({"num_format": shown}))
    return output.getvalue()


def polish_csv():
    rows = [f"{i + 1};" + ";".join(each[i] for each in READINGS.values()) for i in range(10)]
    lines = [
        "Powtarzalność wskazań, 2026",
        "",
        "Lp.;" + ";".join(f"{x} g" for x in READINGS),
        *rows,
        "Średnia;1;2;5;10;30",
    ]
    return "\r\n".join(line if line.startswith("L") else line.replace(".", ",") for line in lines).encode(
        "cp1250"
    )


def values(figures, unit, U=None):
    spread = U and (
        "<si:measurementUncertaintyUnivariateXMLList><si:expandedMUXMLList>"
        f"<si:valueExpandedMUXMLList>{U}</si:valueExpandedMUXMLList>"
        "<si:coverageFactorXMLList>2</si:coverageFactorXMLList>"
        "</si:expandedMUXMLList></si:measurementUncertaintyUnivariateXMLList>"
    )
    return (
        f"<si:realListXMLList><si:valueXMLList>{figures}</si:valueXMLList>"
        f"<si:unitXMLList>{unit}</si:unitXMLList>{spread or ''}</si:realListXMLList>"
    )


def real(value, unit, U=None):
    spread = (
        U
        and f"<si:expandedUnc><si:uncertainty>{U}</si:uncertainty>"
        "<si:coverageFactor>2.1</si:coverageFactor></si:expandedUnc>"
    )
    return f"<si:real><si:value>{value}</si:value><si:unit>{unit}</si:unit>{spread or ''}</si:real>"


def quantity(kind, *branches):
    inner = branches[0] if len(branches) == 1 else f"<si:hybrid>{''.join(branches)}</si:hybrid>"
    return f"""<dcc:quantity{f' refType="basic_{kind}"' if kind else ""}>{inner}</dcc:quantity>"""


def result(*lists, kind=""):
    inner = "".join(f"<dcc:list>{each}</dcc:list>" for each in lists)
    return f'<dcc:result refType="{kind}"><dcc:data>{inner}</dcc:data></dcc:result>'


BALANCE = quantity("nominalValue", values("1 2 5 10 30", r"\gram")) + quantity(
    "measurementError",
    values("1e-8 2e-8 5e-8 1e-7 2e-7", r"\kilogram", "5e-8"),
    values("0.01 0.02 0.05 0.10 0.20", r"\milli\gram"),
)


def dcc(*results, before=""):
    def name(text):
        return f'<dcc:name><dcc:content lang="en">{text}</dcc:content></dcc:name>'

    condition = (
        before
        and f"<dcc:influenceCondition><dcc:data><dcc:list>{before}</dcc:list>"
        "</dcc:data></dcc:influenceCondition>"
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<dcc:digitalCalibrationCertificate xmlns:dcc="https://ptb.de/dcc" xmlns:si="https://ptb.de/si">
<dcc:administrativeData>
<dcc:coreData><dcc:uniqueIdentifier>DCC-17</dcc:uniqueIdentifier>
<dcc:endPerformanceDate>2025-03-04</dcc:endPerformanceDate></dcc:coreData>
<dcc:items><dcc:item>{name("Analytical &lt;b&gt;balance&lt;/b&gt;")}<dcc:identifications><dcc:identification>
<dcc:issuer>manufacturer</dcc:issuer><dcc:value>00417</dcc:value></dcc:identification></dcc:identifications>
</dcc:item></dcc:items>
<dcc:calibrationLaboratory><dcc:contact>{name("Test laboratory")}</dcc:contact></dcc:calibrationLaboratory>
</dcc:administrativeData>
<dcc:measurementResults><dcc:measurementResult>
<dcc:influenceConditions>{condition}</dcc:influenceConditions>
<dcc:results>{"".join(results or [result(BALANCE)])}</dcc:results>
</dcc:measurementResult></dcc:measurementResults>
</dcc:digitalCalibrationCertificate>""".encode()
