//! How well the rooms of one chain would lie for the chains that come after it.

use super::cluster::Cluster;
use super::site::Site;
use super::tuning::{CHAINS_AHEAD, HEIGHT_COST, TOO_CLOSE_COST, TOO_FAR_COST};
use crate::Cell;
use crate::space::RoomId;
use crate::space::joins::distance;
use crate::space::plan::{Chain, StopId};
use crate::space::shape::{Pose, Socket};

/// One end of a later chain, and its room if that is placed, with a bit for each doorway in use.
type End<'k> = (StopId, Option<(RoomId, Pose<'k>, u64)>);

pub(super) struct Outlook<'k> {
    span: i32,
    /// The ends of each later chain, and how many rooms lie between them.
    chains: Vec<([End<'k>; 2], usize)>,
}

impl<'k> Outlook<'k> {
    pub fn new(site: &Site<'k>, cluster: &Cluster, chain: &Chain) -> Self {
        let rooms = cluster.rooms(site);
        let end = |stop: StopId| {
            let placed = rooms.iter().find(|(_, own)| *own == stop);
            let board = &site.board;
            (stop, placed.map(|&(room, _)| (room, board.pose(room), board.open[room.0])))
        };
        let later = cluster.plan.chains_after(chain).take(CHAINS_AHEAD);
        let chains = later
            .map(|it| ([it.stops[0], it.stops[it.legs.len()]], it.legs.len() - 1))
            .filter(|(ends, _)| ends[0] != ends[1] && ends.iter().any(|it| chain.stops.contains(it)))
            .map(|(ends, rooms)| (ends.map(end), rooms));
        Self {
            span: site.kit.joins.span,
            chains: chains.collect(),
        }
    }

    /// The cost of the later chains' gaps, given `new` rooms with a bit for each doorway in use,
    /// and with the `taken` doorways of placed rooms in use too.
    pub fn cost(&self, new: &[(StopId, Pose<'k>, u64)], taken: &[(RoomId, usize)]) -> i32 {
        let spare = |&(stop, placed): &End<'k>| {
            let placed = placed.map(|(room, pose, used)| {
                let taken = taken.iter().filter(|it| it.0 == room);
                (pose, taken.fold(used, |all, it| all | 1 << it.1))
            });
            let added = || new.iter().find(|it| it.0 == stop).map(|it| (it.1, it.2));
            let (pose, used) = placed.or_else(added)?;
            let doorways = (0..pose.doorway_count()).filter(move |it| used >> it & 1 == 0);
            Some(doorways.map(move |doorway| pose.socket(doorway)))
        };
        let gap = |([near, far], rooms): &([End<'k>; 2], usize)| {
            let far = spare(far)?;
            let pairs = spare(near)?.flat_map(|from| far.clone().map(move |to| (from, to)));
            pairs.map(|(from, to)| gap_cost(self.span, from, to, *rooms)).min()
        };
        self.chains.iter().filter_map(gap).sum()
    }
}

/// How ill two doorways lie for this many rooms to join them.
pub(super) fn gap_cost(span: i32, from: Socket, to: Socket, rooms: usize) -> i32 {
    // Where the middles of the first and the last of those rooms would be, in half cells.
    let ahead = if rooms == 0 { 1 } else { span + 1 };
    let [first, last] = [from, to].map(|it| Cell { y: 0, ..it.cell } * 2 + it.side.step() * ahead);
    let apart = distance(first, last) / 2;
    let reach = span * (rooms as i32 - 1).max(0);
    // Each doorway that faces away from the other needs a room to turn in.
    let faces_away = |own: Socket, other: Cell| {
        let (offset, step) = (other - own.cell * 2, own.side.step());
        i32::from(offset.x * step.x + offset.z * step.z < 0)
    };
    let way = apart + span * (faces_away(from, last) + faces_away(to, first)) * tv(0, 1) / 2;
    TOO_FAR_COST * (way - reach).max(0)
        + TOO_CLOSE_COST * (reach.min(span) - apart).max(0)
        + HEIGHT_COST * tv(1, 3) * (from.cell.y - to.cell.y).abs()
        + way * tv(2, 0) / 4 + (way - reach * 2 / 3).max(0) * tv(3, 0)
}
pub fn tv(i: usize, d: i32) -> i32 {
    static V: std::sync::OnceLock<Vec<Option<i32>>> = std::sync::OnceLock::new();
    V.get_or_init(|| (0..20).map(|i| std::env::var(format!("V{i}")).ok().map(|v| v.parse().unwrap())).collect())[i].unwrap_or(d)
}
