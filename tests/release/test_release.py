"""What worked with a release still works, and what was stored with it still opens."""

import json
import pickle
import re
from pathlib import Path

import pandas as pd
import pytest
from packaging.version import Version
from record import ON_STORED, examples
from surface import evaluate, signatures

from book import PAGES, ROOT, succeeded
from warm import python

HERE = Path(__file__).parent
RECORDS = [HERE / "v1", HERE / "v2"]  # commits fad18ca and 3657b63
STORED = {"v1": 15, "v2": 26}  # the number of things in each pickle
# pandas opens what an older pandas stored, but not what a newer one did.
PICKLES = [
    f"{path.parent.name}/{path.name}"
    for path in sorted(HERE.glob("v*/pandas-*.pickle"))
    if Version(path.stem.removeprefix("pandas-")) <= Version(pd.__version__)
]
# Whatever starts from an optimiser's result is repeatable only to where the optimiser stops.
OPTIMISED = re.compile(
    r"\b(seasonal|css|gappy|regression|search|chains|logged|steadied|spanning|automatic)\b"
)

every_release = pytest.mark.parametrize("record", RECORDS, ids=lambda path: path.name)


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def differences(results, things, *, estimated):
    for expression, result in results.items():
        found, released = evaluate(expression, things), dict(result)
        optimised = (estimated or ".refit(" in expression) and OPTIMISED.search(expression)
        tolerance = 1e-5 if optimised else 1e-9
        released["values"] = [
            value if isinstance(value, str) else pytest.approx(value, rel=tolerance, abs=tolerance)
            for value in released["values"]
        ]
        # Whether evenly spaced integers get a RangeIndex depends on the version of pandas.
        for side in (found, released):
            if side.get("index", [None])[0] == "RangeIndex":
                side["index"] = ["Index", *side["index"][1:]]
        if found != released:
            yield f"{expression} gives {found}, and gave {released}"


@every_release
def test_every_name_keeps_its_parameters_and_defaults(record):
    now, then = signatures(), read(record / "signatures.json")
    assert set(then) - set(now) == set()
    for name, released in then.items():
        if released is None:
            continue
        by_position = [parameter for parameter in released if "POSITIONAL" in parameter[1]]
        assert now[name][: len(by_position)] == by_position, name
        assert [parameter for parameter in released if parameter not in now[name]] == [], name
        added = [parameter for parameter in now[name] if parameter not in released]
        assert all(default is not None for _, _, default in added), name


@every_release
def test_calls_give_the_same_labels_shapes_values_and_seeded_draws(record):
    assert list(differences(read(record / "results.json"), examples(), estimated=True)) == []


@pytest.mark.parametrize("name", PICKLES)
def test_stored_results_open_whole_and_forecast_as_they_did(name):
    things = pickle.loads((HERE / name).read_bytes())
    results = read((HERE / name).with_name("results.json"))
    results = {expression: results[expression] for expression in ON_STORED if expression in results}
    assert all(repr(thing) for thing in things.values())
    assert list(differences(results, things, estimated=False)) == []
    again = pickle.loads(pickle.dumps(things))
    assert list(differences(results, again, estimated=False)) == []


@every_release
def test_stored_results_open_in_a_program_that_has_not_imported_arlib(record, tmp_path):
    oldest = str(record / "pandas-2.2.2.pickle")
    code = f"import pickle; print(len(pickle.load(open({oldest!r}, 'rb'))))"
    assert int(succeeded(python("-c", code, cwd=tmp_path))) == STORED[record.name]


def test_the_commands_and_notebook_names_remain(tmp_path):
    # The script that an editable install of the release wrote, and that outlives a `git pull`.
    script = ["-c", "import sys; from arlib.cli import main; sys.exit(main())"]
    assert succeeded(python(*script, "--version", cwd=tmp_path)).startswith("arlib ")
    assert "eeg" in succeeded(python(*script, "download", "--help", cwd=tmp_path))
    assert "DIR" in succeeded(python(*script, "course", "--help", cwd=tmp_path))
    succeeded(python("-m", "arlib", "notebooks", "out", "--student", cwd=tmp_path))
    names = " ".join((r / "pages.txt").read_text(encoding="utf-8") for r in RECORDS).split()
    notebooks = {name for name in names if name.endswith(".ipynb")}
    assert notebooks <= {path.name for path in (tmp_path / "out").iterdir()}
    assert {Path(name).stem for name in names} <= set(PAGES)


def test_the_make_targets_remain():
    targets = re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(encoding="utf-8"), re.MULTILINE)
    released = "benchmarks book check clean lab lint lowest pdf quick refresh renumber test"
    assert set(released.split()) <= set(targets)
