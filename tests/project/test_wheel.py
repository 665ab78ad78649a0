import os
import subprocess
import sys
import zipfile

from tests.helpers.specs import ROOT


def test_a_wheel_works_away_from_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    environment = {**os.environ, "PYTHONPATH": f"{tmp_path / 'site'}{os.pathsep}{os.environ['PYTHONPATH']}"}

    def python(*arguments):
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=environment, text=True)

    assert python("-c", "import qasmshadow; print(qasmshadow.__file__)").startswith(str(tmp_path))
    python("-m", "qasmshadow", "init", "ghz")
    python("-m", "qasmshadow", "compile", "ghz.json", "-o", "out.qasm")
    assert (tmp_path / "out.qasm").read_bytes() == (ROOT / "generated" / "ghz.qasm").read_bytes()
    assert "fidelity" in python("-m", "qasmshadow", "run", "ghz.json")
    assert "qasmshadow spec" in python("-m", "qasmshadow", "schema")
