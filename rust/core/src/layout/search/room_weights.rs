//! The weights by which a room is chosen for a job.

use super::obstacle::Reason;
use super::state::SearchState;
use super::tuning::{POOR_FIT, UNWANTED};
use crate::layout::parts::TemplateId;
use crate::layout::plan::{Job, JobKind, Plan};

/// The weight of each of the job's templates. `ways_in` of their doorways are taken already, and
/// the room will adjoin a copy of each of `beside`.
pub(super) fn weights(
    state: &SearchState,
    plan: &Plan,
    job: Job,
    ways_in: usize,
    beside: &[TemplateId],
) -> Result<Vec<f64>, Reason> {
    let templates = plan.templates_for(job);
    let exits = |template: TemplateId| {
        let doorways = state.kit.template(template).inner_count();
        doorways.checked_sub(ways_in + job.cycle_ways)
    };
    let most = templates.iter().filter_map(|&it| exits(it)).max();
    let branches = plan.siblings(job.first).take(most.unwrap_or(0) + 1).count();
    let least = least_exits(plan, job, branches);
    let is_enough = |template| exits(template).is_some_and(|exits| exits >= least);
    if !templates.iter().copied().any(is_enough) {
        return Err(Reason::TooFewDoorways);
    }
    let mut weights = state.weights(templates.iter().copied());
    scale(&mut weights, templates, |it| f64::from(is_enough(it)));
    if weights.iter().all(|&weight| weight == 0.0) {
        // A register of 0 is only a preference. It must not fail a level that has no other room.
        weights.fill(1.0);
        scale(&mut weights, templates, |it| {
            f64::from(is_enough(it) && state.left(it) > 0)
        });
    }
    let is_two_way = |template| state.kit.template(template).one_way_drop().is_none();
    if !plan.may_drop(job) && in_use(&weights, templates).any(is_two_way) {
        scale(&mut weights, templates, |it| f64::from(is_two_way(it)));
    }

    let availability = |template| plan.availability(template, job.room_node());
    let served = |template| exits(template).unwrap_or(0).min(branches);
    let best = in_use(&weights, templates)
        .map(|it| (availability(it) == 1.0, served(it)))
        .max();
    let (_, best) = best.ok_or(Reason::UsedUp)?;
    let is_junction = job.kind == JobKind::Junction;
    scale(&mut weights, templates, |template| {
        let is_short = served(template) < best;
        let suitability = match (is_short, is_junction) {
            (true, false) if !state.is_lenient => 0.0,
            (true, _) => POOR_FIT,
            (false, true) if exits(template) > Some(branches) => POOR_FIT,
            (false, _) => 1.0,
        };
        suitability * availability(template)
    });
    if plan.is_empty_dead_end(job) {
        prefer_encounters(state, &mut weights, templates);
    }
    if !is_junction {
        avoid_repeats(state, &mut weights, templates, beside);
    }
    Ok(weights)
}

/// The fewest doorways that can serve a job's side branches, with junctions behind them.
pub(super) fn least_exits(plan: &Plan, job: Job, branches: usize) -> usize {
    let must_part = job.kind == JobKind::Junction && job.cycle_ways == 0;
    if plan.has_junctions(job) {
        branches.min(1 + usize::from(must_part))
    } else {
        branches
    }
}

/// For the end of a side branch, which should hold something.
pub(super) fn prefer_encounters(
    state: &SearchState,
    weights: &mut [f64],
    templates: &[TemplateId],
) {
    let has_encounter = |template| state.kit.template(template).spec().has_encounter;
    if in_use(weights, templates).any(has_encounter) {
        scale(weights, templates, |it| {
            if has_encounter(it) { 1.0 } else { UNWANTED }
        });
    }
}

/// Avoids two copies of one room next to each other, unless the room's weight requires that. A room
/// with three times the weight of all others together must sometimes repeat, or it could not be
/// three rooms in four.
fn avoid_repeats(
    state: &SearchState,
    weights: &mut [f64],
    templates: &[TemplateId],
    beside: &[TemplateId],
) {
    let all: f64 = in_use(weights, templates)
        .map(|it| state.base_weight(it))
        .sum();
    scale(weights, templates, |template| {
        if beside.contains(&template) {
            (2.0 - all / state.base_weight(template)).max(UNWANTED)
        } else {
            1.0
        }
    });
}

fn scale(weights: &mut [f64], templates: &[TemplateId], factor: impl Fn(TemplateId) -> f64) {
    for (weight, &template) in weights.iter_mut().zip(templates) {
        *weight *= factor(template);
    }
}

fn in_use(weights: &[f64], templates: &[TemplateId]) -> impl Iterator<Item = TemplateId> {
    let weighed = templates.iter().zip(weights);
    weighed.filter_map(|(&template, &weight)| (weight > 0.0).then_some(template))
}
