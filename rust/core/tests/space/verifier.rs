//! Levels broken on purpose, one or more for each guarantee.

use undercroft::mission::NodeId;
use undercroft::space::{Door, Layout, Room, RoomId, RoomSpec, TemplateId};
use undercroft::{Cell, Side, Turns};

use crate::{kits, mission, workshop};

/// Halls on a grid, by hand: node `n` stands in room `n`.
struct Parts {
    hall: RoomSpec,
    rooms: Vec<Room>,
    doors: Vec<Door>,
}

impl Parts {
    /// Each room is entered by the first of `doors` that leads to it.
    fn new(places: &[[i32; 2]], doors: &[[usize; 2]]) -> Self {
        let room = |(node, &[x, z]): (usize, &[i32; 2])| Room {
            node: Some(NodeId(node)),
            template: TemplateId(0),
            cell: Cell::new(x, 0, z) * 3,
            turns: Turns::default(),
            entrance: None,
        };
        let mut rooms: Vec<Room> = places.iter().enumerate().map(room).collect();
        let door = |&[a, b]: &[usize; 2]| {
            let step = Cell::new(places[b][0] - places[a][0], 0, places[b][1] - places[a][1]);
            let side = Side::of_step(step).unwrap();
            rooms[b].entrance.get_or_insert(side.opposite() as usize);
            Door {
                rooms: [a, b].map(RoomId),
                doorways: [side as usize, side.opposite() as usize],
            }
        };
        let doors = doors.iter().map(door).collect();
        Self {
            hall: workshop::hall(),
            rooms,
            doors,
        }
    }

    /// The cause for which the verifier rejects them, or "sound".
    fn verdict(&self, symbols: &str, edges: &str) -> String {
        let kit = kits::checked(vec![self.hall.clone()]).unwrap();
        let (rooms, doors) = (self.rooms.clone(), self.doors.clone());
        match Layout::new(&kit, mission(symbols, edges), rooms, doors, Vec::new()) {
            Ok(_) => "sound".to_owned(),
            Err(error) => error.cause().to_owned(),
        }
    }
}

const SQUARE: [[i32; 2]; 4] = [[0, 0], [1, 0], [1, 1], [0, 1]];
const AROUND: [[usize; 2]; 3] = [[0, 1], [1, 2], [2, 3]];

#[test]
fn guarantee_1_each_node_has_a_room_none_overlap_and_no_doorway_opens_on_nothing() {
    let verdict = |harm: fn(&mut Parts)| {
        let mut parts = Parts::new(&SQUARE, &AROUND);
        harm(&mut parts);
        parts.verdict("entrance normal normal goal", "0=>1 1=>2 2=>3")
    };
    assert_eq!(verdict(|_| ()), "sound");
    assert_eq!(verdict(|it| it.rooms[2].node = None), "broken parts");
    assert_eq!(
        verdict(|it| it.rooms[2].node = Some(NodeId(1))),
        "broken parts"
    );
    assert_eq!(verdict(|it| it.rooms[3].cell.z -= 1), "rooms overlap");
    assert_eq!(
        verdict(|it| it.rooms[3].cell.x -= 1),
        "doorway opens on nothing"
    );
    assert_eq!(
        verdict(|it| it.rooms[3].cell.y += 1),
        "doorway opens on nothing"
    );
    let lose_corner_walls = |it: &mut Parts| {
        it.hall
            .tiles
            .retain(|tile| tile.item != workshop::WALL || tile.cell.x != 0 || tile.cell.z == 1);
    };
    assert_eq!(verdict(lose_corner_walls), "open edge");
}

#[test]
fn guarantee_2_a_key_behind_its_own_lock() {
    let (symbols, edges) = ("entrance key lock goal", "0=>1 0=>2 1->2 2=>3");
    let in_front = Parts::new(&SQUARE, &AROUND);
    assert_eq!(in_front.verdict(symbols, edges), "sound");
    let behind = Parts::new(&[[0, 0], [2, 0], [1, 0], [1, 1]], &[[0, 2], [2, 1], [2, 3]]);
    assert_eq!(behind.verdict(symbols, edges), "cannot be completed");
}

#[test]
fn guarantee_3_a_door_that_leads_around_a_gate() {
    let shortcut = Parts::new(&SQUARE, &[[0, 1], [1, 2], [2, 3], [0, 3]]);
    let edges = "0=>1 1=>2 2=>3";
    assert_eq!(
        shortcut.verdict("entrance normal normal goal", edges),
        "sound"
    );
    assert_eq!(
        shortcut.verdict("entrance normal boss goal", edges),
        "gate bypassed"
    );
    assert_eq!(
        shortcut.verdict("entrance key lock goal", edges),
        "gate bypassed"
    );
}

#[test]
fn guarantee_4_a_key_that_can_be_spent_on_the_wrong_lock() {
    let symbols = "entrance key item_test goal item_test key";
    let places = |optional| [[0, 0], [1, 0], [2, 0], [3, 0], optional, [2, -1]];
    let doors = |host| [[0, 1], [1, 2], [2, 3], [host, 4], [2, 5]];
    let late = Parts::new(&places([2, 1]), &doors(2));
    assert_eq!(late.verdict(symbols, "0=>1 1=>2 2=>3 2=>4 2=>5"), "sound");
    let early = Parts::new(&places([1, 1]), &doors(1));
    assert_eq!(
        early.verdict(symbols, "0=>1 1=>2 2=>3 1=>4 2=>5"),
        "player stranded"
    );
}

#[test]
fn guarantee_4_a_room_that_closes_the_only_way_on() {
    let (symbols, edges) = ("entrance treasure shop goal", "0=>1 0=>2 1-|2 0->3");
    let beside = Parts::new(
        &[[0, 0], [1, 0], [0, 1], [-1, 0]],
        &[[0, 1], [0, 2], [0, 3]],
    );
    assert_eq!(beside.verdict(symbols, edges), "sound");
    let behind = Parts::new(&[[0, 0], [1, 0], [0, 1], [0, 2]], &[[0, 1], [0, 2], [2, 3]]);
    assert_eq!(behind.verdict(symbols, edges), "player stranded");
}
