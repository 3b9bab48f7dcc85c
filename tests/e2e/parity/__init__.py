"""Helpers of the parity suite: every way to a chip must do the same, and the right thing.

    tables, chips   what each chip does with its bytes, from the datasheets and not from data/chips
    hazards         what a chip must never go through on the way from one state to another
    board           chips behind switches, and the state that the user has asked for
    front_ends      one step through muxctl, Python or the window's models
    session         a scenario through one of those, checked against the board
    case            a scenario through all of them, compared
    exports         exported C, shell and logs, turned back into transactions
    sequences       seeded random boards, steps and presets
"""
