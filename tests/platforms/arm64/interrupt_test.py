"""Jumping out of Lua's library, which reads this processor's registers."""


def test_ctrl_c_stops_a_stuck_pattern(scarp):
    """The recipe's name in the message shows that the run was abandoned, and the process not just ended."""
    error = scarp.interrupt_stuck_pattern()
    assert error.startswith("recipe.lua") and error.endswith(": interrupted\n")
