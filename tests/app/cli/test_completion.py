import os
import shutil
import subprocess
from pathlib import Path

import pytest


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish", "powershell"])
def test_each_shells_script_knows_commands_flags_and_formats(run, shell):
    script = run("completion", shell).out
    assert [word for word in ("export", "live", "skip-errors", "cabrillo", "wwbota") if word not in script] == []


@pytest.mark.skipif(os.name != "posix" or not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("ex", {"export", "extra.fle"}),
        ("--liv", {"--live"}),
        ("check ex", {"extra.fle"}),
        ("export extra.fle --to ad", {"adi", "adx"}),
        ("export extra.fle --sk", {"--skip-errors"}),
    ],
)
def test_bash_completes(run, typed, offered):
    Path("extra.fle").touch()
    press_tab = f"COMP_WORDS=(qsopad {typed}); COMP_CWORD={len(typed.split())}; _shtab_qsopad"
    script = "\n".join([run("completion", "bash").out, press_tab, 'echo "${COMPREPLY[@]}"'])
    done = subprocess.run(["bash"], input=script, capture_output=True, text=True, check=True)
    assert set(done.stdout.split()) == offered
