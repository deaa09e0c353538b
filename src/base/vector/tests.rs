//! Every operation of every kernel, against the same in scalars.

use std::array::from_fn;

use super::{Block, Floats, Job, Kernel, LANES, Words};
use crate::base::random::Random;

const ODD: [f32; 9] = [0.0, -0.0, 1.0, 1e-42, -1e-42, f32::MAX, f32::INFINITY, f32::NEG_INFINITY, f32::NAN];

fn any_lanes(random: &mut Random) -> [f32; LANES] {
    from_fn(|_| match random.below(4) {
        0 => ODD[random.below(ODD.len())],
        _ => ((random.fraction() - 0.5) * 2f64.powi(random.between(-40, 40) as i32)) as f32,
    })
}

/// Processors differ in the bits of the NaN that they make.
fn same(a: f32, b: f32) -> bool {
    a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan())
}

#[track_caller]
fn assert_lanes(vector: impl Floats, expected: impl Fn(usize) -> f32) {
    let (found, expected): (_, [f32; LANES]) = (vector.block().0, from_fn(expected));
    assert!((0..LANES).all(|lane| same(found[lane], expected[lane])), "{found:?} for {expected:?}");
}

fn arithmetic<V: Floats>([a, b, c]: [[f32; LANES]; 3]) {
    let (x, y, z) = (V::from_lanes(a), V::load(&Block(b)), V::from_lanes(c));
    assert_lanes(V::splat(a[3]), |_| a[3]);
    assert_lanes(x + y, |i| a[i] + b[i]);
    assert_lanes(x - y, |i| a[i] - b[i]);
    assert_lanes(x * y, |i| a[i] * b[i]);
    assert_lanes(x / y, |i| a[i] / b[i]);
    assert_lanes(x.abs(), |i| a[i].abs());
    assert_lanes(x.max(y), |i| if a[i] > b[i] { a[i] } else { b[i] });
    for (i, found) in x.mul_add(y, z).block().0.into_iter().enumerate() {
        assert!(same(found, a[i].mul_add(b[i], c[i])) || same(found, a[i] * b[i] + c[i]));
    }
    for (found, given) in x.rough_reciprocal().block().0.into_iter().zip(a) {
        let exact = 1.0 / given;
        let is_close = (found - exact).abs() <= exact.abs() / 2048.0 + f32::MIN_POSITIVE && exact.is_finite();
        assert!(same(found, exact) || is_close, "1 / {given} is not {found}");
    }
}

fn masks<V: Floats>([a, b, c]: [[f32; LANES]; 3], index: usize) {
    let (x, y, z) = (V::from_lanes(a), V::from_lanes(b), V::from_lanes(c));
    assert_eq!(x.greater(y).bits(), (0..LANES).map(|i| u32::from(a[i] > b[i]) << i).sum::<u32>());
    assert_eq!(x.bits(), (0..LANES).map(|i| u32::from(a[i].is_sign_negative()) << i).sum::<u32>());
    assert_lanes(x.greater(y).select(z, x), |i| if a[i] > b[i] { c[i] } else { a[i] });
    assert_lanes(V::lane_mask(index).select(y, z), |i| if i == index { b[i] } else { c[i] });
}

fn keys<V: Floats>(a: [f32; LANES], b: [f32; LANES], first: usize) {
    let key = |lane: f32| lane.to_bits() as i32;
    let keys_of = |vector: V| vector.block().0.map(key);
    let (x, y, a, b) = (V::from_lanes(a), V::from_lanes(b), a.map(key), b.map(key));
    assert_eq!(keys_of(x.keyed(first, 0xff)), from_fn(|i| a[i] & !0xff | (first + i) as i32));
    assert_eq!(keys_of(x.lesser_keys(y)), from_fn(|i| a[i].min(b[i])));
    assert_eq!(keys_of(x.greater_keys(y)), from_fn(|i| a[i].max(b[i])));
    assert_eq!(Some(x.least_key() as i32), a.into_iter().min());
    assert_eq!(Some(x.greatest_key() as i32), a.into_iter().max());
}

/// Of whole numbers, whose sum is the same in any order.
fn sums<V: Floats>(random: &mut Random) {
    let rows: [[f32; LANES]; LANES] = from_fn(|_| from_fn(|_| random.between(-99_999, 99_999) as f32));
    let expected: [f32; LANES] = rows.map(|row| row.iter().sum());
    assert_eq!(rows.map(|row| V::from_lanes(row).sum()), expected);
    assert_eq!(V::sums(rows.map(V::from_lanes)).block().0, expected);
}

fn whole_numbers<W: Words>(random: &mut Random) {
    let mut any = |_| [0, u32::MAX, 1 << 31, random.bits() as u32, random.bits() as u32][random.below(5)];
    let (a, b): ([u32; 16], [u32; 16]) = (from_fn(&mut any), from_fn(&mut any));
    let (x, y, counts) = (W::load(&a), W::load(&b), W::load(&b.map(|count| count % 32)));
    let assert_words = |found: W, join: fn(u32, u32) -> u32| {
        assert_eq!(found.line::<[u32; 16]>(), from_fn(|i| join(a[i], b[i])));
    };
    assert_words(x.and(y), |a, b| a & b);
    assert_words(x.or(y), |a, b| a | b);
    assert_words(x.xor(y), |a, b| a ^ b);
    assert_words(x.add(y), u32::wrapping_add);
    assert_words(x.sub(y), u32::wrapping_sub);
    assert_words(x.mul(y), u32::wrapping_mul);
    assert_words(x.min(y), |a, b| (a as i32).min(b as i32) as u32);
    assert_words(x.max(y), |a, b| (a as i32).max(b as i32) as u32);
    assert_words(x.shl(counts), u32::wrapping_shl);
    assert_words(x.shr(counts), u32::wrapping_shr);
    let assert_halves = |found: W, join: fn(u16, u16) -> u16| {
        let [a, b] = [x, y].map(W::line::<[u16; 32]>);
        assert_eq!(found.line::<[u16; 32]>(), from_fn(|i| join(a[i], b[i])));
    };
    assert_halves(x.add_halves(y), u16::wrapping_add);
    assert_halves(x.sub_halves(y), u16::wrapping_sub);
    assert_halves(x.excess_halves(y), u16::saturating_sub);
    assert_halves(x.mul_high_halves(y), |a, b| ((u32::from(a) * u32::from(b)) >> 16) as u16);
    assert_halves(W::splat_halves(7), |_, _| 7);
    assert_eq!(x.nonzero(), (0..16).map(|i| u32::from(a[i] != 0) << i).sum::<u32>());
    let lane = random.below(16);
    assert_eq!(W::load(&from_fn::<_, 16, _>(|i| if i == lane { a[i] } else { 0 })).is_zero(), a[lane] == 0);
}

struct Operations(u64);

impl Job for Operations {
    type Output = ();

    fn run<V: Floats>(self) {
        let random = &mut Random::new(self.0);
        let lanes = from_fn(|_| any_lanes(random));
        arithmetic::<V>(lanes);
        masks::<V>(lanes, random.below(3 * LANES).wrapping_sub(LANES));
        keys::<V>(lanes[0], lanes[1], LANES * random.below(32));
        sums::<V>(random);
        whole_numbers::<V::Words>(random);
    }
}

#[test]
fn every_kernel_computes_what_scalars_do() {
    for kernel in Kernel::available() {
        (0..2000).for_each(|seed| kernel.run(Operations(seed)));
    }
}

#[cfg(target_arch = "aarch64")]
#[test]
fn arm_has_the_neon_kernel() {
    assert_eq!(Kernel::available().map(Kernel::name).collect::<Vec<_>>(), ["portable", "neon"]);
}
