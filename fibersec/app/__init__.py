"""The live editor: a local server, and the page in `static`. It holds no engineering."""
