"""Folders that cost audits to make, shared by all tests and all workers."""

import os
import shutil

from filelock import FileLock


def built_once(tmp_path_factory, name, build):
    """The folder that `build` fills, after a move. A test that changes it works on a copy."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / f"shared-{name}"
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            build(draft := tmp_path_factory.mktemp(name))
            draft.rename(folder)
    return folder


def copy_of(folder, tmp_path_factory):
    return shutil.copytree(folder, tmp_path_factory.mktemp("copy"), dirs_exist_ok=True)
