//! The manual and the command's own help, against what the command does.

use std::path::Path;

use super::{PROGRAM, ambiparse};
use crate::support::run;

fn manual() -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    String::from_iter(
        pages
            .chain([root.join("README.md")])
            .map(|page| std::fs::read_to_string(page).unwrap_or_default()),
    )
}

/// Runs each `$ ambiparse ..` or `$ cargo run ..` in the manual, and compares what it prints.
#[test]
fn the_commands_in_the_manual_print_what_it_shows() {
    let text = manual();
    let blocks = text
        .split("```console\n")
        .skip(1)
        .map(|rest| format!("\n{}", rest.split("```").next().unwrap()));
    let mut checked = 0;
    for block in blocks {
        for step in block.split("\n$ ").skip(1) {
            let (line, shown) = step.split_once('\n').unwrap_or((step, ""));
            let quoted = line.split('"').enumerate();
            let words = Vec::from_iter(quoted.flat_map(|(at, part)| {
                if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
            }));
            let outcome = match &words[..] {
                ["ambiparse", arguments @ ..] | ["cargo", "run", "--", arguments @ ..] => {
                    ambiparse(arguments, "")
                }
                ["cargo", "run", "--example", name, "--", arguments @ ..] => {
                    run(&crate::support::example(name), arguments, b"")
                }
                _ => continue,
            };
            assert_eq!((outcome.out + &outcome.err).trim_end(), shown.trim_end(), "{line}");
            checked += 1;
        }
    }
    assert!(checked >= 5);
}

/// The help of the program, and then that of each command.
fn helps() -> Vec<String> {
    let main = ambiparse(&["--help"], "").out;
    let listed =
        main.split_once("Commands:\n").unwrap().1.lines().take_while(|line| !line.is_empty());
    let names =
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help");
    [main.clone()]
        .into_iter()
        .chain(names.map(|name| ambiparse(&[name, "--help"], "").out))
        .collect()
}

#[test]
fn the_manual_mentions_every_flag() {
    let (manual, helps) = (manual(), helps().concat());
    let words = helps.split(|c: char| !c.is_alphanumeric() && c != '-');
    let flags = Vec::from_iter(
        words.filter(|it| it.starts_with("--") && !["--help", "--version"].contains(it)),
    );
    assert!(flags.len() > 50);
    assert_eq!(flags.into_iter().find(|flag| !manual.contains(flag)), None);
}

#[cfg(unix)]
#[test]
fn the_examples_in_the_help_run() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("help");
    std::fs::create_dir_all(&folder).unwrap();
    for help in helps() {
        let lines =
            help.split_once("Examples:\n").unwrap().1.lines().take_while(|line| !line.is_empty());
        for line in lines {
            let script = format!("cd \"$0\"; ambiparse() {{ '{PROGRAM}' \"$@\"; }}; {line}");
            let outcome = run(Path::new("sh"), &["-c", &script, folder.to_str().unwrap()], b"");
            let is_verdict = outcome.status == 1 && outcome.out.starts_with("ambiguous");
            assert!(outcome.status == 0 || is_verdict, "{line}: {outcome:?}");
        }
    }
}

#[test]
fn completions_know_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = ambiparse(&["completions", shell], "").out;
        assert!(script.contains("explain") && script.contains("no-precedence"), "{shell}");
    }
}

#[test]
fn links_between_pages_lead_somewhere() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    for page in
        pages.chain([root.join("README.md")]).filter(|it| it.extension() == Some("md".as_ref()))
    {
        let text = std::fs::read_to_string(&page).unwrap();
        for link in text.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            if file.ends_with(".md") || file.ends_with(".svg") {
                let target = std::fs::read_to_string(page.with_file_name(file))
                    .unwrap_or_else(|_| panic!("{page:?}: {link}"));
                let slug = format!("# {}\n", heading.replace('-', " "));
                assert!(
                    heading.is_empty() || target.to_lowercase().contains(&slug),
                    "{page:?}: {link}"
                );
            }
        }
    }
}
