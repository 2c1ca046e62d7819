"""start.py says why an installation failed."""

import pytest

import start

NO_WHEEL = (
    "ERROR: Could not find a version that satisfies the requirement llvmlite>=0.50 (from versions: 0.44.0, 0.45.1)\n"
    "ERROR: No matching distribution found for llvmlite>=0.50\n"
)
OFFLINE = "WARNING: Retrying (Retry(total=0)) after connection broken by 'NewConnectionError(...)'\n"


@pytest.mark.parametrize(
    ("system", "processor", "words"),
    [("Darwin", "x86_64", "Intel Macs"), ("Windows", "ARM64", "built for x64"), ("Linux", "riscv64", "64-bit Python")],
)
def test_a_missing_wheel_is_not_blamed_on_the_connection(system, processor, words, monkeypatch):
    monkeypatch.setattr(start.platform, "system", lambda: system)
    monkeypatch.setattr(start.platform, "machine", lambda: processor)
    cause = start.cause(NO_WHEEL)
    assert "no ready-built llvmlite" in cause and processor in cause and words in cause and "connection" not in cause


def test_other_causes():
    assert "Check the connection" in start.cause(OFFLINE + NO_WHEEL)
    assert "disk is full" in start.cause("OSError: [Errno 28] No space left on device")
    assert start.cause("something new") == "The messages above say why."
