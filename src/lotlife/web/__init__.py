"""The local site. Like the command, it only passes input to the library and shows the answers."""
