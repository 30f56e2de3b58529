//! How many corridor pieces join two doorways in open space, worked out once for a kit.

use rustc_hash::FxHashMap;

use super::shape::{ClassId, Socket};
use crate::{Cell, Side};

/// The longest corridor in the table, in pieces.
pub(crate) const MOST_PIECES: usize = 5;
/// The most entries in the table. A kit with dozens of corridors fills it before `MOST_PIECES`.
const MOST_PLACES: usize = 20_000;

/// Where corridors lead from a doorway of one class, which faces north from the origin.
#[derive(Clone, Debug)]
pub(crate) struct Gaps(FxHashMap<u64, u8>);

fn key(offset: Cell, side: Side, class: ClassId) -> u64 {
    let parts = [
        offset.x,
        offset.y,
        offset.z,
        side as i32 | i32::from(class.0) << 2,
    ];
    parts
        .iter()
        .fold(0, |key, &part| key << 16 | u64::from(part as u16))
}

impl Gaps {
    /// `exits` gives the doorways that one more corridor piece can lead to from a doorway.
    pub fn new<I: Iterator<Item = Socket>>(from: Socket, exits: impl Fn(Socket) -> I) -> Self {
        let origin = Socket {
            cell: Cell::default(),
            side: Side::North,
            ..from
        };
        let mut pieces = FxHashMap::from_iter([(key(origin.cell, origin.side, origin.class), 0)]);
        let mut layer = vec![origin];
        for count in 1..=MOST_PIECES as u8 {
            for socket in std::mem::take(&mut layer) {
                if pieces.len() >= MOST_PLACES {
                    return Self(pieces);
                }
                for to in exits(socket) {
                    if pieces.len() < MOST_PLACES {
                        pieces
                            .entry(key(to.cell, to.side, to.class))
                            .or_insert_with(|| {
                                layer.push(to);
                                count
                            });
                    }
                }
            }
        }
        Self(pieces)
    }

    /// The fewest pieces that lead from `from` to a doorway that lies as `to` does.
    pub fn pieces(&self, from: Socket, to: Socket) -> Option<usize> {
        let turns = from.side.turns_to(Side::North);
        let key = key(
            (to.cell - from.cell).turned(turns),
            to.side.turned(turns),
            to.class,
        );
        self.0.get(&key).map(|&count| count.into())
    }
}
