//! Writes the little of the PBF format that an extract needs.

use std::io::Read;

use flate2::Compression;
use flate2::read::ZlibEncoder;

/// An id, the latitude and longitude in ten-millionths of a degree, and tags as `key=value key=value`.
pub(crate) type Node = (i64, [i64; 2], String);
/// The ids of its nodes, and its tags.
pub(crate) type Way = (Vec<i64>, String);
/// For each member whether it is a way, and its id; and its tags.
pub(crate) type Relation = (Vec<(bool, i64)>, String);

#[derive(Default)]
struct Message(Vec<u8>);

impl Message {
    fn tagged(id: u64, tags: &[u64]) -> Self {
        let each_other = |first| tags.iter().copied().skip(first).step_by(2);
        Self::default().number(1, id).packed(2, each_other(0)).packed(3, each_other(1))
    }

    fn varint(mut self, mut number: u64) -> Self {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
        self
    }

    fn number(self, field: u64, number: u64) -> Self {
        self.varint(field << 3).varint(number)
    }

    fn bytes(self, field: u64, bytes: &[u8]) -> Self {
        let mut message = self.varint(field << 3 | 2).varint(bytes.len() as u64);
        message.0.extend(bytes);
        message
    }

    fn packed(self, field: u64, numbers: impl Iterator<Item = u64>) -> Self {
        self.bytes(field, &numbers.fold(Self::default(), Self::varint).0)
    }

    fn deltas(self, field: u64, numbers: impl Iterator<Item = i64>) -> Self {
        let steps = numbers.scan(0, |last, number| Some(number - std::mem::replace(last, number)));
        self.packed(field, steps.map(|step| (step << 1 ^ step >> 63) as u64))
    }
}

/// A block's table of strings, of which the first is empty.
struct Strings(Vec<String>);

impl Strings {
    /// Keys and values in turn. An underscore before `mph` stands for a space, and so does `~`.
    fn tags(&mut self, tags: &str) -> Vec<u64> {
        let words = tags
            .split_whitespace()
            .flat_map(|tag| tag.split('='))
            .map(|word| word.replace("_mph", " mph").replace('~', " "));
        let first = self.0.len() as u64;
        self.0.extend(words);
        (first..self.0.len() as u64).collect()
    }

    fn block(self, group: &Message) -> Message {
        let table = self.0.iter().fold(Message::default(), |table, text| table.bytes(1, text.as_bytes()));
        Message::default().bytes(1, &table.0).bytes(2, &group.0)
    }
}

fn blob(kind: &str, content: &Message, is_deflated: bool) -> Vec<u8> {
    let mut deflated = Vec::new();
    ZlibEncoder::new(&content.0[..], Compression::fast()).read_to_end(&mut deflated).unwrap();
    let blob = match is_deflated {
        true => Message::default().number(2, content.0.len() as u64).bytes(3, &deflated),
        false => Message::default().bytes(1, &content.0),
    };
    framed(kind, &blob)
}

fn framed(kind: &str, blob: &Message) -> Vec<u8> {
    let header = Message::default().bytes(1, kind.as_bytes()).number(3, blob.0.len() as u64);
    [&(header.0.len() as u32).to_be_bytes()[..], &header.0, &blob.0].concat()
}

pub(crate) fn header(feature: &str) -> Vec<u8> {
    blob("OSMHeader", &Message::default().bytes(4, b"OsmSchema-V0.6").bytes(4, feature.as_bytes()), false)
}

pub(crate) fn nodes(nodes: &[Node], is_deflated: bool) -> Vec<u8> {
    let mut strings = Strings(vec![String::new()]);
    let dense = Message::default()
        .deltas(1, nodes.iter().map(|node| node.0))
        .deltas(8, nodes.iter().map(|node| node.1[0]))
        .deltas(9, nodes.iter().map(|node| node.1[1]))
        .packed(10, nodes.iter().flat_map(|node| strings.tags(&node.2).into_iter().chain([0])));
    blob("OSMData", &strings.block(&Message::default().bytes(2, &dense.0)), is_deflated)
}

/// A header whose content is in the field for lz4.
pub(crate) fn lz4_header() -> Vec<u8> {
    framed("OSMHeader", &Message::default().number(2, 9).bytes(6, b"packed"))
}

pub(crate) fn relations(relations: &[Relation], is_deflated: bool) -> Vec<u8> {
    let mut strings = Strings(vec![String::new()]);
    let group = relations.iter().zip(1..).fold(Message::default(), |group, ((members, tags), id)| {
        let relation = Message::tagged(id, &strings.tags(tags))
            .packed(8, members.iter().map(|_| 0))
            .deltas(9, members.iter().map(|member| member.1))
            .packed(10, members.iter().map(|member| u64::from(member.0)));
        group.bytes(4, &relation.0)
    });
    blob("OSMData", &strings.block(&group), is_deflated)
}

pub(crate) fn ways(ways: &[Way], is_deflated: bool) -> Vec<u8> {
    ways_from(1, ways, &[], is_deflated)
}

/// With `located`, which is in the order of its ids from 1, each way carries the positions of its nodes.
pub(crate) fn ways_from(first_id: i64, ways: &[Way], located: &[Node], is_deflated: bool) -> Vec<u8> {
    let mut strings = Strings(vec![String::new()]);
    let group = ways.iter().zip(first_id as u64..).fold(Message::default(), |group, ((nodes, tags), id)| {
        let mut way = Message::tagged(id, &strings.tags(tags)).deltas(8, nodes.iter().copied());
        for axis in (0..2).filter(|_| !located.is_empty()) {
            way = way.deltas(9 + axis as u64, nodes.iter().map(|&node| located[node as usize - 1].1[axis]));
        }
        group.bytes(3, &way.0)
    });
    blob("OSMData", &strings.block(&group), is_deflated)
}
