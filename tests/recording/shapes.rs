//! Tables that do not have one row for each sample, or have odd clocks.

use std::io::Cursor;

use eigendrift::{ReadOptions, Recording};

use super::{ROWS, assert_whole, lengths, read, signal, table};

fn codes(recording: &Recording) -> Vec<&str> {
    recording.warnings.iter().map(|warning| warning.code.as_str()).collect()
}

/// `head`, then a cell for each of `count` numbers.
fn line(head: &str, count: usize, cell: impl Fn(usize) -> String) -> String {
    (0..count).fold(head.to_owned(), |line, index| format!("{line},{}", cell(index))) + "\n"
}

#[test]
fn time_may_run_along_the_header() {
    type Name = fn(usize) -> String;
    let names: [(Name, f64); 7] = [
        (|at| (2 * at).to_string(), 2.0),
        (|at| format!("ZT{:02}", 4 * at), 4.0),
        (|at| format!("CT{}", 4 * at % 24), 4.0),
        (|at| format!("X{at}"), 1.0),
        (|at| format!("WT_{}min", 15 * at), 15.0),
        (|at| format!("{}-{:02}-01", 2000 + at / 12, at % 12 + 1), 1.0 / 12.0),
        (|at| format!("{}:{:02}:00", at / 2, at % 2 * 30), 1800.0),
    ];
    for (name, step) in names {
        let row = |gene: &str, sign: f64| line(gene, ROWS, |at| (sign * signal(at)).to_string());
        // A row may be called anything.
        let recording = read(&(line("gene", ROWS, name) + &row("Per2", 1.0) + &row("time", -1.0)));
        assert_eq!(
            (&recording.names, lengths(&recording)),
            (&vec!["Per2".into(), "time".into()], vec![ROWS]),
            "{}",
            name(1)
        );
        assert!((recording.step / step - 1.0).abs() < 1e-6, "{}: {}", name(1), recording.step);
        assert_eq!(recording.segments[0].values[2..4], [signal(1), -signal(1)]);
        assert_eq!(codes(&recording)[0], "reshaped");
    }
    assert_whole(&line("", ROWS, |at| signal(at).to_string())[1..], 1.0);
}

#[test]
fn numbered_channels_and_wavelengths_are_not_times() {
    type Name = fn(usize) -> String;
    let cases: [(&str, Name); 4] = [
        ("t", |at| (400 + 10 * at).to_string()),
        ("n", |at| format!("cell{at}")),
        ("", |at| at.to_string()),
        ("n", |at| format!("x{}", at + 1)),
    ];
    for (corner, name) in cases {
        let rows = (0..ROWS).map(|row| line(&row.to_string(), 12, |at| signal(row + 7 * at).to_string()));
        let recording = read(&(line(corner, 12, name) + &rows.collect::<String>()));
        assert_eq!((recording.names.len(), lengths(&recording)), (12, vec![ROWS]), "{}", name(1));
    }
}

#[test]
fn a_year_is_read_by_months_and_a_day_by_hours() {
    let months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec";
    let years = |end: &str| -> String {
        let year =
            |year: usize| line(&(1950 + year).to_string(), 12, |month| signal(12 * year + month).to_string());
        (0..ROWS / 12).map(year).collect::<String>().replace('\n', end)
    };
    let named = format!("Year,{months}\n{}", years("\n"));
    for text in [
        named.clone(),
        named.replace("Mar", "Mär").replace("May", "Mai").replace("Oct", "Okt").replace("Dec", "Dez"),
        format!("YR,{},Annual\n{}", months.to_uppercase(), years(",7\n")),
        line("year", 12, |month| (month + 1).to_string()) + &years("\n"),
        format!(" 1950 1959\n{} -99.99\n An index, from its makers\n", years("\n").replace(',', "  ")),
    ] {
        assert_whole(&text, 1.0 / 12.0);
        assert_eq!(read(&text).segments[0].times[12], 1951.0);
    }
    let mut options = ReadOptions::default();
    options.columns = vec!["Feb".into()];
    assert_eq!(Recording::read(&named, &options).unwrap().0.segments[0].values[..2], [signal(1), signal(13)]);

    let day =
        |day: usize| line(&format!("2024-03-{}", 14 + day), 24, |hour| signal(24 * day + hour).to_string());
    assert_whole(
        &(line("date", 24, |hour| format!("H{hour:02}")) + &(0..ROWS / 24).map(day).collect::<String>()),
        1.0,
    );
}

#[test]
fn odd_clocks_give_their_step() {
    let clock = |row: usize| (8 + row / 6) % 24 * 100 + row % 6 * 10;
    assert_whole(&table("time,x\n", |row, _, x| format!("{},{x}", clock(row))), 1.0 / 6.0);
    assert_whole(
        &table("day,time,x\n", |row, _, x| format!("{},{},{x}", 120 + (48 + row) / 144, clock(row))),
        1.0 / 6.0,
    );
    assert_whole(&table("time,x\n", |row, _, x| format!("{},{x}", 50 * row)), 50.0);
    assert_whole(
        &table("", |row, _, x| format!("{},2001,2,{},{},{x}", 3600 * row, 1 + row / 24, row % 24)),
        1.0,
    );
    assert_whole(&table("t,x\n", |_, t, x| format!("{},{x}", t.floor())), 0.25);
    assert_whole(&table("t,x\n", |row, _, x| format!("{:.3},{x}", (row as f64 * 0.64).floor() / 64.0)), 0.01);
    assert_whole(&table("datetime,hr\n", |row, _, x| format!("2016-11-24 13:58:{:02},{x}", row / 4)), 0.25);
    assert_whole(&table("", |row, _, x| format!("{},2,2001,{},{x}", 1 + row / 24, row % 24)), 1.0);
    assert_whole(
        &table("date,hhmm,x\n", |row, _, x| format!("{},{:02}00,{x}", 20_240_101 + row / 24, row % 24)),
        1.0,
    );
    let spaced = |x: f64| super::grouped(x).replace(',', "\u{a0}").replace('.', ",") + "0";
    assert_whole(&table("n;x\n", |row, _, x| format!("{row};{}", spaced(x))), 1.0);
}

#[test]
fn rows_that_share_a_time_are_replicates_or_take_turns() {
    let replicates = read(&table("t,x\n", |row, _, _| {
        format!("{},{}", row / 3 * 4, signal(row / 3) + [9.0, -4.0, -5.0][row % 3])
    }));
    assert_eq!(
        (replicates.step, lengths(&replicates), codes(&replicates)),
        (4.0, vec![ROWS / 3], vec!["replicates"])
    );
    assert!((replicates.segments[0].values[5] - signal(5)).abs() < 1e-9);

    let mut options = ReadOptions::default();
    for (head, prefix, step) in
        [("t,cell,x\n", "c", None), ("t,cell,x\n", "", Some(0.25)), ("t,which,x\n", "", None)]
    {
        options.step = step;
        let text = table(head, |row, _, x| format!("{},{prefix}{},{x}", (row / 3) as f64 / 4.0, row % 3));
        let (recording, _) = Recording::read(&text, &options).unwrap();
        assert_eq!((recording.step, lengths(&recording)), (0.25, vec![ROWS / 3; 3]), "{head}");
        let second = &recording.segments[1];
        assert_eq!(
            (second.trial.clone().unwrap(), &second.values[..2]),
            (format!("{prefix}1"), &[signal(1), signal(4)][..])
        );
        let (each, _) = Recording::read_each(Cursor::new(&text), &options).unwrap();
        assert_eq!((each.len(), &each[2].names[0]), (3, &format!("{prefix}2")));
    }
}

#[test]
fn an_instruments_words_and_marks_are_no_samples() {
    let bare = |head| table(head, |_, _, x| x.to_string());
    assert_whole(&bare("unit_7\n05-Mar-2001\n09:30\n4\n00\nAB123\nX\n"), 1.0);
    assert_whole(&bare("x\n").replace(&format!("{}\n", signal(70)), &format!("{} M\n", signal(70))), 1.0);
    let head = "Rate:,4\nMode:,Sum\nBins:,0\n\n";
    assert_whole(&table(head, |_, t, x| format!("2024-01-01 00:00:{t:05.2},{x}")), 0.25);
    let mut options = ReadOptions::default();
    options.skip = Some(3);
    assert_eq!(Recording::read(&bare("7\n\"8\n9\n"), &options).unwrap().0.segments[0].values[0], signal(0));
    let error =
        Recording::read(&(bare("7\n8\n9\n").replace(&format!("\n{}", signal(46)), "\n-1x")), &options)
            .unwrap_err();
    assert!(error.to_string().starts_with("line 50:"), "{error}");
}

#[test]
fn any_counter_shows_a_gap_and_its_length() {
    let frame = |row: usize| row + 7 * (row / 70);
    let counted = read(&table("row,frame,x\n", |row, _, x| format!("{},{},{x}", row + 1, frame(row))));
    assert_eq!(
        (lengths(&counted), codes(&counted), counted.segments[1].times[0]),
        (vec![70, 50], vec!["gaps"], 77.0)
    );
    assert_eq!(
        lengths(&read(&table("t,frame,x\n", |row, t, x| format!("{t},{},{x}", frame(row))))),
        [70, 50]
    );
}

#[test]
fn a_sensor_that_sticks_is_left_out_and_an_animal_that_sleeps_is_not() {
    let stuck =
        read(&table("t,x\n", |row, t, x| format!("{t},{}", if (40..60).contains(&row) { 0.0 } else { x })));
    assert_eq!((lengths(&stuck), codes(&stuck)[0]), (vec![40, 60], "dropout"));
    let sleeps =
        read(&table("t,x\n", |row, t, x| format!("{t},{}", if row % 40 < 15 { 0.0 } else { x.abs() })));
    assert_eq!(lengths(&sleeps), [ROWS]);
}
