"""Hand the terminal over to JupyterLab."""

import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

from rotlib.cli._workspace import FIRST_LESSON

_WINDOWS = os.name == "nt"


def needs_allow_root(arguments: list[str]) -> bool:
    """Whether Jupyter would refuse to start because this user is root."""
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    return is_root and not _options(arguments) & {"--allow-root", "--ServerApp.allow_root"}


def launch(folder: Path, arguments: list[str]) -> NoReturn:
    """Run JupyterLab in `folder`, on the first lesson, and exit with its status."""
    settings = {
        "--ServerApp.root_dir": str(folder),
        "--ServerApp.answer_yes": "True",  # one Ctrl-C is enough
        "--ContentsManager.pre_save_hook": "rotlib.cli._saving.keep_pictures",
        "--LabApp.default_url": f"/lab/tree/{FIRST_LESSON}",
        "--LabApp.news_url": "None",
        "--LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager": "readonly",
    }
    # Jupyter rejects an option given twice, so the user's takes the place of ours.
    ours = [f"{key}={value}" for key, value in settings.items() if key not in _options(arguments)]
    # -P keeps the current folder, and any jupyterlab.py in it, off the import path.
    command = [sys.executable, "-P", "-m", "jupyterlab", *ours, *arguments]

    # Prefer this environment's widget extensions to any that the user has installed globally.
    environment = {"JUPYTER_PREFER_ENV_PATH": "1", **os.environ}
    # Searched first, _jupyter supplies two things. Its python3 kernel outranks one that another
    # environment registered, and runs "python", which Jupyter reads as its own interpreter.
    # Its settings stop the pop-up that offers news even when there is no feed.
    for variable in ("JUPYTER_PATH", "JUPYTER_CONFIG_PATH"):
        paths = [str(Path(__file__).with_name("_jupyter")), os.environ.get(variable)]
        environment[variable] = os.pathsep.join(filter(None, paths))

    if not _WINDOWS:
        os.execve(sys.executable, command, environment)
    # Windows has no true exec. Its console sends Ctrl-C to JupyterLab as well as to us,
    # so we sit through it while JupyterLab stops its kernels.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command, env=environment))


def _options(arguments: list[str]) -> set[str]:
    return {argument.partition("=")[0] for argument in arguments}
