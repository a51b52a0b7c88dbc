//! Numbers as JavaScript reads and writes them, and big integers kept exact.

use std::cmp::Ordering;

use crate::escape::code::push_ascii;
use crate::escape::pen::Room;

/// From here on, a float cannot tell neighbouring integers apart.
pub(crate) const UNSAFE_INTEGER: f64 = 9_007_199_254_740_992.0;

pub(crate) enum Spelled {
    Float(f64),
    /// An integer that only its digits can hold.
    BigInteger,
}

/// Reads a decimal number whose spelling has been checked.
pub(crate) fn read(spelling: &str) -> Spelled {
    let float: f64 = spelling.parse().unwrap_or(f64::NAN);
    let is_big = float.abs() >= UNSAFE_INTEGER && !spelling.contains(['.', 'e', 'E']);
    if is_big { Spelled::BigInteger } else { Spelled::Float(float) }
}

/// Calls `with` on the text that `String(number)` gives.
#[inline]
pub(crate) fn format<T>(number: f64, with: impl FnOnce(&str) -> T) -> T {
    let integer = number as i64;
    if integer as f64 == number && number.abs() < UNSAFE_INTEGER {
        with(itoa::Buffer::new().format(integer))
    } else {
        with(ryu_js::Buffer::new().format(number))
    }
}

pub(crate) fn append(output: &mut Vec<u8>, number: f64) {
    format(number, |text| output.extend_from_slice(text.as_bytes()));
}

/// The usual integers have their digits put together in a register, and stored at once.
#[inline(always)]
pub(crate) fn write_integer(room: Room<'_, '_>, integer: i32) {
    let usual @ 0..100_000_000 = integer as u32 else {
        return room.into_pen().with_vector(|output| append(output, f64::from(integer)));
    };
    let digits = eight_digits(usual);
    // The last digit stays even if it is zero.
    let zeros = (digits | 1 << 56).trailing_zeros() / 8;
    room.word((digits | u64::from_le_bytes([b'0'; 8])) >> (8 * zeros), 8 - zeros as usize);
}

/// One digit in each byte, the first lowest. It has no branch, since the lengths in a column are hard to predict.
#[inline(always)]
fn eight_digits(number: u32) -> u64 {
    // Each multiplication and shift divides all parts at once: by 100, and then by 10.
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = (fours * 10_486) >> 20 & 0x0000_007F_0000_007F;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = (twos * 103) >> 10 & 0x000F_000F_000F_000F;
    tens | (twos - 10 * tens) << 8
}

pub(crate) fn push_json(output: &mut Vec<u16>, number: f64) {
    format(number, |text| push_ascii(output, if number.is_finite() { text } else { "null" }));
}

/// A number, a big integer, or a string that spells either.
pub(crate) struct Numeric {
    pub(crate) float: f64,
    /// The sign and digits of a big integer, with no `+` and no leading zero.
    pub(crate) digits: Option<String>,
}

impl Numeric {
    pub(crate) fn from_float(float: f64) -> Self {
        Self { float, digits: None }
    }

    pub(crate) fn from_text(text: &[u16]) -> Option<Self> {
        let is_part = |byte: &u8| byte.is_ascii_digit() || b"+-.eE".contains(byte);
        let bytes = text.iter().map(|&unit| u8::try_from(unit).ok().filter(is_part).map(char::from));
        let spelling: String = bytes.collect::<Option<_>>()?;
        let float: f64 = spelling.parse().ok()?;
        let digits = matches!(read(&spelling), Spelled::BigInteger).then(|| {
            let sign = if float < 0.0 { "-" } else { "" };
            format!("{sign}{}", spelling.trim_start_matches(['+', '-', '0']))
        });
        Some(Self { float, digits })
    }

    pub(crate) fn compare(&self, other: &Self) -> Option<Ordering> {
        let order = self.float.partial_cmp(&other.float)?;
        if order.is_ne() || (self.digits.is_none() && other.digits.is_none()) {
            return Some(order);
        }
        // Rounding keeps order, so only a tie needs the digits.
        let [left, right] = [self, other].map(|side| {
            let digits = side.digits.clone().unwrap_or_else(|| format!("{:.0}", side.float));
            let is_infinite = side.digits.is_none() && side.float.is_infinite();
            (is_infinite, digits.len(), digits)
        });
        Some(if self.float < 0.0 { right.cmp(&left) } else { left.cmp(&right) })
    }

    pub(crate) fn to_integer(&self) -> Option<i128> {
        match &self.digits {
            Some(digits) => digits.parse().ok(),
            None => (self.float.fract() == 0.0 && self.float.abs() < 1e38).then_some(self.float as i128),
        }
    }
}
