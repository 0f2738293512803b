"""The reader: a Flask app, and the plain ES modules that it serves."""
