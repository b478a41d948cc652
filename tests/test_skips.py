"""Under --no-skips, only a test that lacks the EEG recording may skip."""

import pytest

from book import copy_test_settings
from warm import python

TESTS = """
import pytest

def test_browser():
    pytest.skip("the browser tests need Chromium")

def test_recording():
    pytest.skip("needs the EEG recording")
"""


@pytest.mark.parametrize(("data", "outcome"), [("", "1 failed, 1 skipped"), ("folder", "2 failed")])
def test_a_skip_fails_unless_no_recording_was_promised(data, outcome, tmp_path):
    copy_test_settings(tmp_path)
    (tmp_path / "test_two.py").write_text(TESTS)
    pytest_command = ["-m", "pytest", "--assert=plain", "--no-skips", "--color=no", "test_two.py"]
    done = python(*pytest_command, cwd=tmp_path, ARLIB_DATA=data)
    assert outcome in done.stdout
    assert "FAILED test_two.py::test_browser" in done.stdout
