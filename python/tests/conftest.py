import os
import subprocess

import priscian
import pytest


@pytest.fixture(scope="session", autouse=True)
def no_installed_lexicons(tmp_path_factory):
    os.environ.update(PRISCIAN_HOME=str(tmp_path_factory.mktemp("home")), PRISCIAN_COLLATINUS="none")


@pytest.fixture(scope="session")
def tagger(no_installed_lexicons):
    return priscian.Tagger()


@pytest.fixture(scope="session")
def command():
    """Runs the binary that PRISCIAN names."""

    def run(*arguments, text=""):
        line = [os.environ.get("PRISCIAN", "priscian"), *arguments]
        return subprocess.run(line, input=text.encode(), capture_output=True, check=True).stdout.decode()

    return run
