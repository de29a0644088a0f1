//! Points from tables, as `eigendrift eval` reads them.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Source, TableError, read_points};

fn read(text: &str, names: &[&str]) -> Result<Vec<Vec<f64>>, TableError> {
    let columns = read_points(&mut Source::open(std::io::Cursor::new(text), None, 0)?, names, false, None)?;
    Ok((0..columns[0].len()).map(|row| columns.iter().map(|column| column[row]).collect()).collect())
}

#[test]
fn every_spelling_of_a_table_gives_the_same_points() {
    for text in [
        "x,y\n1.5,-2\n0.25,3",
        "note,y,x\r\n\"a, \"\"b\"\"\nc\",-2,1.5\r\n#2,3,0.25\r\n",
        "x;y\r1,5;−2\r0,25;3\r",
        "x,y\n\"1,5\",-2\n\"0,25\",3",
        "X\tY\t\n+1.5\t-2e0\t\n2.5E-1\t3\t\n",
        "sep=;\nPoints in x and y;\n\nx;y\n;\n1.5;-2\n\n.25;3\n;\n",
        "x,y\n-,-\n1.5,-2\n0.25,3",
        "x,y\nmV,nA\n1.5,-2\n0.25,3",
        "x;y\n[cm];[cm/s]\n1.500;-2\n0.250;3",
        "y (cm/s),x (cm)\n-2,1.5\n3,0.25",
        "States,x,y\nx,y\n1.5,-2\n0.25,3",
        "\"x\", \"y\"\n 1.5 ,\u{a0}-2\n# a remark\n0.25, 3,,",
        "# x y\n  1.5   -2\n  0.25   3\n",
        "# x,y\n1.5,-2\n0.25,3",
        "x|y|note\n1.5|-2\n0.25|3|5\" tall",
    ] {
        let points = read(text, &["x", "y"]).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(points, [[1.5, -2.0], [0.25, 3.0]], "{text}");
    }
    assert_eq!(read("x\n1,5\n1,250", &["x"]).unwrap(), [[1.5], [1.25]]);
    assert_eq!(read("v,V\n1,2", &["V", "v"]).unwrap(), [[2.0, 1.0]]);
}

#[test]
fn what_is_wrong_or_ambiguous_is_refused() {
    for (text, words) in [
        ("", "no row names `x`, `y`"),
        ("x,z\n1,2", "no row names `y`"),
        ("x,y\n", "no points"),
        ("PK\u{3}\u{4}\0", "save it as CSV"),
        ("x,y,x\n1,2,3", "line 1: more than one column"),
        ("x,y\r\n1,2\r\n\r\n\r\n3,abc", "line 5: `abc` in column `y`"),
        ("x,y\n1,2\n#N/A,#N/A", "line 3: `#N/A`"),
        ("x,y\n1,NaN", "finite"),
        ("x,y\n1,2\n3", "line 3: the cell in column `y` is empty"),
        ("x,y\n1,5,2,5", "4 cells, but the header has 2"),
        ("t x y\n1 2", "2 cells, but the header has 3"),
        ("x;y\n1,250;2", "thousands"),
        ("x;y\n1,5;2\n1.250;3", "one decimal mark"),
        ("x,y,note\n1,2,\"open\n3,4,b\n", "line 2: a quotation mark"),
        ("x,y\n1,0\n# sizes,\"big\n2,0\n3,0\n", "line 3: a quotation mark"),
        ("x,y\n1,2\nx,y\n3,4", "line 3"),
        ("name,x,y\na,1,2\nb,3,4\nTotal,4,6", "line 4: the row `Total`"),
        ("x,y\n?,1\n1,2\nx,y\n3,4", "line 2"),
    ] {
        let error = read(text, &["x", "y"]).expect_err(text).to_string();
        assert!(error.contains(words), "{text}: {error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_whole_points_or_an_error(text in "\u{feff}?(x[,; ]y\n)?[xy1.,;\"# \t\r\n−é]{0,12}") {
        if let Ok(points) = read(&text, &["x", "y"]) {
            prop_assert!(points.iter().all(|point| point.len() == 2 && point.iter().all(|x| x.is_finite())));
        }
    }
}
