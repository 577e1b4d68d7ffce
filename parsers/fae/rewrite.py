"""Changes an FAE text so that chosen records get new fields. No record affects another, so the rest stay."""

from collections.abc import Mapping, Sequence

from qsopad.formats.adif.tables import FieldSpec, differing
from qsopad.formats.adif.validate import spec_of
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import Fields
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
    user_fields = dict(_last_scopes(parse)[0].lexer.fields)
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
    place = line_for_added(parse, revision.added)
    added_lines = _added_lines(parse, revision.added, place, lexer)
    if place == len(lines) and not lines[-1].strip():  # A blank last line stays last.
        place -= 1

    # From the bottom up, so that the indexes above stay right.
    for done, index in enumerate(sorted(revision.fields, reverse=True)):
        revision.tick(done, len(revision.fields))
        qso = parse.rows[index].qso
        wanted = revision.fields[index]
        if qso and differing(qso.fields, wanted):
            stop = parse.record_stop(index)
            record = _rewritten_record(parse, index, wanted, user_fields)
            lines[index:stop] = record
            if index < place:
                place += len(record) - (stop - index)
    lines[place:place] = added_lines
    return declaration_lines + lines


def line_for_added(parse: FaeParse, records: Sequence[Fields]) -> int:
    """Give the line above which records are added, so that the last factors stay the last.

    That is the end, unless those factors have a field that a record must not have. A factor cannot be repeated below
    them, since one without records is an error.
    """
    _, *factors = _last_scopes(parse)
    in_force = factors[-1].with_values().keys() if factors else set()
    if all(fields.keys() >= in_force for fields in records):
        return len(parse.lines)
    rows = enumerate(parse.rows)
    return next(index for index, row in rows if not row.qso and row.detail and row.detail.fields is factors[0])


def _last_scopes(parse: FaeParse) -> tuple[FieldList, ...]:
    final_state = parse.rows[-1].state
    assert final_state
    return final_state.scopes


def _added_lines(parse: FaeParse, records: Sequence[Fields], place: int, lexer: Lexer) -> list[str]:
    """Write added records. At the end, they get no factors of their own, which a typed record would then be under."""
    if place < len(parse.lines):
        return writer.nested_lines(records, lexer)
    scopes = _last_scopes(parse)
    scope = scopes[-1]
    inherited = scope.with_values()
    lexer = Lexer(lexer.fields, scope.lexer.aliases)
    lines = []
    for fields in records:
        lines += composer.record_lines(fields, inherited, len(scopes) - 1, lexer, infer=not scope.waiting)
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
