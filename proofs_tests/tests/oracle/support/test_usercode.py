"""Users' files are run as they are written, alone or as modules of a package."""

import os
import py_compile
import subprocess
import sys

import pytest

from nawrotzki.errors import InvalidInput
from nawrotzki.support import usercode


@pytest.fixture
def tree(tmp_path):
    """Write files by their relative paths, and return the path of the last one."""

    def write(contents):
        for name, text in contents.items():
            path = tmp_path / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        return str(path)

    yield write
    usercode.forget_last_file()


@pytest.mark.parametrize("package", ["solver", "json", "my-solver.v2"])
@pytest.mark.parametrize("with_init", [True, False])
def test_a_module_of_a_package_may_import_relatively(tree, package, with_init):
    if with_init:
        tree({f"{package}/__init__.py": "", f"{package}/inner/__init__.py": ""})
    main = tree({f"{package}/flows.py": "X = 7", f"{package}/inner/a.py": "from ..flows import X"})
    assert usercode.names_in(main)["X"] == 7
    assert sys.modules["json"].dumps(1) == "1"


def test_a_module_of_a_package_runs_once_and_may_import_by_full_or_bare_name(tree):
    main = tree(
        {
            "solver/__init__.py": "RUNS = []\nfrom .main import Y",
            "solver/flows.py": "X = 7",
            "solver/beside.py": "Y = 8",
            "solver/main.py": "from solver import RUNS, flows\nfrom beside import Y\nRUNS += [1]",
        }
    )
    names = usercode.names_in(main)
    assert (names["RUNS"], names["flows"].X, names["Y"]) == ([1], 7, 8)


def test_two_packages_of_one_name_do_not_mix(tree):
    for number in (1, 2):
        folder = f"copy{number}/solver"
        tree({f"{folder}/__init__.py": "", f"{folder}/flows.py": f"X = {number}"})
        main = tree({f"{folder}/main.py": "from .flows import X"})
        assert usercode.names_in(main)["X"] == number


def test_an_error_in_a_module_of_a_package_names_its_line(tree):
    main = tree({"solver/__init__.py": "", "solver/main.py": "\nfrom .missing import X"})
    with pytest.raises(InvalidInput, match=r"main\.py, line 2 raised ModuleNotFoundError"):
        usercode.names_in(main)


def test_stale_bytecode_of_a_neighbour_is_not_run(tree):
    helper = tree({"helper.py": "X = 1"})
    py_compile.compile(helper, invalidation_mode=py_compile.PycInvalidationMode.UNCHECKED_HASH)
    main = tree({"helper.py": "X = 2", "mine.py": "from helper import X"})
    assert usercode.names_in(main)["X"] == 2


ASSERTS = "def check():\n    assert False\n"
COUNT_THE_ASSERTS = """
import sys
from nawrotzki.support import usercode

failed = 0
for check in usercode.names_in(sys.argv[1])["CHECKS"]:
    try:
        check()
    except AssertionError:
        failed += 1
print(failed)
"""
USES_ASSERTS = """
import beside, installed

def imported_late():
    import late
    late.check()

CHECKS = [check, beside.check, installed.check, imported_late]
"""


def test_asserts_stay_under_optimisation(tree, tmp_path):
    tree(dict.fromkeys(["own/beside.py", "own/late.py", "site/installed.py"], ASSERTS))
    main = tree({"own/mine.py": ASSERTS + USES_ASSERTS})
    path = os.pathsep.join([str(tmp_path / "site"), *sys.path])
    printed = subprocess.check_output(
        [sys.executable, "-OO", "-c", COUNT_THE_ASSERTS, main],
        env=os.environ | {"PYTHONPATH": path},
    )
    assert int(printed) == 4


def test_approximate_takes_a_module_of_a_package(cli, tree):
    tree({"laws/__init__.py": "", "laws/masses.py": "def point(n):\n    return int(n == 0)"})
    problem = "import nawrotzki as nz\nfrom .masses import point\n"
    main = tree({"laws/main.py": problem + "P = nz.Countable(int.__le__, point, point)"})
    assert cli("approximate", f"{main}:P", "-k", 1, "--json").json["matrix"] == [[0, 0, "1"]]
