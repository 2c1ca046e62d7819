"""Sharing the cores."""

import itertools
from types import SimpleNamespace

import pytest

from layoutopt.solvers import cores


def test_searches_rest_only_in_a_crowd(monkeypatch):
    rests, clock = [], itertools.count(0, 0.01)
    monkeypatch.setattr(cores, "time", SimpleNamespace(sleep=rests.append, thread_time=clock.__next__))
    monkeypatch.setattr(cores, "core_count", lambda: 4)
    monkeypatch.setattr(cores, "_running", {})
    monkeypatch.setattr(cores, "_worked", SimpleNamespace())
    with cores.taking_part(9):
        cores.give_way()
        assert rests == []
        with cores.taking_part(3):
            for _ in range(3):
                cores.give_way()
    assert rests[-1] == pytest.approx(0.03)  # twelve threads on three cores each work a quarter of the time
