//! Roots of any degree that give the same result on every platform.

/// `share ^ (1 / degree)` for a degree from 1 up, by square roots alone: unlike `pow`, they give
/// the same bits on every platform.
pub(crate) fn root(share: f64, degree: f64) -> f64 {
    if degree == 2.0 {
        return share.max(0.0).sqrt();
    }
    roots([share], degree)[0]
}

/// The [`root`] of several shares. Side by side, their chains of square roots overlap in time.
pub(crate) fn roots<const N: usize>(shares: [f64; N], degree: f64) -> [f64; N] {
    let mut factors = shares.map(|share| share.max(0.0));
    let (mut exponent, mut products) = (1.0 / degree, [1.0; N]);
    for _ in 0..32 {
        if exponent >= 1.0 {
            products = std::array::from_fn(|lane| products[lane] * factors[lane]);
            exponent -= 1.0;
        }
        if exponent == 0.0 {
            break;
        }
        factors = factors.map(f64::sqrt);
        exponent *= 2.0;
    }
    products
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_small_shares_beat_one_large_one_as_in_the_thesis() {
        assert!((root(0.2, 2.0) + root(0.4, 2.0) - 1.0797).abs() < 5e-5);
        assert!((root(0.0, 2.0) + root(0.7, 2.0) - 0.8367).abs() < 5e-5);
    }

    #[test]
    fn any_root_agrees_with_pow() {
        for degree in [1.0, 1.5, 3.0, 4.0, 7.9] {
            for share in [0.0, 0.001, 0.3, 1.0, 1.2_f64] {
                assert!((root(share, degree) - share.powf(1.0 / degree)).abs() < 1e-8);
            }
        }
    }
}
