//! Dates, durations, patterns and the sizes of datatypes, in axioms and in SWRL rules.

use subsumer::Verdict;

use crate::common::{check, functional, reasoner, verdict};

const CLASH: &str = "Thing SubClassOf Nothing";

/// Checks which of two literals lies in a data range.
#[track_caller]
fn separates(range: &str, inside: &str, outside: &str) {
    let text = format!("A EquivalentTo d some {range}\na d {inside}\nb d {outside}");
    check(&text, &["a Type A"], &["b Type A", "A SubClassOf Nothing"]);
    assert!(reasoner(&text).classify().unwrap().completeness.complete, "{range}");
    check(&format!("d Range {range}\na d {inside}"), &[], &[CLASH]);
    check(&format!("d Range {range}\nb d {outside}"), &[CLASH], &[]);
}

#[test]
fn each_calendar_and_each_duration_has_its_order() {
    for (datatype, bound, later, earlier) in [
        ("date", "2020-01-01", "2020-01-02Z", "2020-01-01Z"),
        ("gYear", "1990", "1990", "-0044"),
        ("gYearMonth", "2020-06", "2021-01", "2020-05"),
        ("time", "09:00:00Z", "10:30:00+01:00", "09:30:00+01:00"),
        ("yearMonthDuration", "P18Y", "P216M", "P17Y11M"),
        ("dayTimeDuration", "P1D", "PT24H", "PT23H59M"),
        ("duration", "P1M", "P32D", "P30D"),
    ] {
        let literal = |text| format!("\"{text}\"^^xsd:{datatype}");
        separates(
            &format!("xsd:{datatype}[>= {}]", literal(bound)),
            &literal(later),
            &literal(earlier),
        );
    }
}

#[test]
fn two_spellings_of_a_date_or_a_duration_are_one_value() {
    let both = |one: &str, other: &str| format!("Functional: d\na d {one}\na d {other}");
    check(&both("\"P1Y\"^^xsd:duration", "\"P12M\"^^xsd:yearMonthDuration"), &[], &[CLASH]);
    check(&both("\"2020Z\"^^xsd:gYear", "\"2020+00:00\"^^xsd:gYear"), &[], &[CLASH]);
    check(&both("\"P1M\"^^xsd:duration", "\"P30D\"^^xsd:duration"), &[CLASH], &[]);
    check(&both("\"2020\"^^xsd:gYear", "\"2021\"^^xsd:gYear"), &[CLASH], &[]);
}

#[test]
fn patterns_and_languages_decide_known_values() {
    separates(r#"xsd:string[pattern "[A-Z]{2}-\\d+"]"#, "\"AB-12\"", "\"xAB-12\"");
    separates(r#"xsd:string[pattern "^(a|b)$"]"#, "\"^a$\"", "\"a\"");
    separates(r#"xsd:string[pattern "[a-z-[aeiou]]\\p{Lu}"]"#, "\"bÄ\"", "\"aÄ\"");
    separates(r#"(not xsd:string[pattern "a+"])"#, "\"b\"", "\"aa\"");
    separates(r#"rdf:PlainLiteral[langRange "de"]"#, "\"x\"@de-CH", "\"x\"@en");
    separates("rdf:langString", "\"x\"@de", "\"x\"");
}

#[test]
fn what_a_pattern_says_of_unknown_values_is_never_guessed() {
    let narrow = r#"A SubClassOf d some xsd:string[pattern "a+"]"#;
    let asked = |pattern| {
        verdict(
            &mut reasoner(narrow),
            &format!("A SubClassOf d some xsd:string[pattern \"{pattern}\"]"),
        )
    };
    assert_eq!(
        [asked("a+"), asked("b"), asked("a*")],
        [Verdict::Yes, Verdict::No, Verdict::Unknown]
    );
    let slow = format!("a d \"{}\"", "a".repeat(80));
    let hopeless = r#"a Type d some xsd:string[pattern "(a|aa|a?a)+[b-c]"]"#;
    assert_ne!(verdict(&mut reasoner(&slow), hopeless), Verdict::Yes);
}

#[test]
fn a_data_range_has_exactly_its_number_of_values() {
    for (range, count) in [
        (
            r#"xsd:date[>= "2020-02-27"^^xsd:date, <= "2020-02-27"^^xsd:date] and not xsd:date[> "2020-02-27"^^xsd:date]"#,
            1,
        ),
        (r#"xsd:gYear[> "2000"^^xsd:gYear, < "2001"^^xsd:gYear]"#, 0),
        (r#"xsd:yearMonthDuration[> "-P2M"^^xsd:duration, < "P2M"^^xsd:duration]"#, 3),
        ("xsd:dayTimeDuration and xsd:yearMonthDuration", 1),
        ("xsd:Name[length 1] and not xsd:NCName", 1),
        ("xsd:string[length 1] and not xsd:token", 4),
        ("xsd:language[maxLength 1]", 52),
        ("xsd:NMTOKEN[length 1] and not xsd:Name", 127),
        ("not rdfs:Literal", 0),
    ] {
        let fits = format!("d min {count} ({range}) SubClassOf Nothing");
        let exceeds = format!("d min {} ({range}) SubClassOf Nothing", count + 1);
        check("a d 1", &[&exceeds], &[&fits]);
    }
    check("a d 1", &[], &["d min 300 xsd:anyURI[length 1] SubClassOf Nothing"]);
}

#[test]
fn a_bound_of_another_numeric_type_is_the_same_numeral() {
    separates("xsd:double[>= 1]", "1e0", "0.5e0");
    separates("xsd:float[<= 36.6]", "36.6f", "36.7f");
    separates("xsd:decimal[> 0.1f]", "0.1000000001", "0.1");
}

#[test]
fn keys_and_rules_see_a_value_that_is_the_only_one_left() {
    for range in ["xsd:integer[> 6, < 8]", "(xsd:boolean and not {true})", "xsd:string[length 0]"] {
        let text = format!("Thing HasKey d\na Type d some {range}\nb Type d some {range}\nc d 9");
        check(&text, &["a SameAs b"], &["a SameAs c"]);
    }
    let rule = "a Type d some xsd:integer[> 6, < 8]\nRule: d(?x, ?v), add(?w, ?v, 1) -> e(?x, ?w)";
    check(rule, &["a e 8"], &["a e 7"]);
}

#[test]
fn any_literal_can_stand_inside_a_data_range() {
    let text = functional(
        "SubClassOf(DataSomeValuesFrom(:d DataUnionOf(rdfs:Literal xsd:int)) :A) DataPropertyAssertion(:d :a \"x\")",
    );
    check(&text, &["a Type A"], &[CLASH]);
}

#[test]
fn built_ins_give_what_xpath_does() {
    let typed = |text: &str, datatype: &str| format!("\"{text}\"^^xsd:{datatype}");
    let date = |text| typed(text, "date");
    let span = |text| typed(text, "duration");
    let text = |text| format!("\"{text}\"");
    for (name, arguments, result) in [
        ("divide", "2, 3".to_owned(), "0.666666666666666667".to_owned()),
        ("add", "0.1f, 0.2".to_owned(), "0.3f".to_owned()),
        ("add", "0.5f, 1e0".to_owned(), "1.5e0".to_owned()),
        ("round", "0.49999999999999994e0".to_owned(), "0e0".to_owned()),
        ("roundHalfToEven", "2.5".to_owned(), "2".to_owned()),
        ("stringConcat", "2e0, \" \", 1e7".to_owned(), text("2 1.0E7")),
        ("replace", r#""Müller", "(\\w)l+", "$1\\$""#.to_owned(), text("Mü$er")),
        (
            "addYearMonthDurationToDate",
            format!("{}, {}", date("2020-01-31"), span("P1M")),
            date("2020-02-29"),
        ),
        ("subtractDates", format!("{}, {}", date("2020-03-01"), date("2020-02-28")), span("P2D")),
        (
            "addDayTimeDurationToTime",
            format!("{}, {}", typed("23:00:00", "time"), span("PT2H")),
            typed("01:00:00", "time"),
        ),
        ("multiplyDayTimeDurations", format!("{}, 1.5", span("PT1H")), span("PT90M")),
        (
            "subtractDateTimesYieldingYearMonthDuration",
            format!("{}, {}", date("2020-05-01"), date("2000-05-02")),
            span("P19Y11M"),
        ),
        ("date", "2020, 2, 9, \"Z\"".to_owned(), date("2020-02-09Z")),
        ("dayTimeDuration", "1, 0, 0, 30".to_owned(), span("P1DT30S")),
    ] {
        let rule =
            format!("a Type A\nb e 0\nRule: A(?x), swrlb:{name}(?r, {arguments}) -> e(?x, ?r)");
        check(&rule, &[&format!("a e {result}")], &[CLASH]);
    }
    let born = format!(
        "a born {}\nb e 0\nRule: born(?x, ?d), swrlb:date(?d, ?y, 5, ?n, ?z) -> e(?x, ?y)",
        date("1999-05-17")
    );
    check(&born, &["a e 1999"], &["a e 17"]);
    let promoted = format!(
        "a d 36.6f\nb d {}\nRule: d(?x, ?v), equal(?v, 36.6) -> A(?x)\nRule: d(?x, ?v), equal(?v, \"urn:x\") -> A(?x)",
        typed("urn:x", "anyURI")
    );
    check(&promoted, &["a Type A", "b Type A"], &[]);
}
