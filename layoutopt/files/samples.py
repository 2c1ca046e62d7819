"""The samples that come with the app, and the blank template."""

from typing import NamedTuple

from layoutopt.files.formats.disk import Source
from layoutopt.files.reading import Reading
from layoutopt.files.workbook.writing import workbook_bytes
from layoutopt.model.parts import Location, Settings
from layoutopt.model.problem import Problem
from layoutopt.model.project import Project
from layoutopt.paths import APP_FOLDER


class Sample(NamedTuple):
    title: str
    about: str
    workbook: str
    log: str | None = None


SAMPLES = (
    Sample(
        "Outpatient floor", "30 clinics along corridors, eight of them fixed. Synthetic flows.", "outpatient_floor.xlsx"
    ),
    Sample("Workshop", "17 machines that fit only some cells, four of them linked. Synthetic flows.", "workshop.xlsx"),
    Sample(
        "Two-floor clinic",
        "18 clinics, 20 rooms, a lift. Flows from a synthetic visit log.",
        "two_floors.xlsx",
        "two_floors_visits.csv",
    ),
    Sample(
        "Clinic from a drawing", "30 clinics on two floors of a CAD plan. Synthetic plan and flows.", "clinic_plan.xlsx"
    ),
    Sample(
        "General hospital",
        "23 departments of up to eight rooms, on four floors in two wings. Synthetic plan and flows.",
        "general_hospital.xlsx",
    ),
    Sample(
        "Surgical centre",
        "Patients, staff, beds and goods on their own ways, and a closeness chart. Synthetic figures.",
        "surgical_centre.xlsx",
    ),
)


SAMPLE_DRAWINGS = ("clinic_ground_floor.dxf", "clinic_first_floor.dxf")  # what the drawn clinic was made from


def open_sample(sample: Sample) -> Reading:
    folder = APP_FOLDER / "sample_data"
    building = Source.from_path(folder / sample.workbook)
    if sample.log is None:
        return Reading([building])
    from layoutopt.files.logs.columns import read_log  # these bring in pandas, which is slow to import
    from layoutopt.files.logs.gathering import visits_in_log
    from layoutopt.files.logs.visits import Edits

    visits = visits_in_log(read_log(Source.from_path(folder / sample.log)))
    trips = visits.trips(Edits(start="Entrance", end="Pharmacy"))
    return Reading([building, trips.as_source()], trips.notes)


def template_bytes() -> bytes:
    """A workbook with every sheet, and four made-up clinics to type over."""
    rooms = [Location(f"G0{k + 1}", x=8.0 * k, y=0.0, width=7.0, height=6.0) for k in range(4)]
    clinics = ["Entrance", "Laboratory", "X-ray", "Pharmacy"]
    problem = Problem(
        flows=[[0, 120, 480, 60], [0, 0, 40, 300], [0, 220, 0, 300], [0, 0, 0, 0]],
        distances=[[0 if i == j else 8 * abs(i - j) + 4 for j in range(4)] for i in range(4)],
        facilities=clinics,
        locations=rooms,
        current={clinic: room.name for clinic, room in zip(clinics, rooms, strict=True)},
        settings=Settings(name="Template with synthetic numbers: type over them"),
    )
    return workbook_bytes(Project(problem.pin("Entrance", "G01")))
