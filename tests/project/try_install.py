"""Installs transread as users do, outside the checkout and without extras, and runs the main job.

First from a wheel of the working tree, then from the last commit by its git URL.
"""

import os
import re
import subprocess
import sys
import tempfile
import urllib.request
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[2].resolve()
PAIR = [ROOT / "samples" / name for name in ("book_en.epub", "book_fr.epub")]
PIP = ["-m", "pip", "--disable-pip-version-check", "--quiet"]


def check_wheel(wheel):
    with zipfile.ZipFile(wheel) as archive:
        top = {name.split("/")[0] for name in archive.namelist()}
    assert {name for name in top if not name.endswith(".dist-info")} == {"transread", "webreader"}


def main_job(transread, book):
    subprocess.run([transread, "build", *PAIR, "-o", book, "--engine", "neural"], check=True)
    subprocess.run([transread, "validate", "--strict", book / "alignment.xml"], check=True)
    subprocess.run([transread, "convert", book, book.with_suffix(".html")], check=True)
    command = [transread, "read", book, "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            url = next(found[0] for line in server.stdout if (found := re.search(r"http\S+", line)))
            browser = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            page = browser.open(url, timeout=60).read().decode()
            files = re.findall(r'"/(static/[^"]+)"', page)
            assert files, page
            origin = re.match(r"http://[^/]+/", url)[0]
            assert all(browser.open(origin + name, timeout=60).read() for name in files)
        finally:
            server.terminate()


def main():
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        os.chdir(scratch)
        os.environ["TRANSREAD_DATA"] = str(scratch / "data")
        os.environ.pop("PYTHONPATH", None)
        subprocess.run([sys.executable, *PIP, "wheel", "--no-deps", ROOT], check=True)
        (wheel,) = scratch.glob("*.whl")
        check_wheel(wheel)
        venv.create(scratch / "env", with_pip=True)
        scripts = scratch / "env" / ("Scripts" if os.name == "nt" else "bin")
        for label, requirement in (("wheel", wheel), ("git", f"git+{ROOT.as_uri()}")):
            print(f"Installing from {requirement}", flush=True)
            pip = [scripts / "python", *PIP]
            subprocess.run([*pip, "install", "--no-compile", requirement], check=True)
            main_job(scripts / "transread", scratch / label)
            subprocess.run([*pip, "uninstall", "--yes", "transread"], check=True)
        os.chdir(ROOT)


if __name__ == "__main__":
    main()
