//! Finds the profile behind encounters that a designer made.
//!
//! Each object of an example is a choice: it stands in one cell, and could have stood in any other
//! while the rest stayed. `choices` measures every pattern for each of those cells, and `fit` finds
//! the weights under which the chosen cells are likeliest.

mod choices;
mod example;
mod fit;

use std::fmt::Write as _;

use super::error::{EvolveError, EvolveErrorKind};
use super::floor::entrance;
use super::pattern::{Kind, Pattern};
use super::profile::{Intent, Profile};
use super::single_room::Encounter;
use fit::Model;

pub use example::Example;

const MAX_EXAMPLES: usize = 1000;
/// The walkable cells of all examples together.
const MAX_CELLS: usize = 250_000;
/// The gain in log-likelihood below which the examples could well be chance.
const EVIDENCE: f64 = 6.0;
/// The heaviest weight of a profile that is learnt from such examples.
const GUESS: f64 = 0.2;
/// The gain that an entrance clearance must bring.
const CLEARANCE_PRICE: f64 = 1.5;
/// Clearances are tried in steps of this many metres, or in so many larger steps.
const CLEARANCE_STEP: f64 = 0.5;
const CLEARANCE_STEPS: f64 = 16.0;
/// Below this `explained`, the patterns leave much of the examples unexplained.
const WEAK: f64 = 0.5;

/// A profile that was learnt, and how far to trust it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Learnt {
    /// Its heaviest weight is 1 or -1, or at most 0.2 if the examples show no clear pattern.
    pub profile: Profile,
    /// 1 if the profile scores no cell above those of the examples, and 0 if it ranks them no
    /// better than chance would.
    pub explained: f64,
    /// The patterns that were found and how well they explain the examples, for a person.
    pub summary: String,
    pub warnings: Vec<String>,
}

/// The profile that fills rooms as the examples are filled. Its limits are the counts that they
/// have. Every marker of a room but its entrance counts as an exit.
pub fn learn_profile(examples: &[Example]) -> Result<Learnt, EvolveError> {
    check_size(examples)?;
    let mut profile = limits_of(examples);
    let nearest = nearest_enemy(examples)?;
    let objects: usize = examples.iter().map(|example| example.layout.len()).sum();
    if objects == 0 {
        return Err(EvolveError::new(
            EvolveErrorKind::InvalidObjects,
            "The examples hold no enemy, treasure or trap. Place a few in each room.".to_owned(),
        ));
    }
    let (model, clearance) = best_model(examples, &profile, nearest)?;
    let some = |count: usize, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let counted = format!(
        "{} in {}",
        some(objects, "object"),
        some(examples.len(), "room")
    );
    let heaviest = model.weights.iter().fold(0.0, |top, w| w.abs().max(top));
    let top = if model.gain < EVIDENCE { GUESS } else { 1.0 };
    for (&pattern, weight) in Pattern::ALL.iter().zip(model.weights) {
        if weight != 0.0 {
            profile.set_weight(pattern, (top * weight / heaviest * 100.0).round() / 100.0);
        }
    }
    profile.entrance_clearance = clearance;
    let percent = (100.0 * model.explained).round();
    let warning = if model.gain < EVIDENCE {
        Some(format!(
            "The examples ({counted}) show no clear pattern: chance could have placed them so. The \
             learnt weights are a guess, and are kept small. Add more examples, and place all of \
             them with one idea in mind."
        ))
    } else {
        (model.explained < WEAK).then(|| {
            format!(
                "The learnt patterns explain only {percent}% of the examples. Add more examples, \
                 or learn a profile for each kind of room."
            )
        })
    };
    Ok(Learnt {
        summary: summarise(&profile, &counted, percent, model.gain < EVIDENCE),
        profile,
        explained: model.explained,
        warnings: Vec::from_iter(warning),
    })
}

fn check_size(examples: &[Example]) -> Result<(), EvolveError> {
    let rooms = examples.iter().map(|example| example.room);
    let cells: usize = rooms.map(|room| room.floor().cells().len()).sum();
    let error = match examples.len() {
        0 => "There are no examples to learn from. Pass a few rooms, each with a layout.".into(),
        count if count > MAX_EXAMPLES || cells > MAX_CELLS => format!(
            "There are {count} examples with {cells} walkable cells. Pass at most {MAX_EXAMPLES} \
             with {MAX_CELLS} cells."
        ),
        _ => return Ok(()),
    };
    Err(EvolveError::new(EvolveErrorKind::InvalidObjects, error))
}

/// A profile with no weights, whose limits are the fewest and the most objects in an example.
fn limits_of(examples: &[Example]) -> Profile {
    let range = |kind: Option<Kind>| {
        let counts = examples.iter().map(|example| {
            let kinds = example.layout.iter().map(|object| object.1);
            kinds.filter(|&own| kind.is_none_or(|k| k == own)).count() as i32
        });
        (counts.clone().min().unwrap_or(0), counts.max().unwrap_or(0))
    };
    let mut profile = Profile::default();
    (profile.min_objects, profile.max_objects) = range(None);
    for &kind in Kind::ALL {
        let (min, max) = range(Some(kind));
        profile.set_limits(kind, min, (max < profile.max_objects).then_some(max));
    }
    profile
}

/// Checks every example, and gives the least distance of an enemy from its entrance, in metres.
fn nearest_enemy(examples: &[Example]) -> Result<f64, EvolveError> {
    let (mut nearest, mut errors) = (None::<f32>, Vec::new());
    for (index, example) in examples.iter().enumerate() {
        let mut measure = || {
            if example.layout.len() > Profile::MAX_OBJECTS as usize {
                let text = format!("it may hold {} objects", Profile::MAX_OBJECTS);
                return Err(EvolveError::in_room(
                    EvolveErrorKind::InvalidObjects,
                    example.room,
                    &text,
                ));
            }
            let intent = Intent::new(Some(Profile::default()), example.reserved.clone());
            let encounter = Encounter::new(example.room, &intent)?;
            let metres: Vec<f32> = entrance::distances(&encounter.cell_values.used_room).collect();
            let objects = encounter.objects(&example.layout)?;
            let enemies = objects.iter().filter(|object| object.kind == Kind::Enemy);
            let all = enemies.map(|enemy| metres[enemy.cell]).chain(nearest);
            nearest = all.reduce(f32::min);
            Ok(())
        };
        if let Err(error) = measure() {
            errors.push(error.with_prefix(&format!("Example {index}: ")));
        }
    }
    EvolveError::unless_empty(errors)?;
    Ok(nearest.map_or(0.0, f64::from).min(Profile::MAX_CLEARANCE))
}

/// The likeliest weights, with the entrance clearance that they go with. That is the smallest one
/// that explains about as much as any, since enemies may keep away for other reasons too.
fn best_model(
    examples: &[Example],
    limits: &Profile,
    nearest: f64,
) -> Result<(Model, f64), EvolveError> {
    let step = CLEARANCE_STEP * (nearest / CLEARANCE_STEP / CLEARANCE_STEPS).ceil().max(1.0);
    let mut models = Vec::new();
    for clearance in (0..=(nearest / step + 1e-6) as u32).map(|n| f64::from(n) * step) {
        let mut profile = limits.clone();
        profile.entrance_clearance = clearance;
        models.push((fit::select(&choices::of(examples, profile)?), clearance));
    }
    let top = models.iter().map(|m| m.0.merit).fold(f64::MIN, f64::max);
    let is_near = |(model, _): &(Model, f64)| model.merit >= top - CLEARANCE_PRICE;
    let found = models.iter().position(is_near).unwrap_or(0);
    Ok(models.swap_remove(found))
}

fn summarise(profile: &Profile, counted: &str, percent: f64, is_guess: bool) -> String {
    let mut found: Vec<Pattern> = profile.weighted().collect();
    found.sort_by(|&a, &b| profile.weight(b).total_cmp(&profile.weight(a)));
    let name = |&pattern: &Pattern| format!("{} {}", pattern.name(), profile.weight(pattern));
    let names: Vec<String> = found.iter().map(name).collect();
    let mut summary = match (names.is_empty(), is_guess) {
        (true, _) => "Found no pattern".to_owned(),
        (_, true) => format!(
            "Found no clear pattern. The best guess is {}",
            names.join(", ")
        ),
        _ => format!("Found {}", names.join(", ")),
    };
    if profile.entrance_clearance > 0.0 {
        let metres = profile.entrance_clearance;
        let _ = write!(summary, ", and no enemy within {metres} m of the entrance");
    }
    let _ = write!(summary, ". That explains {percent}% of {counted}.");
    summary
}
