from documents import opened


def test_a_change_of_thousands_of_lines_gives_the_totals_of_the_new_text():
    document = opened("mycall k1abc", "2024-03-01 20m cw", *(f"1200 k{number}aa" for number in range(1, 4001)))
    lines = document.lines
    document.replace(2, len(lines), ["1200 w1aw", "1201 w2aw 20n"])
    assert document.finish().counts == (2, 1, 0)
    assert document.lines is lines
