//! Rooms and profiles made from a seed.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use undercroft::evolve::{Kind, Pattern, Profile};
use undercroft::space::Template;

use super::rooms::{profile, spec};

/// A room of 14 to 28 cells with blocks in it, one to three exits and, if `raised`, a gallery up
/// a flight of stairs. Its profile weights one to four patterns, a quarter of them negatively.
pub fn small_room(seed: u64, raised: bool) -> (Template, Profile) {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    loop {
        let template = Template::new(spec(&format!("room {seed}"), &plan(&mut rng, raised, 0)));
        let is_small = |template: &Template| (14..=28).contains(&template.floor().cells().len());
        if let Some(template) = template.ok().filter(is_small) {
            return (template, any_profile(&mut rng));
        }
    }
}

/// A room like those of [`small_room`], with a gallery and `extra` more rows and columns of 2 m.
pub fn large_room(seed: u64, extra: usize) -> Template {
    let mut rng = Pcg64Mcg::seed_from_u64(seed);
    loop {
        let mut spec = spec(&format!("room {seed}"), &plan(&mut rng, true, extra));
        spec.cell_size = [2.0; 3];
        if let Ok(template) = Template::new(spec) {
            return template;
        }
    }
}

fn plan(rng: &mut impl Rng, raised: bool, extra: usize) -> String {
    let (width, depth) = (rng.random_range(3..=7), rng.random_range(4..=7));
    let (width, depth) = (width + extra, depth + extra);
    let mut cell = || if rng.random_bool(0.2) { '#' } else { '.' };
    let mut rows: Vec<Vec<char>> = (0..depth)
        .map(|_| (0..width).map(|_| cell()).collect())
        .collect();
    if raised {
        rows[0].fill('1');
        rows[1][rng.random_range(0..width)] = '^';
    }
    for _ in 0..rng.random_range(1..=3) {
        let (along, down) = (rng.random_range(0..width), rng.random_range(2..depth));
        let (x, z) = [(along, 0), (0, down), (width - 1, down)][rng.random_range(0..3)];
        rows[z][x] = 'X';
    }
    rows[depth - 1][rng.random_range(0..width)] = 'E';
    let rows: Vec<String> = rows.iter().map(String::from_iter).collect();
    rows.join(" ")
}

pub fn any_profile(rng: &mut impl Rng) -> Profile {
    let weights: Vec<(Pattern, f64)> = (0..rng.random_range(1..=4))
        .map(|_| {
            let pattern = Pattern::ALL[rng.random_range(0..Pattern::ALL.len())];
            let size = f64::from(rng.random_range(1..=4)) / 4.0;
            (pattern, if rng.random_bool(0.25) { -size } else { size })
        })
        .collect();
    let max = rng.random_range(3..=5);
    let mut profile = profile(&weights, rng.random_range(0..=max), max);
    profile.walking_distance = rng.random_bool(0.7);
    if rng.random_bool(0.3) {
        let kind = Kind::ALL[rng.random_range(0..Kind::ALL.len())];
        profile.set_limits(kind, rng.random_range(0..=1), Some(rng.random_range(1..=2)));
    }
    profile
}
