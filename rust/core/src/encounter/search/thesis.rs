//! The genetic algorithm of Wang's thesis, as published: the baseline for the tuned method.

use rand::Rng as _;

use super::observer::Observer;
use crate::encounter::pattern::{Kind, PerPattern};
use crate::encounter::score::{Object, Scorer, count, root};
use crate::random::Rng;

const GENERATIONS: usize = 100;
const CROSSOVER_RATE: f64 = 0.8;
const MUTATION_RATE: f64 = 0.1;
const ALLELES: [Option<Kind>; 4] = [
    None,
    Some(Kind::Enemy),
    Some(Kind::Treasure),
    Some(Kind::Trap),
];

/// A position in `ALLELES` for every gene.
type Genome = Vec<u8>;

/// The fittest of the last generation. It may break the limits.
pub(super) fn search(
    scorer: &Scorer,
    size: usize,
    rng: &mut Rng,
    observe: Observer,
) -> Vec<Object> {
    let mut population = vec![vec![0; scorer.cell_values.used_room.free_cells.len()]; size];
    let mut fitness = evaluate(scorer, &population, 0, observe);
    for generation in 1..=GENERATIONS {
        population = offspring(&population, &fitness, rng);
        fitness = evaluate(scorer, &population, generation, observe);
    }
    let fittest = (0..size).max_by(|&a, &b| fitness[a].total_cmp(&fitness[b]));
    fittest.map_or_else(Vec::new, |best| decode(scorer, &population[best]).collect())
}

fn decode<'a>(scorer: &'a Scorer, genome: &'a [u8]) -> impl Iterator<Item = Object> + 'a {
    let genes = scorer.cell_values.used_room.free_cells.iter().zip(genome);
    genes.filter_map(|(&cell, &allele)| {
        let kind = ALLELES[usize::from(allele)].filter(|&kind| scorer.cell_values.lets(kind, cell));
        kind.map(|kind| Object::new(cell, kind))
    })
}

/// Each pattern is measured against the highest of this generation, and the limits are one more
/// term, which outweighs the patterns.
fn evaluate(scorer: &Scorer, population: &[Genome], number: usize, observe: Observer) -> Vec<f64> {
    let profile = scorer.cell_values.profile;
    let mut highest: PerPattern<f64> = [0.0; _];
    let mut objects = Vec::new();
    let mut measures = Vec::with_capacity(population.len());
    for (individual, genome) in population.iter().enumerate() {
        objects.clear();
        objects.extend(decode(scorer, genome));
        observe(number, individual, &objects);
        let raw = scorer.raw(&objects);
        for (highest, raw) in highest.iter_mut().zip(raw) {
            *highest = highest.max(raw);
        }
        measures.push((raw, scorer.limits.are_met(count(&objects))));
    }
    let weights = profile
        .weighted()
        .map(|pattern| profile.weight(pattern).abs());
    let limit_weight = weights.sum::<f64>().max(1.0);
    let fitness = |(raw, is_within): (PerPattern<f64>, bool)| {
        let scored_patterns = scorer
            .scored_patterns
            .iter()
            .map(|scored| (scored.weight, scored.pattern as usize));
        let patterns = scored_patterns
            .filter(|&(_, pattern)| highest[pattern] > 0.0)
            .map(|(weight, pattern)| weight * root(raw[pattern] / highest[pattern], profile.root));
        patterns.sum::<f64>() + if is_within { limit_weight } else { 0.0 }
    };
    measures.into_iter().map(fitness).collect()
}

fn offspring(parents: &[Genome], fitness: &[f64], rng: &mut Rng) -> Vec<Genome> {
    // Negative weights can make a fitness negative, which has no slice of a wheel.
    let lowest = fitness.iter().copied().fold(0.0, f64::min);
    let mut total = 0.0;
    let mut wheel = Vec::with_capacity(fitness.len());
    for fitness in fitness {
        total += fitness - lowest;
        wheel.push(total);
    }
    let spin = |rng: &mut Rng| {
        let chosen = if total > 0.0 {
            let stop = rng.random::<f64>() * total;
            wheel
                .partition_point(|&edge| edge <= stop)
                .min(parents.len() - 1)
        } else {
            rng.random_range(0..parents.len())
        };
        parents[chosen].clone()
    };
    let mut children = Vec::with_capacity(parents.len() + 1);
    while children.len() < parents.len() {
        let (mut first, mut second) = (spin(rng), spin(rng));
        if rng.random_bool(CROSSOVER_RATE) {
            let [a, b] = [(); 2].map(|()| rng.random_range(0..=first.len()));
            let between = a.min(b)..a.max(b);
            first[between.clone()].swap_with_slice(&mut second[between]);
        }
        for mut child in [first, second] {
            if rng.random_bool(MUTATION_RATE) {
                mutate(&mut child, rng);
            }
            children.push(child);
        }
    }
    children.truncate(parents.len());
    children
}

/// Changes from 5 to 20 in every hundred genes, and at least one, to another kind.
fn mutate(genome: &mut [u8], rng: &mut Rng) {
    let share = rng.random_range(0.05..=0.2);
    let mut left = ((genome.len() as f64 * share).round() as usize).max(1);
    for (index, unseen) in (1..=genome.len()).rev().enumerate() {
        if rng.random_range(0..unseen) < left {
            genome[index] = (genome[index] + rng.random_range(1..4)) % 4;
            left -= 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::stream;

    #[test]
    fn a_mutation_changes_from_5_to_20_genes_in_100() {
        let mut rng = stream(0, "test", 0);
        let changed = |_| {
            let mut genome = vec![0; 100];
            mutate(&mut genome, &mut rng);
            genome.iter().filter(|&&allele| allele != 0).count()
        };
        let counts: Vec<usize> = (0..500).map(changed).collect();
        assert_eq!(
            (counts.iter().min(), counts.iter().max()),
            (Some(&5), Some(&20))
        );
    }

    #[test]
    fn parents_are_drawn_in_proportion_to_fitness() {
        let parents: Vec<Genome> = (0..4000).map(|n| vec![u8::from(n % 2 == 1)]).collect();
        let fitness: Vec<f64> = (0..4000).map(|n| f64::from(1 + 2 * (n % 2))).collect();
        let children = offspring(&parents, &fitness, &mut stream(0, "test", 0));
        let fitter = children.iter().filter(|child| child[0] == 1).count();
        // Three in four, of which a tenth mutate away, and a thirtieth of the rest mutate to it.
        assert!(fitter.abs_diff(2733) < 100, "{fitter}");
    }
}
