import subprocess
import sys

CHECK = """
import sys
from qsopad.app.editor.lean_import import import_textual_without_its_palette

import_textual_without_its_palette()
import qsopad.app.editor.app
print("textual.command" in sys.modules, "qsopad.app.editor.actions.catalog" in sys.modules)
"""


def test_the_editor_is_imported_without_textuals_palette_or_our_actions():
    result = subprocess.run([sys.executable, "-c", CHECK], capture_output=True, text=True, check=True)
    assert result.stdout.split() == ["False", "False"]
