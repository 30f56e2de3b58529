//! Stage 2: authored rooms joined into a level.
