"""The review in the browser. The way in is `server.serve`."""
