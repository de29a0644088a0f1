//! Reading recordings from tables as people save them.

mod files;
mod shapes;

use eigendrift::{ColumnRole, DateOrder, DecimalMark, ReadOptions, Recording};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const ROWS: usize = 120;

/// A signal with two decimals, and values on both sides of zero and of a thousand.
fn signal(row: usize) -> f64 {
    (150_000.0 * (0.9 * row as f64 + 0.3).sin()).round() / 100.0
}

fn table(head: &str, line: impl Fn(usize, f64, f64) -> String) -> String {
    (0..ROWS).fold(head.to_owned(), |text, row| text + &line(row, row as f64 / 4.0, signal(row)) + "\n")
}

fn read(text: &str) -> Recording {
    Recording::read(text, &ReadOptions::default()).unwrap_or_else(|error| panic!("{text:.200}: {error}")).0
}

fn lengths(recording: &Recording) -> Vec<usize> {
    recording.segments.iter().map(|segment| segment.times.len()).collect()
}

fn assert_whole(text: &str, step: f64) {
    let recording = read(text);
    assert_eq!(lengths(&recording), [ROWS], "{text:.200}");
    assert_eq!(recording.segments[0].values, (0..ROWS).map(signal).collect::<Vec<_>>(), "{text:.200}");
    assert!((recording.step / step - 1.0).abs() < 2e-3, "{text:.200}: step {}", recording.step);
}

fn grouped(value: f64) -> String {
    let mut text = format!("{value:.2}");
    if value.abs() >= 1000.0 {
        text.insert(text.len() - 6, ',');
    }
    text
}

#[test]
fn every_spelling_of_a_table_gives_the_same_recording() {
    let clean = |head| table(head, |_, t, x| format!("{t},{x}"));
    for text in [
        clean("t,x\n"),
        clean(""),
        clean("\u{feff}sep=,\nMouse 3, left side\nRate,4\n2024-01-05\n\nTime,V\ns,mV\n"),
        clean("# made by a script\n# t,x\n") + "\nTotal,17\nn,120\nExported on Monday, by hand, twice\n",
        clean("t,x\n").replace('\n', "\r"),
        clean("t,x\n").replace('\n', ",\r\r\n"),
        clean("t,x\n").replace("\n5,", "\n,\n\n% a remark\n5,"),
        clean("t,x\n").replace(',', ";").replace('.', ",").replace('-', "−"),
        clean("t,x\n").replace(',', "\t").replace('.', ","),
        table("t x\n", |_, t, x| if x < 0.0 { format!("{t} ({})", -x) } else { format!("{t} {x}") }),
        clean("").replace("\n5,", ",a remark\n5,"),
        clean("time (s),x\n").replace(',', "   "),
        table("t,x\n", |_, t, x| format!("{t},\"{}\"", grouped(x))),
        table("t;x\n", |_, t, x| {
            format!("{t};{}", grouped(x)).replace(',', "_").replace('.', ",").replace('_', ".")
        }),
        table("\"t\" \"x\"\n", |row, t, x| format!("\"{}\" {t} {x}", row + 1)),
        table(",x,when\n", |row, t, x| format!("{row},{x},{t}")),
        table(",0,1\n", |row, t, x| format!("{row},{t},{x}")),
        table("note,t,x,gain\n", |row, t, x| format!("\"a, {}\",{t},{x},2", row % 3)),
        table("stamp,x\n", |_, t, x| format!("{},{x}", 1.7e9 + t)),
        table("x,at\n", |_, t, x| format!("{x},2024-02-29T23:59:{t:05.2}+01:00")),
        table("at,x\n", |_, t, x| {
            if t < 10.0 { format!("23:59:{},{x}", t + 50.0) } else { format!("0:00:{},{x}", t - 10.0) }
        }),
        (0..ROWS)
            .rev()
            .fold("t,x\n".to_owned(), |text, row| text + &format!("{},{}\n", row as f64 / 4.0, signal(row))),
    ] {
        assert_whole(&text, 0.25);
    }
    assert_whole(&table("timestamp,x\n", |_, t, x| format!("{},{x}", 1_701_011_200.0 + t / 2.0)), 0.125);
    assert_whole(&table("t,x\n", |row, _, x| format!("{:.2},{x}", row as f64 / 30.0)), 1.0 / 30.0);
    assert_whole(&table("t,x\n", |row, _, x| format!("{:.1},{x}", row as f64 / 12.0)), 1.0 / 12.0);
}

#[test]
fn without_times_the_samples_are_counted() {
    for text in [
        table("", |_, _, x| x.to_string()),
        table("", |_, _, x| format!("{x:.2}").replace('.', ",")),
        table("x\n", |_, _, x| format!("{x}\n").replace('.', ",")),
        table("n,x\n", |row, _, x| format!("{},{x}", row + 1)),
    ] {
        assert_whole(&text, 1.0);
        let (_, taken) = Recording::read(&text, &ReadOptions::default()).unwrap();
        assert!(taken.to_string().contains("counted in samples"), "{taken}");
    }
}

#[test]
fn the_calendar_is_evenly_sampled() {
    let monthly = |head, write: fn(usize, usize) -> String| {
        table(head, |row, _, x| format!("{},{x}", write(1990 + row / 12, row % 12 + 1)))
    };
    for text in [
        monthly("date,x\n", |year, month| format!("{year}-{month:02}")),
        monthly("date,x\n", |year, month| format!("01/{month:02}/{year}")),
        monthly("date,x\n", |year, month| format!("{month}/1/{year}")),
        monthly("date,x\n", |year, month| format!("{year}{month:02}15")),
        monthly("year,month,x\n", |year, month| format!("{year},{month}")),
    ] {
        assert_whole(&text, 1.0 / 12.0);
    }
    assert_whole(&table("", |row, _, x| format!("31-Dec-{},{x}", 1800 + row)), 1.0);
    assert_whole(&table("", |row, _, x| format!("3/{}/2024 {}:00 {x}", 1 + row / 24, row % 24)), 1.0);
    let daily = table("date,x\n", |row, _, x| {
        let date = chrono::NaiveDate::from_yo_opt(2024, row as u32 + 1).unwrap();
        format!("{},{x}", &date.to_string()[2..])
    });
    assert_whole(&daily, 1.0);
    assert_eq!(Recording::read(&daily, &ReadOptions::default()).unwrap().1.time_unit.unwrap(), "days");
    let text = table("rownames,time,value\n", |row, _, x| format!("{},{},{x}", row + 1, 1821 + row));
    let (_, taken) = Recording::read(&text, &ReadOptions::default()).unwrap();
    assert_eq!(taken.roles, [ColumnRole::Counter, ColumnRole::Time, ColumnRole::Signal]);
}

#[test]
fn time_may_be_spread_over_columns_or_run_together() {
    type Stamp = fn(usize) -> String;
    let cases: [(&str, Stamp, f64, &str); 10] = [
        ("YR,MON", |row| format!("{},{}", 1930 + row / 12, row % 12 + 1), 1.0 / 12.0, "years"),
        ("date", |row| format!("01/{:02}/{}", row % 12 + 1, 64 + row / 12), 1.0 / 12.0, "years"),
        ("min,sec", |row| format!("{},{}", row / 60, row % 60), 1.0, "seconds"),
        (
            "hour,minute,second",
            |row| format!("{},{},{}", (23 + row / 60) % 24, [59, 0][row / 60], row % 60),
            1.0,
            "seconds",
        ),
        ("day,hour", |row| format!("{},{}", row / 24, row % 24), 1.0, "hours"),
        ("date,hour", |row| format!("2023-01-0{},{:02}", 1 + row / 24, row % 24), 1.0, "hours"),
        (
            "date,hr,min",
            |row| format!("2023-01-0{},{},{}", 1 + row / 48, row / 2 % 24, row % 2 * 30),
            1800.0,
            "seconds",
        ),
        ("date,time", |row| format!("2023-01-0{},{:02}00", 1 + row / 24, row % 24), 1.0, "hours"),
        ("MESS_DATUM", |row| format!("2023010{}{:02}", 1 + row / 24, row % 24), 1.0, "hours"),
        ("date", |row| format!("20230101{:02}{:02}", row / 60, row % 60), 60.0, "seconds"),
    ];
    for (head, stamp, step, unit) in cases {
        let text = table(&format!("{head},x\n"), |row, _, x| format!("{},{x}", stamp(row)));
        assert_whole(&text, step);
        let (recording, taken) = Recording::read(&text, &ReadOptions::default()).unwrap();
        assert_eq!(taken.time_unit.unwrap(), unit, "{head}");
        assert!(unit != "years" || recording.segments[0].times[0] < 1965.0, "{head}");
    }
    let weather =
        table("year,month,min,max\n", |row, _, x| format!("{},{},{x},{}", 1990 + row / 12, row % 12 + 1, -x));
    assert_eq!(read(&weather).names, ["min", "max"]);
}

#[test]
fn trials_side_by_side_are_pooled_and_a_marker_is_no_signal() {
    let wide = read(&table("t,Trial 1,Trial 2\n", |row, t, x| {
        format!("{t},{x},{}", if row < 70 { (-x).to_string() } else { String::new() })
    }));
    assert_eq!((wide.names.len(), lengths(&wide)), (1, vec![ROWS, 70]));
    assert_eq!(wide.segments[1].values[0], -signal(0));
    assert_whole(&table("t,x,light\n", |row, t, x| format!("{t},{x},{}", u8::from(row % 20 < 2))), 0.25);
    assert_eq!(
        lengths(&read(&table("t,light\n", |row, t, _| format!("{t},{}", u8::from(row % 20 > 2))))),
        [ROWS]
    );
}

#[test]
fn nothing_is_bridged() {
    let with = |head, odd: &str| {
        table(head, |row, t, x| if row == 50 { odd.to_owned() } else { format!("{t},{x}") })
    };
    let bare = |odd: &str| table("x\n", |row, _, x| if row == 50 { odd.to_owned() } else { x.to_string() });
    for (text, code, expected) in [
        (with("t,x\n", "12.5,"), "missing-values", [50, 69]),
        (with("t,x\n", "12.5,#N/A"), "missing-values", [50, 69]),
        (with("t,x\n", "12.5,-9999"), "sentinel", [50, 69]),
        (with("t,x\n", ""), "gaps", [50, 69]),
        (
            table("x\n", |row, _, x| if row == 50 { 0.0 } else { x + 9000.0 }.to_string()),
            "sentinel",
            [50, 69],
        ),
        (bare("NaN"), "missing-values", [50, 69]),
        (bare(""), "empty-rows", [50, 69]),
        (bare("x"), "trials", [50, 69]),
        (table("", |row, _, x| format!("{},{x}", (row % 60) as f64 / 4.0)), "trials", [60, 60]),
        (table("trial,x\n", |row, _, x| format!("{},{x}", row / 70)), "trials", [70, 50]),
        (table("n,x\n", |row, _, x| format!("{},{x}", row + row / 70)), "gaps", [70, 50]),
    ] {
        let recording = read(&text);
        assert_eq!((lengths(&recording), recording.names.len()), (expected.to_vec(), 1), "{text:.100}");
        assert_eq!(recording.warnings[0].code, code, "{text:.100}");
    }
}

#[test]
fn a_given_step_bridges_nothing_either() {
    let mut options = ReadOptions::default();
    options.step = Some(0.1);
    let rows =
        |second: fn(usize) -> usize| (0..ROWS).map(move |row| format!("{},{}\n", second(row), signal(row)));
    let paused = rows(|row| row / 10 + 600 * (row / 70));
    for (lines, expected) in [
        (paused.clone().collect::<String>(), vec![70, 50]),
        (paused.rev().collect(), vec![70, 50]),
        (rows(|row| row % 70 / 10).collect(), vec![70, 50]),
        (rows(|row| row / 10).collect(), vec![ROWS]),
    ] {
        let (recording, _) = Recording::read(&format!("time,x\n{lines}"), &options).unwrap();
        assert_eq!((lengths(&recording), recording.segments[0].values[0]), (expected, signal(0)), "{lines}");
    }
}

#[test]
fn a_header_is_not_a_row_of_units_and_a_stopwatch_is_questioned() {
    for head in ["# A neuron, I=10\nms,h\n", "Tide gauge,Brest\nt,h\n"] {
        assert_eq!(read(&table(head, |_, t, x| format!("{t},{x}"))).names, ["h"]);
    }
    let clocked =
        |end: &str| read(&table("t,x\n", |row, _, x| format!("{:02}:{:02}{end},{x}", row / 60, row % 60)));
    assert_eq!((clocked("").step, clocked("").warnings[0].code.as_str()), (60.0, "hours-and-minutes"));
    assert!(clocked(":00").warnings.is_empty() && clocked(".0").warnings.is_empty());
}

#[test]
fn a_recording_that_was_changed_is_checked_again() {
    let mut recording = read(&table("t,x\n", |_, t, x| format!("{t},{x}")));
    recording.names.push("y".into());
    let error =
        eigendrift::series(&recording, &Default::default(), &mut drop, &Default::default()).unwrap_err();
    assert!(error.is_bad_input() && error.to_string().contains("one finite value of each signal"), "{error}");
}

#[test]
fn what_is_wrong_or_ambiguous_names_its_remedy() {
    let thousands = table("t;x\n", |row, _, _| format!("{row};{},250", 1 + row * row % 7));
    let year = (1..=12).fold(String::new(), |text, n| text + &format!("01/{n:02}/2024,{}\n", signal(n)));
    for (text, words) in [
        ("", "no column of numbers"),
        ("PK\u{3}\u{4}\0", "save it as CSV"),
        (&thousands, "[Decimal]"),
        (&year, "[Dates]"),
        (
            &table("t,x\n", |row, _, x| format!("00:{:02}:{:02},{x}", row / 100, row % 100)),
            "line 63: `00:00:61`",
        ),
        (&(1..=28).map(|day| format!("24-01-{day:02},{}\n", signal(day))).collect::<String>(), "[Dates]"),
        (
            &table("t;x\n", |row, t, x| {
                format!("{t:.2};{x}").replace('.', if row < 110 { "." } else { "," })
            }),
            "line 112",
        ),
        (&(table("t,x\n", |_, t, x| format!("{t},{x}")) + &"?!,1\n".repeat(51)), "line 122"),
        (&table("t,x\n", |row, _, x| format!("{:.2},{x}", row as f64 * 0.011)), "Time, Step"),
        (
            &format!("day,x\n2023-12-31,about 4\n{}", year.replace("01/", "2024-01-").replace("/2024", "")),
            "line 2",
        ),
        (&table("", |row, _, _| format!("{},{}", row * row % 7, 1 + row % 5)), "one number or two"),
        (
            &table("t,x\n", |_, t, x| format!("{t:.2},{x:.2}").replace('.', ",")),
            "write decimals with a point",
        ),
        (&table("t,x\n", |_, t, x| format!("{t},{x}{}", if t == 2.0 { "x" } else { "" })), "line 10"),
        (&table("t,x\n", |_, t, x| format!("{},{x}", t * t)), "uneven"),
        (
            &table("t,x\n", |row, _, _| {
                format!("{},{}", (row as f64).sqrt().floor(), (0.05 * row as f64).sin())
            }),
            "Time, Step",
        ),
        (&table("n,t\n", |row, t, _| format!("{row},{t}")), "[Columns]"),
    ] {
        let error = Recording::read(text, &ReadOptions::default()).expect_err(text);
        let error = format!("{error} {:?}", error.remedies());
        assert!(error.contains(words), "{text:.100}: {error}");
    }
    let mut options = ReadOptions::default();
    (options.decimal, options.dates) = (Some(DecimalMark::Comma), Some(DateOrder::Mdy));
    assert_eq!(Recording::read(&thousands, &options).unwrap().0.segments[0].values[0], 1.25);
    options.decimal = None;
    assert_eq!(Recording::read(&year, &options).unwrap().1.time_unit.unwrap(), "days");
}

#[test]
fn columns_are_chosen_by_name_or_number() {
    let text = table("t,V (mV),w\n", |_, t, x| format!("{t},{x},{}", -x));
    let mut options = ReadOptions::default();
    (options.columns, options.step) = (vec!["3".into(), "v".into()], Some(2.0));
    let (recording, _) = Recording::read(&text, &options).unwrap();
    assert_eq!((recording.names, recording.step), (vec!["w".to_owned(), "V (mV)".to_owned()], 2.0));
    options.columns = vec!["z".into()];
    assert!(Recording::read(&text, &options).unwrap_err().to_string().contains("`t`, `V (mV)`, `w`"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_gives_a_sound_recording_or_an_error(
        text in "(t[,; ]x\n)?(([0-9]{1,2}|1e308|2024-01-0[1-9]|1:0[0-9]|NA|Total|[x.\"#−é(])[,;. \t\n\n\r]){0,30}",
    ) {
        if let Ok((Recording { names, step, segments, .. }, _)) = Recording::read(&text, &ReadOptions::default()) {
            prop_assert!(Recording::new(names, step, segments).is_ok());
        }
    }

    #[test]
    fn written_values_come_back(
        values in prop::collection::vec(-1e6..1e6_f64, 30..60),
        step in 1e-3..1e3_f64,
        (delimiter, decimal) in prop::sample::select(vec![(",", "."), (";", ","), ("\t", ","), (" ", "."), (" ", ",")]),
        head in prop::sample::select(vec!["", "time|x\n", "A title\n\ntime|x\n"]),
        ending in prop::sample::select(vec!["\n", "\r\n", "\r"]),
    ) {
        let rows = values.iter().enumerate().map(|(row, x)| format!("{:e}|{x}\n", row as f64 * step));
        let text = head.to_owned() + &rows.collect::<String>();
        let recording = read(&text.replace('.', decimal).replace('|', delimiter).replace('\n', ending));
        prop_assert_eq!(&recording.segments[0].values, &values);
        prop_assert!((recording.step / step - 1.0).abs() < 1e-8);
    }
}

#[test]
fn missing_samples_at_the_start_keep_their_time() {
    for (head, missing) in [("", "nan"), ("x\n", "NA"), ("x\n", "#N/A"), ("x,y\n", "NaN,NaN")] {
        let sample = |x: f64| if missing.contains(',') { format!("{x},{}", x.abs()) } else { x.to_string() };
        let recording = read(&table(head, |row, _, x| if row < 3 { missing.into() } else { sample(x) }));
        assert_eq!(
            (recording.segments[0].times[0], recording.segments[0].values[0]),
            (3.0, signal(3)),
            "{missing}"
        );
        assert_eq!(recording.warnings[0].code, "missing-values");
    }
    assert_eq!(read(&table("Na\n", |_, _, x| x.to_string())).segments[0].times[0], 0.0);
}

#[test]
fn a_missing_sample_with_a_label_is_no_header() {
    for (head, missing) in [
        ("x,remark\n", "NaN,fine"),
        ("x,remark\n", ",fine"),
        ("x,remark\n", "NA,warming up"),
        ("x,remark\nmV,\n", "NA,warming up"),
        ("", "NaN,fine"),
    ] {
        for absent in [&[0, 1, 2][..], &[0, 2, 3], &[0, 7]] {
            let line = |row, _, x| if absent.contains(&row) { missing.into() } else { format!("{x},fine") };
            let (recording, case) = (read(&table(head, line)), format!("{head}{missing} at {absent:?}"));
            let first = (0..).find(|row| !absent.contains(row)).unwrap();
            let segment = &recording.segments[0];
            assert_eq!((segment.times[0], segment.values[0]), (first as f64, signal(first)), "{case}");
            let last = recording.segments.last().unwrap();
            assert_eq!(last.values[0], signal(last.times[0] as usize), "{case}");
            assert!(recording.warnings.iter().any(|it| it.code == "missing-values"), "{case}");
            assert!(recording.names[0].starts_with(if head.is_empty() { "column" } else { "x" }), "{case}");
        }
    }
    // Noradrenaline.
    let recording = read(&table("NA,remark\n", |_, _, x| format!("{x},fine")));
    assert_eq!((recording.names[0].as_str(), recording.segments[0].times[0]), ("NA", 0.0));
}
