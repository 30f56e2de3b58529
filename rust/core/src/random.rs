//! Seeded randomness that is the same on every platform.
//!
//! Nothing here calls `pow` or `exp`, whose last bits differ between platforms.

use rand::Rng as _;

pub(crate) type Rng = rand_pcg::Pcg64Mcg;

/// The generator for one part of a level, such as `stream(seed, "evolve", room)`.
///
/// Streams are independent, so using one more often changes no other.
pub(crate) fn stream(seed: i64, purpose: &str, index: u64) -> Rng {
    let named = purpose
        .bytes()
        .fold(mix(seed.cast_unsigned()), |state, byte| {
            mix(state ^ u64::from(byte))
        });
    let high = mix(named ^ mix(index));
    Rng::new(u128::from(high) << 64 | u128::from(mix(high ^ named)))
}

/// The SplitMix64 step: neighbouring inputs give unrelated outputs.
fn mix(value: u64) -> u64 {
    let mut mixed = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    mixed ^ (mixed >> 31)
}

/// Chooses a position with probability in proportion to its weight, or `None` if no weight is above
/// zero. Weights must be finite and not negative.
///
/// The weights change for each choice, so rand's `WeightedIndex` would allocate each time.
pub(crate) fn roulette(rng: &mut Rng, weights: impl Iterator<Item = f64> + Clone) -> Option<usize> {
    let mut rest = rng.random::<f64>() * weights.clone().sum::<f64>();
    let mut drawn = None;
    for (index, weight) in weights.enumerate().filter(|&(_, weight)| weight > 0.0) {
        drawn = Some(index);
        rest -= weight;
        if rest < 0.0 {
            break;
        }
    }
    drawn
}

/// `base` to a whole power, by multiplication alone.
pub(crate) fn power(mut base: f64, mut exponent: u32) -> f64 {
    let mut product = 1.0;
    while exponent > 0 {
        if exponent % 2 == 1 {
            product *= base;
        }
        base *= base;
        exponent /= 2;
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn streams_differ_by_seed_purpose_and_index() {
        let first = |seed, purpose, index| stream(seed, purpose, index).random::<u64>();
        assert_eq!(first(1, "a", 0), first(1, "a", 0));
        for other in [first(2, "a", 0), first(1, "b", 0), first(1, "a", 1)] {
            assert_ne!(first(1, "a", 0), other);
        }
    }

    #[test]
    fn roulette_follows_the_weights() {
        let mut rng = stream(0, "test", 0);
        let mut counts = [0_u32; 3];
        for _ in 0..8000 {
            counts[roulette(&mut rng, [1.0, 0.0, 3.0].into_iter()).unwrap()] += 1;
        }
        assert_eq!(counts[1], 0);
        assert!(counts[0].abs_diff(2000) < 150, "{counts:?}");
        assert_eq!(roulette(&mut rng, [0.0].into_iter()), None);
    }

    #[test]
    fn power_multiplies() {
        assert_eq!(power(0.5, 0), 1.0);
        assert_eq!(power(0.5, 5), 0.03125);
    }
}
