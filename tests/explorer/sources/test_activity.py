from cotiles.explorer.sources.activity import in_spans


def test_a_quiet_window_keeps_its_place_and_a_stray_date_is_left_out():
    windows = [(-9000, 1), (0, 400), (10, 300), (30, 200), (44, 100)]
    assert in_spans(windows, window=10, clock=44) == (0, 44, 10, [400, 300, 0, 200, 100])


def test_many_windows_are_summed_into_few_bars():
    activity = in_spans([(start, 1) for start in range(0, 4000, 10)], window=10, clock=3995)
    assert len(activity.counts) <= 150
    assert sum(activity.counts) == 400
