//! Lets an experiment watch a search.

use crate::encounter::score::Object;

/// Is shown each individual that a search makes, after its generation and its number there.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(usize, usize, &[Object]);
