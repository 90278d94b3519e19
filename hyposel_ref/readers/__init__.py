"""Read files as people save them, by the rules in ``docs/files.md``. Nothing here prints."""
