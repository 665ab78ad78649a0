from scripts.regenerate import GENERATED, derived_files


def test_generated_files_are_current():
    current = derived_files()
    stale = [
        path.name for path, content in current.items() if not path.exists() or path.read_bytes() != content
    ]
    assert not stale, "run python scripts/regenerate.py"
    assert set(GENERATED.iterdir()) <= set(current)
