//! The ways in which later plans differ from the first, once that has failed.

#[derive(Clone, Copy)]
pub(crate) struct Tactics {
    /// A node with only loose edges keeps the parent that the mission's solver assumed, and rooms
    /// with a one-way drop are avoided.
    pub is_cautious: bool,
    /// The passages that share a junction are chosen at random.
    pub regroups: bool,
    /// A side branch of up to this many rooms is placed before its cluster's next chain, which must
    /// then go round it. On one storey, a cycle that is closed first may leave the branch no space.
    pub early_rooms: usize,
}
