"""Changes an FAE text so that chosen records get new fields. No record affects another, so the rest stay."""

from collections.abc import Mapping

from qsopad.formats.adif.tables import FieldSpec, differing
from qsopad.formats.adif.validate import spec_of
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import Fields, without_empty
from qsopad.parsers.fae import writer
from qsopad.parsers.fae.field_list import FieldList
from qsopad.parsers.fae.indentation import LEVEL
from qsopad.parsers.fae.language import FaeParse
from qsopad.parsers.fae.lexer import Lexer
from qsopad.parsers.fae.rows import detail_of
from qsopad.parsers.fae.writing import capacity, composer
from qsopad.parsers.incremental import Revision


def revised_lines(parse: FaeParse, revision: Revision) -> list[str]:
    """Write the whole text with a revision's meaning. Raises InputError if FAE cannot say that."""
    final_state = parse.rows[-1].state
    assert final_state
    user_fields = dict(final_state.scopes[0].lexer.fields)
    declaration_lines = []
    needed = capacity.needed_declarations(revision.declarations, [*revision.fields.values(), *revision.added])
    for name, field in needed.items():
        if name not in user_fields:
            user_fields[name] = spec_of(field)
            declaration_lines.append(composer.declaration_line(field))

    lines = list(parse.lines)
    lexer = Lexer(user_fields, {})
    for fields in revision.added:
        _require_writable(fields, lexer, "a QSO of the other log")
    end = len(lines) if lines[-1].strip() else len(lines) - 1
    lines[end:end] = writer.nested_lines(revision.added, lexer) + _factors_to_come(parse, revision, lexer)

    # From the bottom up, so that the indexes above stay right.
    for done, index in enumerate(sorted(revision.fields, reverse=True)):
        revision.tick(done, len(revision.fields))
        qso = parse.rows[index].qso
        wanted = revision.fields[index]
        if qso and differing(qso.fields, wanted):
            lines[index : parse.record_stop(index)] = _rewritten_record(parse, index, wanted, user_fields)
    return declaration_lines + lines


def _factors_to_come(parse: FaeParse, revision: Revision, lexer: Lexer) -> list[str]:
    """Write the factors for the records that will be typed: the last ones again below added records, and new values."""
    final_state = parse.rows[-1].state
    assert final_state
    _, *scopes = final_state.scopes
    lines = _lines_of_factors(parse, scopes) if revision.added else []
    in_force = final_state.scopes[-1].with_values()
    to_come = without_empty(revision.to_come)
    if differing(in_force, in_force | to_come):
        lines += composer.factor_lines(in_force | to_come, in_force, len(scopes), lexer)
    return lines


def _lines_of_factors(parse: FaeParse, scopes: list[FieldList]) -> list[str]:
    lines = []
    for text, row in zip(parse.lines, parse.rows, strict=True):
        if not row.qso and row.detail and row.detail.fields in scopes:
            lines.append(text)
    return lines


def _require_writable(fields: Fields, lexer: Lexer, place: str) -> None:
    objections = capacity.objections(fields, lexer)
    if objections:
        raise InputError(f"{place}: {objections[0].message}")


def _rewritten_record(parse: FaeParse, index: int, wanted: Fields, user_fields: Mapping[str, FieldSpec]) -> list[str]:
    """Write a record anew, under the same factors. Its comments go above it."""
    detail = detail_of(parse.rows[index])
    scope = detail.fields.parent
    assert scope and detail.line
    lexer = Lexer(user_fields, detail.fields.lexer.aliases)
    _require_writable(wanted, lexer, f"line {index + 1}")
    inherited = scope.with_values()
    for name in inherited:
        if name not in wanted:
            written = scope.where(name)
            assert written
            factor_line = written.line.index + 1
            raise InputError(f"line {index + 1} inherits {name} from line {factor_line}: change it there")
    margin = " " * detail.line.start
    comments = [margin + comment for comment in _comments(parse, index, lexer)]
    # While names are waiting in the factor, a datum without its own name would be taken for theirs.
    record = composer.record_lines(wanted, inherited, len(margin) // len(LEVEL), lexer, infer=not scope.waiting)
    return comments + record


def _comments(parse: FaeParse, index: int, lexer: Lexer) -> list[str]:
    """List the comments in a record, whether they end a line or fill one."""
    comments = []
    for each in range(index, parse.record_stop(index)):
        detail = parse.rows[each].detail
        if not detail:
            tokens = lexer.scan(parse.lines[each])
        elif detail.line:
            tokens = detail.line.tokens()
        else:
            continue  # In a block, // is text.
        comments += [token.text for token in tokens if token.kind == "COMMENT"]
    return comments
