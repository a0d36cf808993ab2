"""The Excel reports: a module for each kind of result, built on `book`, `page` and `charts`."""
