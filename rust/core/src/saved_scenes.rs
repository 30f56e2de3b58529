//! Finds a save's scenes in a kit that may have been patched since, for levels of any kind.

use crate::saved_text::file_name;

/// A scene that a save names, and how the scenes of a kit compare with it. Those are known by
/// their positions in the kit.
pub(crate) struct SavedScene<'a> {
    pub path: &'a str,
    /// It is empty if the save has none.
    pub uid: &'a str,
    /// Whether the save names this path too.
    pub is_in_save: &'a dyn Fn(&str) -> bool,
    /// Whether a scene has the content that the saved one had.
    pub is_same: &'a dyn Fn(usize) -> bool,
    /// Whether it could be the saved one under another name, or a copy of it.
    pub may_be: &'a dyn Fn(usize) -> bool,
    /// Whether it can do the saved one's jobs.
    pub serves: &'a dyn Fn(usize) -> bool,
    /// Whether it can do them, and has the same outline.
    pub is_alike: &'a dyn Fn(usize) -> bool,
    /// Whether it is kept only for old saves.
    pub is_retired: &'a dyn Fn(usize) -> bool,
}

/// What has become of a saved scene.
pub(crate) struct Found {
    /// The scene itself, wherever it is now.
    pub current: Option<usize>,
    /// `current` was chosen because it is similar, and may be another scene.
    pub is_guess: bool,
    /// The kit has it by its UID or its path, or has one that is unchanged.
    pub is_certain: bool,
    /// Another scene of the kit that matches the saved version, if `current` does not.
    pub copy: Option<usize>,
}

impl SavedScene<'_> {
    /// `kit` has the path and the UID of each scene.
    pub fn find(&self, kit: &[(&str, &str)]) -> Found {
        let Self {
            is_same, is_alike, ..
        } = self;
        let ids = || 0..kit.len();
        let at_path = || ids().filter(|&id| kit[id].0 == self.path);
        let by_uid = ids().find(|&id| !self.uid.is_empty() && kit[id].1 == self.uid);
        // Scenes that were made by a script may share a path.
        let itself = by_uid
            .or_else(|| at_path().find(|&id| is_same(id)))
            .or_else(|| at_path().next());
        // The other scenes of the save are not this one under another name.
        let all = |test: &dyn Fn(usize) -> bool| -> Vec<usize> {
            ids()
                .filter(|&id| !(self.is_in_save)(kit[id].0) && (self.may_be)(id) && test(id))
                .collect()
        };
        let is_namesake = |id: usize| file_name(kit[id].0) == file_name(self.path);
        let clues: [&dyn Fn(usize) -> bool; 5] = [
            &|id| is_namesake(id) && is_same(id),
            &is_namesake,
            &|id| is_same(id) && (self.serves)(id),
            is_same,
            is_alike,
        ];
        let (mut current, mut is_guess) = (itself, false);
        for (rank, clue) in clues.into_iter().enumerate() {
            if current.is_none() {
                let matches = all(clue);
                is_guess = matches.len() > 1 || rank == clues.len() - 1;
                current = matches.first().copied();
            }
        }
        let copy = current.filter(|&id| !is_same(id)).and_then(|current| {
            let retired = all(&|id| is_alike(id) && (self.is_retired)(id));
            all(is_same)
                .into_iter()
                .chain(retired)
                .find(|&id| id != current)
        });
        Found {
            current,
            is_guess,
            is_certain: itself.is_some() || current.is_some_and(is_same),
            copy,
        }
    }
}
