//! Named arrays of one shape, which CSV holds as columns and `.npz` as arrays.

use std::io::{self, Cursor, Seek, Write};

use num_complex::Complex64;

use super::csv::write_rows;
use super::npz::{self, Array};
use super::{CsvCell, distinct_names, write_csv};
use crate::solution::{Decay, Decays, Eigenvalue};

/// Named columns of numbers, ready to be written. What is missing is empty in CSV and NaN in `.npz`.
#[derive(Clone, Debug)]
pub struct Dataset {
    pub(crate) names: Vec<String>,
    pub(crate) columns: Vec<Vec<f64>>,
    /// The shape of every column as an array. The last index runs fastest.
    pub(crate) shape: Vec<usize>,
    /// The eigenvalue of the mode that the columns belong to.
    pub(crate) eigenvalue: Eigenvalue,
    /// That mode's number, for a grid, which says it.
    pub(crate) mode: Option<usize>,
}

/// Reads the `states` of a table. Where we wrote it, a state whose name is one of our `own` has another.
/// The states' own names serve only if the error `is_absence` of those, and no fault in their columns.
pub(crate) fn read_states<T, E>(
    states: &[&str],
    own: &[&str],
    mut read: impl FnMut(&[&str]) -> Result<T, E>,
    is_absence: impl Fn(&E) -> bool,
) -> Result<T, E> {
    let written = distinct_names(states, own);
    let written: Vec<&str> = written.iter().map(String::as_str).take(states.len()).collect();
    read(&written)
        .or_else(|error| if written != states && is_absence(&error) { read(states) } else { Err(error) })
}

impl Dataset {
    /// Columns under the user's names and then our own. Shorter ones end in missing values.
    pub(crate) fn new(
        given: &[&str],
        own: &[&str],
        mut columns: Vec<Vec<f64>>,
        eigenvalue: Eigenvalue,
    ) -> Self {
        let rows = columns.iter().map(Vec::len).max().unwrap_or(0);
        columns.iter_mut().for_each(|column| column.resize(rows, f64::NAN));
        Dataset { names: distinct_names(given, own), columns, shape: vec![rows], eigenvalue, mode: None }
    }

    /// Both decay curves of the mode with this eigenvalue, each with its fit inside the fitted window.
    pub fn of_decays(Decays { forward, backward }: &Decays, eigenvalue: Eigenvalue) -> Self {
        const PARTS: [&str; 5] = ["time", "re", "im", "fit_re", "fit_im"];
        let columns = |decay: &Decay| {
            let fit = decay.fit_at_times();
            let [re, im] = [0, 1].map(|part| decay.values.iter().map(|value| value[part]).collect());
            let [fit_re, fit_im] = [0, 1].map(|part| fit.iter().map(|value| value[part]).collect());
            [decay.times.clone(), re, im, fit_re, fit_im]
        };
        let names = ["forward", "backward"].map(|direction| PARTS.map(|part| format!("{direction}_{part}")));
        let names: Vec<&str> = names.as_flattened().iter().map(String::as_str).collect();
        Dataset::new(&[], &names, [columns(forward), columns(backward)].concat(), eigenvalue)
    }

    /// The names of the columns, which all differ.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Writes a header, and a row for each entry. A grid has the number of its `mode` in a last column.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let names: Vec<String> =
            self.names.iter().cloned().chain(self.mode.map(|_| self.spare_name("mode"))).collect();
        write_csv(out, &names, self.rows())
    }

    /// Writes the rows alone, to follow those of another table with the same columns.
    pub fn write_rows(&self, out: &mut dyn Write) -> io::Result<()> {
        write_rows(out, self.rows())
    }

    fn rows(&self) -> impl Iterator<Item = impl Iterator<Item = CsvCell<'_>>> {
        let row = |index: usize| {
            self.columns
                .iter()
                .map(move |column| CsvCell::from(column[index]))
                .chain(self.mode.map(CsvCell::from))
        };
        (0..self.shape.iter().product()).map(row)
    }

    fn spare_name(&self, name: &str) -> String {
        distinct_names(&[name], &self.names.iter().map(String::as_str).collect::<Vec<_>>()).swap_remove(0)
    }

    /// The bytes of a CSV file.
    pub fn to_csv(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.write_csv(&mut bytes).map(|()| bytes)
    }

    /// The bytes of a NumPy archive: an array for each column, the complex number `eigenvalue`, and a grid's `mode`.
    pub fn to_npz(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.write_npz(&mut Cursor::new(&mut bytes)).map(|()| bytes)
    }

    /// Writes that archive.
    pub fn write_npz(&self, out: &mut (impl Write + Seek)) -> io::Result<()> {
        let columns = self.columns.iter().map(|values| Array::Real { shape: &self.shape, values });
        let eigenvalue = Array::Complex(Complex64::new(self.eigenvalue.re, self.eigenvalue.im));
        let mode = self.mode.map(|mode| (self.spare_name("mode"), Array::Count(mode)));
        let arrays =
            self.names.iter().cloned().zip(columns).chain([(self.spare_name("eigenvalue"), eigenvalue)]);
        npz::archive(out, arrays.chain(mode))
    }
}
