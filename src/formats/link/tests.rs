use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::solution::Effort;

fn example() -> Link {
    let mut settings: Settings = serde_json::from_value(frozen_settings()).unwrap();
    (settings.seed, settings.effort, settings.set) = (7, Effort::Quick, [("k".to_owned(), 0.3)].into());
    Link {
        model: "k = 1\ndθ = -k*θ dt + dW".to_owned(),
        settings,
        view: Map::from_iter([("part".to_owned(), json!("real"))]),
        recorded: Some(Recorded { re: -0.3, im: 0.0, error: 0.001, digest: "abc".to_owned() }),
    }
}

/// The fragment was made with Python's zlib and hashlib. It must open for ever.
#[test]
fn a_version_1_link_opens() {
    let fragment = "v1.JYxBDoIwFESv0sxSi4G4MGniOdy4Qf6HNAWqn6oL0nt5Cs_kL67mZfJmVkyReIRDMGfTXGf6fhSqsNOkZPaGLrB\
        YOCU_DwvcqswEd7Lgvo-SdPp4-i78rSIEuPpwzNni5fldmnu7ecLtCK2FuyhUXlZluEp1Cz-VXa2_IlE2rhsL8gMvZ\
        d3eOuT8Aw.2db78831";
    assert_eq!(Link::decode(fragment), Ok(example()));
    let wrapped = format!(" https://example.org/a/?b#{}\r\n{}\n", &fragment[..50], &fragment[50..]);
    assert_eq!(Link::decode(&wrapped), Ok(example()));
}

#[test]
fn omitted_settings_have_frozen_values() {
    let settings = Link::decode(&seal(br#"{"model":""}"#)).unwrap().settings;
    assert_eq!((settings.seed, settings.effort, settings.set.len()), (1, Effort::Standard, 0));
    // It is written only when it is set.
    let mut written = json!(settings);
    written["isostable"] = json!(settings.isostable);
    assert_eq!(written, frozen_settings(), "every setting needs an entry in `frozen_settings`");
}

#[test]
fn every_cut_and_every_changed_character_is_noticed() {
    let fragment = example().encode().unwrap();
    for place in 0..fragment.len() {
        let (before, after) = (&fragment[..place], &fragment[place + 1..]);
        assert!(Link::decode(before).is_err(), "{before}");
        for replacement in ["", "A", "0", ".", "é"] {
            let changed = format!("{before}{replacement}{after}");
            assert!(changed == fragment || Link::decode(&changed).is_err(), "{changed}");
        }
    }
    assert_eq!(Link::decode(&fragment[..40]), Err(LinkError::Damaged));
}

#[test]
fn what_a_later_version_adds_is_refused() {
    assert_eq!(Link::decode("#v2.anything"), Err(LinkError::UnknownVersion(2)));
    assert_eq!(Link::decode("https://example.org/#top"), Err(LinkError::NotALink));
    for payload in [r#"{"model":"","novel":1}"#, r#"{"model":"","settings":{"novel":1}}"#] {
        let error = Link::decode(&seal(payload.as_bytes())).unwrap_err();
        assert!(error.to_string().contains("`novel`"), "{error}");
    }
}

#[test]
fn white_space_is_ignored_even_where_a_browser_has_escaped_it() {
    let fragment = example().encode().unwrap();
    for space in [" ", "\r\n", "%20", "%0D%0A", "%C2%A0"] {
        let broken = format!("{space}{}{space}{}{space}", &fragment[..20], &fragment[20..]);
        assert_eq!(Link::decode(&broken), Ok(example()), "{space}");
    }
}

#[test]
fn limits_hold_in_both_directions() {
    let huge = "#".repeat(PAYLOAD_BYTES);
    assert_eq!(
        Link::decode(&seal(json!({ "model": huge }).to_string().as_bytes())),
        Err(LinkError::TooLarge)
    );
    assert_eq!(Link { model: huge, ..example() }.encode(), Err(LinkError::TooLarge));
    let view = Map::from_iter([("note".to_owned(), json!("a".repeat(VIEW_BYTES)))]);
    assert_eq!(Link { view, ..example() }.encode(), Err(LinkError::TooLarge));
    let mut link = example();
    link.settings.set.insert("k".to_owned(), f64::NAN);
    assert!(link.encode().is_err());
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn links_round_trip_to_the_last_bit(model: String, seed: u32, name: String, value in prop::num::f64::NORMAL) {
        let link = Link::new(model, Settings { seed, set: [(name, value)].into(), ..Settings::default() });
        prop_assert_eq!(Link::decode(&link.encode()?)?, link);
    }
}
