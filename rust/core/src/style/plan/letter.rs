//! What each letter of a plan means.

use crate::Side;

/// The letters for doorways, by their bits: north 1, west 2, south 4, east 8.
const DOORWAYS: [char; 16] = [
    'D', 'N', 'W', '┘', 'S', '│', '┐', '┤', 'E', '└', '─', '┴', '┌', '├', '┬', '┼',
];
/// In the order of [`Side::ALL`].
const ARROWS: [char; 4] = ['^', '<', 'v', '>'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Letter {
    Outside,
    /// From 0 to 9 cells up.
    Floor(i32),
    Pillar,
    /// A bit for each side that has a doorway. With none, it is on the outer side.
    Doorway(u8),
    Stairs(Side),
    Pit,
}

impl Letter {
    pub fn of(letter: char) -> Option<Self> {
        let place = |letters: &[char]| letters.iter().position(|&own| own == letter);
        match letter {
            ' ' | '\u{a0}' | '\u{3000}' | '#' => Some(Self::Outside),
            '.' => Some(Self::Floor(0)),
            '0'..='9' => Some(Self::Floor(letter as i32 - '0' as i32)),
            'o' => Some(Self::Pillar),
            '_' => Some(Self::Pit),
            _ => (place(&ARROWS).map(|side| Self::Stairs(Side::ALL[side])))
                .or_else(|| place(&DOORWAYS).map(|sides| Self::Doorway(sides as u8))),
        }
    }

    pub fn to_char(self) -> char {
        match self {
            Self::Outside => ' ',
            Self::Floor(0) => '.',
            Self::Floor(height) => char::from_digit(height as u32, 10).unwrap_or('?'),
            Self::Pillar => 'o',
            Self::Doorway(sides) => DOORWAYS[usize::from(sides)],
            Self::Stairs(climbs) => ARROWS[climbs as usize],
            Self::Pit => '_',
        }
    }

    pub fn is_walked(self) -> bool {
        matches!(self, Self::Floor(_) | Self::Doorway(_) | Self::Stairs(_))
    }
}
