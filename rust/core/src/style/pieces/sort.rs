//! Gives the models of a folder their roles.
//!
//! The plain wall and floor are chosen together, as the best pair that tiles. Every other piece
//! must suit those two. Among the models whose shapes fit a role, those that are named for it win.

use super::names::Words;
use super::{Correction, Measure, Role, length, measure};
use crate::style::mesh::{Mesh, X, Y, Z};

/// The most pieces that go into one list.
const MOST: usize = 6;

/// A model, measured for each role that its shape allows.
pub struct Candidate {
    words: Words,
    measures: [Option<Measure>; 8],
    faces: usize,
}

impl Candidate {
    pub fn new(name: &str, parts: &[Mesh]) -> Self {
        let words = Words::of(name);
        let of_role = |role| {
            let found = measure(parts, role, Correction::default()).ok();
            found.filter(|it| has_shape(role, it, words.name(role)))
        };
        let mut measures = Role::ALL.map(of_role);
        // With its door in it, a doorway looks like a wall.
        if measures[Role::Doorway as usize].is_some() {
            measures[Role::Wall as usize] = None;
        }
        Self {
            measures,
            faces: parts.iter().map(|it| it.faces.len()).sum(),
            words,
        }
    }
}

/// A name lets a less typical shape pass, such as a cube for a wall.
fn has_shape(role: Role, it: &Measure, is_named: bool) -> bool {
    let [width, height, depth] = it.size();
    let whole = it.whole.map(length);
    let either = |named: f32, unnamed: f32| if is_named { named } else { unnamed };
    match role {
        Role::Floor | Role::Ceiling => {
            it.cover > either(0.35, 0.8)
                && it.evenness > 0.7
                && is_near(width, depth)
                && height < either(1.05, 0.28) * width
                && it.whole[Y][1] - it.body[Y][1] < 0.08 * width
                && (role == Role::Ceiling || it.tips == 0)
                && (role == Role::Floor || is_named || (it.tips != 0 && !it.has_back))
        }
        Role::Wall => {
            it.cover > 0.72
                && it.evenness > 0.85
                && it.opening.is_none()
                && (0.45..3.1).contains(&(height / width))
                && depth < either(1.05, 0.4) * width
        }
        Role::Doorway => whole[Z] < either(0.65, 0.45) * width && it.cover > 0.12,
        Role::Railing => whole[Z] < either(0.65, 0.25) * width && height < 0.7 * width,
        Role::Stairs => it.cover > 0.7 && it.evenness > either(0.6, 0.9) && height > 0.25 * depth,
        Role::Pillar => {
            it.cover > 0.45 && is_near(width, depth) && whole[X] < either(0.65, 0.45) * height
        }
        Role::Corner => it.cover > 0.7 && is_near(whole[X], whole[Z]) && (it.has_back || is_named),
    }
}

fn is_near(a: f32, b: f32) -> bool {
    (a - b).abs() <= 0.08 * a.max(b)
}

/// Whether one length is the other, or twice or four times it.
fn tiles(a: f32, b: f32) -> bool {
    [1.0, 2.0, 4.0]
        .iter()
        .any(|count| is_near(a.min(b) * count, a.max(b)))
}

/// A candidate in one role.
#[derive(Clone, Copy)]
struct Entry<'a> {
    number: usize,
    role: Role,
    model: &'a Candidate,
    measure: &'a Measure,
}

impl Entry<'_> {
    fn is_named(&self) -> bool {
        self.model.words.name(self.role)
    }

    /// Higher for a plainer and more typical piece.
    fn score(&self) -> f32 {
        let (words, it) = (&self.model.words, self.measure);
        let shape = match self.role {
            Role::Doorway => {
                let is_walled = it.opening.is_some_and(|it| it.shoulder.is_none());
                2.0 * f32::from(!it.leaves.is_empty()) + f32::from(is_walled)
            }
            _ => 8.0 * it.cover.min(0.97) + 2.0 * it.evenness,
        };
        shape + 5.0 * f32::from(self.is_named())
            - 3.0 * f32::from(words.is_special(self.role))
            - 0.5 * f32::from(self.is_named()) * words.oddness().min(6) as f32
            - 0.2 * self.model.faces as f32 / (self.model.faces as f32 + 1000.0)
    }

    fn suits(&self, floor: &Measure, wall: &Measure) -> bool {
        let [width, height, depth] = self.measure.size();
        let [module, storey, thickness] = wall.size();
        let share = width / module;
        match self.role {
            Role::Floor => {
                tiles(width, floor.size()[X])
                    && width < 1.1 * module.max(floor.size()[X])
                    && (self.measure.body[Y][1] - floor.body[Y][1]).abs() < 0.04 * module
            }
            Role::Ceiling => tiles(width, module),
            Role::Wall => {
                is_near(width, module)
                    && is_near(height, storey)
                    && (depth - thickness).abs() < 0.08 * module
                    && self.measure.cover > wall.cover - 0.04
            }
            Role::Doorway => (0.4..2.3).contains(&share) && height > 0.7 * storey,
            Role::Corner => is_near(height, storey) && length(self.measure.whole[X]) < 0.9 * module,
            Role::Stairs => (0.45..2.1).contains(&share) && height > 0.2 * storey,
            Role::Pillar => height > 0.75 * storey,
            Role::Railing => is_near(width, module) && (0.15..0.7).contains(&(height / storey)),
        }
    }
}

fn entries(models: &[Candidate], role: Role) -> Vec<Entry<'_>> {
    let entry = |number: usize| {
        let model = &models[number];
        let measure = model.measures[role as usize].as_ref()?;
        Some(Entry {
            number,
            role,
            model,
            measure,
        })
    };
    let mut entries: Vec<_> = (0..models.len()).filter_map(entry).collect();
    entries.sort_by(|a, b| b.score().total_cmp(&a.score()));
    entries
}

/// The plain floor and wall. Of two pairs that are as plain, the larger has the pack's module.
fn plain_pair(models: &[Candidate]) -> Option<[Entry<'_>; 2]> {
    let [floors, walls] = [Role::Floor, Role::Wall].map(|role| entries(models, role));
    let pairs = floors
        .iter()
        .flat_map(|&floor| walls.iter().map(move |&wall| [floor, wall]));
    let score = |[floor, wall]: &[Entry; 2]| {
        let [side, module] = [floor, wall].map(|it| it.measure.size()[X]);
        let fit = 4.0 * f32::from(tiles(side, module)) + f32::from(is_near(side, module));
        floor.score() + wall.score() + fit + 0.4 * module.min(4.0)
    };
    let pairs = pairs.filter(|[floor, wall]| floor.number != wall.number);
    pairs.min_by(|a, b| score(b).total_cmp(&score(a)))
}

/// For each of [`Role::ALL`], the positions of its models, the plain one first.
pub fn sort(models: &[Candidate]) -> [Vec<usize>; 8] {
    let Some([floor, wall]) = plain_pair(models) else {
        return Role::ALL.map(|role| {
            let is_needed = matches!(role, Role::Floor | Role::Wall);
            let best = entries(models, role).into_iter().take(is_needed.into());
            best.map(|it| it.number).collect()
        });
    };
    let mut taken = vec![floor.number, wall.number];
    Role::ALL.map(|role| {
        let mut found = entries(models, role);
        let is_called_other = |it: &Entry| {
            let names = |other| it.model.words.name(other);
            (role == Role::Floor && names(Role::Ceiling))
                || (role == Role::Wall && it.model.words.has("door"))
        };
        found.retain(|it| {
            !taken.contains(&it.number)
                && it.suits(floor.measure, wall.measure)
                && !is_called_other(it)
        });
        let plain = [floor, wall].into_iter().find(|it| it.role == role);
        found.splice(..0, plain);
        // In a pack with telling names, a model that only looks like a pillar is a prop.
        let needs_name = wall.is_named() && !matches!(role, Role::Doorway | Role::Stairs);
        if plain.is_none() && (needs_name || found.iter().any(Entry::is_named)) {
            found.retain(Entry::is_named);
        }
        let mut list = Vec::from_iter(found.first().map(|it| it.number));
        let others = found.iter().skip(1).filter(|it| is_variant(it, &found[0]));
        list.extend(others.map(|it| it.number).take(MOST - 1));
        taken.extend(&list);
        list
    })
}

fn is_variant(it: &Entry, plain: &Entry) -> bool {
    let is_alike = match it.role {
        Role::Doorway | Role::Corner => false,
        Role::Pillar | Role::Railing => is_near(it.measure.size()[Y], plain.measure.size()[Y]),
        _ => true,
    };
    is_alike && it.is_named() >= plain.is_named() && !it.model.words.is_special(it.role)
}
