import gc
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

import vlsched_xl
from vlsched_xl.planners.staff import planner
from vlsched_xl.workbook import saving

from .engines import SOFFICE
from .helpers import PLAIN, START, small_input, twelves_input
from .soundness import faults_in
from .staff_helpers import staff_input

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# A workbook is many small objects, which the usual threshold would have scanned again and again.
gc.set_threshold(1_000_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Give the marks that follow from others, before `-m` chooses by them."""
    begun = set()
    for item in items:
        if item.get_closest_marker("libreoffice"):
            item.add_marker(pytest.mark.slow)
            if not SOFFICE and not os.environ.get("REQUIRE_LIBREOFFICE"):
                item.add_marker(pytest.mark.skip(reason="LibreOffice is not installed"))
        elif item.get_closest_marker("slow_after_the_first"):
            if item.function in begun:
                item.add_marker(pytest.mark.slow)
            begun.add(item.function)


@pytest.fixture(scope="session", autouse=True)
def every_workbook_is_sound():
    """Whatever a test builds is checked for what Excel would repair."""
    save = saving.save

    def checked(path, data, *arguments, **options):
        if path.suffix == ".xlsx":
            assert faults_in(data) == []
        return save(path, data, *arguments, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(saving, "save", checked)
        yield


@pytest.fixture(scope="session", autouse=True)
def brief_searches():
    """A plan by staff polishes for seconds. The tests are of what it never breaks, and of tiny sites."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(planner, "effort_for", lambda site: 2.0)
        yield


@pytest.fixture(scope="session")
def staffed_built(tmp_path_factory):
    return vlsched_xl.build(staff_input(tmp_path_factory.mktemp("staffed") / "desk.xlsx")).output


@pytest.fixture
def staffed(staffed_built, tmp_path):
    """Fourteen days by staff, for the people of `DESK_STAFF`."""
    return tmp_path / shutil.copy(staffed_built, tmp_path)


@pytest.fixture(scope="session")
def small_built(tmp_path_factory):
    return vlsched_xl.build(small_input(tmp_path_factory.mktemp("small") / "site.xlsx")).output


@pytest.fixture
def small(small_built, tmp_path):
    """A schedule for about a dozen guards with no allowance, so that one absence opens a gap."""
    shutil.copy(small_built.with_name("site.xlsx"), tmp_path)
    return tmp_path / shutil.copy(small_built, tmp_path)


@pytest.fixture(scope="session")
def named_built(tmp_path_factory):
    return vlsched_xl.build(twelves_input(tmp_path_factory.mktemp("named") / "gate.xlsx")).output


@pytest.fixture
def named(named_built, tmp_path):
    """A schedule of 12-hour shifts with a name on each of its ten lines, and no allowance."""
    return tmp_path / shutil.copy(named_built, tmp_path)


@pytest.fixture(scope="session")
def zone1_input(tmp_path_factory):
    return vlsched_xl.new(tmp_path_factory.mktemp("zone1") / "zone1.xlsx", example="zone1")


@pytest.fixture(scope="session")
def zone1_built(zone1_input):
    return vlsched_xl.build(zone1_input, settings={"Scheme": "C", "Start date": START})


@pytest.fixture(scope="session")
def zone1_plain(zone1_input):
    values = {"Scheme": "C", "Start date": START, **PLAIN}
    return vlsched_xl.build(zone1_input, zone1_input.with_name("plain.xlsx"), settings=values)


@pytest.fixture
def zone1(zone1_built, tmp_path):
    return tmp_path / shutil.copy(zone1_built.output, tmp_path)
