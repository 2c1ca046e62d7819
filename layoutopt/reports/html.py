"""One HTML file that needs no network and no script."""

from typing import Any

from jinja2 import Environment

from layoutopt.plots.colours import ON_PAPER, themed
from layoutopt.reports.content import Report
from layoutopt.reports.pages import page_data, template


def page(data: dict[str, Any]) -> bytes:
    layout = Environment(autoescape=True, trim_blocks=True).from_string(template("report.html.jinja"))
    return layout.render(data, chart_ink=ON_PAPER["ink"].lower()).encode()


def render(report: Report) -> bytes:
    return page(page_data(report, themed("var(--paper)", "var(--ink)")))
