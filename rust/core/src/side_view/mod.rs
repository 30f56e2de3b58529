//! Two generators of side-view levels.
