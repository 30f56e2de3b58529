//! What the name of a model hints at. Its shape must always agree.

use super::Role;

/// Words that say nothing about how a piece differs from the plain one.
const PLAIN: &str = "modular template tile basic plain empty straight stone large default sm";
/// Words for a piece that is only a part of one, or that belongs in a special place.
const SPECIAL: &str = "corner side edge end half top bottom middle broken damaged cover trap \
                       foundation slope sloped inner outer";

fn stems(role: Role) -> &'static str {
    match role {
        Role::Floor => "floor ground",
        Role::Wall => "wall",
        Role::Doorway => "door arch gate entrance portal opening",
        Role::Corner => "corner",
        Role::Stairs => "stair step ramp",
        Role::Pillar => "pillar column",
        Role::Railing => "rail fence barrier balustrade parapet border",
        Role::Ceiling => "ceiling roof",
    }
}

/// The words of a name, in lower case, without numbers and single letters.
pub(super) struct Words(Vec<String>);

impl Words {
    pub fn of(name: &str) -> Self {
        let mut spaced = String::new();
        let mut was_lower = false;
        for letter in name.chars() {
            if was_lower && letter.is_uppercase() {
                spaced.push(' ');
            }
            was_lower = letter.is_lowercase();
            spaced.extend(letter.to_lowercase());
        }
        let words = spaced.split(|letter: char| !letter.is_alphabetic());
        Self(words.filter(|it| it.len() > 1).map(str::to_owned).collect())
    }

    pub fn has(&self, stem: &str) -> bool {
        self.0.iter().any(|word| word.starts_with(stem))
    }

    pub fn name(&self, role: Role) -> bool {
        stems(role).split(' ').any(|stem| self.has(stem))
    }

    /// Whether it is called a part of a piece of this role, or a piece for a special place.
    pub fn is_special(&self, role: Role) -> bool {
        let is_meant = |word: &str| match role {
            Role::Corner => word == "corner",
            Role::Doorway => word == "side",
            _ => false,
        };
        let mut special = SPECIAL.split(' ').filter(|word| !is_meant(word));
        special.any(|word| self.0.iter().any(|own| own == word))
    }

    /// The number of words that set it apart.
    pub fn oddness(&self) -> usize {
        let is_odd = |word: &&String| !PLAIN.split(' ').any(|plain| plain == *word);
        self.0.iter().filter(is_odd).count()
    }
}
