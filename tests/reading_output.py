"""Pages, PDFs and terminal output as text that tests can compare."""

import html
import io
import re

from pypdf import PdfReader

from tests.worked_example import RANGES


def page_text(response):
    markup = re.sub(r"</?(var|sub|span|a|b)\b[^>]*>", "", response.content.decode())
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def pdf_pages(content):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(content)).pages]


def stated_U(text):
    """The U column of the worked example's table, whose rows run: range, u_c, k, U."""
    return [re.search(rf"\b{name}(?: \(whole\))?\s+0\.\d+\s+\d[.\d]*\s+([.\d]+)", text)[1] for name in RANGES]
