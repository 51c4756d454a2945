//! The source keeps to what docs/architecture.md says of it.

mod common;

use std::path::Path;

use common::files_in;

const PARTS: [&str; 10] =
    ["platform", "geometry", "scene", "report", "render", "ui", "topics", "app", "window", "cli"];
const TABS: [&str; 5] = ["projection", "depth", "clipping", "transforms", "projectors"];

/// The names that follow `prefix`, alone or first in each item of a `{…}` list.
fn names_after<'a>(source: &'a str, prefix: &str) -> Vec<&'a str> {
    let first_word =
        |text: &'a str| text.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next();
    let mut names = Vec::new();
    for rest in source.split(prefix).skip(1) {
        names.extend(first_word(rest));
        let mut depth = 0;
        for (at, mark) in rest.char_indices() {
            depth += i32::from(mark == '{') - i32::from(mark == '}');
            if depth == 0 {
                break;
            } else if depth == 1 && matches!(mark, '{' | ',') {
                names.extend(first_word(&rest[at + 1..]));
            }
        }
    }
    names.retain(|name| !name.is_empty());
    names
}

/// Without its tests.
fn product_code(folder: &str) -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut files = Vec::new();
    for (path, source) in files_in(folder, "rs") {
        let name = path.strip_prefix(root).unwrap().to_string_lossy().replace('\\', "/");
        if !name.contains("tests") {
            files.push((name, source.split("#[cfg(test)]\nmod tests {").next().unwrap().into()));
        }
    }
    files
}

#[test]
fn imports_run_one_way() {
    assert_eq!(
        names_after("use crate::a; crate::{b::{x, y}, c}; crate::d::e", "crate::"),
        ["a", "b", "c", "d"]
    );
    for (index, part) in PARTS.iter().enumerate() {
        for (path, source) in files_in(&format!("src/{part}"), "rs") {
            let mut used = names_after(&source, "crate::");
            used.extend(names_after(&source, "super::super::"));
            if path.ends_with(format!("{part}/mod.rs")) {
                used.extend(names_after(&source, "super::"));
            }
            for name in used {
                let is_above =
                    PARTS[index + 1..].contains(&name) || (*part, name) == ("geometry", "platform");
                assert!(!is_above, "{} uses {name}", path.display());
            }
        }
    }
}

#[test]
fn nothing_but_the_list_knows_a_page() {
    let files = product_code("src/topics");
    let pages: Vec<&str> = files
        .iter()
        .filter(|(_, source)| source.contains("pub const PAGE"))
        .filter_map(|(name, _)| Path::new(name).file_stem()?.to_str())
        .collect();
    assert!(pages.len() >= 16);
    for (name, source) in files.iter().filter(|(name, _)| name != "src/topics/mod.rs") {
        assert!(!source.contains("Page::") && !source.contains("scene.page"), "{name} names a page");
        assert!(!names_after(source, "topics::").iter().any(|used| TABS.contains(used)), "{name} uses a tab");
        let is_in_a_tab = TABS.iter().any(|tab| name.starts_with(&format!("src/topics/{tab}/")));
        let others = if is_in_a_tab { &pages[..] } else { &TABS[..] };
        assert!(
            !names_after(source, "super::").iter().any(|used| others.contains(used)),
            "{name} uses a page"
        );
    }
    for (name, source) in
        [product_code("src/app"), product_code("src/render"), product_code("src/ui")].concat()
    {
        assert!(
            !names_after(&source, "Page::").iter().any(|used| !["ALL", "default"].contains(used)),
            "{name}"
        );
    }
}

#[test]
fn only_the_platform_and_the_command_line_reach_the_system() {
    let ways_out = [
        "std::fs",
        "std::thread",
        "std::env",
        "time::Instant",
        "rfd::",
        "pollster::",
        ".exists()",
        ".is_file()",
        ".is_dir()",
        "target_os",
        "target_arch",
        "web_sys",
        "(unix)",
        "(windows)",
    ];
    for part in &PARTS[1..PARTS.len() - 1] {
        for (name, source) in product_code(&format!("src/{part}")) {
            for way in ways_out {
                assert!(!source.contains(way), "{name} uses {way}");
            }
        }
    }
}
