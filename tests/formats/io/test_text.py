from qsopad.formats.io.text import printable


def test_printable_puts_one_sign_for_each_character_that_a_terminal_would_obey():
    assert printable("a\x1b[2J\t\x9b\u202eé") == "a␛[2J \ufffd\ufffdé"
