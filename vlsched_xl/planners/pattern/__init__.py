"""Plan by pattern: a rotation that is given or designed, with people on its teams."""
