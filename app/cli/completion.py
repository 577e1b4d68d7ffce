"""`qsopad completion`: print the script with which a shell completes commands, flags and the names of files."""

from argparse import Action, ArgumentParser
from collections.abc import Mapping

import shtab

from qsopad.app.cli.console import show_bytes
from qsopad.app.cli.exit_codes import DONE
from qsopad.app.convert import registry
from qsopad.formats.programmes import built_in_names

_FILE_METAVARS = ("FILE", "PATH")
_FILE_AS_FIRST_WORD = {
    "bash": "_shtab_qsopad_pos_0_COMPGEN=_shtab_compgen_files",
    "zsh": (
        "functions[_qsopad_commands]=$functions[_shtab_qsopad_commands]\n"
        "_shtab_qsopad_commands() { _files; _qsopad_commands; }"
    ),
    "fish": "complete -c qsopad -n __fish_use_subcommand -F",
}
"""shtab offers only the commands there. PowerShell turns to files by itself when no command fits."""


def print_script(shell: str, editor: ArgumentParser, commands: Mapping[str, tuple[str, ArgumentParser]]) -> int:
    """`commands` has each command's summary and parser, by its name."""
    script = shtab.complete(_as_one_parser(editor, commands), shell)
    show_bytes(f"{script}\n{_FILE_AS_FIRST_WORD.get(shell, '')}\n".encode())
    return DONE


def _as_one_parser(editor: ArgumentParser, commands: Mapping[str, tuple[str, ArgumentParser]]) -> ArgumentParser:
    """Join the parsers as shtab expects them: the editor's flags, and a subparser for each command."""
    whole = ArgumentParser(editor.prog, add_help=False)
    for argument in editor._actions:
        if argument.option_strings:
            whole._add_action(argument)
            _add_completions(argument)
    subparsers = whole.add_subparsers()
    for name, (summary, parser) in commands.items():
        for argument in parser._actions:
            _add_completions(argument)
        subparsers.add_parser(name, help=summary, description=summary, parents=[parser], add_help=False)
    return whole


def _add_completions(argument: Action) -> None:
    if argument.metavar in _FILE_METAVARS:
        argument.complete = shtab.FILE  # type: ignore[attr-defined]
    elif "--to" in argument.option_strings:
        formats = [each.name for each in registry.formats() if each.target]
        argument.choices = [*formats, *built_in_names()]
