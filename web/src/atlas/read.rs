//! Reads the atlas's file. After the version come three layers, each a count of lines; a line is a count of points;
//! a point is its steps to the right and down from the one before, in zigzag form. All numbers are LEB128.

use super::{Atlas, Layer};

const VERSION: &[u8] = b"fieldday-atlas/1";
const STEPS_PER_KM: f32 = 8.0;

pub(super) fn atlas(file: &[u8]) -> Option<Atlas> {
    let mut reader = Reader { rest: file.strip_prefix(VERSION)?, last: [0; 2] };
    Some(Atlas { coasts: reader.layer()?, lakes: reader.layer()?, borders: reader.layer()? })
}

struct Reader<'a> {
    rest: &'a [u8],
    last: [i32; 2],
}

impl Reader<'_> {
    fn layer(&mut self) -> Option<Layer> {
        let mut layer = Layer::default();
        for _ in 0..self.number()? {
            layer.add((0..self.number()?).map(|_| self.point()).collect::<Option<_>>()?);
        }
        Some(layer)
    }

    fn point(&mut self) -> Option<[f32; 2]> {
        self.last = [self.last[0] + self.step()?, self.last[1] + self.step()?];
        Some([self.last[0] as f32 / STEPS_PER_KM, self.last[1] as f32 / STEPS_PER_KM])
    }

    fn step(&mut self) -> Option<i32> {
        let zigzag = self.number()?;
        Some((zigzag >> 1) ^ -(zigzag & 1))
    }

    fn number(&mut self) -> Option<i32> {
        let (&byte, rest) = self.rest.split_first()?;
        self.rest = rest;
        Some(if byte < 128 { byte.into() } else { i32::from(byte & 127) | self.number()? << 7 })
    }
}
