"""The short way through an exchange gives what weighing its words gives."""

import random

from qsopad.formats.contests import exchange_reading
from qsopad.formats.contests.catalog import built_in

WORDS = ["1", "007", "0", "14", "59", "599", "5nn", "a", "99", "ct", "MA", "bob", "fn42", "JO50AB", "-", "w1aw", "100"]
OTHER_FIELDS = {"CALL": ["W1AW", "BOB"], "RST_RCVD": ["599", "14"], "RST_SENT": ["59"], "CQZ": ["5"], "STATE": ["NY"]}


def made_up_fields(pick, contest):
    fields = {name: pick.choice(values) for name, values in OTHER_FIELDS.items() if pick.random() < 0.7}
    for number, text in (("STX", "STX_STRING"), ("SRX", "SRX_STRING")):
        words = []
        for part in contest.exchange:
            fitting = [word for word in WORDS if part.kind_of(word.upper())]
            words.append(pick.choice(fitting if fitting and pick.random() < 0.9 else WORDS))
        slip = pick.choice([words, words, words[1:], words[:-1], ["599", *words], [*words, "w1aw"]])
        if pick.random() < 0.8:
            fields[text] = " ".join(slip)
        if pick.random() < 0.5:
            fields[number] = pick.choice(["1", "7", "0", "599", "x"])
    return fields


def test_reading_words_in_place_changes_no_result(monkeypatch):
    pick = random.Random(1)
    weighed = []
    weigh = exchange_reading._read_words

    def noting(*arguments, **options):
        weighed.append(arguments)
        return weigh(*arguments, **options)

    monkeypatch.setattr(exchange_reading, "_read_words", noting)
    read_in_place = 0
    for contest in built_in().known.values():
        for fields in [made_up_fields(pick, contest) for _ in range(25)]:
            for sent in (True, False):
                weighed.clear()
                short = contest.exchange_in(fields, sent=sent)
                read_in_place += not weighed
                assert short == exchange_reading.read(contest.exchange, fields, sent=sent, has_report=contest.report), (
                    fields
                )
    assert read_in_place > 1500, "the short way was hardly tried"


def test_remembering_the_text_beside_a_sent_serial_changes_no_result(monkeypatch):
    pick = random.Random(1)
    contests = [contest for contest in built_in().known.values() if contest.serial_part is not None]
    cases = []
    for contest in contests:
        for _ in range(60):
            fields = made_up_fields(pick, contest)
            fields["STX"] = pick.choice(["1", "007", "14", "99", "0", "x", " 5"])
            cases.append((contest, fields))

    def results():
        return [
            (list(contest.implied_fields(fields).items()), contest.suits_anyone(fields, sent=True))
            for contest, fields in cases
        ]

    remembered = results()
    assert sum(1 for contest, fields in cases if contest._sent_reader._beside_sound_serial(fields)) > 20
    monkeypatch.setattr(exchange_reading.ExchangeReader, "_beside_sound_serial", lambda *_: None)
    assert remembered == results()


def test_the_words_that_are_given_out_may_be_changed():
    contest = built_in().find("ARRL-SS-CW")
    fields = {"SRX_STRING": "12 A 99 CT"}
    contest.words(fields, sent=False).clear()
    assert contest.words(fields, sent=False) == ["12", "A", "99", "CT"]
