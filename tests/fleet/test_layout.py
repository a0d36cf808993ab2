"""Data flows one way, so no stage imports a later one."""

import re
from graphlib import TopologicalSorter

import pytest

from tests.fleet.support import ROOT

ORDERS = [
    ("fleet", ["ingest", "sizing", "report", "web", "cli"]),
    ("fleet.ingest", ["files", "layout", "values", "assemble", "steps", "loader"]),
]


def imports(folder):
    return {
        (path.name, name)
        for path in folder
        for name in re.findall(r"(?:from|import) (fleet[\w.]*)", path.read_text("utf-8"))
    }


@pytest.mark.parametrize(("package", "stages"), ORDERS)
def test_no_stage_imports_a_later_one(package, stages):
    root = ROOT.joinpath(*package.split("."))
    shared = [path for path in root.glob("*.py") if path.stem not in stages and path.stem[0] != "_"]
    by_stage = [[*root.glob(f"{stage}.py"), *(root / stage).rglob("*.py")] for stage in stages]
    groups = [shared, *by_stage[:-1]]
    for at, files in enumerate(groups):
        later = tuple(f"{package}.{stage}" for stage in stages[at:])
        assert files
        assert not [pair for pair in imports(files) if pair[1].startswith(later)]


def test_the_solver_knows_no_railcars():
    solver = (ROOT / "fleet" / "sizing" / "supply" / "solver").glob("*.py")
    outside = {name for _, name in imports(solver) if ".solver" not in name}
    assert outside == {"fleet.arrays"}


def test_no_modules_import_each_other_in_a_circle():
    """Imports for type checking and inside functions count too."""
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): {
            name for _, name in imports([path])
        }
        for path in (ROOT / "fleet").rglob("*.py")
    }
    assert "fleet.errors" in list(TopologicalSorter(modules).static_order())
