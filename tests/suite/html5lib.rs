//! The html5lib test suites.

use serde_json::Value;
use tagsift::{Options, TextKind, internals};

use crate::{
    data,
    support::{
        html5ever,
        record::{Token, push_token, record_chunked, utf8},
    },
};

/// Decodes a string from a test. Returns `None` if the string has a lone surrogate.
fn decode_string(value: &Value, double_escaped: bool) -> Option<String> {
    let text = value.as_str()?;
    if !double_escaped {
        return Some(text.into());
    }
    let mut parts = text.split("\\u");
    let mut units: Vec<u16> = parts.next()?.encode_utf16().collect();
    for part in parts {
        units.push(u16::from_str_radix(&part[..4], 16).unwrap());
        units.extend(part[4..].encode_utf16());
    }
    String::from_utf16(&units).ok()
}

fn expected_tokens(output: &Value, double_escaped: bool) -> Vec<Token> {
    let mut tokens = Vec::new();
    for token in output.as_array().unwrap() {
        let part = |index: usize| decode_string(&token[index], double_escaped);
        let token = match token[0].as_str().unwrap() {
            "Character" => Token::Text(part(1).unwrap()),
            "Comment" => Token::Comment(part(1).unwrap()),
            "EndTag" => Token::End(part(1).unwrap()),
            "StartTag" => Token::Start {
                name: part(1).unwrap(),
                attributes: token[2]
                    .as_object()
                    .unwrap()
                    .iter()
                    .map(|(name, value)| {
                        (name.clone(), decode_string(value, double_escaped).unwrap())
                    })
                    .collect(),
                self_closing: token[3] == true,
            },
            _ => Token::Doctype {
                name: part(1),
                public_id: part(2),
                system_id: part(3),
                force_quirks: token[4] == false,
            },
        };
        push_token(&mut tokens, token);
    }
    tokens
}

/// Returns the current standard's tokens for an input whose expected output in the suite predates
/// processing instructions.
fn changed_by_instructions(input: &str) -> Option<Vec<Token>> {
    let instruction = |target: &str, data: &str| {
        Some(vec![Token::Instruction { target: target.into(), data: data.into() }])
    };
    match input {
        "<?namespace>" => instruction("namespace", ""),
        "<?foo-->" => instruction("foo--", ""),
        // The input ends inside the instruction's target.
        "<?" | "<?A" | "<?B" | "<?Y" | "<?Z" | "<?a" | "<?b" | "<?y" | "<?z" => Some(Vec::new()),
        _ => None,
    }
}

fn options(state: &str, last_start_tag: &Value) -> Options {
    let kind = match state {
        "Data state" => TextKind::Data,
        "RCDATA state" => TextKind::Rcdata,
        "RAWTEXT state" => TextKind::RawText,
        "Script data state" => TextKind::Script,
        "PLAINTEXT state" => TextKind::Plaintext,
        "CDATA section state" => TextKind::Cdata,
        _ => panic!("{state}"),
    };
    internals::with_state(
        utf8(),
        kind,
        last_start_tag.as_str().unwrap_or_default().to_owned().leak(),
    )
}

#[test]
#[ignore = "needs html5lib-tests in TAGSIFT_DATA"]
fn every_tokenizer_test_passes() {
    let [mut tests, mut runs, mut xml_violations, mut surrogates, mut changed] = [0; 5];
    for (name, file) in data::files("html5lib-tests/tokenizer", ".test") {
        let file: Value = serde_json::from_slice(&file).unwrap();
        xml_violations += file["xmlViolationTests"].as_array().map_or(0, Vec::len);
        for test in file["tests"].as_array().into_iter().flatten() {
            tests += 1;
            let double_escaped = test["doubleEscaped"] == true;
            let Some(input) = decode_string(&test["input"], double_escaped) else {
                surrogates += 1;
                continue;
            };
            let default = vec!["Data state".into()];
            for state in test["initialStates"].as_array().unwrap_or(&default) {
                let old = expected_tokens(&test["output"], double_escaped);
                let new = changed_by_instructions(&input).filter(|_| state == "Data state");
                assert_ne!(new.as_ref(), Some(&old), "{input:?} did not change");
                (runs, changed) = (runs + 1, changed + usize::from(new.is_some()));
                let expected = new.unwrap_or(old);
                // The inputs are already decoded, so a leading U+FEFF in an input is text. Prepend
                // a BOM for the tokenizer to strip instead.
                let page = format!("\u{FEFF}{input}");
                for chunk_size in [usize::MAX, 1] {
                    let mut tokens = record_chunked(
                        &page,
                        &options(state.as_str().unwrap(), &test["lastStartTag"]),
                        &[chunk_size],
                    )
                    .tokens();
                    for token in &mut tokens {
                        // The expected attributes come from a JSON object, which sorts its keys.
                        if let Token::Start { attributes, .. } = token {
                            attributes.sort();
                        }
                    }
                    assert_eq!(
                        tokens, expected,
                        "{name}: {input:?} in the {state}, chunks of {chunk_size}"
                    );
                }
            }
        }
    }
    println!(
        "{tests} tests, {runs} runs over their initial states, {changed} changed by processing instructions; \
         left out: {surrogates} with lone surrogates, and {xml_violations} of xmlViolation"
    );
    assert_eq!([tests, runs, changed, surrogates, xml_violations], [6806, 7028, 11, 4, 4]);
}

#[test]
#[ignore = "needs html5lib-tests in TAGSIFT_DATA"]
fn tokens_of_tree_construction_inputs_match_html5ever() {
    let inputs = data::tree_construction_inputs();
    for (input, scripting) in &inputs {
        assert_eq!(html5ever::first_difference(input, *scripting), None, "{input:?}");
    }
    println!("{} documents agree", inputs.len());
    assert_eq!(inputs.len(), 1600);
}

#[test]
#[ignore = "needs html5lib-tests in TAGSIFT_DATA"]
fn every_encoding_test_passes() {
    let mut tests = 0;
    for (name, file) in data::files("html5lib-tests/encoding", ".dat") {
        let file: String = file.into_iter().map(char::from).collect();
        for test in file.split("#data\n").skip(1) {
            let (page, expected) = test.split_once("\n#encoding\n").unwrap();
            let page: Vec<u8> = page.chars().map(|character| character as u8).collect();
            for chunk_size in [usize::MAX, 1] {
                let found = record_chunked(&page, &Options::new().detect(false), &[chunk_size])
                    .result
                    .unwrap()
                    .encoding();
                assert!(
                    found.name().eq_ignore_ascii_case(expected.trim()),
                    "{name}: {test}: {found:?}"
                );
            }
            tests += 1;
        }
    }
    assert_eq!(tests, 82);
}
