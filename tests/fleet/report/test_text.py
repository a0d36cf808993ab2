from fleet.report.text import visible


def test_characters_that_drive_a_terminal_or_turn_text_around_get_a_stand_in():
    assert visible("é\x00\x1f\x7f\x9f\ud800\uffff\u202e\u2066") == "é␀␟" + "\ufffd" * 6
