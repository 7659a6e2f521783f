import pytest


@pytest.fixture
def folder_with(tmp_path):
    """Makes a catalog folder from the text of its files: `folder_with(parts="...", grip="...")`."""

    def make(name="own", **files):
        folder = tmp_path / name
        folder.mkdir()
        for table, text in files.items():
            (folder / f"{table}.csv").write_text(text + "\n", encoding="utf-8")
        return folder

    return make
