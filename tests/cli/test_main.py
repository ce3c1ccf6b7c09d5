"""The `rulec` command itself."""

import click
import pytest

from rulec.cli.main import main


@pytest.mark.parametrize("width", [60, 200])
def test_the_list_of_commands_agrees_with_their_own_help(width):
    context = click.Context(main)
    listed, from_commands = click.HelpFormatter(width=width), click.HelpFormatter(width=width)
    main.format_commands(context, listed)
    click.Group.format_commands(main, context, from_commands)
    assert listed.getvalue() == from_commands.getvalue()
