from qsopad.formats.io.progress import stages


def watched():
    fractions = []
    return fractions, lambda done, total: fractions.append(done / total)


def test_stages_fill_one_bar_by_their_shares():
    fractions, tick = watched()
    reading, checking = stages(tick, 3, 1)
    reading(50, 100)
    checking(0, 7)
    checking(7, 7)
    assert fractions == [0.375, 0.75, 1]


def test_a_stage_can_be_divided_again():
    fractions, tick = watched()
    _, second_half = stages(tick, 1, 1)
    _, last_quarter = stages(second_half, 1, 1)
    last_quarter(1, 2)
    assert fractions == [0.875]


def test_a_stage_with_nothing_to_do_stays_at_its_start():
    fractions, tick = watched()
    stages(tick, 1, 1)[1](0, 0)
    assert fractions == [0.5]
