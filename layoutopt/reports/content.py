"""What a report says, in order. Each format only lays these sections out."""

from dataclasses import dataclass, field

from layoutopt.analysis import summary
from layoutopt.analysis.curve import Curve
from layoutopt.analysis.listing import Listing
from layoutopt.analysis.stages import stages
from layoutopt.model.project import Scenario
from layoutopt.model.result import Result
from layoutopt.plots import charts
from layoutopt.plots.charts import Chart


@dataclass(frozen=True)
class Plan:
    layout: dict[str, str]
    moved: frozenset[str]


@dataclass(frozen=True)
class Section:
    title: str
    paragraphs: list[str] = field(default_factory=list)
    listing: Listing | None = None
    chart: Chart | None = None
    plan: Plan | None = None
    bullets: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Report:
    result: Result
    sections: list[Section]
    scenarios: tuple[Scenario, ...] = ()

    @property
    def title(self) -> str:
        return self.result.problem.settings.title

    @property
    def headline(self) -> str:
        return summary.headline(self.result)


def compose(result: Result, curve: Curve | None, scenarios: tuple[Scenario, ...] = ()) -> Report:
    problem, settings = result.problem, result.problem.settings
    moved = result.moved
    figures = [
        [f"{label} ({unit})", "" if before is None else before, after]
        for label, before, after, unit in summary.figures(result)
    ]
    method = (
        f"The distance is every trip between two {settings.facility}s times the way between their {settings.location}s."
    )
    broken = problem.broken_rules(result.layout)
    overview = [f"Warning: this layout breaks a rule. {rule.describe(settings)}." for rule in broken]
    overview += [f"{method} {summary.quality(result)}"]
    overview += [summary.uncertainty_sentence(result)] if moved else []
    overview += (
        ["The data are synthetic: they were generated, and describe no real place."] if settings.synthetic else []
    )
    sections = [Section("The saving", overview, Listing(["Measure", "Current", "New"], figures))]
    if problem.current is None or moved:
        sections.append(Section("What to move" if moved else "The layout", listing=summary.moves_listing(result)))
    if problem.current:
        sections.append(Section("Current layout", plan=Plan(problem.current, moved)))
    sections.append(Section("New layout", plan=Plan(result.layout, moved)))
    if moved:
        advice = (
            f"Each stage is complete in itself. The most valuable comes first, and savings are per {settings.period}."
        )
        sections.append(Section("Stages", [advice], summary.stages_listing(result, stages(result))))
    if curve and curve.points:
        sections.append(Section("Savings curve", [summary.knee_sentence(curve)], chart=charts.savings(curve)))
    if result.run:
        sections.append(
            Section(
                "Convergence", ["How the best layout improved during the search."], chart=charts.convergence(result)
            )
        )
    if moved:
        sections.append(Section("Who gains", [summary.FACILITIES_CAPTION], summary.facilities_listing(result)))
        sections.append(
            Section(
                "Busiest routes",
                [summary.ROUTES_CAPTION],
                summary.routes_listing(result),
                charts.distance_intensity(result),
            )
        )
    rules = summary.rule_sentences(result)
    return Report(
        result,
        [
            *sections,
            Section("Rules", [] if rules else ["There are no rules."], bullets=rules),
            Section(
                "Notes on the data",
                [] if problem.notes else ["Nothing had to be assumed."],
                bullets=list(problem.notes),
            ),
            Section(
                "Repeating the run",
                ["PROJECT.xlsx is the saved project, or the Excel report."],
                summary.repeat_listing(result),
            ),
        ],
        scenarios,
    )
