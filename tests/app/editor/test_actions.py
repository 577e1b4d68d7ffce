import inspect

import pytest

from qsopad.app.editor.actions import ACTIONS


@pytest.mark.parametrize("name", ACTIONS)
def test_each_action_names_a_coroutine(name):
    assert inspect.iscoroutinefunction(ACTIONS[name].load())
