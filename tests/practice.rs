//! The `practice` command: its JSON, its marking, and the files that it writes.

mod common;

use std::process::Command;

use base64::Engine;
use common::{Folder, decode_png};
use serde_json::{Value, json};

fn values(problem: &Value) -> Vec<Value> {
    problem["fields"].as_array().unwrap().iter().map(|field| field["value"].clone()).collect()
}

/// Links and printed sheets name their problems by kind, seed and book. This file must never be made again.
#[test]
fn a_name_gives_the_problem_that_it_always_gave() {
    let folder = Folder::new();
    let frozen: Vec<Value> = include_str!("formats/problems.jsonl")
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(frozen.len(), 5 * 60);
    for run in frozen.chunks(60) {
        let made = folder.json(&format!(
            "practice --seed {} --count 60 --book {}",
            run[0]["seed"], run[0]["given"]["book"]
        ));
        for (problem, frozen) in made.as_array().unwrap().iter().zip(run) {
            assert_eq!(
                json!({ "kind": problem["kind"], "seed": problem["seed"], "given": problem["given"], "values": values(problem) }),
                *frozen
            );
        }
    }
}

#[test]
fn every_kind_takes_its_own_values_as_the_answer_and_its_givens_open_as_a_scene() {
    let folder = Folder::new();
    let list = folder.text("list");
    let kinds: Vec<&str> = list.lines().last().unwrap().split(", ").collect();
    assert_eq!(kinds.len(), 12);
    for (kind, book) in
        kinds.into_iter().zip(["opengl", "direct3d", "shirley", "foley", "opencv"].into_iter().cycle())
    {
        let name = format!("practice --kind {kind} --seed 9 --book {book}");
        let problem = folder.json(&name);
        let answer: Vec<String> =
            values(&problem).iter().map(|value| value.to_string().replace('"', "")).collect();
        let marked = folder.json(&format!("{name} --answer \"{}\"", answer.join(",")));
        assert_eq!((&marked["right"], &marked["mistake"]), (&json!(true), &Value::Null), "{kind}");
        let keys = problem["given"].as_object().unwrap().iter().filter(|(key, _)| *key != "pixel");
        folder
            .write("given.toml", &keys.map(|(key, value)| format!("{key} = {value}\n")).collect::<String>());
        assert!(folder.command("matrix given.toml").output().unwrap().status.success(), "{kind}");
    }
}

#[test]
fn a_wrong_answer_exits_with_0_and_one_that_cannot_be_read_with_2() {
    let (folder, name) = (Folder::new(), "practice --kind project --seed 4");
    assert!(
        !folder.text(name).contains("0.3")
            && folder.text(&format!("{name} --solution")).contains("x = 0.3, y = 0.6, z = 0.5")
    );
    let marked = folder.json(&format!("{name} --answer -0.3,-0.6,-1/2"));
    assert_eq!((&marked["right"], &marked["mistake"]), (&json!(false), &json!("divided-by-z")));
    assert!(folder.text(&format!("{name} --answer 7,7,7")).contains("--steps"));
    assert!(folder.text(&format!("{name} --steps 3/4,2,,,,,,")).contains("scale of y”"));
    folder.fails(&format!("{name} --answer 1,2"), 2, "it has 2 values, and this problem needs 3");
    folder.fails(&format!("{name} --answer 1,two,3"), 2, "“NDC y”: `two` is not known");
    folder.fails("practice --kind projet", 2, "project");
    folder.fails("practice --answer 1,2,3", 2, "--seed");
    folder.fails("practice --count 201 -o many.pdf", 2, "at most 200 problems");
    folder.fails("practice --count 10001 -o many.xml", 2, "10000");
    folder.fails("practice --kind match -o bank.xml", 2, "cannot hold the kind `match`");
    folder.fails("practice -o bank.txt", 2, "must end in .pdf");
    assert_eq!(folder.list(""), [""; 0]);
}

#[test]
fn a_sheet_has_two_problems_to_a_page_and_then_the_key() {
    let folder = Folder::new();
    folder.run("practice --kind project,match,classify --seed 3 --count 4 -o sheet.pdf");
    let output =
        Command::new("pdftotext").arg("-layout").arg(folder.path("sheet.pdf")).arg("-").output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    let pages: Vec<&str> = text.split('\u{c}').collect();
    assert!(
        pages[0].contains("project, seed 3")
            && pages[0].contains("match, seed 4")
            && pages[1].contains("Problem 4"),
        "{text}"
    );
    assert!(
        !pages[..2].concat().contains("0.666")
            && pages[2].contains("Key")
            && pages[2].contains("x = 0.2, y = 2/3"),
        "{text}"
    );
    assert_eq!(pages[2..].concat().matches("Problem ").count(), 4);
}

/// What Moodle gives for a response to one field: its score, and its feedback. As there, the first alternative that
/// fits is taken.
fn as_moodle_marks<'a>(code: &'a str, response: &Value) -> Option<(u32, &'a str)> {
    let (kind, alternatives) = code.strip_prefix("1:").unwrap().split_once(':').unwrap();
    alternatives.split('~').find_map(|alternative| {
        let (score, rest) = alternative
            .strip_prefix('=')
            .map_or_else(|| (0, alternative.strip_prefix("%0%").unwrap()), |rest| (100, rest));
        let (answer, feedback) = rest.split_once('#').unwrap_or((rest, ""));
        let fits = match (kind, response) {
            ("MULTICHOICE", Value::String(option)) => answer == option,
            ("NUMERICAL", Value::Number(number)) => {
                let (value, tolerance) = answer.split_once(':').unwrap();
                (value.parse::<f64>().unwrap() - number.as_f64().unwrap()).abs() <= tolerance.parse().unwrap()
            }
            _ => panic!("{code} is not a field for {response}"),
        };
        fits.then_some((score, feedback))
    })
}

#[test]
fn a_bank_has_a_cloze_question_for_each_problem_with_its_figure_and_its_feedback() {
    let folder = Folder::new();
    let output = folder.command("practice --seed 0 --count 44 -o bank.xml").output().unwrap();
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("`match`"));
    let text = String::from_utf8(folder.read("bank.xml")).unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let questions: Vec<_> =
        document.root_element().children().filter(|node| node.attribute("type") == Some("cloze")).collect();
    let (mut figures, mut named) = (0, 0);
    assert_eq!((document.root_element().tag_name().name(), questions.len()), ("quiz", 44));
    for question in questions {
        let part = |name| question.children().find(|node| node.has_tag_name(name)).unwrap();
        let words = |name| part(name).first_element_child().unwrap().text().unwrap();
        let name: Vec<&str> = words("name").split([' ', ',']).collect();
        let (command, html) =
            (format!("practice --kind {} --seed {}", name[0], name[3]), words("questiontext"));
        let codes: Vec<&str> = html.split('{').skip(1).map(|rest| rest.split('}').next().unwrap()).collect();
        let right = values(&folder.json(&command));
        assert!(codes.len() == right.len() && !words("generalfeedback").is_empty());
        for (code, value) in codes.iter().zip(&right) {
            assert_eq!(as_moodle_marks(code, value), Some((100, "")), "{code}");
        }
        if name[0] == "project" {
            let negated = as_moodle_marks(codes[2], &json!(-right[2].as_f64().unwrap()));
            named += usize::from(
                negated.is_some_and(|(score, feedback)| score == 0 && feedback.contains("You divided by z")),
            );
        }
        let file = part("questiontext").children().find(|node| node.has_tag_name("file"));
        assert_eq!(file.is_some(), html.contains("@@PLUGINFILE@@/figure.png"));
        if let Some(file) = file {
            let (info, _) =
                decode_png(&base64::engine::general_purpose::STANDARD.decode(file.text().unwrap()).unwrap());
            figures += usize::from(info.width == 800 && file.attribute("name") == Some("figure.png"));
        }
    }
    assert!(figures >= 4 && named >= 1, "{figures} {named}");
}
