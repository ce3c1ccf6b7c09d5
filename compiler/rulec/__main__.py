"""Starts the `rulec` command."""

import gc

# Python's own setting has it search for garbage again and again among the objects that a start makes to last.
_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def start() -> None:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from rulec.cli.main import main

    try:
        main()
    finally:
        # Nor need it search them once more as it ends.
        gc.freeze()


if __name__ == "__main__":
    start()
