//! A room with a drop that the player cannot climb back up, between some of its doorways.

/// Which of a room's doorways lead to which. One leads to all, and all lead to the main floor.
#[derive(Clone, Debug)]
pub(crate) struct OneWayDrop {
    /// For each doorway, a bit for each doorway that the player can get to from it.
    leads_to: Vec<u64>,
    /// The doorway by which the room is entered.
    pub top: usize,
    /// A doorway of the main floor, which holds the spawns.
    pub main: usize,
}

impl OneWayDrop {
    /// `None` if every doorway leads to every other, or if the room has no top or no main floor.
    pub fn new(leads_to: Vec<u64>, entrance: Option<usize>) -> Option<Self> {
        let all = u64::MAX >> (64 - leads_to.len());
        let common = leads_to.iter().fold(all, |common, own| common & own);
        let mut doorways = entrance.into_iter().chain(0..leads_to.len());
        let top = doorways.find(|&doorway| leads_to[doorway] == all)?;
        (common != all && common != 0).then(|| Self {
            leads_to,
            top,
            main: common.trailing_zeros() as usize,
        })
    }

    pub fn leads(&self, from: usize, to: usize) -> bool {
        self.leads_to[from] >> to & 1 == 1
    }

    /// The doorways that are not on the main floor.
    pub fn upper(&self) -> impl Iterator<Item = usize> {
        (0..self.leads_to.len()).filter(|&doorway| !self.leads(self.main, doorway))
    }
}
