"""The samples."""

import pytest

import layoutopt
from layoutopt.files.samples import SAMPLES, open_sample
from layoutopt.paths import APP_FOLDER
from sample_data import generate


@pytest.mark.parametrize("sample", SAMPLES)
def test_samples_are_labelled_and_obey_their_rules(sample):
    problem = open_sample(sample).project().problem
    assert "synthetic" in problem.settings.title and "ynthetic" in sample.about
    assert (problem.corridors or problem.drawing) and not problem.broken_rules(problem.current_rooms)


def test_the_samples_are_what_their_script_makes(tmp_path, hospital, workshop):
    generate.main(tmp_path)
    assert (layoutopt.read(tmp_path / "outpatient_floor.xlsx"), layoutopt.read(tmp_path / "workshop.xlsx")) == (
        hospital,
        workshop,
    )
    for sample in SAMPLES[3:]:
        assert layoutopt.read(tmp_path / sample.workbook) == open_sample(sample).project().problem
    assert (tmp_path / SAMPLES[2].log).read_bytes() == (APP_FOLDER / "sample_data" / SAMPLES[2].log).read_bytes()
    assert (len(hospital.facilities), len(hospital.pins), len({unit.type for unit in hospital.facilities})) == (
        30,
        8,
        3,
    )
