//! Joining two doorways by corridors: a search from both ends that meets in the middle.

use super::board::Refusal;
use super::corridors::{Heading, LinkId, Trail};
use super::state::Site;
use crate::layout::kit::ThemeId;
use crate::layout::parts::RoomId;
use crate::region::Region;

/// What a route may use.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The most doorways to reach from each end.
    pub links: usize,
    /// The most that each end's corridors may cost, which is about their length in cells.
    pub cost: i32,
    /// That of the corridors.
    pub theme: ThemeId,
}

/// Places corridors and doors between two spare doorways, or leaves the board as it was.
/// They keep out of `lanes`.
pub(super) fn join(
    site: &mut Site,
    ends: [(RoomId, usize); 2],
    lanes: &[Region],
    effort: Effort,
) -> bool {
    let [a, b] = ends.map(|(room, doorway)| site.board.pose(room).socket(doorway));
    let joins = &site.kit.joins;
    let classes_meet = joins.class(a.class).leads_to & joins.class(b.class).leads_to != 0;
    if !classes_meet || !joins.can_climb(a.cell.y - b.cell.y) {
        return false;
    }
    let mut trails = [(a, b), (b, a)]
        .map(|(from, to)| Trail::new(from, Heading::Toward(to.cell), effort.cost, effort.theme));
    trails.iter_mut().for_each(|it| it.lanes = lanes.to_vec());
    if a.facing() == b {
        return meet(site, &trails, [Trail::START; 2], ends);
    }
    let mut is_spent = [false; 2];
    for turn in 0..2 * effort.links {
        let side = turn % 2;
        let [first, second] = &mut trails;
        let (own, other) = if side == 0 {
            (first, &*second)
        } else {
            (second, &*first)
        };
        let Some(link) = own.advance(site, Some(other)) else {
            is_spent[side] = true;
            if is_spent == [true; 2] {
                return false;
            }
            continue;
        };
        if let Some(met) = other.link_at(own.socket(link).facing()) {
            let links = if side == 0 { [link, met] } else { [met, link] };
            if meet(site, &trails, links, ends) {
                return true;
            }
        }
    }
    false
}

fn meet<'k>(
    site: &mut Site<'k>,
    [a, b]: &[Trail<'k>; 2],
    links: [LinkId; 2],
    ends: [(RoomId, usize); 2],
) -> bool {
    site.steps += 1;
    if a.poses(links[0])
        .any(|own| b.poses(links[1]).any(|other| own.clashes(other)))
    {
        return false;
    }
    if !site
        .board
        .admits_heights(a.heights(links[0]).chain(b.heights(links[1])))
    {
        site.refuse(Refusal::Storeys);
        return false;
    }
    let mark = site.board.mark();
    let built = a
        .build(site, links[0], ends[0])
        .zip(b.build(site, links[1], ends[1]));
    match built {
        Some((from, to)) => site.board.add_door(from, to),
        None => site.board.go_back(mark),
    }
    built.is_some()
}
