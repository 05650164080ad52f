//! The pages' commands and links. Their Rust is run as doctests.

use super::{PLAYGROUND, blocks, chapters, course, definitions, fresh, path, read};
use crate::command::ambiparse;

#[test]
fn the_commands_in_the_course_print_what_it_shows() {
    let folder = fresh("shown");
    let mut checked = 0;
    for page in chapters().map(|page| read(&page)) {
        for (_, block) in blocks(&page).into_iter().filter(|(kind, _)| *kind == "console") {
            let (line, shown) = block.split_once('\n').unwrap();
            let words = shlex::split(line).unwrap();
            let outcome = match &Vec::from_iter(words.iter().map(String::as_str))[..] {
                ["$", "cargo", "run", "--", arguments @ ..] => ambiparse(arguments, ""),
                ["$", "cargo", "run", "--example", "course", "--", chapter] => {
                    course(&[chapter, "--in", &folder])
                }
                _ => panic!("can't run {line}"),
            };
            let printed = (outcome.out + &outcome.err).replace(&folder, "docs/course/mine");
            assert_eq!(printed, shown, "{line}");
            checked += 1;
        }
    }
    assert!(checked >= 3);
}

#[test]
fn every_link_leads_to_a_file_and_has_a_counterpart_in_rustdoc() {
    let in_course = read("src/course/links.md") + &read("src/course/mod.rs");
    let others =
        [("docs/mistakes.md", &in_course), ("docs/combinators.md", &read("src/prelude.rs"))];
    let pages = chapters().map(|page| (page, &in_course));
    for (page, rustdoc) in pages.chain(others.map(|(page, links)| (page.to_string(), links))) {
        let text = read(&page);
        assert!(definitions(&text).count() > 0, "{page}");
        for (label, target) in definitions(&text) {
            // The playground is there only once it is built. Its links have a test of their own.
            let is_file = path(&page).with_file_name(target).is_file();
            assert!(is_file || target.starts_with(PLAYGROUND), "{page}: {target}");
            assert!(rustdoc.contains(&format!("[{label}]: ")), "{page}: {label}");
        }
        for (label, _) in definitions(rustdoc) {
            let used = text.to_lowercase().contains(&format!("[{label}]"));
            assert!(!used || text.contains(&format!("[{label}]: ")), "{page}: {label}");
        }
    }
}
