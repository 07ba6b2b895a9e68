//! Well-known binary as others write it: in either byte order, and with heights and measures, which
//! are dropped, by the ISO's numbers or by PostGIS's flags.

use super::records::{CURVES, MAX_DEPTH, Record, Ring};

type Outcome<T> = Result<T, &'static str>;

const SHORT: &str = "its geometry is cut short";

/// PostGIS's flags in the number of a type.
const HAS_Z: u32 = 1 << 31;
const HAS_M: u32 = 1 << 30;
const HAS_SYSTEM: u32 = 1 << 29;

impl Record {
    /// Adds a geometry, or says what is wrong with it.
    pub(crate) fn add_wkb(&mut self, bytes: &[u8]) -> Outcome<()> {
        Reader { bytes, is_big_endian: false, point_bytes: 16 }.geometry(self, 0)
    }
}

struct Reader<'a> {
    bytes: &'a [u8],
    is_big_endian: bool,
    point_bytes: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, count: usize) -> Outcome<&'a [u8]> {
        self.bytes.split_off(..count).ok_or(SHORT)
    }

    fn number(&mut self) -> Outcome<u32> {
        let number = u32::from_le_bytes(self.take(4)?.try_into().map_err(|_| SHORT)?);
        Ok(if self.is_big_endian { number.swap_bytes() } else { number })
    }

    fn points(&mut self, count: u32) -> Outcome<Ring> {
        let bytes = self.take((count as usize).saturating_mul(self.point_bytes))?;
        let float = if self.is_big_endian { f64::from_be_bytes } else { f64::from_le_bytes };
        let point = |bytes: &[u8]| [0, 1].map(|axis| float(bytes.as_chunks().0[axis]));
        Ok(bytes.chunks(self.point_bytes).map(point).collect())
    }

    fn ring(&mut self) -> Outcome<Ring> {
        self.number().and_then(|count| self.points(count))
    }

    fn geometry(&mut self, record: &mut Record, depth: usize) -> Outcome<()> {
        self.is_big_endian = self.take(1)? == [0];
        let flags = self.number()?;
        let code = flags & !(HAS_Z | HAS_M | HAS_SYSTEM);
        // The ISO adds 1,000 for a height, 2,000 for a measure, and 3,000 for both.
        let extra = (code / 1000 % 4).count_ones().max((flags & (HAS_Z | HAS_M)).count_ones());
        self.point_bytes = 8 * (2 + extra as usize);
        if flags & HAS_SYSTEM != 0 {
            self.number()?;
        }
        match code % 1000 {
            _ if depth > MAX_DEPTH => return Err("its geometry nests deeper than the limit of 8"),
            // An empty point is NaN.
            1 => record.points.extend(self.points(1)?.into_iter().filter(|[x, _]| !x.is_nan())),
            2 => record.has_lines |= !self.ring()?.is_empty(),
            3 => record
                .polygons
                .push((0..self.number()?).map(|_| self.ring()).collect::<Outcome<_>>()?),
            4..=7 => (0..self.number()?).try_for_each(|_| self.geometry(record, depth + 1))?,
            8..=17 => return Err(CURVES),
            _ => return Err("its geometry is not well-known binary"),
        }
        Ok(())
    }
}
