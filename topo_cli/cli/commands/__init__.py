"""One module a command, loaded on demand. Each has a JOB, or else its own COMMAND."""
