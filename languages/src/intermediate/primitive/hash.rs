//! Structural hashing with the steps of Appleby's MurmurHash3, to the numbers that OCaml gives.
//! `runtime/src/hash.low` does the same on a machine.

use super::*;
use crate::base::{FLOAT, FLOATS, FUNCTION, INT64, tags};

/// The most values that are ever looked at.
const MOST_VALUES: usize = 256;

/// A forced suspension may be its own result.
const LONGEST_CHAIN: usize = 1000;

values! {
    /// A number of 30 bits for `d` and the seed `c`. It goes breadth first through at most `b`
    /// values, until `a` of them have been numbers or strings.
    static HASH: Primitive = Primitive::query("murmur_hash", &[INT, INT, INT, ANY], INT, |_, it| {
        let room = (it[1].number() as usize).min(MOST_VALUES);
        let hasher = Hasher { state: it[2].number() as u32, wanted: it[0].number(), room };
        Ok(hasher.hash(&it[3]).into())
    });
}

struct Hasher {
    state: u32,
    wanted: i64,
    room: usize,
}

impl Hasher {
    fn hash(mut self, value: &Value) -> i64 {
        let (mut queue, mut next) = (List::from_elem(value.clone(), 1), 0);
        while next < queue.len() && self.wanted > 0 {
            if let Some(value) = followed(queue[next].clone()) {
                self.visit(&value, &mut queue);
            }
            next += 1;
        }
        let state = (self.state ^ self.state >> 16).wrapping_mul(0x85eb_ca6b);
        let state = (state ^ state >> 13).wrapping_mul(0xc2b2_ae35);
        i64::from((state ^ state >> 16) & 0x3fff_ffff)
    }

    fn visit(&mut self, value: &Value, queue: &mut List<Value>) {
        let kind = value.kind();
        if !kind.is_block() {
            self.absorb_word(value.number() << 1 | 1);
        } else if *kind == TEXT {
            self.absorb_bytes(&value.bytes_mut());
        } else if *kind == FLOAT {
            self.absorb_float(value.float());
        } else if *kind == FLOATS {
            for index in 0..value.size().min(self.wanted) {
                self.absorb_float(value.field(index as usize).float());
                self.wanted -= 1;
            }
            return;
        } else if *kind == INT64 {
            self.absorb((value.wide_number() ^ value.wide_number() >> 32) as u32);
        } else if matches!(value.tag(), tags::ABSTRACT | tags::OPAQUE) {
            return;
        } else if kind.is_raw() {
            self.absorb_word(value.wide_number());
        } else if value.tag() == tags::OBJECT && value.size() > 1 {
            self.absorb_word(value.field(1).number());
        } else if *kind != FUNCTION {
            self.absorb((value.size() << 10 | value.tag()) as u32);
            let count = self.room.saturating_sub(queue.len()).min(value.size() as usize);
            return queue.extend((0..count).map(|index| value.field(index)));
        }
        self.wanted -= 1;
    }

    fn absorb(&mut self, bits: u32) {
        let scrambled = bits.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
        let rotated = (self.state ^ scrambled).rotate_left(13);
        self.state = rotated.wrapping_mul(5).wrapping_add(0xe654_6b64);
    }

    /// A number that fits in 32 bits counts the same on every machine.
    fn absorb_word(&mut self, word: i64) {
        self.absorb((word >> 32 ^ word >> 63 ^ word) as u32);
    }

    /// The two zeros are equal keys, and so are all NaNs.
    fn absorb_float(&mut self, float: f64) {
        let bits = if float.is_nan() { 0x7ff0_0000_0000_0001 } else { (float + 0.0).to_bits() };
        self.absorb(bits as u32);
        self.absorb((bits >> 32) as u32);
    }

    fn absorb_bytes(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(4) {
            self.absorb(chunk.iter().rfold(0, |bits, &byte| bits << 8 | u32::from(byte)));
        }
        self.state ^= bytes.len() as u32;
    }
}

/// The result of a forced suspension, and any other value itself.
fn followed(value: Value) -> Option<Value> {
    let is_forced = |it: &Value| it.tag() == tags::FORWARD && it.size() > 0;
    let chain = std::iter::successors(Some(value), |it| is_forced(it).then(|| it.field(0)));
    chain.take(LONGEST_CHAIN + 1).find(|it| !is_forced(it))
}
