//! From the collision of a kit's rooms to their templates.

use std::sync::Arc;

use rayon::prelude::*;

use super::blame::{Blame, JoinFaults};
use super::body::Body;
use super::bounds::{Y, add};
use super::dock::Dock;
use super::field::Solid;
use super::fit::{GridFit, fit};
use super::measure::MeasuredRoom;
use super::opening::check_seals;
use super::outline::Outline;
use super::reach::AgentReach;
use super::scene::RoomScene;
use super::walk::WalkCheck;
use super::{RoomGeometry, back_faces, baked_light, cells, doubts, jump, leaks, shared, sight};
use crate::Cell;
use crate::room::checks::check_markers;
use crate::room::doorway::{Doorway, Portal};
use crate::room::error::{KitError, Position, RoomError};
use crate::room::spec::RoomSpec;
use crate::room::template::{Source, Template};

/// Reads rooms that are to be joined to each other. The cells of their markers are not used.
pub fn read_kit(rooms: Vec<(RoomSpec, RoomScene)>, body: Body) -> Vec<Result<Template, KitError>> {
    let measure = |(spec, scene): (RoomSpec, RoomScene)| {
        let name = spec.name.clone();
        let digest = scene.digest(&spec.tiles);
        let room = MeasuredRoom::new(spec, scene, body);
        Ok((room.map_err(|it| KitError::in_room(&name, it))?, digest))
    };
    let (mut errors, mut measured) = (Vec::new(), Vec::new());
    for room in rooms.into_par_iter().map(measure).collect::<Vec<_>>() {
        errors.push(room.map(|room| measured.push(room)).err());
    }
    let (measured, digests): (Vec<_>, Vec<_>) = measured.into_iter().unzip();
    let fits = fit(&measured);
    let finish = |(room, fit, digest): (MeasuredRoom, GridFit, u64)| {
        let name = room.spec.name.clone();
        template(room, &fit, body, digest).map_err(|errors| KitError::in_room(&name, errors))
    };
    let rooms = (measured, fits, digests).into_par_iter();
    let mut templates: Vec<_> = rooms.map(finish).collect();
    doubts::add_for_uneven_doorways(&mut Vec::from_iter(templates.iter_mut().flatten()), body);
    let mut templates = templates.into_iter();
    errors
        .into_iter()
        .filter_map(|error| error.map(Err).or_else(|| templates.next()))
        .collect()
}

fn dock_all(
    room: &mut MeasuredRoom,
    fit: &GridFit,
    body: Body,
) -> Result<Vec<Dock>, Vec<RoomError>> {
    let (mut docks, mut errors) = (Vec::new(), Vec::new());
    for number in 0..room.openings.len() {
        match room.dock(number, fit, body) {
            Ok(dock) => docks.push(dock),
            Err(error) => errors.push(error),
        }
    }
    if errors.is_empty() {
        let doorways = docks.iter().map(|dock| dock.doorway.clone());
        errors = check_markers(
            &room.spec,
            &room.spec.markers.iter().zip(doorways).collect::<Vec<_>>(),
        );
    }
    if errors.is_empty() {
        Ok(docks)
    } else {
        Err(errors)
    }
}

fn template(
    mut room: MeasuredRoom,
    fit: &GridFit,
    agent: Body,
    digest: u64,
) -> Result<Template, Vec<RoomError>> {
    let docks = dock_all(&mut room, fit, agent)?;
    let MeasuredRoom {
        mut spec,
        scene,
        pieces,
        openings,
        mut warnings,
    } = room;
    let doorways: Vec<Doorway> = docks.iter().map(|dock| dock.doorway.clone()).collect();
    let portals: Vec<Portal> = docks.iter().map(|dock| dock.portal).collect();
    let solid = Solid {
        pieces: &pieces,
        origin: fit.origin,
        doorways: &doorways,
        portals: &portals,
        links: &scene.links,
    };
    let mut doubts = Vec::new();
    let blame = Blame {
        spec: &spec,
        scene: &scene,
        solid,
    };
    let mut walk = WalkCheck::new(&spec, solid, agent, &mut doubts)
        .map_err(|error| vec![error.because_of(blame.obstacle(agent))])?;
    if walk.field.body != agent
        && let Some((clause, obstacle)) = doubts.first_mut().zip(blame.obstacle(agent))
    {
        *clause = format!("{obstacle} is in the way, so {clause}");
    }
    warnings.extend(doubts.iter().cloned());
    let jump = jump::check(&spec, solid, &mut walk);
    let (field, body) = (&walk.field, walk.field.body);
    let reach = AgentReach::new(field, &scene.links);
    let cover = sight::cover(solid, spec.cell_size, body);
    let is_main = walk.one_way_drop.as_ref().map_or(&walk.is_home, |it| &it.1);
    let (floor, fills) = cells::floor(&reach, [&walk.is_home, is_main], &doorways, cover);

    let heads = (0..floor.cells().len()).map(|number| floor.point(number)[Y] + body.height);
    let tops = pieces
        .iter()
        .map(|piece| piece.bounds.max[Y])
        .chain(scene.tops.iter().copied());
    let highest = solid.bounds().max[Y] + 8.0 * spec.cell_size[Y].max(2.0);
    let tops = tops
        .map(|top| top - fit.origin[Y])
        .filter(|&top| top < highest);
    let painted: Vec<Cell> = spec.tiles.iter().map(|tile| tile.cell).collect();
    let outline = Outline {
        solid,
        lattice: field.lattice(),
        overhang: docks.iter().map(|dock| dock.overhang).fold(0.0, f32::max),
        top: tops.chain(heads).fold(0.0, f32::max),
        walked: floor.cells(),
        painted: &painted,
    };
    let regions = outline.regions();
    doubts.extend(check_seals(&spec, solid, &regions).map_err(|error| vec![error])?);
    let leaks = leaks::find(&reach, &regions);

    let place = |point| Position(add(point, fit.origin));
    let unused = scene
        .links
        .iter()
        .zip(&field.link_ends)
        .filter(|(_, ends)| ends.is_none());
    warnings.extend(unused.map(|(link, _)| {
        format!(
            "node \"{}\" leads nowhere, since the agent cannot stand at one of its ends. Move both \
             ends onto the floor, clear of walls",
            link.path
        )
    }));
    let way_out = leaks
        .places
        .first()
        .map(|&point| match blame.climbed(&reach, point) {
            Some(solid) => format!("near {}, after walking up {solid}", place(point)),
            None => format!("near {}", place(point)),
        });
    let leak = way_out.as_ref().map(|way_out| {
        format!(
            "the agent can walk or fall out of it {way_out}. No room is put where that would lead. \
             If you did not intend that, close the gap"
        )
    });
    let join_faults = JoinFaults {
        leak: way_out.map(RoomError::LeaksIntoNext),
        in_front: blame.in_front(),
    };
    let pit = walk.pit.map(|id| {
        format!(
            "the agent can drop to {} and not get back. If you did not intend that, add a way \
             up, a NavigationLink3D or a railing",
            place(field.point(id))
        )
    });
    let remarks = Vec::from_iter(leak.iter().chain(&pit).map(|it| spec.sentence(it)));
    // Where the agent walks out, there is no need to say that it can jump out too.
    let jump = jump.filter(|_| leak.is_none());
    doubts.extend(leak.into_iter().chain(pit));
    doubts.extend(back_faces::find(solid, &floor, 0.5 * body.height).map(|piece| {
format!(
            "the collision of {} faces away from the room, so the agent can walk out through it. \
             Turn it round, or turn on its shape's backface_collision",
piece.name(&spec, &scene))
}));
    doubts.extend(jump.iter().map(|it| it.clause(&spec, &scene, solid)));
    doubts.extend(doubts::open_seal(&spec, &pieces));
    doubts.extend(doubts::of_settings(agent, field.lattice()));
    if doubts.is_empty() {
        doubts.extend(doubts::of_assigned_roles(
            (&spec, &scene),
            solid,
            body,
            &regions,
        ));
    }
    doubts.into_iter().for_each(|clause| spec.doubt(clause));
    let seals = pieces.iter().filter(|piece| piece.presence.sealed != 0);
    let seals = seals.filter(|piece| !piece.triangles.is_empty());
    let seals = scene.digest_of_tiles(seals.filter_map(|piece| piece.tile()));
    let overhangs = shared::overhangs(&pieces, fit.origin, spec.cell_size, &regions);
    warnings.extend(baked_light::warnings(&spec, &scene, &pieces, &overhangs));
    let geometry = RoomGeometry {
        origin: fit.origin,
        cell_size: spec.cell_size,
        overhangs,
        thresholds: openings.iter().map(|opening| opening.threshold()).collect(),
        warnings: warnings.iter().map(|it| spec.sentence(it)).collect(),
        remarks,
        join_faults,
        leaks: leaks.places,
        jump_arcs: jump.map(|it| it.arcs(body)).unwrap_or_default(),
        links: scene.links,
        obstacles: scene.obstacles,
        one_way_drop: walk.one_way_drop.map(|(one_way_drop, _)| one_way_drop),
        space: Default::default(),
        body,
        pieces,
    };
    spec.is_measured = true;
    for (marker, doorway) in spec.markers.iter_mut().zip(&doorways) {
        marker.cell = doorway.cell;
    }
    let template = Template {
        source: Source::Geometry(Arc::new(geometry)),
        is_passable: body == agent,
        collision_digest: digest.wrapping_add(seals),
        open_edges: leaks.open_edges,
        drops: leaks.drops,
        spec,
        doorways,
        portals,
        floor,
        regions,
        fills,
    };
    template.check_walks().map_err(|error| vec![error])?;
    Ok(template)
}
