"""The `qsopad` command. A command's module loads only when it runs, so that `--help` is instant."""

import sys

from qsopad.app.cli.arguments import parse_arguments
from qsopad.app.cli.exit_codes import BAD_INPUT, CANCELLED, DONE


def main(argv: list[str] | None = None) -> int:
    """Run a command, and give its exit code. Whatever goes wrong ends in one line of text, never a traceback."""
    arguments = parse_arguments(sys.argv[1:] if argv is None else argv)

    from qsopad.app.cli.console import discard_rest, flush_output, say, say_error
    from qsopad.formats.io.files import cause
    from qsopad.formats.io.memory import WAY_OUT
    from qsopad.formats.qso.problem import InputError

    try:
        code: int = arguments.run(arguments)
        flush_output()
    except InputError as error:
        say_error(str(error))
        return BAD_INPUT
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        discard_rest(sys.stdout)
        return DONE
    except OSError as error:
        say_error(f"{error.filename or 'output'}: {cause(error)}")
        return BAD_INPUT
    except KeyboardInterrupt:
        say("qsopad: cancelled")
        return CANCELLED
    except MemoryError:
        pass  # The log is let go only once this block has ended, and until then even a message may not fit.
    except Exception as error:
        from qsopad.app.config.crash_reports import record_crash

        say_error(record_crash(error))
        return BAD_INPUT
    else:
        return code
    say_error(f"this computer ran out of memory: {WAY_OUT}")
    return BAD_INPUT
