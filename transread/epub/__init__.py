"""Books as files: containers, encodings, repair, and the text of their documents."""
