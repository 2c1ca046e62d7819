"""A report's sections as plain data and SVG, for the HTML and PDF templates."""

from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from layoutopt.analysis.listing import Listing
from layoutopt.model.words import number
from layoutopt.plots.geometry import geometry_of
from layoutopt.plots.plan import plan_svg
from layoutopt.plots.still import chart_svg
from layoutopt.reports.content import Report, Section


def template(name: str) -> str:
    return files("layoutopt.reports").joinpath(name).read_text(encoding="utf-8")


def section_data(section: Section) -> dict[str, Any]:
    header, rows = listing = (section.listing or Listing([], [])).rounded()
    return {
        "title": section.title,
        "paragraphs": section.paragraphs,
        "bullets": section.bullets,
        "header": header,
        "numeric": [listing.is_numeric(k) for k in range(len(header))],
        "rows": [[cell if isinstance(cell, str) else number(cell) for cell in row] for row in rows],
        "chart": section.chart and chart_svg(section.chart),
    }


def page_data(report: Report, palette: Mapping[str, str]) -> dict[str, Any]:
    problem, geometry = report.result.problem, geometry_of(report.result.problem)
    sections = [
        section_data(section)
        | {"plan": (plan := section.plan) and plan_svg(problem, plan.layout, plan.moved, palette=palette)}
        for section in report.sections
    ]
    return {
        "title": report.title,
        "headline": report.headline,
        "sections": sections,
        "plan_size": [geometry.width, geometry.height],
    }
