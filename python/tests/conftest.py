import subprocess
import sys
import textwrap

import pytest


@pytest.fixture
def fresh_python():
    """Runs a script in an interpreter of its own, which must end well, and gives what it prints."""

    def run(script):
        command = [sys.executable, "-c", textwrap.dedent(script)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run
