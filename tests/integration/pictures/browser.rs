//! The pages, in headless Chromium. `CHROMIUM` names the program if it is not `chromium`.

use std::process::Command;

use ambiparse::prelude::*;
use ambiparse::render::trace_html;
use serde_json::{Value, json};

use super::{ARITHMETIC, HOSTILE, TELESCOPE, drawn, hostile};
use crate::command::ambiparse;
use crate::support::scratch;

/// Opens `page`, runs `steps` in it with the helpers of `probe.js`, and returns what they `see`.
fn visit(name: &str, page: &str, steps: &str) -> Value {
    let probe =
        format!("<head><script>{}\nprobe(() => {{ {steps} }});</script>", include_str!("probe.js"));
    let path = scratch(&format!("{name}.html"), page.replacen("<head>", &probe, 1));
    let profile = format!("{path}.profile");
    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    // Chromium's sandbox refuses to start as root, as in a container.
    let is_root = Command::new("id").arg("-u").output().is_ok_and(|id| id.stdout == b"0\n");
    browser.args(is_root.then_some("--no-sandbox"));
    browser.args([&format!("--user-data-dir={profile}"), "--dump-dom", &format!("file://{path}")]);
    let output = browser.output().expect("Chromium is installed");
    let _ = std::fs::remove_dir_all(profile);
    let dom = String::from_utf8(output.stdout).unwrap();
    let (_, seen) = dom
        .rsplit_once("<output>")
        .unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    let mut report: Value = serde_json::from_str(seen.split_once("</output>").unwrap().0).unwrap();
    assert_eq!((&report["errors"], &report["fetched"]), (&json!([]), &json!([])));
    report["seen"].take()
}

#[test]
#[ignore = "needs Chromium"]
fn a_reader_steps_through_the_readings_and_compares_them() {
    let steps = r#"
        const state = () => see(texts("figcaption").join(), shownNow(".differs").length);
        see(texts("h1")[0]); state();
        press("ArrowRight"); state();
        press("ArrowLeft"); press("ArrowLeft"); state();
        press("c"); state();
        press("n"); state();"#;
    // The first reading is ((1+2)+3)+4. It shares `1+2` with the third and the outermost sum with
    // the second, and nothing with the last.
    assert_eq!(
        visit("readings", &drawn(&[ARITHMETIC, "1+2+3+4"], "html"), steps),
        json!([
            "5 parses",
            "Reading 1,Reading 2",
            4,
            "Reading 1,Reading 3",
            4,
            "Reading 1,Reading 5",
            6,
            "Reading 5",
            3,
            "Reading 1",
            3
        ])
    );
}

#[test]
#[ignore = "needs Chromium"]
fn pointing_at_a_node_or_reaching_it_by_keyboard_lights_its_span() {
    let steps = r##"
        hover(shownNow("g").find((node) => node.textContent === "PP")); see(lit());
        document.querySelector("g[tabindex]").focus(); see(lit());
        for (const key of ["ArrowDown", "ArrowRight", "ArrowDown", "ArrowRight", "ArrowUp", "Escape"]) {
            press(key); see(lit());
        }
        see(texts("#explanation")[0].includes("with a telescope"));
        const paper = () => getComputedStyle(document.body).backgroundColor;
        see(paper()); press("t"); see(paper());"##;
    let verb_phrase = "saw the man with a telescope";
    assert_eq!(
        visit("pointing", &drawn(&TELESCOPE, "html"), steps),
        json!([
            "with a telescope",
            TELESCOPE[1],
            "she",
            verb_phrase,
            "saw",
            "the man with a telescope",
            verb_phrase,
            "",
            true,
            "rgb(255, 255, 255)",
            "rgb(20, 24, 29)"
        ])
    );
}

#[test]
#[ignore = "needs Chromium"]
fn markup_stays_text_on_every_page() {
    let (grammar, sentence) = hostile("hostile-page.ebnf");
    let labels = HOSTILE.map(|(_, label)| label);
    let input = sentence.replace('\u{1b}', "\\u{1b}").replace('\u{ffff}', "\\u{ffff}");
    // The page's own script, and the probe.
    let scripts = "see(document.scripts.length);";

    let page = drawn(&[&grammar, &sentence, "--layout", "exact"], "html");
    let steps = format!("{scripts} see(texts('#input')[0], texts('.leaf text').slice(0, 8));");
    assert_eq!(visit("hostile-parses", &page, &steps), json!([2, input, labels]));

    let page = ambiparse(&["convert", &grammar, "--to", "html"], "").out;
    let steps = format!("{scripts} see(texts('.terminal text'), texts('.hint'));");
    assert_eq!(visit("hostile-rules", &page, &steps), json!([2, labels, ["Used by s"]]));

    let page = trace_html(&string(&sentence).label("</script><b>").trace(&sentence).unwrap());
    let steps =
        format!("{scripts} see(texts('#input')[0], texts('li b').map((it) => it.split(':')[0]));");
    assert_eq!(visit("hostile-trace", &page, &steps), json!([2, input, ["</script><b>"]]));
}

#[test]
#[ignore = "needs Chromium"]
fn a_reader_steps_through_a_trace() {
    let parser = (string("é") + string("éa")).label("prefix").bind(|_| item());
    let steps = r##"
        const state = () => see([texts("#status")[0], shownNow("li").length, lit()]);
        state();
        press("ArrowRight"); press("ArrowRight"); press("ArrowRight"); state();
        press("ArrowLeft"); press("ArrowLeft"); press("o"); state();
        press("End"); state();
        press("l"); state();
        press("Home"); state();"##;
    assert_eq!(
        visit("trace", &trace_html(&parser.trace("éab").unwrap()), steps),
        json!([
            ["1 of 12: bind is called", 1, ""],
            ["4 of 12: `é` returns 1 result", 3, "é"],
            ["7 of 12: prefix: + returns 2 results", 4, "éa"],
            ["12 of 12: bind returns 2 results", 6, "éab"],
            ["4 of 4: bind returns 2 results", 2, "éab"],
            ["1 of 4: bind is called", 1, ""],
        ])
    );
}
