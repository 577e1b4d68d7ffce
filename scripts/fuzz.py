"""Feed each reader damaged input, and take what it reads through the checks and every writer.

Any exception but a refusal with a message is a finding. So is a reader whose time grows faster than its input,
which `--growth` looks for by repeating short fragments many times.
"""

import argparse
import contextlib
import random
import sys
import time
import traceback

from fuzz_readers import READERS, FuzzedReader

from qsopad.formats.qso.problem import InputError

_ZEROS = bytes(16)
_SINGLE_BYTES = [bytes([byte]) for byte in b'\0\t\n\r \x1b"#&+,-./:;<=>?@[\\]{}09aZ\x85\xa0\xff']
_ODD_CHARACTERS = [character.encode() for character in "é漢²٣İß\u2028\ufeff"]
_FAE_MARKS = [b"  ", b"...", b"- "]
_NUMBERS = [b"9" * 30, b"0000", b"9999", b"nan"]
_MARKUP = [b"<eor>", b"<eoh>", b"<call:", b"<a:9>", b"QSO: ", b"</RECORD>"]
_KEYWORDS = [b"delete\n", b"day +", b"alias ", b"field ", b"timezone +14\n", b"date ", b"interpolate on\n"]
_FIELDS = [b"<freq:", b"<qso_date:00010101>", b"<time_on:>", b"<my_lat:N180 59.999>", b"<dxcc:0>", b"<band:>"]
_WORDS = [b"NAME", b"cw ", b",a", b"us-0001,", b"{}", b"1 ", b"a1"]
_FRAGMENTS = [_ZEROS, *_SINGLE_BYTES, *_ODD_CHARACTERS, *_FAE_MARKS, *_NUMBERS, *_MARKUP, *_KEYWORDS, *_FIELDS, *_WORDS]

_SHORT_RUN_BYTES = 10_000
_LONG_RUN_BYTES = 80_000
_MOST_SECONDS_FOR_A_SHORT_RUN = 2
_MOST_GROWTH = 30
"""How many times as long the long run may take, which is eight times the size."""
_NEGLIGIBLE_SECONDS = 1


def damaged(content: bytes, pick: random.Random) -> bytes:
    """Insert, replace or delete at a few random places, and now and then cut off the end."""
    for _ in range(pick.choice([1, 1, 2, 4, 12])):
        start = pick.randrange(len(content) + 1)
        stop = start + pick.choice([0, 0, 1, 3, 20])
        copied_from = pick.randrange(len(content) + 1)
        copy = content[copied_from : copied_from + pick.randint(1, 40)]
        inserted = pick.choice([b"", pick.choice(_FRAGMENTS), pick.choice(_FRAGMENTS), copy])
        content = content[:start] + inserted + content[stop:]
    if pick.random() < 0.1:
        return content[: pick.randrange(len(content) + 1)]
    return content


def fuzz(name: str, rounds: int, seed: int) -> list[str]:
    """Feed a reader damaged samples, and give one finding for each place in the code that raised."""
    reader = READERS[name]
    samples = reader.samples()
    pick = random.Random(f"{name} {seed}")
    findings = {}
    for _ in range(rounds):
        content = damaged(pick.choice(samples), pick)
        try:
            reader.read(content, pick)
        except InputError:
            continue
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            finding = f"{traceback.format_exc(limit=-3)}input: {content[:1500]!r}"
            findings.setdefault((frame.filename, frame.lineno), finding)
    return list(findings.values())


def growth(name: str, seed: int) -> list[str]:
    """Feed a reader long runs of each fragment, and give a finding wherever the time grows too fast."""
    reader = READERS[name]
    samples = reader.samples()
    pick = random.Random(seed)
    pairs = [pick.choice(_FRAGMENTS) + pick.choice(_FRAGMENTS) for _ in range(40)]
    findings = []
    for fragment in [*_FRAGMENTS, *pairs]:
        sample = pick.choice(samples)
        offset = pick.choice([0, pick.randrange(len(sample)), len(sample)])
        before = sample[:offset]
        after = sample[offset:]
        place = f"{fragment!r} repeated after {before[-30:]!r}"
        short = _seconds_to_read(reader, before + _run_of(fragment, _SHORT_RUN_BYTES) + after, seed)
        if short > _MOST_SECONDS_FOR_A_SHORT_RUN:
            findings.append(f"{place}: {short:.2f} s")
            continue
        long = _seconds_to_read(reader, before + _run_of(fragment, _LONG_RUN_BYTES) + after, seed)
        if long > max(_MOST_GROWTH * short, _NEGLIGIBLE_SECONDS):
            findings.append(f"{place}: {short:.2f}, {long:.2f} s")
    return findings


def _run_of(fragment: bytes, size: int) -> bytes:
    return fragment * (size // len(fragment))


def _seconds_to_read(reader: FuzzedReader, content: bytes, seed: int) -> float:
    start = time.perf_counter()
    with contextlib.suppress(InputError):
        reader.read(content, random.Random(seed))
    return time.perf_counter() - start


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("readers", nargs="*", default=list(READERS), metavar="READER", help=", ".join(READERS))
    parser.add_argument("--rounds", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--growth", action="store_true")
    options = parser.parse_args()
    status = 0
    for name in options.readers:
        if options.growth:
            findings = growth(name, options.seed)
        else:
            findings = fuzz(name, options.rounds, options.seed)
        for finding in findings:
            print(finding)
        print(f"{name}: {len(findings)} findings", flush=True)
        if findings:
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
