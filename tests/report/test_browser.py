"""The HTML report in Chromium."""

import io

import pytest
from pypdf import PdfReader

from glcpipe.report.document import Document, Grid, Paragraph, Section
from glcpipe.report.rendering import render
from glcpipe.report.text import Span

VALUES = ["9.5 ± 0.1", "–", "(1.2 ± 0.1) × 10⁷", "−3.0", "10.5", "2.0 × 10⁻⁵", *["40"] * 6]


@pytest.fixture
def page(browser, tmp_path):
    rows = [[f"solute {number}", value, "wide " * 30] for number, value in enumerate(VALUES)]
    grid = Grid("Values", ["Name", "Value", "Remark"], rows, anchors=["a", "b", "b", *"cdefghijk"])
    sections = [
        Section("Links", [Paragraph((Span("follow", link="b"),)), *[Paragraph("More")] * 60]),
        Section("Rows", [grid], screen_only=True),
    ]
    (tmp_path / "report.html").write_bytes(
        render(Document("T", "", sections, "Simulated"), {})["report.html"]
    )
    with browser.new_page(viewport={"width": 375, "height": 700}) as page:
        page.goto((tmp_path / "report.html").as_uri())
        yield page


def column(page, number):
    return page.locator(f"tr:visible td:nth-child({number})").all_text_contents()


def test_a_column_sorts_by_value_with_gaps_last(page):
    ascending = ["−3.0", "2.0 × 10⁻⁵", "9.5 ± 0.1", "10.5", *["40"] * 6, "(1.2 ± 0.1) × 10⁷"]
    for order in (ascending, ascending[::-1]):
        page.get_by_role("button", name="Value").press("Enter")
        assert column(page, 2) == [*order, "–"]


def test_a_link_marks_its_rows_even_behind_a_filter(page):
    page.get_by_label("Filter rows").fill("SOLUTE 11")
    assert column(page, 1) == ["solute 11"]
    page.get_by_text("follow").click()
    page.wait_for_selector(".chosen")
    marked = page.locator(".chosen:visible td:first-child").all_text_contents()
    assert marked == ["solute 1", "solute 2"]


def test_it_fits_a_phone_and_prints_without_its_bulk(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    printed = [sheet.extract_text() for sheet in PdfReader(io.BytesIO(page.pdf())).pages]
    assert len(printed) > 1
    assert all("Simulated" in text and "solute" not in text for text in printed)
