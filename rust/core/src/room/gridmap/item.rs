//! Telling what a mesh library's item is for.

use super::item_shape::ItemShape;
use crate::room::spec::{Item, ItemRole};

/// What decided an item's role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RoleSource {
    Assigned,
    Name,
    Shape,
}

/// Each role with the words that imply it, its own name first. Of the roles in one name the
/// earliest here wins, so that a `wall_torch` is decor and a `wall_doorway` can be walked through.
const WORDS: [(ItemRole, &[&str]); 7] = [
    (
        ItemRole::Decor,
        &[
            "decor",
            "deco",
            "decoration",
            "prop",
            "ceiling",
            "roof",
            "torch",
            "lamp",
            "banner",
        ],
    ),
    (ItemRole::Door, &["door", "doorway", "doorframe", "archway"]),
    (
        ItemRole::Stairs,
        &["stairs", "stair", "staircase", "stairway", "ramp"],
    ),
    (ItemRole::Block, &["block"]),
    (ItemRole::Wall, &["wall", "fence", "railing"]),
    (ItemRole::Floor, &["floor"]),
    (ItemRole::Pillar, &["pillar", "column"]),
];

impl ItemRole {
    /// The role's name, as `item_roles` spells it.
    pub fn name(self) -> &'static str {
        let entry = WORDS.iter().find(|(role, _)| *role == self);
        entry.map_or("", |(_, words)| words[0])
    }

    /// The role of this name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|role| role.name().eq_ignore_ascii_case(name.trim()))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        WORDS.into_iter().map(|(role, _)| role)
    }
}

impl Item {
    /// The item with the role that it was `assigned`, else that of its name, else of its shape.
    pub fn recognise(
        name: &str,
        assigned: Option<ItemRole>,
        shape: &ItemShape,
    ) -> (Self, RoleSource) {
        let (role, source) = match (assigned, roles_in(name).as_slice()) {
            (Some(role), _) => (role, RoleSource::Assigned),
            (None, []) => (shape.role(), RoleSource::Shape),
            // Many kits call a solid cube "wall". It bars its whole cell, and not just one side.
            (None, [ItemRole::Wall | ItemRole::Pillar, ..]) if shape.role() == ItemRole::Block => {
                (ItemRole::Block, RoleSource::Shape)
            }
            (None, &[role] | &[role @ (ItemRole::Decor | ItemRole::Door), ..]) => {
                (role, RoleSource::Name)
            }
            // A "wall_pillar" may be either.
            (None, roles) => {
                let shaped = Some(shape.role()).filter(|role| roles.contains(role));
                (shaped.unwrap_or(roles[0]), RoleSource::Name)
            }
        };
        let item = Self {
            name: name.trim().to_owned(),
            role,
            side: shape.side(role),
        };
        (item, source)
    }
}

fn roles_in(name: &str) -> Vec<ItemRole> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for letter in name.chars() {
        if letter.is_uppercase() && previous.is_lowercase() {
            spaced.push(' ');
        }
        spaced.push(letter.to_ascii_lowercase());
        previous = letter;
    }
    let is_named = |words: &[&str]| {
        spaced
            .split(|letter: char| !letter.is_ascii_alphabetic())
            .any(|word| words.contains(&word) || words.contains(&word.trim_end_matches('s')))
    };
    let named = WORDS.iter().filter(|(_, words)| is_named(words));
    named.map(|&(role, _)| role).collect()
}

#[cfg(test)]
mod tests {
    use super::super::item_shape::tests::boxes;
    use super::*;

    #[test]
    fn names_are_read_by_whole_words() {
        for (name, role) in [
            ("floor", ItemRole::Floor),
            ("SM_StoneFloor02", ItemRole::Floor),
            ("Walls.001", ItemRole::Wall),
            ("石のwall", ItemRole::Wall),
            ("wall-doorway", ItemRole::Door),
            ("wall_torch", ItemRole::Decor),
            ("STAIRS", ItemRole::Stairs),
            ("wall block", ItemRole::Block),
            ("Column", ItemRole::Pillar),
        ] {
            let (item, source) = Item::recognise(name, None, &boxes(&[]));
            assert_eq!((item.role, source), (role, RoleSource::Name), "{name}");
        }
        for name in ["wallet", "indoor", "Cube.003", "", "trample"] {
            let (_, source) = Item::recognise(name, None, &boxes(&[]));
            assert_eq!(source, RoleSource::Shape, "{name}");
        }
    }

    #[test]
    fn an_assigned_role_beats_the_name_and_the_name_beats_the_shape() {
        let post = boxes(&[([-0.2, 0.0, -0.2], [0.2, 2.0, 0.2])]);
        let role = |name, assigned| Item::recognise(name, assigned, &post).0.role;
        assert_eq!(role("wall", Some(ItemRole::Floor)), ItemRole::Floor);
        assert_eq!(role("wall", None), ItemRole::Wall);
        assert_eq!(role("wall_pillar", None), ItemRole::Pillar);
        assert_eq!(role("a", None), ItemRole::Pillar);
    }

    #[test]
    fn a_wall_or_pillar_that_fills_its_cell_is_a_block_unless_assigned() {
        let cube = boxes(&[([-1.5, 0.0, -1.5], [1.5, 2.0, 1.5])]);
        let role = |name, assigned| Item::recognise(name, assigned, &cube).0.role;
        for name in ["wall", "Column", "wall_pillar"] {
            assert_eq!(role(name, None), ItemRole::Block, "{name}");
        }
        assert_eq!(role("wall", Some(ItemRole::Wall)), ItemRole::Wall);
        assert_eq!(role("floor", None), ItemRole::Floor);
    }

    #[test]
    fn every_role_is_found_by_its_name() {
        for role in ItemRole::all() {
            assert_eq!(serde_json::json!(role), role.name());
            assert_eq!(ItemRole::named(&role.name().to_uppercase()), Some(role));
        }
        assert_eq!(ItemRole::named("ramp"), None);
    }
}
