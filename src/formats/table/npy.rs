//! NumPy's `.npy` as CSV. The longer axis of a matrix is time.
//!
//! The header is read here, because the libraries for it bring a parser of Python that does not suit WebAssembly.

use std::fmt::Write;
use std::io::{Read, SeekFrom};

use super::source::{CHUNK, File};
use crate::series::recording::TableError;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// More than any header needs.
const LONGEST_HEADER: u64 = 1 << 20;

pub(super) struct Array {
    pub rows: usize,
    /// The fields' names, if it has any.
    names: Vec<String>,
    /// Where each column's first value lies in the file, and its type.
    columns: Vec<(u64, Type)>,
    /// The bytes from one row to the next.
    stride: usize,
}

#[derive(Clone, Copy)]
struct Type {
    /// NumPy's letter for it.
    kind: char,
    size: usize,
    is_big_endian: bool,
}

impl Array {
    pub fn open(file: &mut dyn File) -> Result<Array, TableError> {
        let mut start = [0; 10];
        file.read_exact(&mut start)?;
        // From version 2 on, the header's length has four bytes.
        let mut length = [start[8], start[9], 0, 0];
        file.read_exact(&mut length[2..if start[6] > 1 { 4 } else { 2 }])?;
        let mut header = Vec::new();
        file.take(u64::from(u32::from_le_bytes(length)).min(LONGEST_HEADER)).read_to_end(&mut header)?;
        let (first, end) = (file.stream_position()?, file.seek(SeekFrom::End(0))?);
        let header = String::from_utf8_lossy(&header);
        let after = |key: &str| Some(header.rsplit_once(&format!("'{key}':"))?.1.trim_start());
        let damaged = || refusal("is damaged or cut short; save it again");

        let (names, types) = fields(after("descr").ok_or_else(damaged)?)?;
        let shape =
            after("shape").and_then(|rest| rest.strip_prefix('(')?.split_once(')')).ok_or_else(damaged)?.0;
        let lengths =
            shape.split(',').map(|length| length.trim().trim_end_matches('L')).filter(|it| !it.is_empty());
        let mut shape: Vec<usize> =
            lengths.map(str::parse).collect::<Result<_, _>>().map_err(|_| damaged())?;
        shape.retain(|&length| length != 1);
        if after("fortran_order").is_some_and(|rest| rest.starts_with("True")) {
            shape.reverse();
        }
        let item: usize = types.iter().map(|it| it.size).sum();
        let size = shape.iter().try_fold(item as u64, |size, &length| size.checked_mul(length as u64));
        size.filter(|&size| size <= end - first).ok_or_else(damaged)?;

        let spaced =
            |count: usize, gap: usize| (0..count).map(|k| (first + (k * gap) as u64, types[0])).collect();
        let (rows, columns, stride) = match shape[..] {
            _ if shape.contains(&0) => return Err(TableError::NoNumbers),
            [] | [_] => {
                let place =
                    |at: &mut u64, own: &Type| Some((std::mem::replace(at, *at + own.size as u64), *own));
                (shape.iter().product(), types.iter().scan(first, place).collect(), item)
            }
            [outer, inner] if names.is_empty() && outer >= inner => {
                (outer, spaced(inner, item), inner * item)
            }
            [outer, inner] if names.is_empty() => (inner, spaced(outer, inner * item), item),
            _ => return Err(refusal("has more than two axes; reshape it to samples by signals")),
        };
        Ok(Array { rows, names, columns, stride })
    }

    /// Adds some rows to `text`, from the `next` one on, and says whether more follow.
    pub fn print(
        &self,
        file: &mut dyn File,
        next: &mut usize,
        text: &mut String,
    ) -> Result<bool, TableError> {
        if *next == 0 && !self.names.is_empty() {
            *text += &format!("\"{}\"\n", self.names.join("\",\""));
        }
        let count = (CHUNK / 16 / self.columns.len()).clamp(1, self.rows - *next);
        // Columns that take turns share one block of the file. Otherwise each has its own.
        let is_interleaved =
            self.columns.iter().all(|(start, _)| start - self.columns[0].0 < self.stride as u64);
        let (mut bytes, block) = (Vec::new(), count * self.stride);
        for (start, _) in &self.columns[..if is_interleaved { 1 } else { self.columns.len() }] {
            file.seek(SeekFrom::Start(start + (*next * self.stride) as u64))?;
            bytes.resize(bytes.len() + block, 0);
            let at = bytes.len() - block;
            file.read_exact(&mut bytes[at..])?;
        }
        for row in 0..count {
            for (index, (start, own)) in self.columns.iter().enumerate() {
                let first = if is_interleaved { (start - self.columns[0].0) as usize } else { index * block };
                own.print(&bytes[first + row * self.stride..][..own.size], text);
                // A comma after the last number too keeps `1,25` from being read as one.
                text.push_str(", ");
            }
            text.push('\n');
        }
        *next += count;
        Ok(*next < self.rows)
    }
}

/// The names and types in a description such as `'<f8'` or `[('t', '<f8'), ('x', '<i2')]`.
fn fields(description: &str) -> Result<(Vec<String>, Vec<Type>), TableError> {
    let unfit = || refusal("does not hold plain real numbers; save it after `.astype(float)`");
    let quoted = |text: &'_ str| text.split('\'').skip(1).step_by(2).map(str::to_owned).collect::<Vec<_>>();
    let Some(list) = description.strip_prefix('[') else {
        return Ok((
            Vec::new(),
            vec![quoted(description).first().and_then(|it| Type::named(it)).ok_or_else(unfit)?],
        ));
    };
    let list = list.split_once(")]").filter(|(list, _)| !list.contains("', (")).ok_or_else(unfit)?.0;
    let field = |pair: &[String]| Some((pair[0].replace('"', ""), Type::named(pair.get(1)?)?));
    let fields: Option<(Vec<_>, Vec<_>)> = quoted(list).chunks(2).map(field).collect();
    fields.filter(|(names, _)| !names.is_empty()).ok_or_else(unfit)
}

impl Type {
    fn named(name: &str) -> Option<Type> {
        let (order, rest) = name.split_at_checked(1)?;
        let (kind, size) = (rest.chars().next()?, rest.get(1..)?.parse().ok()?);
        let is_known = matches!((kind, size), ('f', 4 | 8) | ('i' | 'u', 1 | 2 | 4 | 8) | ('b', 1));
        is_known.then_some(Type { kind, size, is_big_endian: order == ">" })
    }

    fn print(self, bytes: &[u8], text: &mut String) {
        let push = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
        let bits = if self.is_big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) };
        let spare = 64 - 8 * self.size;
        // Writing to a string cannot fail.
        let _ = match (self.kind, self.size) {
            ('f', 4) => write!(text, "{:?}", f32::from_bits(bits as u32)),
            ('f', _) => write!(text, "{:?}", f64::from_bits(bits)),
            ('i', _) => write!(text, "{}", (bits << spare) as i64 >> spare),
            _ => write!(text, "{bits}"),
        };
    }
}

fn refusal(problem: &str) -> TableError {
    TableError::File(format!("this NumPy array {problem}"))
}
