"""Seeded, quick property tests. `--hypothesis-profile=thorough` runs many fresh examples."""

import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=60, derandomize=True, **_COMMON)
settings.register_profile("thorough", max_examples=2000, **_COMMON)
settings.load_profile("quick")


@pytest.fixture
def walshexact_command(tmp_path):
    """Run the command line as a user does, from an empty folder."""

    def run(*words, env=None, **options):
        done = subprocess.run(
            [sys.executable, "-m", "walshexact", *words],
            cwd=tmp_path,
            env={**os.environ, **(env or {})},
            encoding="utf-8",
            timeout=120,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options},
        )
        assert "Traceback" not in done.stderr
        return done

    return run
