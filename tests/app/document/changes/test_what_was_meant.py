"""Every way to change a log, mixed at random. After each step, the export holds the QSOs that were meant."""

from copy import deepcopy
from datetime import UTC, datetime, timedelta

from documents import exported, opened, plan_for
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from qsopad.app.convert import reading
from qsopad.app.document.changes import bulk_changes, setup_changes
from qsopad.app.document.changes.arrivals import arrival_of
from qsopad.app.document.changes.fixes import fixes_for
from qsopad.app.document.changes.fixing_all import fix_all
from qsopad.app.document.changes.fixing_one import approve_fix
from qsopad.app.document.changes.merge.writing import merged_text
from qsopad.app.document.changes.revising import TextCopy, change_qso
from qsopad.app.document.live.live import Live
from qsopad.formats.io.output import UNNAMED
from qsopad.formats.qso.record import Log, Qso

CONTEST = {"CONTEST_ID": "CQ-WPX-CW"}
FRIEND = {"STATION_CALLSIGN": "K9ZZ", "MODE": "FM", "RST_SENT": "55", "RST_RCVD": "44"}
RIGHT_ZONE = "14"
WRONG_ZONE = "40"
USUAL_REPORT = {"CW": "599", "SSB": "59"}
BANDS = st.sampled_from(["20m", "40m", "15m"])
PARKS = st.sampled_from(["US-0001", "US-0002"])
PICKS = st.integers(0, 99)
VALUES = st.one_of(
    st.tuples(st.just("BAND"), BANDS),
    st.tuples(st.just("MY_POTA_REF"), PARKS | st.just("")),
    st.tuples(st.just("NAME"), st.sampled_from(["Al", "Mary Jo", ""])),
    st.tuples(st.just("TX_PWR"), st.sampled_from(["5", "100", ""])),
    st.tuples(st.just("STATION_CALLSIGN"), st.sampled_from(["K1ABC", "K1ABC/P"])),
)
OF_OWN_STATION = {"MY_POTA_REF", "TX_PWR", "STATION_CALLSIGN"}


def with_value(fields, name, value):
    """Give a QSO a value. MY_SIG and MY_SIG_INFO say the same as the own park."""
    values = {name: value}
    if name == "MY_POTA_REF":
        values |= {"MY_SIG": value and "POTA", "MY_SIG_INFO": value}
    return {field: new for field, new in (fields | values).items() if new}


def at_moment(when):
    return {"QSO_DATE": f"{when:%Y%m%d}", "TIME_ON": f"{when:%H%M}"}


def moment_of(fields):
    return datetime.strptime(fields["QSO_DATE"] + fields["TIME_ON"], "%Y%m%d%H%M")


class Station(RuleBasedStateMachine):
    """`meant` is the plain list of QSOs. `in_force` and `serial` are what the next typed one is meant to get."""

    @initialize(has_contest=st.booleans(), park=PARKS | st.just(""))
    def start(self, has_contest, park):
        self.now = datetime(2024, 3, 1, 23, 30, tzinfo=UTC)
        self.calls = (f"DL{number % 10}{chr(65 + number // 10)}BC" for number in range(260))
        self.meant = []
        self.in_force = with_value({"STATION_CALLSIGN": "K1ABC", "BAND": "20m", "MODE": "CW"}, "MY_POTA_REF", park)
        self.serial = 1 if has_contest else None
        self.earlier = []
        lines = ["mycall k1abc", *(["contest cq-wpx-cw"] if has_contest else []), "20m cw"]
        self.open(*lines, *([f"mypota {park.lower()}"] if park else []), "")
        if has_contest:
            self.in_force |= CONTEST

    def open(self, *lines):
        self.document = opened(*lines)
        self.live = Live(on=True, clock=lambda: self.now)

    def replace(self, start, stop, lines, typed=False):
        self.live.before_edit(self.document, start, stop, lines, typed=typed)
        self.document.replace(start, stop, lines)
        self.document.finish()

    def begin_step(self):
        self.earlier.append((list(self.document.lines), deepcopy(self.meant), dict(self.in_force), self.serial))

    def apply(self, approved):
        assert approved.fits(self.document.lines)
        self.replace(*approved.change)

    def type_line(self, text):
        """Type a line at the end, and press Enter."""
        if self.document.lines[-1]:
            self.replace(self.last, self.last + 1, [self.document.lines[-1], ""])
        self.replace(self.last, self.last + 1, [text], typed=True)
        approved = self.live.complete(self.document, self.last, self.now)
        self.replace(self.last, self.last + 1, [*(approved.change.lines if approved else [text]), ""])

    @property
    def last(self):
        return len(self.document.lines) - 1

    def text(self, lines=None):
        document = self.document
        selection = lines or range(len(document.lines))
        return TextCopy(list(document.lines), document.shorthand, document.resources, selection, document=document)

    def part(self, pick, other_pick):
        """Choose a run of QSOs, and give their places in the list with a text that has their lines selected."""
        first, last = sorted([pick % len(self.meant), other_pick % len(self.meant)])
        lines = range(self.document.line_of(first + 1), self.document.line_of(last + 1) + 1)
        return range(first, last + 1), self.text(lines)

    # Typing

    @rule(
        minutes=st.sampled_from([1, 7, 40]), name=st.sampled_from(["", "Uwe"]), zone=st.sampled_from(["", WRONG_ZONE])
    )
    def type_qso(self, minutes, name, zone):
        self.now += timedelta(minutes=minutes)
        self.log(next(self.calls), name, zone)

    def log(self, call, name="", zone=""):
        self.begin_step()
        report = USUAL_REPORT[self.in_force["MODE"]]
        fields = self.in_force | at_moment(self.now) | {"CALL": call, "RST_SENT": report, "RST_RCVD": report}
        words = [call.lower()]
        if self.serial:
            fields |= {"STX": str(self.serial), "SRX": "17"}
            words.append(".17")
            self.serial += 1
        if name:
            fields["NAME"] = name
            words.append(f"@{name}")
        if zone:
            fields["CQZ"] = zone
            words.append(f"<cqz:{zone}>")
        self.type_line(" ".join(words))
        self.meant.append(fields)

    @rule(band=BANDS, mode=st.sampled_from(list(USUAL_REPORT)))
    def type_band_and_mode(self, band, mode):
        self.begin_step()
        self.type_line(f"{band} {mode.lower()}")
        self.in_force |= {"BAND": band, "MODE": mode}

    @rule(park=PARKS)
    def pick_park(self, park):
        self.begin_step()
        self.apply(setup_changes.put_in_force(self.document, self.last, "MY_POTA_REF", park))
        self.in_force = with_value(self.in_force, "MY_POTA_REF", park)

    # Fixes

    def problems(self, code):
        lines = self.document.problem_lines()
        return [(index, each) for index in lines for each in self.document.problems_at(index) if each.code == code]

    @precondition(lambda self: self.problems("wrong-zone"))
    @rule(pick=PICKS, everywhere=st.booleans())
    def fix_zone(self, pick, everywhere):
        self.begin_step()
        problems = self.problems("wrong-zone")
        index, problem = problems[pick % len(problems)]
        fix = fixes_for(self.document, index, problem)[0]
        for fields in self.meant if everywhere else [self.meant[self.document.number_of(index) - 1]]:
            if "CQZ" in fields:
                fields["CQZ"] = RIGHT_ZONE
        self.apply(
            fix_all(self.document, problem, fix.method).approved if everywhere else approve_fix(self.document, fix)
        )

    @precondition(lambda self: not self.serial)  # In a contest, a dupe is kept.
    @rule()
    def type_a_qso_twice_and_drop_the_second(self):
        call = next(self.calls)
        self.log(call)
        self.log(call)
        self.begin_step()
        index = self.document.line_of(len(self.meant))
        problem = next(each for each in self.document.problems_at(index) if each.code == "duplicate")
        self.apply(approve_fix(self.document, fixes_for(self.document, index, problem)[0]))
        self.meant.pop()

    # The form, and bulk changes

    @precondition(lambda self: self.meant)
    @rule(pick=PICKS, value=VALUES)
    def change_in_the_form(self, pick, value):
        self.begin_step()
        number = pick % len(self.meant)
        self.apply(change_qso(self.document, self.document.line_of(number + 1), dict([value])))
        self.meant[number] = with_value(self.meant[number], *value)

    @rule(value=VALUES)
    def set_in_the_whole_log(self, value):
        self.begin_step()
        self.apply(bulk_changes.set_field(self.text(), *value).approved)
        self.meant = [with_value(fields, *value) for fields in self.meant]
        if value[0] in OF_OWN_STATION:
            self.in_force = with_value(self.in_force, *value)

    @precondition(lambda self: self.meant)
    @rule(picks=st.tuples(PICKS, PICKS), value=VALUES)
    def set_in_a_part(self, picks, value):
        self.begin_step()
        numbers, text = self.part(*picks)
        self.apply(bulk_changes.set_field(text, *value).approved)
        for number in numbers:
            self.meant[number] = with_value(self.meant[number], *value)

    @precondition(lambda self: self.meant)
    @rule(picks=st.tuples(PICKS, PICKS), minutes=st.sampled_from([-1440, -45, 30]))
    def shift_a_part(self, picks, minutes):
        self.begin_step()
        numbers, text = self.part(*picks)
        self.apply(bulk_changes.shift_times(text, f"{minutes:+}m").approved)
        for number in numbers:
            self.meant[number] |= at_moment(moment_of(self.meant[number]) + timedelta(minutes=minutes))

    @rule()
    def sort(self):
        self.begin_step()
        self.apply(bulk_changes.sort_by_time(self.text()).approved)
        self.meant.sort(key=moment_of)

    # Other programs' QSOs

    def elsewhere(self, **fields):
        """Make a QSO as another program logs it, in FT8 unless the fields say otherwise."""
        self.now += timedelta(minutes=2)
        made = {"CALL": next(self.calls), "BAND": "17m", "MODE": "FT8", "RST_SENT": "-03", "RST_RCVD": "-11"}
        return made | at_moment(self.now) | fields

    @rule(begun_band=st.sampled_from(["", "40m"]))
    def arrive_from_wsjtx(self, begun_band):
        """What the QSO lacks of the own station comes from the log. A line that is being typed stays as it is."""
        self.begin_step()
        if self.document.lines[-1]:
            self.replace(self.last, self.last + 1, [self.document.lines[-1], ""])
        if begun_band:
            self.replace(self.last, self.last + 1, [begun_band], typed=True)
        fields = self.elsewhere()
        if self.serial:  # The other program's serial is not sent again.
            fields["STX"] = str(self.serial + 1)
            self.serial += 2
        change = arrival_of(self.document, self.live, fields).approved.change
        with self.live.moving_lines(change.stop, change.lines_added):
            self.replace(*change)
        self.meant.append(self.in_force | fields)
        if begun_band:
            self.replace(self.last, self.last + 1, [begun_band, ""])
            self.in_force["BAND"] = begun_band

    @rule(count=st.integers(1, 4), park=PARKS | st.just(""), repeats_one=st.booleans())
    def merge_a_friends_log(self, count, park, repeats_one):
        self.begin_step()
        theirs = [with_value(self.elsewhere(**FRIEND), "MY_POTA_REF", park) for _ in range(count)]
        other = Log([Qso(dict(fields)) for fields in theirs + (self.meant[:1] if repeats_one else [])])
        self.apply(merged_text(self.document, plan_for(self.document, other)).approved)
        self.meant += theirs

    # Going back, and coming back

    @precondition(lambda self: self.earlier)
    @rule()
    def undo(self):
        lines, self.meant, self.in_force, self.serial = self.earlier.pop()
        self.replace(0, len(self.document.lines), lines)

    @rule()
    def reopen(self):
        self.open(*self.live.text_to_save(self.document))
        self.earlier.clear()

    @invariant()
    def the_export_holds_what_was_meant(self):
        assert self.document.counts.errors == 0
        assert [qso.fields for qso in self.document.qsos()] == self.meant
        if self.meant:
            content = exported(self.document, "adi").files[UNNAMED]
            records = [qso.fields for qso in reading.read(content, "log.adi", self.document.resources).qsos]
            assert records == self.meant


TestStation = Station.TestCase
TestStation.settings = settings(max_examples=25, stateful_step_count=25)
