//! Stage 3: where enemies, treasure and traps stand.
