"""`rulec lsp`: the language server."""

import os
import sys

import click


@click.command("lsp")
# Many editors add this to whatever server they start.
@click.option("--stdio", is_flag=True, hidden=True, expose_value=False)
def command() -> None:
    """Serve an editor with faults, completion and navigation.

    The editor starts this itself, and speaks the Language Server Protocol on standard input and output.
    """
    # One stray word would break the protocol, so all else that is printed goes to standard error.
    protocol = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())

    from rulec.lsp.server import serve

    serve(sys.stdin.buffer, protocol)
