//! NumPy's `.npz`: a zip archive of `.npy` files, here in version 1.0 of that format.

use std::io::{self, Seek, Write};

use num_complex::Complex64;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
/// The numbers start at a multiple of this many bytes.
const ALIGNMENT: usize = 64;

pub(super) enum Array<'a> {
    Real { shape: &'a [usize], values: &'a [f64] },
    Complex(Complex64),
    Count(usize),
}

pub(super) fn archive<'a>(
    out: impl Write + Seek,
    arrays: impl Iterator<Item = (String, Array<'a>)>,
) -> io::Result<()> {
    let mut zip = ZipWriter::new(out);
    for (name, array) in arrays {
        // Another library's features must not change the method.
        zip.start_file(
            format!("{name}.npy"),
            SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
        )?;
        zip.write_all(&match array {
            Array::Real { shape, values } => {
                npy("<f8", shape, values.iter().map(|value| value.to_le_bytes()))
            }
            Array::Complex(value) => npy("<c16", &[], [value.re, value.im].map(f64::to_le_bytes)),
            Array::Count(count) => npy("<i8", &[], [(count as i64).to_le_bytes()]),
        })?;
    }
    Ok(zip.finish().map(drop)?)
}

fn npy(kind: &str, shape: &[usize], values: impl IntoIterator<Item = [u8; 8]>) -> Vec<u8> {
    let shape: String = shape.iter().map(|length| format!("{length},")).collect();
    let header = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': ({shape}), }}");
    let before = MAGIC.len() + size_of::<u16>();
    let length = (before + header.len() + 1).next_multiple_of(ALIGNMENT) - before;
    let header = format!("{header:width$}\n", width = length - 1);
    let mut bytes = [MAGIC, &(length as u16).to_le_bytes(), header.as_bytes()].concat();
    bytes.extend(values.into_iter().flatten());
    bytes
}
