"""The command line: one file a command, holding arguments and printing only."""
